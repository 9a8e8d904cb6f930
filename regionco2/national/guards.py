"""Warnings on a national method whose inputs give a figure that is likely wrong."""

import pandas as pd

from regionco2.factors.balance_terms import balance_fuels, factor_fuel
from regionco2.factors.conversion import CARBON_PARAMETERS
from regionco2.factors.fuels import fuels
from regionco2.factors.sets import FactorSet
from regionco2.frames import total
from regionco2.messages.errors import listing
from regionco2.messages.findings import finding
from regionco2.messages.message import Message
from regionco2.national.biomass import WOODS
from regionco2.national.flows import family_of
from regionco2.text import year_spans

# Far below any printed figure, and above the error of floating-point sums.
_TOLERANCE_GG = 1e-6
_MIXED = "other_primary_fossil"


def unused_factors(sheet: pd.DataFrame, factor_set: FactorSet) -> list[pd.DataFrame]:
    """Warn of each fuel in the user's factor table that misses the balance, or the balance's grades of it."""
    rows = sheet[["fuel", "year"]].assign(family=family_of(sheet["fuel"]))
    rows["takes"] = [factor_fuel(factor_set, fuel, year) for fuel, year in sheet[["fuel", "year"]].to_numpy()]
    given = list(dict.fromkeys(fuel for fuel, _ in factor_set.overlay))
    findings = []
    for fuel, family in zip(given, family_of(pd.Series(given, dtype=object)), strict=True):
        missed = rows[(rows["family"] == family) & ~rows["takes"].isin(given)]["takes"].unique()
        # A fuel may stand in for town gas, and still miss the grades that the user meant.
        if fuel in set(rows["takes"]) and (fuel in set(rows["fuel"]) or fuel != family or not len(missed)):
            continue
        if len(missed):
            cure = Message("Give them for {ids}.", ids=list(missed))
        else:
            cure = Message("The balance takes factors for {ids}.", ids=list(rows["takes"].unique()))
        message = Message(
            "{file} has factors for {fuel}, which the balance does not count under that id. {cure}",
            file=factor_set.files[0][0],
            fuel=fuel,
            cure=cure,
        )
        findings.append(finding("warning", "factor_unused", message, fuel=fuel))
    return findings


def negative_carbon(sheet: pd.DataFrame) -> list[pd.DataFrame]:
    """Warn of a negative fossil total, and of more carbon excluded than the balance can have supplied."""
    fossil = sheet[sheet["fuel_group"].str.endswith("fossil")]
    findings = []
    for year, by_fuel_gg in fossil.groupby("year")["co2_gg"]:
        if (co2_gg := total(by_fuel_gg) or 0) < -_TOLERANCE_GG:
            message = Message(
                "The fossil total of {year} is negative: {co2_gg:,.1f} Gg CO2. Check for missing supply, and that "
                "exports, non-energy use and reductants are of the same area.",
                year=year,
                co2_gg=co2_gg,
            )
            findings.append(finding("warning", "negative_carbon", message, year=year))
    net, primary = fossil["net_carbon_gg"], fossil["fuel"].map(balance_fuels()["primary"]).astype(bool)
    short = (fossil["excluded_carbon_gg"] > 0) & (net < -_TOLERANCE_GG)
    # A grade may be made from another grade, and a secondary fuel from the primary fuels of its group.
    in_family = net.groupby([fossil["year"], family_of(fossil["fuel"])]).transform("sum")
    in_group = net.where(primary | short, 0.0).groupby([fossil["year"], fossil["fuel_group"]]).transform("sum")
    uncovered = short & (in_family.where(primary, in_group) < -_TOLERANCE_GG)
    for fuel, years in fossil[uncovered].groupby("fuel")["year"]:
        message = Message(
            "More {fuel:fuel} is excluded than supplied in {years}, which lowers the total. Check its "
            "non-energy use and reductants, or add its supply or the primary fuel it is made from.",
            fuel=fuel,
            years=year_spans(years),
        )
        findings.append(finding("warning", "negative_carbon", message, fuel=fuel))
    return findings


def burnt_non_fuels(sheet: pd.DataFrame, cells: pd.DataFrame) -> list[pd.DataFrame]:
    """Warn of asphalt, lubricants and the like that have a supply and no figure for non-energy use."""
    stated = pd.MultiIndex.from_frame(cells.loc[cells["account"] == "non_energy", ["year", "fuel"]])
    burnt = sheet[
        (sheet["fuel"].map(fuels()["use"]) == "non_energy")
        & (sheet["co2_gg"] > 0)
        & ~pd.MultiIndex.from_frame(sheet[["year", "fuel"]]).isin(stated)
    ]
    findings = []
    for fuel, rows in burnt.groupby("fuel"):
        message = Message(
            "{fuel:fuel} has no non-energy use in {years}, so all of it counts as burnt: {co2_gg:,.1f} Gg CO2. "
            "Fill in non_energy_use, with 0 if it was burnt.",
            fuel=fuel,
            years=year_spans(rows["year"]),
            co2_gg=rows["co2_gg"].sum(),
        )
        findings.append(finding("warning", "source_caveat", message, fuel=fuel))
    return findings


def without_unfactored_mix(flows: pd.DataFrame, factor_set: FactorSet) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """Leave out COPPE's other primary fossil fuels where the set has no carbon content for that mix."""
    stand_in = balance_fuels().at[_MIXED, "factor_fuel"]
    no_factor = flows["year"].map(lambda year: factor_set.find(stand_in, CARBON_PARAMETERS, year) is None)
    left_out = (flows["fuel"] == _MIXED) & no_factor
    if not left_out.any():
        return flows, []
    message = Message(
        "{fuel:fuel} is in no total: {factors} has no carbon content for that mix. To count it, give "
        "carbon_tc_tj for {stand_in} with --factors {factors}+FILE.",
        fuel=_MIXED,
        factors=factor_set.base,
        stand_in=stand_in,
    )
    return flows[~left_out].reset_index(drop=True), [finding("warning", "uncounted", message, fuel=_MIXED)]


def unknown_renewable_share(sheet: pd.DataFrame) -> list[pd.DataFrame]:
    """Warn that one wood's share is not enough: the non-renewable total needs both."""
    findings = []
    for wood, option in zip(WOODS, ("firewood", "charcoal"), strict=True):
        if len(years := sheet["year"][(sheet["fuel"] == wood) & sheet["renewable_share"].isna()]):
            message = Message(
                "Non-renewable biomass is unknown in {years}. Give --renewable-{option} too.",
                years=year_spans(years),
                option=option,
            )
            findings.append(finding("warning", "renewable_unknown", message, fuel=wood))
    return findings


def larger_than_nation(table: pd.DataFrame, name: str) -> list[pd.DataFrame]:
    """Warn where a region burns more than the balance that it is given as a share of."""
    if "share_of_nation" not in table or not (over := table["share_of_nation"] > 1).any():
        return []
    message = Message(
        "The region has more {fuels} than all of {name}, which is taken as the nation's balance. Check its "
        "unit and the area that it covers.",
        fuels=listing(table["fuel"][over].unique(), kind="fuel"),
        name=name,
    )
    return [finding("warning", "total_gap", message)]
