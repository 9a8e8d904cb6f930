"""The IPCC equation: what one unit of a fuel emits in a sector.

References
----------
Pinto (1999), equations 2 to 6.
"""

from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sectors import NON_ENERGY

REPORTING = ["scope1", "scope2", "bunker", "non_energy", "process"]
MEASURES = ["energy_tj", "co2_fossil_t", "co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
_KG_PER_T = 1000

Amount = float | np.ndarray


@dataclass(frozen=True, eq=False)
class Factors:
    """Every factor of a run.

    Attributes
    ----------
    fuels
        By ``year`` and pure ``fuel``: energy, carbon, oxidised and stored fractions, the grid factor, with sources.
        ``carbon_set`` and ``grid_set`` name the set or the user's table that gave the factor ("" if there is none),
        and ``carbon_year`` is that set's year of publication (0 for the user's).
    gases
        By ``fuel`` and ``sector``: ``ch4_kg_per_tj`` and ``n2o_kg_per_tj``, with technology and source.
    gwp
        100-year warming potentials of ``CH4`` and ``N2O``.
    """

    fuels: pd.DataFrame
    gases: pd.DataFrame
    gwp: dict[str, float] = field(default_factory=dict)


def co2_t(
    energy_tj: Amount,
    carbon_tc_per_tj: Amount,
    stored_fraction: Amount = 0.0,
    oxidised_fraction: Amount = 1.0,
) -> Amount:
    """Return the CO2 [t] from burning fuel of a net calorific energy [TJ].

    Parameters
    ----------
    carbon_tc_per_tj
        Carbon content [t C/TJ].
    stored_fraction, oxidised_fraction
        The part [0-1] of the carbon that stays in products, and the part [0-1] of the rest that burns.

    References
    ----------
    Pinto (1999), equations 2 to 6.
    """
    return energy_tj * carbon_tc_per_tj * (1 - stored_fraction) * oxidised_fraction * CO2_PER_CARBON


def emission_rates(cells: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    """Return each cell with its factors, its ``reporting``, and each of ``MEASURES`` [TJ or t per unit of fuel].

    Parameters
    ----------
    cells
        ``year``, pure ``fuel``, ``sector``, ``bunker`` and ``process``.

    References
    ----------
    CO2: Pinto (1999), equations 2 to 6. CH4 and N2O: IPCC (2006), Vol. 2, Tier 1.
    """
    columns = rate_columns({name: cells[name].to_numpy() for name in cells}, factors)
    citations = {
        name: pd.Series(columns[name], dtype=object) for name in columns if name.endswith(("_source", "technology"))
    }
    return pd.DataFrame(columns | citations | {"reporting": pd.Categorical.from_codes(columns["reporting"], REPORTING)})


def rate_columns(cells: dict[str, np.ndarray], factors: Factors) -> dict[str, np.ndarray]:
    """The same on plain arrays, with ``reporting`` as a position in ``REPORTING``."""
    rates = cells | _look_up(factors.fuels, cells, "year", "fuel") | _look_up(factors.gases, cells, "fuel", "sector")
    grid = rates["fuel"] == ELECTRICITY
    product = np.isin(rates["fuel"], _products())
    unburnt = ~grid & (product | (rates["sector"] == NON_ENERGY))
    stored = np.where(unburnt & ~product, 1.0, rates["stored_fraction"])
    energy, biogenic = rates["energy_tj_per_unit"], rates["biogenic"]
    co2 = co2_t(energy, rates["carbon_tc_per_tj"], stored, rates["oxidised_fraction"])
    fossil = np.select([grid, biogenic], [rates["grid_co2_t_per_mwh"], 0.0], co2)
    ch4, n2o = (
        np.where(grid | unburnt | rates["process"], 0.0, energy * (1 - stored) * rates[f"{gas}_kg_per_tj"] / _KG_PER_T)
        for gas in ("ch4", "n2o")
    )
    scope1, scope2, bunker, non_energy, process = range(len(REPORTING))
    return rates | {
        "stored_fraction": stored,
        "reporting": np.select(
            [grid, unburnt, rates["bunker"], rates["process"]], [scope2, non_energy, bunker, process], scope1
        ),
        "energy_tj": energy,
        "co2_fossil_t": fossil,
        "co2_biogenic_t": np.where(biogenic, co2, 0.0),
        "ch4_t": ch4,
        "n2o_t": n2o,
        "co2e_t": fossil + np.nan_to_num(ch4) * factors.gwp["CH4"] + np.nan_to_num(n2o) * factors.gwp["N2O"],
    }


@cache
def _products() -> np.ndarray:
    return fuels().index[fuels()["use"] == NON_ENERGY].to_numpy(dtype=object)


def _look_up(table: pd.DataFrame, cells: dict[str, np.ndarray], *key: str) -> dict[str, np.ndarray]:
    """A many-to-one join in which every cell must find its row. On tables this small it is far quicker than a merge."""
    columns = {name: column.to_numpy() for name, column in table.items()}
    row_of = {cell: row for row, cell in enumerate(zip(*(columns[name].tolist() for name in key), strict=True))}
    if len(row_of) < len(table):
        raise ValueError(f"the factors repeat a key of {key}")  # not shown
    rows = np.array([row_of[cell] for cell in zip(*(cells[name].tolist() for name in key), strict=True)], dtype=int)
    return {name: values[rows] for name, values in columns.items()}
