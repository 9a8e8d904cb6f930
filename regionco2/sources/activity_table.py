"""Read activity from tables that users type or describe: long, or with years, months or classes across."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, find_fuel
from regionco2.factors.sectors import find_sector
from regionco2.frames import categorical, constant, lookup, recode, row_key, stack
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import finding, findings_for, label
from regionco2.messages.message import Message, at_row
from regionco2.sources.hooks import Reading
from regionco2.sources.months import dated_months, sum_months
from regionco2.sources.periods import periods_in
from regionco2.sources.unread.collisions import sums_among
from regionco2.sources.unread.meanings import is_bookkeeping
from regionco2.tables import Table
from regionco2.tables.years import year_in
from regionco2.text import fold, squash

_TEXTS = ["ibge_code", "municipality", "uf", "fuel", "category", "sector", "unit", "provider", "site"]
_TOWN = ["ibge_code", "municipality"]
_ALL_TOWNS = re.compile(r"(sub ?|grand )?tota(l|is)\b|(soma|sum|todos|all)$")
_RESALE = re.compile(r"revenda|suprimento|resale")
_YEAR = re.compile(r"^(19|20)\d\d\b")
_OF_WHICH = re.compile(r"(d[oa]s? qua(l|is)|of which)\b")
# A coordinate has no thousands, so either mark is the decimal one.
_AS_DEGREES = str.maketrans({",": ".", "\u2212": "-", "°": None})
_YES, _NO = (
    ("sim", "s", "yes", "y", "true", "verdadeiro", "1", "1 0", "x"),
    ("nao", "n", "no", "false", "falso", "0", "0 0", ""),
)
_NOTHING = ["-", "–"]


def activity_rows(table: Table, values: Mapping[str, str], sectors: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Return a row for each figure, with its ``month`` or 0.

    ``values`` gives the fields that no column holds, and ``sectors`` the sector of some categories.
    """
    table = table.without_sum("quantity") if "quantity" in table else table
    by_category = {squash(category): sector for category, sector in (sectors or {}).items()}
    texts = {name: constant(values[name], len(table)) if name in values else table.text(name) for name in _TEXTS}
    rows = table.origin().assign(**texts, **_periods(table, values))
    reason = Message("this row is a part of another, so both would count. Remove it, or take it off that one.")
    table.refuse(lookup(rows["category"], lambda text: bool(_OF_WHICH.match(fold(text))), bool), lambda _: reason)
    rows["trust"] = recode(table.text("level"), lambda level: "none" if level == "unplaced" else "")
    rows = rows.assign(**_site_details(table, values, (rows["site"] != "").to_numpy()))
    if "quantity" in table:
        rows["quantity"] = np.nan_to_num(table.numbers("quantity", blanks=_NOTHING))
    else:
        across = _across(table, by_category)
        cells = table.melt(list(across.index), blanks=["", *_NOTHING])
        given = across.loc[cells["column"]].to_dict("series")
        columns = {name: categorical(c) if name == "category" else c.to_numpy() for name, c in given.items()}
        rows = rows.take(cells["position"]).assign(**columns, quantity=cells["value"].to_numpy())
    if not rows["year"].all():
        reason = Message('nothing gives the year. Add a column "year", or give it under [[tables]].')
        raise InputError(at_row(table.source, table.header_row, reason))
    if by_category and "sector" not in table and "sector" not in values:
        rows["sector"] = recode(rows["category"], lambda category: by_category.get(squash(category), ""))
    _refuse_lone_total(table, rows)
    _warn_of_unfilled_towns(table, rows)
    return rows


def _site_details(table: Table, values: Mapping[str, str], is_site: np.ndarray) -> dict[str, np.ndarray]:
    """Return ``latitude``, ``longitude`` and ``extra``, which mean something only for a site."""
    text = {
        name: pd.Series(constant(values[name], len(table))) if name in values else table.text(name)
        for name in ("latitude", "longitude", "extra")
    }
    details = {"extra": lookup(text["extra"], lambda cell: fold(cell) in _YES, bool)}
    reason = Message('"{text}" is neither yes nor no. Write sim or não, 1 or 0.')
    unclear = is_site & ~lookup(text["extra"], lambda cell: fold(cell) in (*_YES, *_NO), bool)
    table.refuse(unclear, lambda at: reason.format(text=text["extra"].iloc[at]))
    table.refuse(details["extra"] & ~is_site, lambda _: Message("extra is for a site. Name the site, or clear it."))
    reason = Message('"{text}" is not a coordinate. Give decimal degrees, such as -22.73.')
    for name, cells in list(text.items())[:2]:
        degrees = lookup(cells, lambda cell: pd.to_numeric(cell.translate(_AS_DEGREES), errors="coerce"), float)
        faulty = is_site & (cells != "").to_numpy() & ~(np.abs(degrees) <= 180)
        table.refuse(faulty, lambda at, cells=cells: reason.format(text=cells.iloc[at]))  # type: ignore[misc]
        details[name] = np.where(is_site, degrees, np.nan)
    return details


def as_activity(parts: Sequence[pd.DataFrame], resold: Collection[str] = (ELECTRICITY,)) -> Reading:
    """Add up the rows of several tables, with months summed to years. Resale of the fuels ``resold`` is left out."""
    rows = stack(parts)
    # For liquid fuels "revenda" is the filling stations, whose sales are burnt.
    is_resale = lookup(rows["category"], lambda text: bool(_RESALE.fullmatch(fold(text))), bool)
    is_resale &= lookup(rows["fuel"], lambda text: find_fuel(text) in resold, bool) & (rows["sector"] == "").to_numpy()
    resale, rows = rows[is_resale][["source", "row", "year"]].drop_duplicates(), rows[~is_resale]
    message = Message("{source}, row {row}: resale is not final consumption; left out.")
    findings = [findings_for(resale, "note", "not_consumption", message.each(resale))]
    findings += [_repeated_sheets(rows), sums_among(rows)]
    activity = rows.drop(columns="month").assign(months=12, month_bits=0, months_lacking=0, last_row=0)
    if (is_monthly := (rows["month"] > 0).to_numpy()).any():
        activity = stack([activity[~is_monthly], sum_months(rows[is_monthly])[activity.columns]])
    return Reading(activity=activity, findings=findings)


def _periods(table: Table, values: Mapping[str, str]) -> dict[str, np.ndarray]:
    """Return each row's ``year`` and ``month``, 0 where its cells give none."""
    years = np.full(len(table), year_in(values.get("year", "")), dtype=np.int16)
    if "year" in table:
        dates = table.text("year")
        periods = periods_in(dates.cat.categories, table.source)
        years = lookup(dates, lambda text: periods[text][0], np.int16)
        reason = Message('"{cell}" is not a year. Give each row a year of four digits.')
        table.refuse(years == 0, lambda position: reason.format(cell=dates.iloc[position]))
    if "month" not in table:
        return {"year": years, "month": dated_months(table, years)}
    text = table.text("month")
    periods = periods_in(text.cat.categories, table.source)
    months = lookup(text, lambda cell: periods[cell][1], np.int8)
    reason = Message('"{text}" is not a month. Use 1 to 12, or its name.')
    table.refuse((months == 0) & (text != "").to_numpy(), lambda position: reason.format(text=text.iloc[position]))
    return {"year": years, "month": months}


def columns_across(table: Table, classes: Collection[str] = ()) -> dict[int, dict[str, Any]]:
    """Return what each column of figures stands for, by position: a year, else a month, else a class."""
    headers = table.other_headers
    periods = periods_in(
        [header for header in headers.values() if not header.isdigit() or len(header) > 2], table.source
    )
    months: dict[int, dict[str, Any]] = {
        at: {"month": month} | ({"year": year} if year else {})
        for at, header in headers.items()
        for year, month in [periods.get(header, (0, 0))]
        if month
    }
    is_class = {at for at, text in headers.items() if find_sector(text) or squash(text) in classes}
    resale = {at for at, text in headers.items() if is_class and _RESALE.fullmatch(fold(text))}
    return (
        {at: {"year": year} for at, year in table.year_headers.items()}
        or months
        or {at: {"category": headers[at]} for at in sorted(is_class | resale) if "category" not in table}
    )


def _across(table: Table, classes: Collection[str]) -> pd.DataFrame:
    columns = columns_across(table, classes)
    across = pd.DataFrame(list(columns.values()), list(columns))
    if across.empty or across.isna().any(axis=None):
        reason = Message("no column is headed by a year, a month or a class. Name the column of quantities.")
        raise InputError(at_row(table.source, table.header_row, reason))
    # A column of figures is one more of them, under a header that is not known, such as "2023 (até junho)".
    for at, header in table.other_headers.items():
        could_be_one = "year" not in across or _YEAR.search(header)
        if at not in columns and could_be_one and table.has_figures(at) and not is_bookkeeping(header):
            reason = Message(
                '"{header}" is no year, month or class that is known. Rename it, give its sector under sectors in '
                '[[tables]], or head it "note".'
            )
            raise InputError(at_row(table.source, table.header_row, reason.format(header=header)))
    if "month" in across and across.duplicated().any():
        reason = Message('two columns are headed "{header}". Remove or rename one.')
        header = table.headers[across.index[across.duplicated()][0]]
        raise InputError(at_row(table.source, table.header_row, reason.format(header=header)))
    return across


def _repeated_sheets(rows: pd.DataFrame) -> pd.DataFrame:
    if rows["source"].nunique() < 2:
        return pd.DataFrame()
    alike = rows.assign(fuel=recode(rows["fuel"], find_fuel), municipality=recode(rows["municipality"], squash))
    key = row_key(alike, [*(name for name in _TEXTS if name != "unit"), "year", "month"])
    first = label(rows["source"]).groupby(key).transform("first")
    again = rows.assign(first=first)[first != label(rows["source"])]
    message = Message(
        "{source}, row {row} has a place, fuel and year of {first}. "
        "Both count: remove one sheet if it revises the other."
    )
    return findings_for(again[["source", "row", "year"]], "warning", "repeated_row", message.each(again))


def _warn_of_unfilled_towns(table: Table, rows: pd.DataFrame) -> None:
    """People often write a town once, above all its rows. A row with no town is the total of a larger area."""
    named = ((rows["ibge_code"] != "") | (rows["municipality"] != "") | (rows["site"] != "")).to_numpy()
    if named.all() or not named.any():
        return
    number, key = rows["row"].to_numpy(), row_key(rows, ["uf", "fuel", "year"])
    is_total = np.isin(key, key[named]) & (pd.Series(~named).groupby(key).transform("sum").to_numpy() == 1)
    between = ~named & (number > number[named].min()) & (number < number[named].max()) & (rows["trust"] == "")
    if len(unfilled := np.unique(number[between & ~is_total])):
        reason = Message(
            "no municipality, so each is read as a total of its state or of the region. "
            "If it belongs to the municipality above it, write that on every row."
        )
        message = at_row(table.source, listing(unfilled), reason)
        table.findings.append(finding("warning", "place_empty", message, source=table.source, row=unfilled[0]))


def _refuse_lone_total(table: Table, rows: pd.DataFrame) -> None:
    totals = table.totals
    fuel = recode(totals.text("fuel"), find_fuel)
    if (fuel == "").all():
        return
    parts = _total_key(rows, recode(rows["fuel"], find_fuel), rows["year"].to_numpy())
    texts = pd.DataFrame({name: totals.text(name) for name in _TOWN})
    keys = _total_key(texts, fuel, lookup(totals.text("year"), year_in, np.int16))
    lone = np.zeros(len(keys), dtype=bool)
    # A total is set against the rows that share whatever it states of year and town.
    for (has_year, has_town), alike in keys.groupby([keys["year"] != 0, keys["town"] != ""]):
        stated = ["fuel", *["year"] * bool(has_year), *["town"] * bool(has_town)]
        lone[alike.index] = ~pd.MultiIndex.from_frame(alike[stated]).isin(pd.MultiIndex.from_frame(parts[stated]))
    if (lone := lone & (fuel != "").to_numpy()).any():
        reason = Message(
            'this row says "total", but no other row has its fuel, place and year. Clear that word, and it counts.'
        )
        raise totals.error(int(lone.argmax()), reason)


def _total_key(rows: pd.DataFrame, fuel: pd.Series, years: np.ndarray) -> pd.DataFrame:
    code, name = (
        lookup(rows[column], lambda t: "" if _ALL_TOWNS.match(fold(t)) else fold(t), object) for column in _TOWN
    )
    return pd.DataFrame({"fuel": label(fuel).to_numpy(), "year": years, "town": np.where(code != "", code, name)})
