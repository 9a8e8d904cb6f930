"""Tell a table's data rows from its blank rows, repeated headers, totals and footnotes."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, at_row
from regionco2.tables.body import Body
from regionco2.tables.numbers import parse_numbers
from regionco2.tables.years import year_heading

_TOTAL = r"(?i)^\s*((sub-? ?|grand )?tota(l|is)\b|(soma|sum|consumo\s+total)\s*$)"
_BARE_TOTAL = r"(?i)^\s*((sub-? ?|grand )?tota(l|is)( geral)?|soma|sum|consumo\s+total)\s*$"
# Excel's subtotals: "SP Total", "2023 Total".
_SUBTOTAL = r"(?i)\stotal\s*$"
_COMPANY = r"(?i)\s(ltda|s[./]a|eireli)\b"
_FREE_TEXT = ("reason", "source", "note")
_NOTE = r"(?i)^\s*(fontes?|sources?|notas?|notes?|obs|observaç\S+|elaboração)\s*[:.]|^\s*(#|\*+\s*\pL|\(\d\)\s*\pL)"
# Files joined with cat keep their byte order marks, and a mark keeps the quotes after it from being parsed.
_HEADER_AGAIN = '^[\\s\ufeff]*"?\\Q{}\\E"?\\s*$'
_BLANK = r"^[\s\x{00a0}]*$"
_WORDS_OR_RULE = r"\pL.*\s|\pL{3}|^[^\pL\pN\s]{3,}$"
_TOTALS_LEFT_OUT = Message("{source}: Total rows are left out, so that nothing counts twice: row {rows}.")
_READ_AS_NOTES = Message("{source}: Rows of text with no figures are read as notes: row {rows}.")


class SortedRows(NamedTuple):
    """Positions under the header, and findings on what was set aside."""

    data: np.ndarray
    totals: np.ndarray
    repeated_headers: np.ndarray
    notes: np.ndarray
    findings: list[pd.DataFrame]


def sort_rows(body: Body, headers: Sequence[str], positions: Mapping[str, int]) -> SortedRows:
    """``positions`` are those of the columns that the adapter named."""
    if len(body.columns[0]) == 0:
        none = np.array([], dtype=np.int64)
        return SortedRows(none, none, none, none, [])
    filled = np.array([~body.matching(at, _BLANK) for at in range(len(body.columns))])
    count, named = (
        _filled_cells(body, filled),
        sorted(at for name, at in positions.items() if name not in _FREE_TEXT) or [0],
    )
    note = _notes(body, headers, count)
    repeated = np.all([body.matching(at, _HEADER_AGAIN.format(headers[at])) for at in named], axis=0)
    says_total = np.array([_says_total(body, at) for at in named])
    # Elsewhere "Total" can be a distributor's name, so it marks a total only on a row with gaps.
    total = says_total.any(axis=0) | (_says_total(body, 0) & ~filled[named].all(axis=0))
    if (sparse := (count > 0) & (count <= len(headers) // 2)).any():
        total |= sparse & np.any([body.matching(at, _SUBTOTAL) for at in named], axis=0)
    total &= ~repeated & (count > 0)
    _refuse_other_years(body, headers, repeated)
    data = (count > 0) & ~note & ~repeated & ~total
    sums = _sums_under_other_columns(body, headers, named, data)
    total, data = total | sums, data & ~sums
    _refuse_overflow(body, data & filled[len(headers) :].any(axis=0))
    doubtful, findings = np.zeros_like(total), []
    for name in sorted(positions.keys() & {"provider", "category"}):
        at = positions[name]
        by_name_alone = total & says_total[named.index(at)] & (says_total.sum(axis=0) == 1)
        by_name_alone &= name == "provider" or ~body.matching(at, _BARE_TOTAL)
        findings += _name_warning(body, by_name_alone, headers[at])
        doubtful |= by_name_alone
    findings += _set_aside(body, total & ~doubtful, "total_rows", _TOTALS_LEFT_OUT)
    note &= ~total & (count > 0)
    findings += _set_aside(body, note, "text_rows", _READ_AS_NOTES)
    return SortedRows(
        np.flatnonzero(data), np.flatnonzero(total), np.flatnonzero(repeated), np.flatnonzero(note), findings
    )


def _sums_under_other_columns(body: Body, headers: Sequence[str], named: list[int], data: np.ndarray) -> np.ndarray:
    """Mark the rows that say "total" in a column that has no name, and do hold the sum of the rows like them."""
    says, sums = np.zeros_like(data), np.zeros_like(data)
    for at in set(range(len(headers))) - set(named):
        marked = data & body.matching(at, f"{_TOTAL}|{_SUBTOTAL}")
        says |= marked & (marked != data).any()
    years = [at for at, header in enumerate(headers) if year_heading(header)]
    for at in (years or named) if says.any() else ():
        key = [body.encoded(other).indices.to_numpy() for other in named if other != at]
        # A column of mixed marks is refused when it is read.
        with suppress(InputError):
            values = parse_numbers(body.columns[at], ",", body.sheet.decimal)
            parts = pd.Series(np.where(data & ~says, values, 0)).groupby([data, *key]).transform("sum")
            sums |= says & (values != 0) & np.isclose(values, parts, rtol=1e-6)
    return sums


def _says_total(body: Body, position: int) -> np.ndarray:
    says = body.matching(position, _TOTAL)
    return says & ~body.matching(position, _COMPANY) if says.any() else says


def _filled_cells(body: Body, filled: np.ndarray) -> np.ndarray:
    count = filled.sum(axis=0, dtype=np.int16)
    if body.merged:
        # A row that holds nothing but the lower ends of merged cells is blank.
        typed = filled.copy()
        for at, shown in body.merged.items():
            typed[at] &= shown == np.arange(len(shown))
        count[~typed.any(axis=0)] = 0
    return count


def _notes(body: Body, headers: Sequence[str], count: np.ndarray) -> np.ndarray:
    note = body.matching(0, _NOTE) & (count <= max(1, len(headers) // 2))
    if sum(map(bool, headers)) > 2 and (count == 1).any():
        first_columns = range(min(len(body.columns), 3))
        note |= (count == 1) & np.any([body.matching(at, _WORDS_OR_RULE) for at in first_columns], axis=0)
    return note


def _refuse_overflow(body: Body, overflowing: np.ndarray) -> None:
    if body.sheet.separator and overflowing.any():
        reason = Message(
            'more cells than the header has. Put quotes around a name or number that holds "{separator}", '
            "or use another separator.",
            separator=body.sheet.separator,
        )
        raise InputError(at_row(body.sheet.source, body.row_numbers(overflowing)[0], reason))


def _refuse_other_years(body: Body, headers: Sequence[str], repeated: np.ndarray) -> None:
    for at in (at for at, header in enumerate(headers) if year_heading(header) and repeated.any()):
        cells = body.columns[at].filter(repeated).to_pylist()
        for row, cell in zip(body.row_numbers(repeated), cells, strict=True):
            if year_heading(cell.strip()) != year_heading(headers[at]):
                reason = Message(
                    'the header comes again with "{cell}" in the column of {year}. '
                    "Put each table in a sheet or file of its own."
                )
                raise InputError(at_row(body.sheet.source, row, reason.format(cell=cell, year=headers[at])))


def _name_warning(body: Body, aside: np.ndarray, header: str) -> list[pd.DataFrame]:
    if not aside.any():
        return []
    source, rows = body.sheet.source, body.row_numbers(aside)
    reason = Message(
        'left out as a total, since "{header}" says so. '
        "If it is a company's name, join its words, as in TotalEnergies, and the row counts.",
        header=header,
    )
    return [finding("warning", "total_rows", at_row(source, listing(rows), reason), source=source, row=rows[0])]


def _set_aside(body: Body, aside: np.ndarray, code: str, message: Message) -> list[pd.DataFrame]:
    if not aside.any():
        return []
    source, rows = body.sheet.source, body.row_numbers(aside)
    return [finding("note", code, message.format(source=source, rows=listing(rows)), source=source, row=rows[0])]
