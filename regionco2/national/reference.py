"""The IPCC reference approach: CO2 from the apparent consumption of each fuel.

References
----------
COPPE (2002), Annex I, equations 1, 2 and 8 (IPCC 1996); MCTI (2020), equations 1, 2 and 5 (IPCC 2006).
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import balance_fuels, factor_fuel
from regionco2.factors.conversion import CO2_PER_CARBON, borrowed_note, carbon_tc_per_tj, oxidised_fraction
from regionco2.factors.sets import FactorSet
from regionco2.frames import total
from regionco2.messages.findings import as_records, finding
from regionco2.messages.message import Message
from regionco2.national.flows import SUPPLY_COLUMNS

_T_PER_GG = 1000
# The groups that a bundled report may lack.
_FUEL_GROUPS = {"liquid_fossil": Message("liquid_fossil")}
WORKSHEET_COLUMNS = [
    "year", "fuel", "fuel_group", *SUPPLY_COLUMNS, "apparent_consumption_ktoe", "tj_per_ktoe",
    "apparent_consumption_tj", "carbon_tc_per_tj", "carbon_gg", "excluded_carbon_gg", "net_carbon_gg",
    "oxidised_fraction", "emitted_carbon_gg", "co2_gg", "non_energy_ktoe", "stored_fraction", "reductant_tj",
    "bunker_co2_gg",
]  # fmt: skip


def excludes_reductants(factor_set: FactorSet) -> bool:
    """IPCC 2006 moves all non-energy use and reductants out; earlier guidelines store a fraction of the first."""
    return factor_set.base not in set(read_bundled("regionco2.national", "stored_fractions.csv")["factor_set"])


def worksheet(flows: pd.DataFrame, factor_set: FactorSet) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """Return ``WORKSHEET_COLUMNS`` for each year and fuel, and findings.

    A secondary fuel's row is net trade less exclusions, not its burning: it is often negative, and is never clipped.

    Parameters
    ----------
    flows
        ``year``, ``fuel``, the ``SUPPLY_COLUMNS`` and ``non_energy_ktoe`` [ktoe], ``reductant_tj`` [TJ],
        ``tj_per_ktoe`` [TJ/ktoe], and ``lacks``: a fuel group whose rows the source does not print.

    References
    ----------
    COPPE (2002), Annex I, equations 1, 2 and 8; MCTI (2020), equations 1, 2 and 5.
    """
    terms = balance_fuels().loc[flows["fuel"]]
    fuel_years = [(factor_fuel(factor_set, fuel, year), year) for fuel, year in flows[["fuel", "year"]].to_numpy()]
    carbon, oxidised = (
        [find(factor_set, *key) for key in fuel_years] for find in (carbon_tc_per_tj, oxidised_fraction)
    )
    stored = read_bundled("regionco2.national", "stored_fractions.csv").query("factor_set == @factor_set.base")
    sheet = flows.assign(
        fuel_group=terms["fuel_group"].to_numpy(),
        carbon_tc_per_tj=[figure.number for figure in carbon],
        oxidised_fraction=[figure.number for figure in oxidised],
        stored_fraction=flows["fuel"].map(stored.set_index("fuel")["stored_fraction"]).astype(float).fillna(1.0),
        reductant_tj=flows["reductant_tj"] * excludes_reductants(factor_set),
    )
    production, imports, exports, bunkers, stock_build = (sheet[name] for name in SUPPLY_COLUMNS)
    carbon_gg_per_tj = sheet["carbon_tc_per_tj"] / _T_PER_GG
    sheet["apparent_consumption_ktoe"] = production + imports - exports - bunkers - stock_build
    sheet["apparent_consumption_tj"] = sheet["apparent_consumption_ktoe"] * sheet["tj_per_ktoe"]
    sheet["carbon_gg"] = sheet["apparent_consumption_tj"] * carbon_gg_per_tj
    excluded_tj = sheet["non_energy_ktoe"] * sheet["tj_per_ktoe"] * sheet["stored_fraction"] + sheet["reductant_tj"]
    sheet["excluded_carbon_gg"] = excluded_tj * carbon_gg_per_tj
    sheet["net_carbon_gg"] = sheet["carbon_gg"] - sheet["excluded_carbon_gg"]
    sheet["emitted_carbon_gg"] = sheet["net_carbon_gg"] * sheet["oxidised_fraction"]
    sheet["co2_gg"] = sheet["emitted_carbon_gg"] * CO2_PER_CARBON
    sheet["bunker_co2_gg"] = (
        bunkers * sheet["tj_per_ktoe"] * carbon_gg_per_tj * sheet["oxidised_fraction"] * CO2_PER_CARBON
    )
    incomplete = sheet["lacks"] == sheet["fuel_group"]
    sheet.loc[incomplete, WORKSHEET_COLUMNS[3:]] = float("nan")
    borrowed = {
        (fuel, value.parameter): value
        for (fuel, _), *figures in zip(fuel_years, carbon, oxidised, strict=True)
        for figure in figures
        for value in figure.values
        if factor_set.is_borrowed(value)
    }
    findings = [borrowed_note(factor_set, fuel, value) for (fuel, _), value in borrowed.items()]
    for year, group in sheet.loc[incomplete, ["year", "lacks"]].drop_duplicates().to_numpy():
        message = Message(
            "The printed inputs of {year} lack their {fuel_group} rows, so that year has no fossil total.",
            year=year,
            fuel_group=_FUEL_GROUPS.get(group, group),
        )
        findings.append(finding("warning", "incomplete_year", message, year=year))
    order = sheet["fuel"].map(balance_fuels().index.get_loc)
    return sheet.assign(order=order).sort_values(["year", "order"], ignore_index=True)[WORKSHEET_COLUMNS], findings


@dataclass(frozen=True, eq=False)
class ReferenceApproach:
    """A top-down inventory.

    Attributes
    ----------
    worksheet
        The IPCC worksheet, by year and fuel, with each biomass fuel's ``renewable_share``.
    reductants
        What was excluded as reductant, in words.
    """

    source: str
    factors: str
    reductants: str
    worksheet: pd.DataFrame
    checks: pd.DataFrame

    def by_group(self, column: str = "co2_gg") -> pd.DataFrame:
        """Return a column summed as years by fuel groups; NaN where rows are missing."""
        return (
            self.worksheet.groupby(["year", "fuel_group"], sort=False)[column]
            .agg(total)
            .astype(float)
            .unstack(sort=False)
        )

    def summary(self) -> dict[str, Any]:
        """Return what ``--json`` prints. Biomass and bunkers are outside ``co2_fossil_gg``."""
        years = {str(year): _year_summary(rows) for year, rows in self.worksheet.groupby("year")}
        about = {"source": self.source, "factors": self.factors, "reductants": self.reductants}
        return about | {"years": years, "checks": as_records(self.checks)}


def _year_summary(rows: pd.DataFrame) -> dict[str, Any]:
    is_fossil = rows["fuel_group"].str.endswith("fossil")
    fossil, biomass = rows[is_fossil].set_index("fuel"), rows[~is_fossil].set_index("fuel")
    fossil_gg, unrenewed_gg = total(fossil["co2_gg"]), total(biomass["co2_gg"] * (1 - biomass["renewable_share"]))
    fossil_ktoe, renewable_ktoe = (
        total(fossil["apparent_consumption_ktoe"]),
        total(biomass["apparent_consumption_ktoe"] * biomass["renewable_share"]),
    )
    return {
        "co2_fossil_gg": fossil_gg,
        "carbon_fossil_gg": total(fossil["emitted_carbon_gg"]),
        "co2_biomass_gg": total(biomass["co2_gg"]),
        "co2_bunkers_gg": total(fossil["bunker_co2_gg"]) or None,
        "excluded_carbon_gg": total(fossil["excluded_carbon_gg"]),
        "apparent_consumption_fossil_ktoe": fossil_ktoe,
        "co2_nonrenewable_biomass_gg": unrenewed_gg,
        "co2_fossil_and_nonrenewable_gg": None
        if fossil_gg is None or unrenewed_gg is None
        else fossil_gg + unrenewed_gg,
        # COPPE (2002), Annex III, Table 8: renewable biomass replaced, toe for toe, by the year's fossil mix.
        "co2_avoided_by_biomass_gg": fossil_gg / fossil_ktoe * renewable_ktoe
        if fossil_gg and fossil_ktoe and renewable_ktoe
        else None,
        "by_group": {group: total(co2_gg) for group, co2_gg in rows.groupby("fuel_group", sort=False)["co2_gg"]},
        "by_fuel": fossil["co2_gg"].dropna().to_dict(),
        "biomass_by_fuel": biomass["co2_gg"].to_dict(),
    }
