"""Figures that no place can have, judged by what is bundled alone."""

import numpy as np
import pandas as pd

from regionco2.factors.conversion import gj_per_unit
from regionco2.factors.fuels import parts_of
from regionco2.factors.national_shares import ben_fuel, ben_sector_use
from regionco2.factors.sets import FactorSet
from regionco2.factors.units import gj_per_toe
from regionco2.frames import distinct_rows, lookup, nested
from regionco2.geography.registry import census_people, municipalities
from regionco2.messages.errors import listing
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.row import place_names
from regionco2.regional.thresholds import threshold

_ABOVE = Message(
    "{source}, row {row}: {quantity:,.0f} {unit} of {fuel:fuel} in {place}, {year} is {times:,.2f} times "
    "the nation's use in the energy balance, more than its state or the nation can use. Check the unit."
)
_SAME = Message("{source}: {towns} all have {quantity:,.0f} {unit} of {fuel:fuel} in {year}. Was a cell copied?")


def impossible_figures(activity: pd.DataFrame, factor_set: FactorSet) -> pd.DataFrame:
    """Flag each row above its state's ceiling: a multiple of its share of people in the nation's use, by BEN."""
    national = nested(ben_sector_use().groupby(["fuel", "year"])["ktoe"].sum())

    def national_quantity(fuel: str, unit: str, year: int) -> float:
        if not (by_year := national.get(ben_fuel(fuel))):
            return np.nan
        ktoe = by_year[min(by_year, key=lambda known: abs(known - year))]
        return ktoe * 1000 * gj_per_toe() / gj_per_unit(factor_set, parts_of(fuel)[0], unit, year).number

    cases, position = distinct_rows(activity, ["fuel", "unit", "year"])
    times = (
        activity["quantity"].to_numpy() / np.array([national_quantity(*case) for case in cases.to_numpy()])[position]
    )
    people = census_people().groupby(municipalities()["uf"]).sum()
    ceilings = (threshold("state_ceiling") * people / people.sum()).clip(upper=1).to_dict()
    above = times > lookup(activity["uf"], lambda uf: ceilings.get(uf, threshold("nation_ceiling")), float)
    rows = activity[above].assign(times=times[above])
    return findings_for(
        rows, "warning", "impossible", _ABOVE.each(rows, place=place_names(rows, Message("the region")))
    )


def copied_figures(activity: pd.DataFrame) -> pd.DataFrame:
    """Flag a large figure that is not round, and that several towns of one state share."""
    given = activity["given_quantity"].to_numpy()
    rows = activity[(given >= threshold("copied_least")) & (given % 10 != 0) & (activity["publisher"] == "").to_numpy()]
    key = ["source", "year", "fuel", "uf", "category", "quantity"]
    rows = rows[rows["ibge_code"] > 0].drop_duplicates([*key, "ibge_code"])
    rows = rows[rows.groupby(key, observed=True)["row"].transform("size") >= threshold("copy_places")]
    findings = []
    for _, alike in rows.groupby(key, observed=True):
        findings.append(
            findings_for(alike, "warning", "copied_figure", _SAME.each(alike, towns=listing(place_names(alike, ""))))
        )
    return combine(findings)
