"""Allocate: choose each row's sector shares, from the best evidence at hand.

A blend is allocated as sold, so its biofuel goes where its fossil part goes.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, blend_parts, fuels
from regionco2.factors.national_shares import ben_fuel, local_shares
from regionco2.factors.sectors import NON_ENERGY, find_sector
from regionco2.frames import constant, distinct_rows, recode, set_where
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import combine, finding
from regionco2.regional.allocation.profiles import UNASSIGNED, Profiles
from regionco2.regional.allocation.rules import Rule, Rules, category_rules
from regionco2.sources.schema import ANY
from regionco2.sources.shares import category_key


@dataclass
class Allocation:
    """The work in hand: methods add to ``profiles`` and ``findings``."""

    profiles: Profiles = field(default_factory=Profiles)
    findings: list[pd.DataFrame] = field(default_factory=list)


# Given the rows that have no profile yet, returns a profile number or UNASSIGNED for each.
Method = Callable[[pd.DataFrame, Allocation], np.ndarray]


def allocate(sales: pd.DataFrame, methods: Iterable[Method]) -> tuple[tuple[pd.DataFrame, pd.DataFrame], pd.DataFrame]:
    """Return the sales with a ``profile`` each, the profiles' shares (which sum to 1), and findings."""
    work, profile = Allocation(), np.full(len(sales), UNASSIGNED, dtype=np.int32)
    columns = sales[
        ["year", "uf", "ibge_code", "fuel", "category", "sector", "source", "row", "basis", "breakdown", "bunker"]
    ]
    for method in (_by_own_sector, *methods, _unallocated):
        open_rows = profile == UNASSIGNED
        if open_rows.any():
            profile[open_rows] = method(columns if open_rows.all() else columns[open_rows], work)
    return (sales.assign(profile=profile), work.profiles.table()), combine(work.findings)


def _for_each(rows: pd.DataFrame, columns: list[str], choose: Callable[..., int]) -> np.ndarray:
    kinds, position = distinct_rows(rows, columns)
    return np.array(list(map(choose, *(kinds[name].tolist() for name in columns))), dtype=np.int32)[position]


def _by_own_sector(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    def choose(fuel: str, sector: str, category: str, bunker: bool) -> int:
        if bunker:
            return work.profiles.add("bunker", [(sector, 1.0, "the international share in the region file")])
        if sector and find_sector(category) == sector:
            return work.profiles.add("class", [(sector, 1.0, f'the consumer class "{category}"')])
        if sector:
            return work.profiles.add("given", [(sector, 1.0, "the sector on the row")])
        if fuels().at[fuel, "use"] == NON_ENERGY:
            return work.profiles.add("non_energy", [(NON_ENERGY, 1.0, "this product is not burnt")])
        return UNASSIGNED

    return _for_each(rows, ["fuel", "sector", "category", "bunker"], choose)


def on_reported_rows(method: Method) -> Method:
    """Keep a method off downscaled rows, whose category is their state's and says nothing of the town."""

    def restricted(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        chosen, reported = np.full(len(rows), UNASSIGNED, dtype=np.int32), (rows["basis"] == "reported").to_numpy()
        if reported.any():
            chosen[reported] = method(rows if reported.all() else rows[reported], work)
        return chosen

    return restricted


def sectors_from_classes(activity: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    """Give electricity the sector that its class names, so that it can be set against totals class by class."""
    classed = ((activity["fuel"] == ELECTRICITY) & (activity["sector"] == "")).to_numpy()
    if rules.names_fuel(ELECTRICITY) or not classed.any():
        return activity
    named = recode(activity["category"][classed], find_sector)
    return activity.assign(sector=set_where(activity["sector"], classed, named))


def by_table(rules: Rules, is_users: bool = True) -> Method:
    """Allocate by tables. A user's table must have every category that has sales of a fuel which it covers."""

    def method(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        numbers: dict[Rule, int] = {}
        passed_over = set()

        def choose(fuel: str, category: str, year: int, uf: str, ibge_code: int) -> int:
            if rule := rules.find(fuel, category_key(category), year, uf, ibge_code):
                if rule not in numbers:
                    numbers[rule] = work.profiles.add(rule.table, rule.shares)
                return numbers[rule]
            if is_users and category and rules.covers(fuel, year, uf, ibge_code):
                _refuse_unless_known(rows, rules, fuel, category)
            passed_over.add(fuel)
            return UNASSIGNED

        # Years and places that no rule names are all alike.
        alike = rows.assign(
            year=rows["year"].where(rows["year"].isin(rules.years), 0),
            ibge_code=rows["ibge_code"].where(rows["ibge_code"].isin(rules.codes), 0),
        )
        alike = alike if rules.ufs | rules.codes != {"", 0} else alike.assign(uf=constant("", len(rows)))
        chosen = _for_each(alike, ["fuel", "category", "year", "uf", "ibge_code"], choose)
        work.findings += _table_notes(rules, passed_over) if is_users else _assumption_notes(rows[chosen != UNASSIGNED])
        return chosen

    return method


def unused_rules(rules: Rules, sales: pd.DataFrame) -> list[pd.DataFrame]:
    """Say which categories of the user's tables allocate nothing."""
    if not (named := rules.categories - {ANY, ""}):
        return []
    tables, findings = " and ".join(rules.names), []
    if absent := named - set(map(category_key, sales["category"].unique())):
        message = f"No sales here have these categories of {tables}: {listing(sorted(absent))}. Check their spelling."
        findings.append(finding("note", "setting_unused", message))
    given, _ = distinct_rows(sales[(sales["sector"] != "") & ~sales["bunker"]], ["source", "fuel", "category"])
    for source, fuel, category in given.to_numpy():
        if category_key(category) in named and rules.names_fuel(fuel):
            message = (
                f'{source} gives "{category}" of {fuel} a sector, so {tables} is not applied to it. To choose the '
                "sector, give the rows with a category alone, or describe the file under [[tables]]."
            )
            findings.append(finding("warning", "setting_unused", message, source=source, fuel=fuel))
    return findings


def _refuse_unless_known(rows: pd.DataFrame, rules: Rules, fuel: str, category: str) -> None:
    is_class = fuel == ELECTRICITY and find_sector(category)
    if rules.names_fuel(fuel) or not (is_class or category_rules().find(fuel, category_key(category), 0, "", 0)):
        first = rows[(rows["fuel"] == fuel) & (rows["category"] == category)].iloc[0]
        raise InputError(
            f'{" and ".join(rules.names)} has no shares for the category "{category}" of {fuel}, which has sales in '
            f"{first['source']}, row {first['row']}. Add rows for it, or for the category *."
        )


def _table_notes(rules: Rules, passed_over: set[str]) -> list[pd.DataFrame]:
    tables = " and ".join(rules.names)
    notes = [
        finding(
            "note", "table_lacks_fuel", f"Some {fuel} has no rule in {tables}; the next method takes it.", fuel=fuel
        )
        for fuel in sorted(passed_over)
    ]
    for blend, (_, biofuel) in blend_parts().items():
        if biofuel in rules.fuels:
            message = (
                f"The rules for {biofuel} in {tables} apply when it is sold pure; inside {blend} it follows the blend."
            )
            notes.append(finding("note", "table_names_biofuel", message, fuel=biofuel))
    return notes


def _assumption_notes(rows: pd.DataFrame) -> list[pd.DataFrame]:
    message = "The sectors of {} follow the bundled table of sales categories, which is our assumption."
    return [finding("note", "assumed_sectors", message.format(fuel), fuel=fuel) for fuel in rows["fuel"].unique()]


def by_class(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    """Allocate a category that names a sector, as the classes of electricity and piped gas do."""

    def choose(fuel: str, category: str, breakdown: str) -> int:
        if sector := find_sector(category):
            return work.profiles.add("class", [(sector, 1.0, f'the consumer class "{category}"')])
        # A publisher's own cut, such as diesel grades, need not be a consumer category.
        if category and not breakdown:
            message = f'No table allocates the category "{category}" of {fuel}. Give one with --allocation.'
            work.findings.append(finding("warning", "category_unmapped", message, fuel=fuel))
        return UNASSIGNED

    return _for_each(rows, ["fuel", "category", "breakdown"], choose)


def by_national_shares(use: pd.DataFrame) -> Method:
    """Allocate by the nation's shares in the nearest year of ``use`` (``year``, ``fuel``, ``sector``, ``ktoe``)."""

    def method(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        shares: dict[str, dict[int, list[tuple[str, float, str]]]] = {}
        for row in local_shares(use).itertuples():
            shares.setdefault(row.fuel, {}).setdefault(row.year, []).append((row.sector, row.share, row.source))
        split = set()

        def choose(fuel: str, year: int) -> int:
            by_year = shares.get(ben_fuel(fuel))
            if not by_year:
                return UNASSIGNED
            nearest = min(by_year, key=lambda own: abs(own - year))
            if len(by_year[nearest]) > 1:
                split.add(fuel)
                if nearest != year:
                    message = f"BEN's shares of {nearest} stand in for {year} in the sectors of {fuel}."
                    work.findings.append(finding("note", "shares_year", message, fuel=fuel, year=year))
            return work.profiles.add("national", by_year[nearest])

        chosen = _for_each(rows, ["fuel", "year"], choose)
        message = "The sectors of {} follow BEN's national shares, which can be far from this region's."
        work.findings += [finding("warning", "national_shares", message.format(f), fuel=f) for f in sorted(split)]
        return chosen

    return method


def _unallocated(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    message = 'Nothing says which sector burns {}, so it is under "other". Give its rows a sector.'
    work.findings += [finding("warning", "unallocated", message.format(f), fuel=f) for f in rows["fuel"].unique()]
    return np.full(len(rows), work.profiles.add("unallocated", [("other", 1.0, "no evidence of the sector")]))
