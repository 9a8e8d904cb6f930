"""A table inside a sheet: its header, its data rows, and the rows around them."""

import copy
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from regionco2.errors import InputError, listing
from regionco2.findings import finding
from regionco2.frames import constant, lookup
from regionco2.tables.numbers import Convention, parse_numbers, rounded_by_spreadsheet
from regionco2.tables.sheet import Sheet, WorkbookSheet
from regionco2.text import squash

FIRST_YEAR, LAST_YEAR = 1900, 2100
_FOOTNOTE_MARKS = r"(?:\s*(?:[*¹²³⁴-⁹⁽⁾]|\((?:\d\d?|\*+|[¹²³⁴-⁹])\)))*"
_YEAR = re.compile(r"'?([12])[., \u00a0]?(\d{3})([.,]0+|0*[eE]\+?0?3)?" + _FOOTNOTE_MARKS)
_DATE = re.compile(r"(\d{4})[-/]\d\d?([-/]\d\d?)?([ T].*)?|(?:\d\d?[-/.]){1,2}(\d{4})( .*)?")
_TOTAL = r"(?i)^\s*((sub-? ?|grand )?tota(l|is)\b|(soma|sum|consumo\s+total)\s*$)"
_NOTE = r"(?i)^\s*(fontes?|sources?|notas?|notes?|obs|observaç\S+|elaboração)\s*[:.]|^\s*(#|\*+\s*\pL|\(\d\)\s*\pL)"
# Files joined with cat keep their byte order marks, and a mark keeps the quotes after it from being parsed.
_HEADER_AGAIN = '^[\\s\ufeff]*"?\\Q{}\\E"?\\s*$'
_BLANKS = " \t\r\n\u00a0\u200b\ufeff"


def find_header(sheet: Sheet, columns: Mapping[str, Sequence[str]], required: Collection[str]) -> int:
    """Return the number of the first row that names every required column, or 0."""
    wanted = [{squash(header) for header in columns[name]} for name in required]
    for number, cells in enumerate(sheet.squashed_head, start=1):
        if all(spellings & cells for spellings in wanted):
            return number
    return 0


def year_in(text: str) -> int:
    """Return the year in a cell (``2023``, ``2023.0``, ``2023-05-01``, ``01/05/2023``), or 0."""
    if plain := _YEAR.fullmatch(text):
        year = int(plain[1] + plain[2])
    else:
        year = int(date[1] or date[4]) if (date := _DATE.fullmatch(text)) else 0
    return year if FIRST_YEAR <= year <= LAST_YEAR else 0


class Table:
    """The rows under a header. Blank rows, repeated headers, total rows and footnotes are set aside.

    A column is asked for by the name that ``columns`` gives it, or by its position.

    Attributes
    ----------
    titles
        The text of the rows above the header.
    findings
        What was set aside or looks wrong. Pass them on in the adapter's ``Reading``.
    """

    def __init__(self, sheet: Sheet, header_row: int, columns: Mapping[str, Sequence[str]]) -> None:
        self.sheet, self.source, self.header_row = sheet, sheet.source, header_row
        self.headers = sheet.head[header_row - 1]
        self.titles = [text for row in sheet.head[: header_row - 1] if (text := " ".join(filter(None, row)))]
        self.findings: list[pd.DataFrame] = []
        self._matches = {
            name: [at for spelling in dict.fromkeys(map(squash, spellings)) for at in self._headed(spelling)]
            for name, spellings in columns.items()
        }
        self._positions = {name: found[0] for name, found in self._matches.items() if found}
        self._total_rows = self._repeated_headers = np.array([], dtype=np.int64)

    def _headed(self, spelling: str) -> list[int]:
        return [at for at, header in enumerate(self.headers) if header and squash(header) == spelling]

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def __len__(self) -> int:
        return len(self._kept)

    @property
    def other_headers(self) -> dict[int, str]:
        """The headers that no named column took, by position."""
        return {at: text for at, text in enumerate(self.headers) if text and at not in self._positions.values()}

    @property
    def year_headers(self) -> dict[int, int]:
        """The columns headed by a year: the year, by position."""
        return {at: year_in(text) for at, text in self.other_headers.items() if _YEAR.fullmatch(text) and year_in(text)}

    @property
    def rows(self) -> np.ndarray:
        """The number of each data row, as a spreadsheet shows it."""
        return self._kept + self.header_row + 1

    @property
    def totals(self) -> "Table":
        """The total rows that were set aside."""
        _ = self._kept
        return self._with_rows(self._total_rows)

    @property
    def blocks(self) -> np.ndarray:
        """For each data row, how many repeated headers lie above it: files pasted together get a number each."""
        kept = self._kept
        return np.searchsorted(self._repeated_headers, kept)

    def select(self, keep: "np.ndarray | pd.Series") -> "Table":
        """Return the table with only the rows where ``keep`` holds."""
        return self._with_rows(self._kept[np.asarray(keep)])

    def header_of(self, column: str | int) -> str:
        """Return a column's header as the file has it."""
        return self.headers[self._position(column)]

    def error(self, position: int, reason: str) -> InputError:
        """Return the error for the data row at ``position``."""
        return InputError(f"{self.source}, row {self.rows[position]}: {reason}")

    def origin(self) -> pd.DataFrame:
        """Return ``source`` and ``row`` for each data row: the start of an adapter's table."""
        return pd.DataFrame({"source": constant(self.source, len(self)), "row": self.rows})

    def text(self, column: str | int) -> pd.Series:
        """Return a column as stripped categorical text; all "" if the table lacks it."""
        if isinstance(column, str) and column not in self:
            return pd.Series(constant("", len(self)))
        encoded = self._encoded(self._position(column))
        merged, categories = pd.factorize(np.array(pc.utf8_trim(encoded.dictionary, _BLANKS).to_pylist(), dtype=object))
        codes = merged[encoded.indices.to_numpy()[self._kept]]
        used = np.bincount(codes, minlength=len(categories)) > 0
        codes = codes if used.all() else (np.cumsum(used) - 1)[codes]
        return pd.Series(pd.Categorical.from_codes(codes, pd.Index(categories[used], dtype=object), validate=False))

    def numbers(self, column: str | int, convention: Convention = "", blanks: Collection[str] = ()) -> np.ndarray:
        """Return a column's numbers. A cell in ``blanks`` gives NaN; any other that is no number is refused."""
        return self.number_grid([column], convention, blanks)[:, 0]

    def number_grid(
        self, columns: Sequence[str | int], convention: Convention = "", blanks: Collection[str] = ()
    ) -> np.ndarray:
        """Return the numbers of several columns that share one decimal mark, as rows by columns."""
        chunks = [chunk for column in columns for chunk in self._cells(self._position(column)).chunks]
        cells, height = pa.chunked_array(chunks, pa.string()), len(self)

        def where(position: int) -> str:
            header = self.header_of(columns[position // height])
            return f'{self.source}, row {self.rows[position % height]}, column "{header}"'

        values = parse_numbers(cells, convention, self.sheet.decimal, where)
        unread = np.flatnonzero(np.isnan(values))
        if len(unread):
            texts = pc.utf8_trim(cells.take(unread), _BLANKS)
            faulty = unread[~np.array(pc.is_in(texts, pa.array(list(blanks), pa.string())), dtype=bool)]
            if len(faulty):
                cell = cells[faulty[0]].as_py().strip()[:40]
                fault = f'"{cell}" is not a number' if cell else "the cell is empty"
                raise InputError(f"{where(faulty[0])}: {fault}. Type the number alone, or remove the row.")
        if not pc.all(pc.ascii_is_decimal(cells)).as_py() and (rounded := rounded_by_spreadsheet(cells)).any():
            first = int(rounded.argmax())
            message = (
                f'{where(first)}: "{cells[first]}" has lost digits to a spreadsheet ({rounded.sum():,} such cells).'
            )
            self.findings.append(finding("warning", "rounded_number", message, source=self.source))
        return values.reshape(len(columns), height).T

    def years(self, column: str | int) -> np.ndarray:
        """Return the year of each row, from a column of years or dates."""
        text = self.text(column)
        years = lookup(text, year_in, np.int16)
        if not years.all():
            position = int(years.argmin())
            raise self.error(position, f'"{text.iloc[position]}" is not a year. Give each row a year of four digits.')
        return years

    def melt(
        self, columns: Sequence[int], convention: Convention = "", blanks: Collection[str] = ("",)
    ) -> pd.DataFrame:
        """Return the filled cells of a wide table: ``position`` of the data row, ``column`` and ``value``."""
        self._refuse_twin_years(columns)
        grid = self.number_grid(columns, convention, blanks)
        positions, across = np.nonzero(~np.isnan(grid))
        return pd.DataFrame(
            {"position": positions, "column": np.asarray(columns)[across], "value": grid[positions, across]}
        )

    def _refuse_twin_years(self, columns: Sequence[int]) -> None:
        first: dict[int, int] = {}
        for at, year in self.year_headers.items():
            if at in columns and first.setdefault(year, at) != at:
                raise InputError(
                    f'{self.source}, row {self.header_row}: the columns "{self.headers[first[year]]}" and '
                    f'"{self.headers[at]}" are both {year}. Remove one, or add them into one.'
                )

    def _position(self, column: str | int) -> int:
        if isinstance(column, int):
            return column
        found = self._matches[column]
        twins = [at for at in found if squash(self.headers[at]) == squash(self.headers[found[0]])]
        if len(twins) > 1:
            raise InputError(
                f'{self.source}, row {self.header_row}: two columns are headed "{self.headers[found[0]]}". '
                "Remove or rename one."
            )
        return found[0]

    def _with_rows(self, kept: np.ndarray) -> "Table":
        table = copy.copy(self)
        table.__dict__["_kept"] = kept
        return table

    @cached_property
    def _columns(self) -> list[pa.ChunkedArray]:
        return self.sheet.columns_below(self.header_row)

    @cached_property
    def _dictionaries(self) -> dict[int, pa.DictionaryArray]:
        return {}

    def _encoded(self, position: int) -> pa.DictionaryArray:
        if position not in self._dictionaries:
            cells = self._columns[position].combine_chunks()
            if position in self._merged:
                cells = cells.take(self._merged[position])
            self._dictionaries[position] = pc.dictionary_encode(cells)
        return self._dictionaries[position]

    @cached_property
    def _merged(self) -> dict[int, np.ndarray]:
        """For each column with cells merged down, the position of the cell that each row shows.

        Only text, codes and years are read through it: an amount would count once for each row.
        """
        if not isinstance(self.sheet, WorkbookSheet):
            return {}
        own = np.arange(len(self._columns[0]))
        first, last, column = (self.sheet.merged_down - [self.header_row, self.header_row, 0]).T
        inside = (first >= 0) & (first < len(own)) & (column < len(self._columns))
        shown = {}
        for at in np.unique(column[inside]).tolist():
            here = inside & (column == at)
            reach = own.copy()
            reach[first[here]] = last[here]
            starts = np.append(True, np.maximum.accumulate(reach)[:-1] < own[1:])
            shown[at] = np.maximum.accumulate(np.where(starts, own, 0))
        return shown

    def _cells(self, position: int) -> pa.ChunkedArray:
        column = self._columns[position]
        return column if len(self._kept) == len(column) else column.take(self._kept)

    def _matching(self, position: int, pattern: str) -> np.ndarray:
        if pc.all(pc.ascii_is_decimal(self._columns[position])).as_py():
            return np.zeros(len(self._columns[position]), dtype=bool)
        encoded = self._encoded(position)
        return np.array(pc.match_substring_regex(encoded.dictionary, pattern), dtype=bool)[encoded.indices.to_numpy()]

    @cached_property
    def _kept(self) -> np.ndarray:
        """Positions, under the header, of the rows that hold data."""
        if len(self._columns[0]) == 0:
            return np.array([], dtype=np.int64)
        width = len(self._columns)
        filled = np.array([~self._matching(at, r"^[\s\x{00a0}]*$") for at in range(width)])
        count = filled.sum(axis=0, dtype=np.int16)
        if self._merged:
            # A row that holds nothing but the lower ends of merged cells is blank.
            own = filled.copy()
            for at, shown in self._merged.items():
                own[at] &= shown == np.arange(len(shown))
            count[~own.any(axis=0)] = 0
        named = sorted(self._positions.values()) or [0]
        note = self._matching(0, _NOTE) & (count <= max(1, len(self.headers) // 2))
        if sum(map(bool, self.headers)) > 2 and (count == 1).any():
            note |= (count == 1) & np.any(
                [self._matching(at, r"\pL.*\s|\pL{3}|^[^\pL\pN\s]{3,}$") for at in range(min(width, 3))], axis=0
            )
        repeated = np.all([self._matching(at, _HEADER_AGAIN.format(self.headers[at])) for at in named], axis=0)
        says_total = np.array([self._matching(at, _TOTAL) for at in named])
        total = says_total.any(axis=0)
        # Elsewhere "Total" can be a distributor's name, so it marks a total only on a row with gaps.
        total |= self._matching(0, _TOTAL) & ~filled[named].all(axis=0)
        total &= ~repeated & (count > 0)
        data = (count > 0) & ~note & ~repeated & ~total
        self._refuse_overflow(data & filled[len(self.headers) :].any(axis=0))
        self._total_rows, self._repeated_headers = np.flatnonzero(total), np.flatnonzero(repeated)
        doubtful = np.zeros_like(total)
        if "provider" in self:
            doubtful = total & says_total[named.index(self._positions["provider"])] & (says_total.sum(axis=0) == 1)
            self._warn_of_provider(doubtful)
        self._note_set_aside(total & ~doubtful, "total_rows", "Total rows are left out, so that nothing counts twice")
        self._note_set_aside(note & ~total & (count > 0), "text_rows", "Rows of text with no figures are read as notes")
        return np.flatnonzero(data)

    def _refuse_overflow(self, overflowing: np.ndarray) -> None:
        if self.sheet.separator and overflowing.any():
            raise InputError(
                f"{self.source}, row {overflowing.argmax() + self.header_row + 1}: more cells than the header has. "
                f'Put quotes around a name or number that holds "{self.sheet.separator}", or use another separator.'
            )

    def _warn_of_provider(self, aside: np.ndarray) -> None:
        if aside.any():
            rows = np.flatnonzero(aside) + self.header_row + 1
            message = (
                f'{self.source}, row {listing(rows)}: left out as a total, since "{self.header_of("provider")}" says '
                "so. If it is the distributor Total, write the name in full, as TotalEnergies, and the row counts."
            )
            self.findings.append(finding("warning", "total_rows", message, source=self.source, row=rows[0]))

    def _note_set_aside(self, aside: np.ndarray, code: str, what: str) -> None:
        if aside.any():
            rows = np.flatnonzero(aside) + self.header_row + 1
            message = f"{self.source}: {what}: row {listing(rows)}."
            self.findings.append(finding("note", code, message, source=self.source, row=rows[0]))
