"""Settle what a reader left unread in a file: figures, words with a meaning, and rows that collide."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from regionco2.factors.fuels import find_fuel
from regionco2.factors.units import find_unit
from regionco2.frames import lookup, row_key
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import Severity, combine, finding
from regionco2.messages.message import Message, at_row, joined
from regionco2.sources.meanings import (
    Measure,
    column_role,
    is_bookkeeping,
    is_part_year,
    label_role,
    measure_of,
    measures_in,
)
from regionco2.sources.periods import month_in
from regionco2.tables import Sheet, SourceFile, Table
from regionco2.tables.ledger import ledger_of, was_walked
from regionco2.tables.years import year_in
from regionco2.text import fold

_ROLE_NAMES = {
    "uf": Message("uf"),
    "municipality": Message("municipality"),
    "fuel": Message("fuel"),
    "year": Message("year"),
    "month": Message("month"),
    "unit": Message("unit"),
}
_FIGURE = re.compile(r"[-+]?\d[\d.,]*(e[-+]?\d+)?%?")
_TOTAL = re.compile(r"(sub ?|grand )?tota(l|is)( geral)?|soma|sum")
_EXTENT = re.compile(r"\b(bacia|basin|dentro|inside|(na|in) regi)")
_SERIES = ["year", "ibge_code", "municipality", "uf", "fuel", "category", "sector", "provider", "site"]


class Doubt(NamedTuple):
    """Something left over. One that ``refuses`` stops a bundled reader, and is a warning for any other."""

    code: str
    message: str
    source: str
    refuses: bool = False
    row: int | None = None
    severity: Severity = "warning"
    year: int | None = None


class Label(NamedTuple):
    """Text that stands over figures: a sheet's name, a title or a heading row. ``where`` says which."""

    text: str
    where: str
    sheet: Sheet


def settle(file: SourceFile, rows: pd.DataFrame | None = None, *, strict: bool = True) -> pd.DataFrame:
    """Return the findings of a file's tables, and those on what was left unread, one of each kind.

    ``rows`` is what was read, in one of the adapters' schemas. With ``strict``, a meaning that contradicts them, or
    supplies what they lack, raises ``InputError``.
    """
    tables = [table for sheet in file.sheets for table in ledger_of(sheet).tables.values()]
    doubts = list(_doubts(file, tables, pd.DataFrame() if rows is None else rows))
    if strict and (refusals := list(dict.fromkeys(doubt.message for doubt in doubts if doubt.refuses))):
        raise InputError(joined(refusals[:10], "\n"))
    found = [part for table in tables for part in table.findings]
    said = {code for part in found if len(part) for code in part["code"]}
    # The same template is the same kind of doubt.
    first = {getattr(d.message, "template", d.message): d for d in reversed(doubts) if d.code not in said}
    return without_repeats([*found, *map(_as_finding, reversed(first.values()))])


def without_repeats(findings: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join findings, each once, though a reader passed on those that its tables hold."""
    table = combine(findings)
    return table.drop_duplicates(ignore_index=True) if len(table) > 1 else table


def _as_finding(doubt: Doubt) -> pd.DataFrame:
    return finding(doubt.severity, doubt.code, doubt.message, source=doubt.source, row=doubt.row, year=doubt.year)


def _doubts(file: SourceFile, tables: list[Table], rows: pd.DataFrame) -> Iterator[Doubt]:
    read = [sheet for sheet in file.sheets if ledger_of(sheet).tables or was_walked(sheet)]
    yield from _unread_sheets(file, read)
    labels = [label for sheet in read if not ledger_of(sheet).ignored for label in _labels(sheet)]
    roles = [label_role(label.text) for label in labels]
    peers = Counter(role for role, _ in {(role, words) for role, words, _ in roles})
    for label, (role, words, sure) in zip(labels, roles, strict=True):
        if len(under := _rows_of(label.sheet, rows, len(read))):
            yield from _label_measure(label, under)
            # Twelve monthly sheets make a whole year.
            if ledger_of(label.sheet).tables and (role, peers[role]) != ("month", 12):
                yield from _label_meaning(label, under, role, words, sure or peers[role] > 1)
    for table in tables:
        under = _rows_of(table.sheet, rows, len(read))
        yield from _header_measures(table, under)
        yield from _unread_columns(table, under)
        if table.entry.figures and ("quantity" in rows or "energy_ktoe" in rows):
            yield from _collisions(table, under)
    yield from _years_beside_months(file, rows)


def _rows_of(sheet: Sheet, rows: pd.DataFrame, sheets_read: int) -> pd.DataFrame:
    return rows[(rows["source"] == sheet.source).to_numpy()] if sheets_read > 1 and "source" in rows else rows


def _values(rows: pd.DataFrame, *columns: str) -> set[str]:
    """Return what the rows say in some columns, less the marks for nothing and for any."""
    cells = (cell for name in columns if name in rows for cell in rows[name].dropna().unique())
    return set(map(str, cells)) - {"", "0", "*"}


def _lacks(rows: pd.DataFrame, role: str) -> bool:
    """Say whether the rows could have a role, and do not."""
    if role == "month":
        return "quantity" in rows and not _values(rows, "month", "month_bits") and _values(rows, "months") <= {"12"}
    if role in ("municipality", "uf"):
        return bool({"quantity", "share"} & set(rows)) and not _values(rows, "ibge_code", "municipality", role)
    return ("share" in rows or (role == "year" and "value" in rows)) and role != "unit" and not _values(rows, role)


def _contradicts(rows: pd.DataFrame, role: str, cells: Iterable[str]) -> bool:
    """Say whether some cell names a year or fuel that no row has."""
    if role not in ("year", "fuel") or "quantity" not in rows:
        return False
    find = year_in if role == "year" else find_fuel
    return bool({find(cell) for cell in cells} - {0, ""} - {find(value) for value in _values(rows, role)})


def _unread_sheets(file: SourceFile, read: Collection[Sheet]) -> Iterator[Doubt]:
    left = [sheet for sheet in file.sheets if read and sheet not in read and not ledger_of(sheet).ignored]
    left = [sheet for sheet in left if sum(bool(_FIGURE.fullmatch(cell)) for row in sheet.head for cell in row) > 1]
    if left:
        message = Message(
            "{file}: these sheets hold figures and are not read: {sheets}. "
            "If they should count, give them the header of {other}, or a file of their own.",
            file=file.name, sheets=listing(sheet.name for sheet in left), other=next(iter(read)).source,
        )  # fmt: skip
        yield Doubt("sheet_unread", message, left[0].source)


def _labels(sheet: Sheet) -> Iterator[Label]:
    tables = list(ledger_of(sheet).tables.values())
    if any(table.entry.titles_ignored for table in tables):
        return
    yield Label(sheet.name, Message('the sheet\'s name "{text}"', text=sheet.name), sheet)
    # With no table, the titles are the first rows that hold one cell.
    lone_cells = takewhile(lambda cells: len(cells) < 2, (list(filter(None, row)) for row in sheet.head))
    for text in tables[0].titles if tables else [cells[0] for cells in lone_cells if cells]:
        yield Label(text, Message('the title "{text}"', text=text[:80]), sheet)
    for table in tables[:1]:
        for row, text in table.text_rows.items():
            yield Label(text, Message('the text "{text}" of row {row}', text=text[:80], row=row), sheet)


def _disagreement(stated: Collection[Measure], read_in: Iterable[str], where: str, every: bool = False) -> str:
    """Say so if no unit that was read (or not ``every`` one) is among those stated."""
    if not stated:
        return ""
    units = [measure_of(unit) for unit in sorted({find_unit(text) for text in read_in} - {""})]

    def agrees(unit: Measure, said: Measure) -> bool:
        if said.base:
            return said.base == unit.base and math.isclose(said.size, unit.size)
        return said.size == 1000 and unit.words.startswith("1000")

    # "Litros (x 1000)" is one measure in two parts.
    if len(stated) == 2 and len(scales := [said for said in stated if not said.base]) == 1:
        (unit,) = (said for said in stated if said.base)
        stated = [Measure(f"{scales[0].words} {unit.words}", unit.base, unit.size * scales[0].size)]
    others = [unit for unit in units if not any(agrees(unit, said) for said in stated)]
    if not others or (len(others) < len(units) and not every):
        return ""
    reason = Message("{where} says {stated}, but the rows would be read in {other}.")
    return reason.format(where=where, stated=next(iter(stated)).words, other=others[0].words)


def _measure_doubt(text: str, where: str, source: str, rows: pd.DataFrame, every: bool = False) -> Iterator[Doubt]:
    stated = list(measures_in(text))
    if stated and (reason := _disagreement(stated, _values(rows, "unit"), where, every)):
        message = Message("{source}: {reason} Correct the one that is wrong.", source=source, reason=reason)
        yield Doubt("meaning_unread", message, source, refuses=not is_bookkeeping(text))


def _label_measure(label: Label, rows: pd.DataFrame) -> Iterator[Doubt]:
    source = label.sheet.source
    yield from _measure_doubt(label.text, label.where, source, rows)
    if any(not said.base for said in measures_in(label.text)) and _values(rows, "weight") & {"population", "fleet"}:
        message = Message("{source}: {where} gives a scale, but each figure would be read as it stands. Multiply them.")
        yield Doubt("meaning_unread", message.format(source=source, where=label.where), source, refuses=True)


def _header_measures(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
    for at in sorted(table.entry.figures - table.entry.ignored):
        if "quantity" not in table or table.headers[at] == table.header_of("quantity"):
            where = Message('the header "{text}"', text=table.headers[at])
            yield from _measure_doubt(table.headers[at], where, table.source, rows, len(table.entry.figures) == 1)


def _label_meaning(label: Label, rows: pd.DataFrame, role: str, words: str, sure: bool) -> Iterator[Doubt]:
    source = label.sheet.source
    if is_part_year(label.text) and _lacks(rows, "month"):
        message = Message(
            "{source}: {where} speaks of part of a year, but the rows would count as whole years. "
            'Add a column "month", or remove those words.'
        )
        sure = not is_bookkeeping(label.text)
    elif role and _lacks(rows, role):
        message = Message(
            '{source}: {where} names a {role_name}, but is not read. Give it on every row, in a column "{role}", '
            "or remove those words."
        )
    elif _contradicts(rows, role, [words]):
        message = Message("{source}: {where} names a {role_name} that no row has. Correct the one that is wrong.")
    else:
        return
    message = message.format(source=source, where=label.where, role=role, role_name=_ROLE_NAMES.get(role, ""))
    yield Doubt("meaning_unread", message, source, refuses=sure)


def column_name(table: Table, at: int) -> str:
    """Name a column for a message."""
    if table.headers[at]:
        return Message('the column "{header}"', header=table.headers[at])
    return Message("column {number}, which has no header,", number=at + 1)


def _left_columns(table: Table) -> list[int]:
    used = table.entry.read | table.entry.ignored
    return [at for at, header in table.other_columns.items() if at not in used and not is_bookkeeping(header)]


def _unread_role(table: Table, at: int, role: str) -> Doubt:
    message = Message(
        "{source}, row {row}: {column} looks like each row's {role_name}, but is not read. "
        'Head it "{role}", or "note" if it does not count.',
        source=table.source, row=table.header_row,
        column=column_name(table, at), role_name=_ROLE_NAMES[role], role=role,
    )  # fmt: skip
    return Doubt("meaning_unread", message, table.source, refuses=True)


def _unread_columns(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
    source, figures = table.source, sorted(table.entry.figures)
    for at in _left_columns(table):
        role, column, header, cells = column_role(table, at), column_name(table, at), table.headers[at], table.peek(at)
        texts = cells.cat.categories
        is_total = lookup(cells, lambda cell: bool(_TOTAL.fullmatch(fold(cell))), bool) if len(texts) < 500 else None
        if role == "unit":
            for text in texts[:20]:
                if "unit" not in table or not any(said.base for said in measures_in(text)):
                    yield from _measure_doubt(text, column, source, rows)
        elif role in _ROLE_NAMES and role not in table and (_lacks(rows, role) or _contradicts(rows, role, texts)):
            yield _unread_role(table, at, role)
        elif role == "yes_no" or (not len(rows.columns) and _EXTENT.search(fold(header)) and table.has_figures(at)):
            message = Message(
                "{source}: {column} may say which rows count, or how much of them, but is not read: all count whole. "
                'Remove the rows that should not count, or head it "note".'
            )
            yield Doubt("meaning_unread", message.format(source=source, column=column), source)
        elif is_total is not None and is_total.any() and not is_total.all():
            message = Message(
                '{source}: {column} says "total" in row {rows}, which counts too. Remove it if it is a sum.'
            )
            yield Doubt(
                "meaning_unread",
                message.format(source=source, column=column, rows=listing(table.rows[is_total])),
                source,
            )
        elif figures and "quantity" in rows and _could_be_quantity(table, at):
            message = Message(
                '{source}: "{read}" is read as the quantity, but "{header}" could be it too, and is not read. '
                'Head the one that does not count "note".',
                source=source, read=table.headers[figures[0]], header=header,
            )  # fmt: skip
            yield Doubt("figures_unread", message, source)
    yield from _unused(table, "warning" if "share" in rows else "note")


def _could_be_quantity(table: Table, at: int) -> bool:
    header = table.headers[at]
    return (table.is_spelling_of_figures(at) or year_in(header) > 0 or any(measures_in(header))) and table.has_figures(
        at
    )


def _unused(table: Table, severity: Severity) -> Iterator[Doubt]:
    if headers := [table.headers[at] for at in _left_columns(table) if table.headers[at]]:
        message = Message(
            "{source}: these columns are not read: {columns}.", source=table.source, columns=listing(headers)
        )
        yield Doubt("columns_unused", message, table.source, severity=severity)


def _collisions(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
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
    if "row" in rows and not _values(rows, "last_row"):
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
    notes = [at for at in left if is_bookkeeping(table.headers[at])]
    for at in (at for at in left if key and at not in notes and column_role(table, at) != "year"):
        if not table.has_figures(at) and (apart := again([*key, *notes]) & ~again([*key, *notes, at])).any():
            message = Message(
                "{source}: {column} is not read, and sets row {rows} apart from an earlier one, so they add up. "
                'If they should, head it "note"; if not, keep the rows that count.',
                source=source, column=column_name(table, at), rows=listing(table.rows[apart]),
            )  # fmt: skip
            yield Doubt("rows_add_up", message, source, row=table.rows[apart][0])


def _years_beside_months(file: SourceFile, rows: pd.DataFrame) -> Iterator[Doubt]:
    if "month_bits" not in rows or (monthly := rows["month_bits"].to_numpy() > 0).all() or not monthly.any():
        return
    key = row_key(rows, [name for name in _SERIES if name in rows])
    if (both := ~monthly & np.isin(key, key[monthly])).any():
        message = Message(
            "{source}: row {rows} has no month, and stands beside the months of its year. "
            "Both count: remove it if it is their sum.",
            source=file.name, rows=listing(rows["row"][both].unique() if "row" in rows else ["?"]),
        )  # fmt: skip
        yield Doubt("rows_add_up", message, file.name)


def check_unread_columns(
    table: Table, roles: Collection[str], severity: Severity = "note", skip: Collection[int] = ()
) -> None:
    """Refuse an unread column that seems to hold one of ``roles``, if the table lacks it; list the other ones."""
    table.ignore(skip, "the adapter reads them")
    placed = {"municipality", "uf"} if "municipality" in table or "ibge_code" in table else set()
    for at in _left_columns(table):
        if (role := column_role(table, at)) in set(roles) - placed and role not in table:
            raise InputError(_unread_role(table, at, role).message)
    table.findings += map(_as_finding, _unused(table, severity))


def refuse_other_unit(table: Table, units: pd.Series, cure: str, header: str = "") -> None:
    """Refuse a ``header`` whose unit is not that of every row, or a title whose units are those of no row."""
    titles = [(text, Message('the title "{text}"', text=text[:80]), False) for text in table.titles]
    for text, where, every in [(header, Message('the header "{text}"', text=header), True), *titles]:
        if reason := _disagreement(list(measures_in(text)), units.unique(), where, every):
            raise InputError(at_row(table.source, table.header_row, reason + " " + cure))


def unread_sheets(file: SourceFile, tables: Sequence[Table]) -> list[pd.DataFrame]:
    """Warn of the sheets that hold figures, beside those of ``tables``."""
    return list(map(_as_finding, _unread_sheets(file, [table.sheet for table in tables])))
