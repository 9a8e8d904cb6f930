"""Open xls, xlsx and ods workbooks."""

import io
import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.tables import limits
from regionco2.tables.sheet import Grid, Sheet, WorkbookSheet


def open_workbook(name: str, content: bytes, decimal: str) -> list[Sheet]:
    """Return the sheets of a workbook. A sheet's cells are loaded when first asked for."""
    try:
        loaders = _guarded(name, partial(_with_calamine, name, content))
    except InputError:
        # Calamine refuses zip headers that Excel accepts, as in EPE's yearbook.
        loaders = _guarded(name, partial(_with_openpyxl, content))
    return [
        WorkbookSheet(
            title, f"{name} [{title}]" if len(loaders) > 1 else name, cache(partial(_guarded, name, load)), decimal
        )
        for title, load in loaders.items()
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


def _with_calamine(name: str, content: bytes) -> dict[str, Callable[[], Grid]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(title: str) -> Grid:
        sheet = book.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        limits.enforce(name, (last_row + 1) * (last_column + 1), limits.MAX_CELLS, Message("cells"))
        return (sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or []) if sheet.end else ([], [])

    titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {title: partial(load, title) for title in titles}


def _with_openpyxl(content: bytes) -> dict[str, Callable[[], Grid]]:
    import openpyxl

    def load(sheet: Any) -> Grid:
        with warnings.catch_warnings(action="ignore"):
            sheet.reset_dimensions()
            return list(sheet.iter_rows(values_only=True)), []

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return {sheet.title: partial(load, sheet) for sheet in book.worksheets}
