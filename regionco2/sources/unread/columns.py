"""Columns that were not read."""

import re
from collections.abc import Collection, Iterator

import pandas as pd

from regionco2.frames import lookup
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import Severity
from regionco2.messages.message import Message
from regionco2.sources.periods import dates_in
from regionco2.sources.unread.doubts import ROLE_NAMES, Doubt, as_finding, contradicts, lacks, years_of
from regionco2.sources.unread.meanings import column_role, is_bookkeeping, may_be_part_year, measures_in
from regionco2.sources.unread.units import measure_doubts
from regionco2.tables import Table
from regionco2.tables.years import year_in
from regionco2.text import fold

_TOTAL = re.compile(r"(sub ?|grand )?tota(l|is)( geral)?|soma|sum")
_EXTENT = re.compile(r"\b(bacia|basin|dentro|inside|(na|in) regi)")
_BELONGING = re.compile(r"\b(membro|member|particip|pertence|integra|consorci|inclu|ativo|active)")
_SPANS_LOOKED_AT = 20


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
        column=column_name(table, at), role_name=ROLE_NAMES[role], role=role,
    )  # fmt: skip
    return Doubt("meaning_unread", message, table.source, refuses=True)


def column_doubts(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
    source, figures = table.source, sorted(table.entry.figures)
    for at in _left_columns(table):
        role, column, header, cells = column_role(table, at), column_name(table, at), table.headers[at], table.peek(at)
        texts = cells.cat.categories
        is_total = lookup(cells, lambda cell: bool(_TOTAL.fullmatch(fold(cell))), bool) if len(texts) < 500 else None
        if role == "unit":
            for text in texts[:20]:
                if "unit" not in table or not any(said.base for said in measures_in(text)):
                    yield from measure_doubts(text, column, source, rows)
        elif role in ROLE_NAMES and role not in table and (lacks(rows, role) or contradicts(rows, role, texts)):
            yield _unread_role(table, at, role)
        elif role == "yes_no" or (not len(rows.columns) and _EXTENT.search(fold(header)) and table.has_figures(at)):
            message = Message(
                "{source}: {column} may say which rows count, or how much of them, but is not read: all count whole. "
                'Remove the rows that should not count, or head it "note".'
            )
            # In a list of members, a column that speaks of belonging decides the region.
            decides = not len(rows.columns) and any(words.search(fold(header)) for words in (_EXTENT, _BELONGING))
            yield Doubt("meaning_unread", message.format(source=source, column=column), source, refuses=decides)
        elif lacks(rows, "month") and _holds_spans(texts, rows):
            message = Message(
                "{source}: {column} speaks of part of a year, but the rows count as whole years. "
                'Add a column "month", or head it "note" if the year is complete.'
            )
            yield Doubt("meaning_unread", message.format(source=source, column=column), source)
        elif len(rows.columns) and is_total is not None and is_total.any() and not is_total.all():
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


def _holds_spans(texts: pd.Index, rows: pd.DataFrame) -> bool:
    """A lone date may be that of an invoice; a span is the row's period."""
    years = years_of(rows)
    return any(may_be_part_year(text, years) and len(dates_in(text)) != 1 for text in texts[:_SPANS_LOOKED_AT])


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


def check_unread_columns(
    table: Table, roles: Collection[str], severity: Severity = "note", skip: Collection[int] = ()
) -> None:
    """Refuse an unread column that seems to hold one of ``roles``, if the table lacks it; list the other ones."""
    table.ignore(skip, "the adapter reads them")
    placed = {"municipality", "uf"} if "municipality" in table or "ibge_code" in table else set()
    for at in _left_columns(table):
        if (role := column_role(table, at)) in set(roles) - placed and role not in table:
            raise InputError(_unread_role(table, at, role).message)
    table.findings += map(as_finding, _unused(table, severity))
