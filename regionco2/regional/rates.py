"""The IPCC equation: what one unit of a fuel emits in a sector.

References
----------
Pinto (1999), equations 2 to 6.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sectors import NON_ENERGY

REPORTING = ["scope1", "scope2", "bunker", "non_energy"]
MEASURES = ["energy_tj", "co2_fossil_t", "co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
_KG_PER_T = 1000


@dataclass(frozen=True, eq=False)
class Factors:
    """Every factor of a run.

    Attributes
    ----------
    fuels
        By ``year`` and pure ``fuel``: energy, carbon, oxidised and stored fractions, the grid factor, with sources.
    gases
        By ``fuel`` and ``sector``: ``ch4_kg_per_tj`` and ``n2o_kg_per_tj``, with technology and source.
    gwp
        100-year warming potentials of ``CH4`` and ``N2O``.
    """

    fuels: pd.DataFrame
    gases: pd.DataFrame
    gwp: dict[str, float] = field(default_factory=dict)


def co2_t(
    energy_tj: "float | pd.Series",
    carbon_tc_per_tj: "float | pd.Series",
    stored_fraction: "float | pd.Series" = 0.0,
    oxidised_fraction: "float | pd.Series" = 1.0,
) -> "float | pd.Series":
    """Return the CO2 [t] from burning fuel of a net calorific energy [TJ]."""
    return energy_tj * carbon_tc_per_tj * (1 - stored_fraction) * oxidised_fraction * CO2_PER_CARBON


def emission_rates(cells: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    """Return, for each row of ``year``, ``fuel``, ``sector`` and ``bunker``: its factors, ``reporting``, and each
    of ``MEASURES`` for one unit of fuel."""
    cells = cells.astype({"fuel": object, "sector": object})
    rates = cells.merge(factors.fuels, on=["year", "fuel"], how="left", validate="many_to_one")
    rates = rates.merge(factors.gases, on=["fuel", "sector"], how="left", validate="many_to_one")
    grid = (rates["fuel"] == ELECTRICITY).to_numpy()
    product = (rates["fuel"].map(fuels()["use"]) == NON_ENERGY).to_numpy()
    unburnt = ~grid & (product | (rates["sector"] == NON_ENERGY).to_numpy())
    rates["stored_fraction"] = rates["stored_fraction"].mask(unburnt & ~product, 1.0)
    energy = rates["energy_tj_per_unit"]
    co2 = co2_t(energy, rates["carbon_tc_per_tj"], rates["stored_fraction"], rates["oxidised_fraction"])
    biogenic = rates["biogenic"].to_numpy(dtype=bool)
    fossil = np.select([grid, biogenic], [rates["grid_co2_t_per_mwh"], 0.0], co2)
    burnt_tj = energy * (1 - rates["stored_fraction"])
    ch4, n2o = (
        np.where(grid | unburnt, 0.0, burnt_tj * rates[f"{gas}_kg_per_tj"] / _KG_PER_T) for gas in ("ch4", "n2o")
    )
    reporting = np.select([grid, unburnt, rates["bunker"].to_numpy(dtype=bool)], [1, 3, 2], 0)
    return rates.assign(
        reporting=pd.Categorical.from_codes(reporting, REPORTING),
        energy_tj=energy,
        co2_fossil_t=fossil,
        co2_biogenic_t=np.where(biogenic, co2, 0.0),
        ch4_t=ch4,
        n2o_t=n2o,
        co2e_t=fossil + np.nan_to_num(ch4) * factors.gwp["CH4"] + np.nan_to_num(n2o) * factors.gwp["N2O"],
    )
