"""Workbooks in which text stays text: titled tables with number formats and frozen headers."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_range

# Well under Excel's 1,048,576 rows: a larger sheet is slow to write and to open, and the Parquet file has every row.
MOST_DETAIL_ROWS = 40_000
TONNES, WHOLE, FACTOR, YEAR, TEXT = "#,##0.00", "#,##0", "0.000", "0", ""
_LONGEST_TEXT = 32_000
_OPTIONS = {
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "strings_to_numbers": False,
    "constant_memory": True,
}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "note": {"font_color": "#52606d"},
    "long": {"text_wrap": True},
    "header": {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#e4e7eb", "bottom": 1},
}
_STYLES["figures"] = _STYLES["header"] | {"align": "right", "indent": 2}

# Each column's header and Excel number format ("" for text), by its name in the table.
Columns = Mapping[str, tuple[str, str]]


@dataclass(frozen=True)
class Sum:
    """A cell that sums the ``count`` cells to its left, or above it. Its ``value`` is stored with the formula."""

    value: float
    count: int
    is_across: bool = False


class Workbook:
    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def add_table(
        self, name: str, table: pd.DataFrame, columns: Columns, titles: Sequence[str] = (), frozen: int = 1
    ) -> None:
        """Add a sheet: the titles, then the chosen columns. ``frozen`` columns stay in view."""
        sheet = self._book.add_worksheet(name[:31])
        for at, (column, (header, number_format)) in enumerate(columns.items()):
            longest = 0 if number_format else max(map(len, map(str, table[column].head(2000))), default=0)
            style = (
                self._book.add_format({"num_format": number_format})
                if number_format
                else self._styles["long"]
                if longest > 70
                else None
            )
            sheet.set_column(at, at, min(70, max(14, longest + 2, *map(len, header.split()))), style)
        for row, title in enumerate(titles):
            sheet.write_string(row, 0, title, self._styles["note" if row else "title"])
        top = len(titles)
        sheet.set_row(top, 15 * min(4, 1 + max(len(header) for header, _ in columns.values()) // 14))
        for at, (header, number_format) in enumerate(columns.values()):
            sheet.write_string(top, at, header, self._styles["figures" if number_format else "header"])
        sheet.set_landscape()
        sheet.fit_to_pages(1 + len(columns) // 12, 0)
        sheet.repeat_rows(top)
        sheet.freeze_panes(top + 1, frozen)
        sheet.autofilter(top, 0, top + max(1, len(table)), len(columns) - 1)
        cells = table[list(columns)].astype(object)
        _write_rows(sheet, top + 1, cells.where(cells.notna(), None).to_numpy().tolist())

    def add_chart(self, title: str, unit: str, top: int, count: int, colours: Mapping[int, str], kind: str) -> None:
        """Chart some columns of the last sheet, under its ``count`` rows. ``top`` is the header's row."""
        sheet, chart = self._book.worksheets()[-1], self._book.add_chart({"type": kind, "subtype": "stacked"})
        for at, colour in colours.items():
            cells = {
                key: [sheet.name, top + 1, column, top + count, column]
                for key, column in (("categories", 0), ("values", at))
            }
            chart.add_series(cells | {"name": [sheet.name, top, at], "fill": {"color": colour}, "gap": 50})
        # A title that starts with "=" would be taken for a formula.
        chart.set_title({"name": f" {title}", "name_font": {"size": 12}})
        chart.set_y_axis({"name": unit, "num_format": WHOLE})
        chart.set_size({"width": 820, "height": 420})
        sheet.insert_chart(top + count + 2, 0, chart)

    def add_rows(
        self, name: str, rows: Sequence[Sequence[Any]], widths: Sequence[int], header_rows: Sequence[int] = ()
    ) -> None:
        """Add a sheet whose cells sit where a form wants them."""
        sheet = self._book.add_worksheet(name)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        for row in header_rows:
            sheet.set_row(row, 45, self._styles["header"])
        sheet.freeze_panes(max(header_rows, default=-1) + 1, 0)
        _write_rows(sheet, 0, rows)


def _write_rows(sheet: Any, first: int, rows: Sequence[Sequence[Any]]) -> None:
    """The library writes cell by cell. Its ``write`` would take "{=1}" for a formula, so each type is explicit."""
    for row, cells in enumerate(rows, start=first):
        for at, cell in enumerate(cells):
            if isinstance(cell, str):
                if cell:
                    sheet.write_string(row, at, cell[:_LONGEST_TEXT] + " " * cell.startswith("<r>"))
            elif isinstance(cell, Sum):
                above, left = (0, cell.count) if cell.is_across else (cell.count, 0)
                summed = xl_range(row - above, at - left, row - bool(above), at - bool(left))
                sheet.write_formula(row, at, f"=SUM({summed})", None, cell.value)
            elif cell is not None and cell - cell == 0:
                sheet.write_number(row, at, cell)


@contextmanager
def new_workbook(path: Path) -> Iterator[Workbook]:
    try:
        with xlsxwriter.Workbook(path, _OPTIONS) as book:
            yield Workbook(book)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
