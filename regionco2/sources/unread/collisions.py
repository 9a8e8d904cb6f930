"""Rows and months that would count twice."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from regionco2.factors.fuels import find_fuel
from regionco2.factors.sectors import find_sector
from regionco2.frames import lookup, recode, row_key
from regionco2.messages.errors import listing
from regionco2.messages.findings import findings_for
from regionco2.messages.message import Message
from regionco2.sources.periods import month_in
from regionco2.sources.unread.columns import column_name
from regionco2.sources.unread.doubts import Doubt, values_of
from regionco2.sources.unread.meanings import column_role, is_bookkeeping
from regionco2.tables import SourceFile, Table
from regionco2.tables.years import year_in
from regionco2.text import fold

_SALE, _BREAKDOWN = ["year", "ibge_code", "municipality", "uf", "fuel"], ["category", "sector", "provider", "site"]
_ALL = re.compile(r"\b((sub)?tota(l|is)|tod[oa]s|geral|consolidad[oa]|all|overall)\b")
_ROUNDING = 1e-3


def collision_doubts(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
    source, figures = table.source, sorted(table.entry.figures)
    months = Counter((year_in(table.headers[at]), month_in(table.headers[at])) for at in figures)
    if twice := [f"{year}-{month:02}" for (year, month), count in months.items() if year and month and count > 1]:
        message = Message("{source}: these months are repeated in two columns, and both count: {months}. Remove one.")
        yield Doubt("repeated_row", message.format(source=source, months=listing(twice)), source)

    def repeats(columns: Iterable[int]) -> np.ndarray:
        cells = pd.DataFrame({str(at): table.coded(at)[0] for at in columns}, index=range(len(table)))
        return pd.Series(row_key(cells, list(cells))).duplicated(keep=False).to_numpy()

    # Columns that the reader names or ignores set rows apart on purpose.
    left = [at for at in table.other_columns if at not in table.entry.read | table.entry.ignored]
    key = [at for at in range(len(table.headers)) if at not in left and at not in figures]
    if not (collide := repeats(key)).any():
        return
    if "row" in rows and not values_of(rows, "last_row"):
        # A copy that the reader dropped does not count.
        collide = collide & np.isin(table.rows, rows["row"])
    table = table.select(collide)
    nonzero = (
        np.array(pc.match_substring_regex(texts, "[1-9]"), dtype=bool)[codes]
        for codes, texts in map(table.coded, figures)
    )
    table = table.select(np.any(list(nonzero), axis=0))
    cells = pd.DataFrame({str(at): table.coded(at)[0] for at in range(len(table.headers))})

    def again(columns: Iterable[int]) -> np.ndarray:
        return pd.Series(row_key(cells, [str(at) for at in columns])).duplicated().to_numpy()

    if key and (copies := again([*key, *left, *figures])).any():
        message = Message("{source}: row {rows} repeats an earlier row. Both count: remove one if it is a copy.")
        numbers = table.rows[copies]
        years = rows["year"][rows["row"].isin(numbers)].unique() if {"year", "row"} <= set(rows) else []
        message, year = message.format(source=source, rows=listing(numbers)), years[0] if len(years) == 1 else None
        yield Doubt("repeated_row", message, source, row=numbers[0], year=year)
    cells[str(-1)] = table.sections
    if key and (apart := again([*key, *left]) & ~again([*key, *left, -1]) & ~copies).any():
        message = Message(
            "{source}: row {rows} is like one of an earlier table on the sheet, and they add up. "
            "If they should, make them one table; if not, keep the one that counts."
        )
        yield Doubt(
            "rows_add_up",
            message.format(source=source, rows=listing(table.rows[apart])),
            source,
            row=table.rows[apart][0],
        )
    notes = [at for at in left if is_bookkeeping(table.headers[at])]
    for at in (at for at in left if key and at not in notes and column_role(table, at) != "year"):
        if not table.has_figures(at) and (apart := again([*key, *notes]) & ~again([*key, *notes, at])).any():
            message = Message(
                "{source}: {column} is not read, and sets row {rows} apart from an earlier one, so they add up. "
                'If they should, head it "note"; if not, keep the rows that count.',
                source=source, column=column_name(table, at), rows=listing(table.rows[apart]),
            )  # fmt: skip
            yield Doubt("rows_add_up", message, source, row=table.rows[apart][0])


def year_beside_months_doubts(file: SourceFile, rows: pd.DataFrame) -> Iterator[Doubt]:
    if "month_bits" not in rows or (monthly := rows["month_bits"].to_numpy() > 0).all() or not monthly.any():
        return
    key = row_key(rows, [name for name in (*_SALE, *_BREAKDOWN) if name in rows])
    if (both := ~monthly & np.isin(key, key[monthly])).any():
        message = Message(
            "{source}: row {rows} has no month, and stands beside the months of its year. "
            "Both count: remove it if it is their sum.",
            source=file.name, rows=listing(rows["row"][both].unique() if "row" in rows else ["?"]),
        )  # fmt: skip
        yield Doubt("rows_add_up", message, file.name)


def sums_among(rows: pd.DataFrame) -> pd.DataFrame:
    """Warn of each typed row that says less than the others of its place, fuel and period, and equals their sum."""
    alike = rows.assign(fuel=recode(rows["fuel"], find_fuel), is_site=rows["site"] != "")
    group = pd.factorize(row_key(alike, [*_SALE, "month", "unit", "is_site"]))[0]
    quantity = rows["quantity"].to_numpy()
    others, parts = np.bincount(group, quantity)[group] - quantity, np.bincount(group, quantity != 0)[group] - 1
    is_sum = (parts > 1) & (quantity > 0) & np.isclose(quantity, others, rtol=_ROUNDING)
    if not is_sum.any():
        return pd.DataFrame()
    # "Diesel S10" says more than "Diesel".
    detail = lookup(rows["fuel"], lambda fuel: len(fold(fuel).split()), int)
    detail += sum(lookup(rows[name], _detail_of, int) for name in _BREAKDOWN)
    least_of_others = pd.Series(np.where(is_sum | (quantity == 0), np.inf, detail)).groupby(group).transform("min")
    sums = rows[is_sum & (detail < least_of_others.to_numpy())][["source", "row", "year"]]
    message = Message(
        "{source}, row {row} equals the sum of the other rows of its place, fuel and period. "
        "All count: remove it if it is their total."
    )
    return findings_for(sums, "warning", "rows_add_up", message.each(sums))


def _detail_of(label: str) -> int:
    if not label or _ALL.search(fold(label)):
        return 0
    return 1 if find_sector(label) == "transport_unspecified" else 2
