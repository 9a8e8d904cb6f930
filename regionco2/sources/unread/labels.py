"""Sheets that were not read, and the words that stand over figures."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import pandas as pd

from regionco2.messages.errors import listing
from regionco2.messages.message import Message
from regionco2.sources.unread.doubts import ROLE_NAMES, Doubt, as_finding, contradicts, lacks, values_of, years_of
from regionco2.sources.unread.meanings import is_bookkeeping, is_no_amount, is_part_year, may_be_part_year, measures_in
from regionco2.sources.unread.units import measure_doubts
from regionco2.tables import Sheet, SourceFile, Table
from regionco2.tables.ledger import ledger_of

_FIGURE = re.compile(r"[-+]?\d[\d.,]*(e[-+]?\d+)?%?")
_LONGEST_HEADING_WORDS = 5


class Label(NamedTuple):
    """Text that stands over figures: a sheet's name, a title or a heading row. ``where`` says which.

    A sentence among or under the rows ``is_remark``: it may speak of anything.
    """

    text: str
    where: str
    sheet: Sheet
    is_remark: bool = False


def sheet_doubts(file: SourceFile, read: Collection[Sheet]) -> Iterator[Doubt]:
    left = [sheet for sheet in file.sheets if read and sheet not in read and not ledger_of(sheet).ignored]
    left = [sheet for sheet in left if sum(bool(_FIGURE.fullmatch(cell)) for row in sheet.head for cell in row) > 1]
    if left:
        message = Message(
            "{file}: these sheets hold figures and are not read: {sheets}. "
            "If they should count, give them the header of {other}, or a file of their own.",
            file=file.name, sheets=listing(sheet.name for sheet in left), other=next(iter(read)).source,
        )  # fmt: skip
        yield Doubt("sheet_unread", message, left[0].source)


def unread_sheets(file: SourceFile, tables: Sequence[Table]) -> list[pd.DataFrame]:
    """Warn of the sheets that hold figures, beside those of ``tables``."""
    return list(map(as_finding, sheet_doubts(file, [table.sheet for table in tables])))


def labels_of(sheet: Sheet) -> Iterator[Label]:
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
            where = Message('the text "{text}" of row {row}', text=text[:80], row=row)
            yield Label(text, where, sheet, len(text.split()) > _LONGEST_HEADING_WORDS)


def label_measure_doubts(label: Label, rows: pd.DataFrame) -> Iterator[Doubt]:
    source = label.sheet.source
    yield from measure_doubts(label.text, label.where, source, rows)
    if any(not said.base for said in measures_in(label.text)) and values_of(rows, "weight") & {"population", "fleet"}:
        message = Message("{source}: {where} gives a scale, but each figure would be read as it stands. Multiply them.")
        yield Doubt("meaning_unread", message.format(source=source, where=label.where), source, refuses=True)


def label_meaning_doubts(label: Label, rows: pd.DataFrame, role: str, words: str, sure: bool) -> Iterator[Doubt]:
    source = label.sheet.source
    if "quantity" in rows and is_no_amount(label.text, is_monthly=not lacks(rows, "month")):
        message = Message(
            "{source}: {where} speaks of a daily mean or a running total, but each figure counts as the amount of its "
            "own month or year. Give those amounts, or remove those words."
        )
        sure = False
    elif lacks(rows, "month") and may_be_part_year(label.text, years_of(rows)):
        message = Message(
            "{source}: {where} speaks of part of a year, but the rows would count as whole years. "
            'Add a column "month", or remove those words.'
        )
        sure = is_part_year(label.text) and not (label.is_remark or is_bookkeeping(label.text))
    elif role and lacks(rows, role):
        message = Message(
            '{source}: {where} names a {role_name}, but is not read. Give it on every row, in a column "{role}", '
            "or remove those words."
        )
    elif contradicts(rows, role, [words]):
        message = Message("{source}: {where} names a {role_name} that no row has. Correct the one that is wrong.")
    else:
        return
    message = message.format(source=source, where=label.where, role=role, role_name=ROLE_NAMES.get(role, ""))
    yield Doubt("meaning_unread", message, source, refuses=sure)
