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
from regionco2.frames import categorical, constant, distinct_rows, set_where
from regionco2.messages.errors import InputError, all_of, listing
from regionco2.messages.findings import Severity, combine, finding
from regionco2.messages.message import Message, hint
from regionco2.regional.allocation.profiles import UNASSIGNED, Profiles
from regionco2.regional.allocation.rules import Rule, Rules, category_rules
from regionco2.regional.row import is_modelled
from regionco2.sources.schema import ANY
from regionco2.sources.shares import category_key

_CONSUMER_CLASS = Message('the consumer class "{category}"')


@dataclass
class Allocation:
    """The work in hand: methods add to ``profiles`` and ``findings``."""

    profiles: Profiles = field(default_factory=Profiles)
    findings: list[pd.DataFrame] = field(default_factory=list)


# Given the rows that have no profile yet, returns a profile number or UNASSIGNED for each.
Method = Callable[[pd.DataFrame, Allocation], np.ndarray]


def allocate(sales: pd.DataFrame, methods: Iterable[Method]) -> tuple[tuple[pd.DataFrame, pd.DataFrame], pd.DataFrame]:
    """Return the sales with a ``profile`` each, the profiles' sector shares [0-1, summing to 1], and findings.

    A row's given sector comes first, then ``methods`` in turn. No quantity changes.

    References
    ----------
    Pinto (1999), Table 6.2, splits each fuel by fixed shares. The other methods, and their order, are ours.
    """
    work, profile = Allocation(), np.full(len(sales), UNASSIGNED, dtype=np.int32)
    columns = sales[
        [
            "year",
            "uf",
            "ibge_code",
            "fuel",
            "category",
            "category_source",
            "sector",
            "source",
            "row",
            "basis",
            "breakdown",
            "bunker",
            "grade",
        ]
    ]
    for method in (_by_given_sector, *methods, _unallocated):
        open_rows = profile == UNASSIGNED
        if open_rows.any():
            profile[open_rows] = method(columns if open_rows.all() else columns[open_rows], work)
    return (sales.assign(profile=profile), work.profiles.table()), combine(work.findings)


def _for_each(rows: pd.DataFrame, columns: list[str], choose: Callable[..., int]) -> np.ndarray:
    cases, position = distinct_rows(rows, columns)
    return np.array(list(map(choose, *(cases[name].tolist() for name in columns))), dtype=np.int32)[position]


def _by_given_sector(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    def choose(fuel: str, sector: str, category: str, bunker: bool, grade: str) -> int:
        if bunker:
            return work.profiles.add("bunker", [(sector, 1.0, Message("the international share"))])
        if grade:
            return work.profiles.add("key", [(sector, 1.0, Message("the use in the national balance"))])
        if sector and find_sector(category) == sector:
            return work.profiles.add("class", [(sector, 1.0, _CONSUMER_CLASS.format(category=category))])
        if sector:
            return work.profiles.add("given", [(sector, 1.0, Message("the sector on the row"))])
        if fuels().at[fuel, "use"] == NON_ENERGY:
            return work.profiles.add("non_energy", [(NON_ENERGY, 1.0, Message("this product is not burnt"))])
        return UNASSIGNED

    return _for_each(rows, ["fuel", "sector", "category", "bunker", "grade"], choose)


def on_reported_rows(method: Method) -> Method:
    """Keep a method off modelled rows, whose category is their state's and says nothing of the town."""

    def restricted(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        chosen, reported = np.full(len(rows), UNASSIGNED, dtype=np.int32), ~is_modelled(rows).to_numpy()
        if reported.any():
            chosen[reported] = method(rows if reported.all() else rows[reported], work)
        return chosen

    return restricted


def sectors_from_classes(activity: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    """Give each row the sector that its class names, so that every later step treats the two alike."""

    def sector_of(fuel: str, category: str) -> str:
        is_ruled = rules.names_fuel(fuel) or any(rules.names_category(fuel, k) for k in (category_key(category), ANY))
        return "" if is_ruled or (ANY in rules.fuels and fuel != ELECTRICITY) else _class_sector(fuel, category)

    classed = ((activity["sector"] == "") & (activity["category"] != "")).to_numpy()
    cases, position = distinct_rows(activity[classed], ["fuel", "category"])
    named = categorical([sector_of(*case) for case in cases.to_numpy()]).take(position)
    return activity.assign(sector=set_where(activity["sector"], classed, named)) if classed.any() else activity


def _class_sector(fuel: str, category: str) -> str:
    """ANP's "Outros" of LPG is bulk gas, not the sector "other"."""
    return "" if category_rules().names_category(fuel, category_key(category)) else find_sector(category)


def by_table(rules: Rules, is_users: bool = True) -> Method:
    """Allocate by tables. A user's table must have every category that has sales of a fuel which it covers."""

    def method(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        numbers: dict[Rule, int] = {}
        passed_over = set()

        def choose(fuel: str, category: str, borrowed: str, year: int, uf: str, ibge_code: int) -> int:
            if rule := rules.find(fuel, category_key(category), year, uf, ibge_code):
                if rule not in numbers:
                    numbers[rule] = work.profiles.add(rule.table, rule.shares)
                return numbers[rule]
            if is_users and category and not borrowed and rules.covers(fuel, year, uf, ibge_code):
                _refuse_unless_known(rows, rules, fuel, category)
            passed_over.add(fuel)
            return UNASSIGNED

        # Years and places that no rule names are all alike.
        alike = rows.assign(
            year=rows["year"].where(rows["year"].isin(rules.years), 0),
            ibge_code=rows["ibge_code"].where(rows["ibge_code"].isin(rules.codes), 0),
        )
        alike = alike if rules.ufs | rules.codes != {"", 0} else alike.assign(uf=constant("", len(rows)))
        chosen = _for_each(alike, ["fuel", "category", "category_source", "year", "uf", "ibge_code"], choose)
        work.findings += _table_notes(rules, passed_over) if is_users else _assumption_notes(rows[chosen != UNASSIGNED])
        return chosen

    return method


def idle_tables(rules: Rules, sales: pd.DataFrame, profiles: pd.DataFrame) -> list[pd.DataFrame]:
    """Warn of each fuel that the tables list, and of which they allocate under half."""
    if not rules:
        return []
    by_table = sales["profile"].isin(profiles["profile"][profiles["allocation"].isin(rules.names)])
    size = sales["quantity"].abs() * (sales["sector"] == "")
    shares = (size * by_table).groupby(sales["fuel"], observed=True).sum() / size.groupby(
        sales["fuel"], observed=True
    ).sum()
    message = Message(
        "{tables} allocates only {share:.0%} of {fuel:fuel}. Give it the category *, or add ANP's state sales by "
        "segment, so that towns can take their state's categories."
    )
    return [
        finding(
            "warning",
            "table_little_used",
            message.format(tables=all_of(rules.names), share=share, fuel=fuel),
            fuel=fuel,
        )
        for fuel, share in shares.items()
        if share < 0.5 and (rules.names_fuel(fuel) or ANY in rules.fuels) and fuels().at[fuel, "use"] != NON_ENERGY
    ]


def unused_rules(rules: Rules, sales: pd.DataFrame) -> list[pd.DataFrame]:
    """Say which categories of the user's tables allocate nothing."""
    if not (named := rules.categories - {ANY, ""}):
        return []
    tables, findings = all_of(rules.names), []
    if absent := named - set(map(category_key, sales["category"].unique())):
        message = Message(
            "No sales here have these categories of {tables}: {categories}. Check their spelling.",
            tables=tables,
            categories=listing(sorted(absent)),
        )
        findings.append(finding("note", "setting_unused", message))
    given, _ = distinct_rows(
        sales[(sales["sector"] != "") & ~sales["bunker"] & (sales["grade"] == "")], ["source", "fuel", "category"]
    )
    for source, fuel, category in given.to_numpy():
        if category_key(category) in named and rules.names_fuel(fuel):
            message = Message(
                '{source} gives "{category}" of {fuel:fuel} a sector, so {tables} is not applied to it. To choose the '
                "sector, give the rows with a category alone, or describe the file under [[tables]].",
            ).format(source=source, category=category, fuel=fuel, tables=tables)
            findings.append(finding("warning", "setting_unused", message, source=source, fuel=fuel))
    return findings


def _refuse_unless_known(rows: pd.DataFrame, rules: Rules, fuel: str, category: str) -> None:
    is_class = fuel == ELECTRICITY and find_sector(category)
    if rules.names_fuel(fuel) or not (is_class or category_rules().find(fuel, category_key(category), 0, "", 0)):
        first = rows[(rows["fuel"] == fuel) & (rows["category"] == category)].iloc[0]
        message = Message(
            '{tables} has no shares for the category "{category}" of {fuel:fuel}, which has sales in {source}, '
            "row {row}. Add rows for it, or for the category *."
        )
        raise InputError(message.format(tables=all_of(rules.names), **first[["category", "fuel", "source", "row"]]))


def _for_fuels(
    severity: Severity, code: str, message: Message, fuel_ids: Iterable[str], **values: str
) -> list[pd.DataFrame]:
    return [finding(severity, code, message.format(fuel=fuel, **values), fuel=fuel) for fuel in fuel_ids]


def _table_notes(rules: Rules, passed_over: set[str]) -> list[pd.DataFrame]:
    tables = all_of(rules.names)
    message = Message("Some {fuel:fuel} has no rule in {tables}; the next method takes it.")
    notes = _for_fuels("note", "table_lacks_fuel", message, sorted(passed_over), tables=tables)
    message = Message(
        "The rules for {fuel:fuel} in {tables} apply when it is sold pure; inside {blend:fuel} it follows the blend."
    )
    for blend, (_, biofuel) in blend_parts().items():
        notes += _for_fuels("note", "table_names_biofuel", message, rules.fuels & {biofuel}, tables=tables, blend=blend)
    return notes


def _assumption_notes(rows: pd.DataFrame) -> list[pd.DataFrame]:
    message = Message(
        "The sectors of {fuel:fuel} follow the bundled table of sales categories, which is our assumption."
    )
    return _for_fuels("note", "assumed_sectors", message, rows["fuel"].unique())


def by_class(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    """Allocate a category that names a sector, as the classes of electricity and piped gas do."""
    unmapped: dict[str, list[str]] = {}

    def choose(fuel: str, category: str, breakdown: str) -> int:
        if sector := _class_sector(fuel, category):
            return work.profiles.add("class", [(sector, 1.0, _CONSUMER_CLASS.format(category=category))])
        # A publisher's own cut, such as diesel grades, need not be a consumer category.
        if category and not (breakdown or category_rules().names_category(fuel, category_key(category))):
            unmapped.setdefault(fuel, []).append(category)
        return UNASSIGNED

    chosen = _for_each(rows, ["fuel", "category", "breakdown"], choose)
    message = Message(
        "No table allocates these categories of {fuel:fuel}: {categories}.{advice}",
        advice=hint(Message("Give one with --allocation.")),
    )
    for fuel, categories in unmapped.items():
        names = listing(categories, name='"{}"'.format)
        work.findings += _for_fuels("warning", "category_unmapped", message, [fuel], categories=names)
    return chosen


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
            nearest = min(by_year, key=lambda given_year: abs(given_year - year))
            if len(by_year[nearest]) > 1:
                split.add(fuel)
                if nearest != year:
                    message = Message("BEN's shares of {nearest} stand in for {year} in the sectors of {fuel:fuel}.")
                    message = message.format(nearest=nearest, year=year, fuel=fuel)
                    work.findings.append(finding("note", "shares_year", message, fuel=fuel, year=year))
            return work.profiles.add("national", by_year[nearest])

        chosen = _for_each(rows, ["fuel", "year"], choose)
        message = Message(
            "The sectors of {fuel:fuel} follow BEN's national shares, which can be far from this region's."
        )
        work.findings += _for_fuels("warning", "national_shares", message, sorted(split))
        return chosen

    return method


def _unallocated(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
    message = Message('Nothing says which sector burns {fuel:fuel}, so it is under "other". Give its rows a sector.')
    work.findings += _for_fuels("warning", "unallocated", message, rows["fuel"].unique())
    return np.full(len(rows), work.profiles.add("unallocated", [("other", 1.0, Message("no evidence of the sector"))]))
