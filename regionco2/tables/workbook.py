"""Open xls, xlsx and ods workbooks."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.tables import limits
from regionco2.tables.as_shown import ods_as_shown, open_xls, xls_as_shown, xlsx_as_shown, xlsx_percent_styles
from regionco2.tables.sheet import Grid, Sheet, WorkbookSheet

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_REPEATED_ROW = re.compile(rb'(?s)number-rows-repeated="(\d{4,})"(.*?)</table:table-row>')
_REPEATED_CELL = re.compile(rb'<table:table-cell(?=[^>]*value-type)(?:[^>]*columns-repeated="(\d+)")?')
# A sheet is loaded as a rectangle. One this large must be at least a hundredth full.
_MOST_SPARSE_CELLS = 10_000_000


def open_workbook(name: str, content: bytes, decimal: str) -> list[Sheet]:
    """Return the sheets of a workbook. A sheet's cells are loaded when first asked for."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    def load(title: str) -> Grid:
        sheet = book.get_sheet_by_name(title, load_merged_cells=not is_ods)
        last_row, last_column = sheet.end or (0, 0)
        limits.enforce(name, (last_row + 1) * (last_column + 1), limits.MAX_CELLS, Message("cells"))
        if not sheet.end:
            return [], []
        rows = sheet.to_python(skip_empty_area=False)
        for row, column, text in xls_as_shown(xls, title) if xls else ():
            rows[row][column] = text
        return rows, [] if is_ods else sheet.merged_cell_ranges

    is_zip = content.startswith(b"PK")
    readable = io.BytesIO(_guarded(name, partial(_rezipped, name, content)) if is_zip else content)
    book = _guarded(name, partial(CalamineWorkbook.from_filelike, readable))
    # Calamine cannot give the merged cells of an ods.
    is_ods = is_zip and "content.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    xls = None if is_zip else _guarded(name, partial(open_xls, content))
    titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return [
        WorkbookSheet(
            title,
            f"{name} [{title}]" if len(titles) > 1 else name,
            cache(partial(_guarded, name, partial(load, title))),
            decimal,
        )
        for title in titles
    ]


def _guarded(name: str, action: Callable[[], Any]) -> Any:
    try:
        return action()
    except (KeyboardInterrupt, SystemExit, InputError):
        raise
    except BaseException as error:  # A Rust panic is not an Exception.
        damaged = Message(
            "{file}: the workbook is damaged or has a password ({error}). Open it and save it again as xlsx or CSV."
        )
        raise InputError(damaged.format(file=name, error=type(error).__name__)) from None


def _rezipped(name: str, content: bytes) -> bytes:
    """Zipping anew also mends headers that Excel accepts and Calamine does not, as in EPE's yearbook."""
    archive, shown = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    styles = xlsx_percent_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in archive.namelist() else []
    with zipfile.ZipFile(shown, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            xml = b"" if part.startswith(("xl/pivotCache/", "xl/media/")) else archive.read(part)
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
                _refuse_far_cell(name, xml)
                xml = xlsx_as_shown(xml, styles)
            elif part == "content.xml":
                _refuse_repeated_cells(name, xml)
                xml = ods_as_shown(xml)
            copy.writestr(part, xml)
    return shown.getvalue()


def _refuse_repeated_cells(name: str, xml: bytes) -> None:
    for rows, row in _REPEATED_ROW.findall(xml):
        filled = sum(int(times or 1) for times in _REPEATED_CELL.findall(row))
        limits.enforce(name, int(rows) * filled, _MOST_SPARSE_CELLS, Message("cells"))


def _refuse_far_cell(name: str, xml: bytes) -> None:
    # Few rows cannot make a large rectangle, and the last one is quick to find.
    last_row = re.match(rb'row [^>]*?\br="(\d+)"', xml[xml.rfind(b"row r=") :])
    if not last_row or int(last_row[1]) * limits.MAX_COLUMNS < _MOST_SPARSE_CELLS:
        return
    from xlsxwriter.utility import xl_cell_to_rowcol

    cells = _FILLED_CELL.findall(xml)
    column = max({letters for letters, _ in cells} or [b"A"], key=lambda letters: (len(letters), letters))
    corner = (column + (cells[-1][1] if cells else b"1")).decode()
    rows, columns = (position + 1 for position in xl_cell_to_rowcol(corner))
    if rows * columns > max(_MOST_SPARSE_CELLS, 100 * len(cells)):
        message = Message(
            "{file}: a sheet has only {filled:,} cells, but reaches {corner}, which is past the limit for so few. "
            "Delete the stray cells far from the table, or copy the table to a new workbook."
        )
        raise InputError(message.format(file=name, filled=len(cells), corner=corner))
