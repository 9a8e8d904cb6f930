"""A grid of text cells, from a text file or one sheet of a workbook."""

import csv
import datetime
import io
import itertools
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, at_row
from regionco2.tables import limits
from regionco2.tables.decoding import find_separator
from regionco2.text import squash

HEAD_ROWS = 60
_HEAD_BYTES = 300_000

# A sheet's rows, and the (row, column) of the first and last cell of each merged range.
Grid = tuple[Sequence[Sequence[Any]], Sequence[tuple[tuple[int, int], tuple[int, int]]]]


def cell_text(value: Any) -> str:
    """Return a typed cell as text: dates in ISO form, fractions with "e0" so that they read one way only."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        text = repr(float(value))
        return "" if text == "nan" else text if "e" in text or "inf" in text else f"{text}e0"
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return "" if value is None else str(value)


def header_key(text: str) -> str:
    """Return a header without case, accents or punctuation. A lone per cent sign is the word."""
    return squash(text) or "percent" * ("%" in text)


class Sheet:
    """Cells as text. Row numbers start at 1, as in a spreadsheet.

    Attributes
    ----------
    source
        The file's name, with the sheet's if the workbook has several.
    decimal
        The decimal mark that the user named, or "".
    """

    separator = ""

    def __init__(self, name: str, source: str, load: Callable[[], Iterable[Sequence[Any]]], decimal: str = "") -> None:
        self.name, self.source, self.decimal = name, source, decimal
        self._load = load

    @cached_property
    def rows(self) -> list[list[str]]:
        """Every row; rows can differ in length. For small or irregular layouts."""
        return [[cell_text(value) for value in row] for row in self._load()]

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows, stripped: enough to recognise a layout."""
        return [[cell_text(value).strip() for value in row] for row in itertools.islice(self._load(), HEAD_ROWS)]

    @cached_property
    def squashed_head(self) -> list[set[str]]:
        """The cells of each of those rows, without case, accents or punctuation."""
        return [{header_key(cell) for cell in row if len(cell) < 200} for row in self.head]

    def columns_below(self, header_row: int) -> list[pa.ChunkedArray]:
        """Return the cells under row ``header_row``, column by column."""
        rows = self.rows[header_row:]
        width = max(len(self.head[header_row - 1]), max(map(len, rows), default=0))
        limits.enforce(self.source, width, limits.MAX_COLUMNS, Message("columns"))
        limits.enforce(self.source, width * len(rows), limits.MAX_CELLS, Message("cells"))
        columns = list(itertools.zip_longest(*rows, fillvalue=""))
        columns += [("",) * len(rows)] * (width - len(columns))
        return [pa.chunked_array([pa.array(column, pa.string())]) for column in columns]


class WorkbookSheet(Sheet):
    """One sheet of a workbook. ``load`` gives its rows and its merged cells, and is called often."""

    def __init__(self, name: str, source: str, load: Callable[[], Grid], decimal: str = "") -> None:
        super().__init__(name, source, lambda: load()[0], decimal)
        self._grid = load

    @cached_property
    def merged_down(self) -> np.ndarray:
        """The first row, last row and first column, from 0, of each merged cell that spans rows."""
        corners = np.array(self._grid()[1], dtype=np.int64).reshape(-1, 4)
        return corners[corners[:, 2] > corners[:, 0]][:, [0, 2, 1]]


class TextSheet(Sheet):
    """The one sheet of a CSV or tab-separated file."""

    def __init__(self, source: str, utf8: bytes, decimal: str = "") -> None:
        super().__init__("", source, lambda: self._records(self._utf8.decode(), strict=True), decimal)
        self._utf8 = utf8
        self._start = utf8[:_HEAD_BYTES].decode(errors="ignore")
        self.separator = find_separator(self._start[:30_000])

    @cached_property
    def head(self) -> list[list[str]]:
        records = itertools.islice(self._records(self._start, strict=False), HEAD_ROWS)
        return [[cell.strip() for cell in record] for record in records]

    def _records(self, text: str, strict: bool) -> Iterable[list[str]]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=self.separator, skipinitialspace=True)
        last_line = 0
        try:
            for record in reader:
                # A stray quote would swallow the rows under it, and their sales with them.
                if strict and reader.line_num > last_line + 1 and self._swallows_rows(record):
                    reason = Message("a quote opens and does not close on its row. Mend the quotes.")
                    raise InputError(at_row(self.source, last_line + 1, reason))
                last_line = reader.line_num
                yield record
        except csv.Error:
            # A cell past the size limit is all that this lenient dialect refuses.
            if strict:
                reason = Message(
                    "a cell runs past {limit:,} characters. Mend the quotes.", limit=csv.field_size_limit()
                )
                raise InputError(at_row(self.source, last_line + 1, reason)) from None

    def _swallows_rows(self, record: list[str]) -> bool:
        separators = max(1, max(map(len, self.head)) - 1)
        lines = (line for cell in record for line in cell.splitlines()[1:])
        return any(line.count(self.separator) == separators and any(map(str.isdigit, line)) for line in lines)

    def columns_below(self, header_row: int) -> list[pa.ChunkedArray]:
        lines = max(self._utf8.count(b"\n"), self._start.count("\r"))
        limits.enforce(self.source, lines, limits.MAX_ROWS, Message("rows"))
        names = [str(position) for position in range(len(self.head[header_row - 1]))]
        limits.enforce(self.source, len(names), limits.MAX_COLUMNS, Message("columns"))
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(self._utf8),
                pyarrow.csv.ReadOptions(column_names=names, skip_rows=header_row),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
            )
        except pa.ArrowInvalid:
            return super().columns_below(header_row)
        one_row_a_line = table.num_rows + header_row == lines + (not self._utf8.endswith(b"\n"))
        plain = b'"' not in self._utf8 or (b' "' not in self._utf8 and not any("\n" in "".join(r) for r in self.head))
        return table.columns if one_row_a_line and plain else super().columns_below(header_row)
