"""Settle what a reader left unread in a file: figures, words with a meaning, and rows that collide."""

from collections import Counter
from collections.abc import Iterable, Iterator

import pandas as pd

from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine
from regionco2.messages.message import joined
from regionco2.sources.unread.collisions import collision_doubts, year_beside_months_doubts
from regionco2.sources.unread.columns import column_doubts
from regionco2.sources.unread.doubts import Doubt, as_finding
from regionco2.sources.unread.labels import label_meaning_doubts, label_measure_doubts, labels_of, sheet_doubts
from regionco2.sources.unread.meanings import label_role
from regionco2.sources.unread.units import header_measure_doubts
from regionco2.tables import Sheet, SourceFile, Table
from regionco2.tables.ledger import ledger_of, was_walked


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
    return without_repeats([*found, *map(as_finding, reversed(first.values()))])


def without_repeats(findings: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join findings, each once, though a reader passed on those that its tables hold."""
    table = combine(findings)
    return table.drop_duplicates(ignore_index=True) if len(table) > 1 else table


def _doubts(file: SourceFile, tables: list[Table], rows: pd.DataFrame) -> Iterator[Doubt]:
    read = [sheet for sheet in file.sheets if ledger_of(sheet).tables or was_walked(sheet)]
    yield from sheet_doubts(file, read)
    labels = [label for sheet in read if not ledger_of(sheet).ignored for label in labels_of(sheet)]
    roles = [label_role(label.text) for label in labels]
    peers = Counter(role for role, _ in {(role, words) for role, words, _ in roles})
    for label, (role, words, sure) in zip(labels, roles, strict=True):
        if len(under := _rows_of(label.sheet, rows, len(read))):
            yield from label_measure_doubts(label, under)
            # Twelve monthly sheets make a whole year.
            if ledger_of(label.sheet).tables and (role, peers[role]) != ("month", 12):
                yield from label_meaning_doubts(label, under, role, words, sure or peers[role] > 1)
    for table in tables:
        under = _rows_of(table.sheet, rows, len(read))
        yield from header_measure_doubts(table, under)
        yield from column_doubts(table, under)
        if table.entry.figures and ("quantity" in rows or "energy_ktoe" in rows):
            yield from collision_doubts(table, under)
    yield from year_beside_months_doubts(file, rows)


def _rows_of(sheet: Sheet, rows: pd.DataFrame, sheets_read: int) -> pd.DataFrame:
    return rows[(rows["source"] == sheet.source).to_numpy()] if sheets_read > 1 and "source" in rows else rows
