"""The carbon balance of a region's sugar cane, after Pinto (1999), chapter 7. Uptake is negative.

The uptake exists only because exported ethanol and unburnt carbon count as fixed, and the fossil input probably
overlaps the region's diesel sales. So the balance is never netted from an inventory.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from regionco2.analyses.indicators import burning_co2_t
from regionco2.bundled import read_bundled
from regionco2.config.section import Section
from regionco2.factors.conversion import gj_per_unit
from regionco2.factors.sets import FactorSet
from regionco2.messages.findings import as_records, combine
from regionco2.messages.message import Message

ETHANOL_USE_KEYS = {"hydrous_ethanol": "hydrous_use_l", "anhydrous_ethanol": "anhydrous_use_l"}
_T_PER_GG, _MJ_PER_TJ = 1000, 1e6


@cache
def default_parameters() -> dict[str, float]:
    return read_bundled("regionco2.analyses", "cane_parameters.csv").set_index("name")["value"].to_dict()


def read_cane(section: Section) -> dict[str, float]:
    """Return the numbers of a region file's ``[cane]`` table."""
    section.allow(
        ["cane_t", "ethanol_production_tj", "ethanol_production_l", *ETHANOL_USE_KEYS.values(), *default_parameters()]
    )
    if "ethanol_production_tj" in section and "ethanol_production_l" in section:
        raise section.error(Message("give the ethanol production in one unit."))
    lowest = {"yield_t_per_ha": 1}
    return {
        key: section.number(key, lowest.get(key, 0), 1 if key.endswith("fraction") else np.inf)
        for key in section.entries
    }


@dataclass(frozen=True, eq=False)
class CaneBalance:
    """``table`` has ``energy_tj``, ``emitted_t``, ``fixed_t`` and ``balance_t`` of CO2 for each item.

    The items are bagasse, ethanol and fossil_input (Table 7.1), then straw_plant and fuel_oil_plant (Table 7.3).
    """

    region: str
    year: int
    factors: str
    table: pd.DataFrame
    figures: dict[str, float]
    assumptions: list[str]
    checks: pd.DataFrame = field(default_factory=lambda: combine([]))

    def summary(self) -> dict[str, Any]:
        """Return what ``--json`` prints. A figure whose input is missing is None."""
        figures = {name: None if np.isnan(value) else float(value) for name, value in self.figures.items()}
        items = self.table.replace({np.nan: None}).to_dict("index")
        return {
            "region": self.region,
            "year": self.year,
            "factors": self.factors,
            **figures,
            "items": items,
            "assumptions": self.assumptions,
            "checks": as_records(self.checks),
        }


def cane_balance(
    region: str, year: int, given: Mapping[str, float], factor_set: FactorSet, fossil_t: float = np.nan
) -> CaneBalance:
    """Return the balance. ``given`` holds the keys of ``[cane]``, ``cane_t`` [t] at least.

    ``fossil_t`` [t CO2] is the region's fossil total, which the balance is only compared with.

    References
    ----------
    Pinto (1999), chapter 7, Tables 7.1 and 7.3.
    """
    parameters, cane_t = default_parameters() | dict(given), given["cane_t"]
    burn = partial(burning_co2_t, factor_set, year=year)

    def tj(fuel: str, amount: float, unit: str = "l") -> float:
        return amount * gj_per_unit(factor_set, fuel, unit, year).number / 1000

    def biofuel(fuel: str, made_tj: float, burnt_tj: float, other_t: float = 0.0) -> list[float]:
        return [made_tj, burn(fuel, energy_tj=burnt_tj) + other_t, -burn(fuel, energy_tj=made_tj, oxidise=False)]

    bagasse_tj, fossil_tj = (
        tj("bagasse", cane_t * parameters["bagasse_kg_per_t"], "kg"),
        cane_t * parameters["fossil_input_mj_per_t"] / _MJ_PER_TJ,
    )
    used_tj = {fuel: tj(fuel, parameters.get(key, np.nan)) for fuel, key in ETHANOL_USE_KEYS.items()}
    made_tj = (
        tj("hydrous_ethanol", parameters["ethanol_production_l"])
        if "ethanol_production_l" in parameters
        else parameters.get("ethanol_production_tj", cane_t * parameters["ethanol_mj_per_t"] / _MJ_PER_TJ)
    )
    # Ethanol burnt beyond what the region makes grew elsewhere, and is no part of this balance.
    local_tj = float(np.minimum(sum(used_tj.values()), made_tj))
    straw_gross_tj = cane_t * parameters["straw_mj_per_t"] / _MJ_PER_TJ
    straw_tj = straw_gross_tj * parameters["mechanised_fraction"] * (1 - parameters["straw_left_fraction"])
    harvest_t = burn(
        "diesel_oil",
        energy_tj=tj("diesel_oil", cane_t * parameters["mechanised_fraction"] * parameters["harvest_diesel_l_per_t"]),
    )
    items = {
        "bagasse": biofuel("bagasse", bagasse_tj, bagasse_tj),
        "ethanol": biofuel("hydrous_ethanol", made_tj, local_tj),
        "fossil_input": [fossil_tj, burn("diesel_oil", energy_tj=fossil_tj), 0.0],
        # Pinto gives straw the factors of bagasse.
        "straw_plant": biofuel("bagasse", straw_tj, straw_tj, harvest_t),
        "fuel_oil_plant": [straw_tj, burn("fuel_oil", energy_tj=straw_tj), 0.0],
    }
    table = pd.DataFrame.from_dict(items, orient="index", columns=["energy_tj", "emitted_t", "fixed_t"])
    table["balance_t"] = table["emitted_t"] + table["fixed_t"]
    today, net = table.iloc[:3].sum(skipna=False) / _T_PER_GG, table["balance_t"] / _T_PER_GG
    area_ha = cane_t / parameters["yield_t_per_ha"]
    figures = {
        "cane_t": cane_t,
        "area_ha": area_ha,
        "emitted_gg": today["emitted_t"],
        "fixed_gg": today["fixed_t"],
        "balance_gg": today["balance_t"],
        "balance_over_fossil": today["balance_t"] * _T_PER_GG / (fossil_t or np.nan),
        "ethanol_export_tj": made_tj - local_tj,
        "field_diesel_co2_gg": burn(
            "diesel_oil", energy_tj=tj("diesel_oil", area_ha * parameters["field_diesel_l_per_ha"])
        )
        / _T_PER_GG,
        "anhydrous_avoided_gg": burn("motor_gasoline", energy_tj=used_tj["anhydrous_ethanol"]) / _T_PER_GG,
        "hydrous_avoided_gg": burn("motor_gasoline", energy_tj=used_tj["hydrous_ethanol"]) / _T_PER_GG,
        "bagasse_avoided_gg": burn("fuel_oil", energy_tj=bagasse_tj) / _T_PER_GG,
        "straw_gross_tj": straw_gross_tj,
        "straw_net_tj": straw_tj,
        "straw_avoided_gg": net["fuel_oil_plant"] - net["straw_plant"],
    }
    return CaneBalance(
        region, year, factor_set.name, table, figures, _assumptions(given, sum(used_tj.values()), made_tj)
    )


def _assumptions(given: Mapping[str, float], used_tj: float, made_tj: float) -> list[str]:
    notes: list[str] = []
    if not {"ethanol_production_tj", "ethanol_production_l", "ethanol_mj_per_t"} & set(given):
        notes.append(
            Message(
                "Our assumption: ethanol per tonne of cane is as in Pinto's region in 1995. Set ethanol_production_l."
            )
        )
    if np.isnan(used_tj):
        notes.append(
            Message(
                "The balance needs the ethanol burnt locally: add gasoline and ethanol sales, or set hydrous_use_l "
                "and anhydrous_use_l."
            )
        )
    if used_tj > made_tj:
        notes.append(
            Message(
                "The region burns more ethanol than it makes. Our assumption: only what it makes is in the balance."
            )
        )
    return notes
