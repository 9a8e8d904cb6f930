"""The cells under a header row, as columns of text."""

from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from regionco2.tables.sheet import Sheet, WorkbookSheet


class Body:
    """Nothing is read until it is asked for: most tables are only looked at for their header."""

    def __init__(self, sheet: Sheet, header_row: int) -> None:
        self.sheet, self.header_row = sheet, header_row
        self._dictionaries: dict[int, pa.DictionaryArray] = {}

    @cached_property
    def columns(self) -> list[pa.ChunkedArray]:
        return self.sheet.columns_below(self.header_row)

    def row_numbers(self, chosen: np.ndarray) -> np.ndarray:
        """Return the numbers, as a spreadsheet shows them, of the rows where ``chosen`` holds."""
        return np.flatnonzero(chosen) + self.header_row + 1

    def encoded(self, position: int) -> pa.DictionaryArray:
        """Return a column as its distinct texts and their positions; a merged cell shows in each of its rows."""
        if position not in self._dictionaries:
            cells = self.columns[position].combine_chunks()
            if position in self.merged:
                cells = cells.take(self.merged[position])
            self._dictionaries[position] = pc.dictionary_encode(cells)
        return self._dictionaries[position]

    def matching(self, position: int, pattern: str) -> np.ndarray:
        """Mark the cells of a column that match a pattern, which must be one that digits alone cannot match."""
        if pc.all(pc.ascii_is_decimal(self.columns[position])).as_py():
            return np.zeros(len(self.columns[position]), dtype=bool)
        encoded = self.encoded(position)
        return np.array(pc.match_substring_regex(encoded.dictionary, pattern), dtype=bool)[encoded.indices.to_numpy()]

    @cached_property
    def merged(self) -> dict[int, np.ndarray]:
        """For each column with cells merged down, the position of the cell that each row shows.

        Only text, codes and years are read through it: an amount would count once for each row.
        """
        if not isinstance(self.sheet, WorkbookSheet):
            return {}
        positions = np.arange(len(self.columns[0]))
        first, last, column = (self.sheet.merged_down - [self.header_row, self.header_row, 0]).T
        inside = (first >= 0) & (first < len(positions)) & (column < len(self.columns))
        shown = {}
        for at in np.unique(column[inside]).tolist():
            here = inside & (column == at)
            reach = positions.copy()
            reach[first[here]] = last[here]
            starts = np.append(True, np.maximum.accumulate(reach)[:-1] < positions[1:])
            shown[at] = np.maximum.accumulate(np.where(starts, positions, 0))
        return shown
