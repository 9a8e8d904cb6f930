"""A table inside a sheet: its header, its data rows, and the rows around them."""

import copy
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from regionco2.frames import constant, lookup
from regionco2.messages.errors import InputError
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, at_row, joined
from regionco2.tables.body import Body
from regionco2.tables.data_rows import SortedRows, sort_rows
from regionco2.tables.ledger import Entry, ledger_of
from regionco2.tables.numbers import Convention, parse_numbers, rounded_by_spreadsheet
from regionco2.tables.sheet import Sheet, header_key
from regionco2.tables.years import year_heading, year_in
from regionco2.text import squash

_BLANKS = " \t\r\n\u00a0\u200b\ufeff"
MOST_FAULTS_LISTED = 10
_MOST_TEXT_ROWS = 200


def find_header(sheet: Sheet, columns: Mapping[str, Sequence[str]], required: Collection[str]) -> int:
    """Return the number of the first row that names every required column, or 0."""
    wanted = [{squash(header) for header in columns[name]} for name in required]
    for number, cells in enumerate(sheet.squashed_head, start=1):
        if all(spellings & cells for spellings in wanted):
            return number
    return 0


def refuse_all(positions: np.ndarray, fault: Callable[[int], str]) -> None:
    """Raise one ``InputError`` that lists the fault at each position, up to a cap, if there is any."""
    faults = list(dict.fromkeys(fault(int(position)) for position in positions[:MOST_FAULTS_LISTED]))
    if (more := len(positions) - MOST_FAULTS_LISTED) > 0 and len(faults) > 1:
        faults.append(Message("{count:,} more row(s) have a fault of this kind.", count=more))
    if faults:
        raise InputError(joined(faults, "\n") if len(faults) > 1 else faults[0])


class Table:
    """The rows under a header. Blank rows, repeated headers, total rows and footnotes are set aside.

    A column is asked for by the name that ``columns`` gives it, or by its position.

    Attributes
    ----------
    titles
        The text of the rows above the header.
    findings
        What was set aside or looks wrong. The host collects them.
    entry
        What has been read or ignored, for the host to settle the rest.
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
        self._body = Body(sheet, header_row)
        self.entry = Entry()

    def _headed(self, spelling: str) -> list[int]:
        return [at for at, header in enumerate(self.headers) if header and header_key(header) == spelling]

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def __len__(self) -> int:
        return len(self._kept)

    @property
    def other_columns(self) -> dict[int, str]:
        """The columns that no name took: the header, which may be empty, by position."""
        return {at: text for at, text in enumerate(self.headers) if at not in self._positions.values()}

    @property
    def other_headers(self) -> dict[int, str]:
        """Those of them that have a header."""
        return {at: text for at, text in self.other_columns.items() if text}

    @property
    def year_headers(self) -> dict[int, int]:
        """The columns headed by a year: the year, by position."""
        return {at: year for at, text in self.other_headers.items() if (year := year_heading(text))}

    @property
    def rows(self) -> np.ndarray:
        """The number of each data row, as a spreadsheet shows it."""
        return self._kept + self.header_row + 1

    @property
    def totals(self) -> "Table":
        """The total rows that were set aside."""
        return self._with_rows(self._sorted_rows.totals)

    @property
    def text_rows(self) -> dict[int, str]:
        """The first headings and footnotes that were set aside: their text, by row number."""
        return {
            int(at) + self.header_row + 1: " ".join(cells[at].as_py() for cells in self._body.columns).strip()
            for at in self._sorted_rows.notes[:_MOST_TEXT_ROWS]
        }

    @property
    def blocks(self) -> np.ndarray:
        """For each data row, how many repeated headers lie above it: files pasted together get a number each."""
        return np.searchsorted(self._sorted_rows.repeated_headers, self._kept)

    @property
    def sections(self) -> np.ndarray:
        """The same, counting rows of text too: each heading starts a section."""
        return self.blocks + np.searchsorted(self._sorted_rows.notes, self._kept)

    def select(self, keep: "np.ndarray | pd.Series") -> "Table":
        """Return the table with only the rows where ``keep`` holds."""
        return self._with_rows(self._kept[np.asarray(keep)])

    def without_sum(self, column: str, convention: Convention = "") -> "Table":
        """Return the table less its last row, if that holds nothing but the sum of the column above it."""
        last = [cells[self._kept[-1]].as_py().strip() for cells in self._body.columns] if len(self) > 1 else []
        if [at for at, cell in enumerate(last) if cell] != [self._position(column)]:
            return self
        numbers = parse_numbers(self._cells(self._position(column)), convention, self.sheet.decimal)
        if not np.isclose(numbers[-1], np.nansum(numbers[:-1]), rtol=1e-9):
            return self
        message = Message(
            "{source}: row {row} is the sum of the rows above it, and is left out.",
            source=self.source,
            row=self.rows[-1],
        )
        self.findings.append(finding("note", "total_rows", message, source=self.source, row=self.rows[-1]))
        return self._with_rows(self._kept[:-1])

    def has_figures(self, column: int) -> bool:
        """Say whether any cell of a column starts like a number; remarks do not."""
        return any(cell.lstrip("-+(.,")[:1].isdigit() for cell in self.peek(column).cat.categories)

    def is_spelling_of_figures(self, column: int) -> bool:
        """Say whether a column's header is one more spelling of a column that was read as figures."""
        return any(column in found and found[0] in self.entry.figures for found in self._matches.values())

    def ignore(self, what: str | int | Iterable[str | int], reason: str) -> None:
        """Pass over columns (by name, position or header) or ``"titles"`` on purpose. ``reason`` is for programmers."""
        for one in [what] if isinstance(what, str | int | np.integer) else what:
            if one == "titles":
                self.entry.titles_ignored = True
            elif isinstance(one, str):
                self.entry.ignored.update(self._matches.get(one) or self._headed(header_key(one)))
            else:
                self.entry.ignored.add(int(one))

    def header_of(self, column: str | int) -> str:
        """Return a column's header as the file has it."""
        return self.headers[self._position(column)]

    def error(self, position: int, reason: str) -> InputError:
        """Return the error for the data row at ``position``."""
        return InputError(at_row(self.source, self.rows[position], reason))

    def refuse(self, faulty: "np.ndarray | pd.Series", reason: Callable[[int], str]) -> None:
        """Raise one error for all the data rows where ``faulty`` holds. ``reason`` is given a row's position."""
        refuse_all(np.flatnonzero(faulty), lambda position: self.error(position, reason(position)).message)

    def _header_error(self, reason: str) -> InputError:
        """Return the error for a fault in the header row."""
        return InputError(at_row(self.source, self.header_row, reason))

    def origin(self) -> pd.DataFrame:
        """Return ``source`` and ``row`` for each data row: the start of an adapter's table."""
        return pd.DataFrame({"source": constant(self.source, len(self)), "row": self.rows})

    def text(self, column: str | int) -> pd.Series:
        """Return a column as stripped categorical text; all "" if the table lacks it."""
        self._record([column])
        return self.peek(column)

    def peek(self, column: str | int) -> pd.Series:
        """Return a column as ``text`` does, without its counting as read."""
        if isinstance(column, str) and column not in self:
            return pd.Series(constant("", len(self)))
        codes, texts = self.coded(column)
        categories = texts.to_numpy(zero_copy_only=False)
        used = np.bincount(codes, minlength=len(categories)) > 0
        codes = codes if used.all() else (np.cumsum(used) - 1)[codes]
        return pd.Series(pd.Categorical.from_codes(codes, pd.Index(categories[used], dtype=object), validate=False))

    def coded(self, column: str | int) -> tuple[np.ndarray, pa.Array]:
        """Return each row's position among a column's distinct stripped texts, and those, without reading it."""
        encoded = self._body.encoded(self._position(column))
        stripped = pc.dictionary_encode(pc.utf8_trim(encoded.dictionary, _BLANKS))
        return stripped.indices.to_numpy()[encoded.indices.to_numpy()[self._kept]], stripped.dictionary

    def numbers(self, column: str | int, convention: Convention = "", blanks: Collection[str] = ()) -> np.ndarray:
        """Return a column's numbers. A cell in ``blanks`` gives NaN; any other that is no number is refused."""
        return self.number_grid([column], convention, blanks)[:, 0]

    def number_grid(
        self, columns: Sequence[str | int], convention: Convention = "", blanks: Collection[str] = ()
    ) -> np.ndarray:
        """Return the numbers of several columns that share one decimal mark, as rows by columns."""
        self._record(columns)
        tables = ledger_of(self.sheet).tables
        if not self.entry.figures or len(self) > len(tables[self.entry]):
            tables[self.entry] = self
        self.entry.figures.update(map(self._position, columns))
        chunks = [chunk for column in columns for chunk in self._cells(self._position(column)).chunks]
        cells, height = pa.chunked_array(chunks, pa.string()), len(self)

        def where(position: int) -> str:
            row, header = self.rows[position % height], self.header_of(columns[position // height])
            return Message('{source}, row {row}, column "{header}"', source=self.source, row=row, header=header)

        values = parse_numbers(cells, convention, self.sheet.decimal, where)
        unread = np.flatnonzero(np.isnan(values))
        if len(unread):
            texts = pc.utf8_trim(cells.take(unread), _BLANKS)
            faulty = unread[~np.array(pc.is_in(texts, pa.array(list(blanks), pa.string())), dtype=bool)]

            def why(position: int) -> str:
                cell = cells[position].as_py().strip()[:40]
                fault = (
                    Message('{where}: "{cell}" is not a number. Type the number alone, or remove the row.')
                    if cell
                    else Message("{where}: the cell is empty. Type the number alone, or remove the row.")
                )
                return fault.format(where=where(position), cell=cell)

            refuse_all(faulty, why)
        if not pc.all(pc.ascii_is_decimal(cells)).as_py() and (rounded := rounded_by_spreadsheet(cells)).any():
            first = int(rounded.argmax())
            message = Message(
                '{where}: "{cell}" has lost digits to a spreadsheet ({count:,} such cells).',
                where=where(first), cell=cells[first].as_py(), count=rounded.sum(),
            )  # fmt: skip
            self.findings.append(finding("warning", "rounded_number", message, source=self.source))
        return values.reshape(len(columns), height).T

    def years(self, column: str | int) -> np.ndarray:
        """Return the year of each row, from a column of years or dates."""
        text = self.text(column)
        years = lookup(text, year_in, np.int16)
        reason = Message('"{cell}" is not a year. Give each row a year of four digits.')
        self.refuse(years == 0, lambda position: reason.format(cell=text.iloc[position]))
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
                reason = Message('the columns "{one}" and "{other}" are both {year}. Remove one, or add them into one.')
                raise self._header_error(
                    reason.format(one=self.headers[first[year]], other=self.headers[at], year=year)
                )

    def _record(self, columns: Iterable[str | int]) -> None:
        self.entry.read.update(self._position(at) for at in columns if not isinstance(at, str) or at in self)
        ledger_of(self.sheet).tables.setdefault(self.entry, self)

    def _position(self, column: str | int) -> int:
        if not isinstance(column, str):
            return int(column)
        found = self._matches[column]
        twins = [at for at in found if squash(self.headers[at]) == squash(self.headers[found[0]])]
        if len(twins) > 1:
            reason = Message('two columns are headed "{header}". Remove or rename one.', header=self.headers[found[0]])
            raise self._header_error(reason)
        return found[0]

    def _with_rows(self, kept: np.ndarray) -> "Table":
        table = copy.copy(self)
        table.__dict__["_kept"] = kept
        return table

    def _cells(self, position: int) -> pa.ChunkedArray:
        column = self._body.columns[position]
        return column if len(self._kept) == len(column) else column.take(self._kept)

    @cached_property
    def _sorted_rows(self) -> SortedRows:
        ledger_of(self.sheet).loaded_by_table = True
        rows = sort_rows(self._body, self.headers, self._positions)
        self.findings += rows.findings
        return rows

    @cached_property
    def _kept(self) -> np.ndarray:
        """Positions, under the header, of the rows that hold data."""
        return self._sorted_rows.data
