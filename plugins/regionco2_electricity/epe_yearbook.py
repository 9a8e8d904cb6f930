"""EPE's yearbook: a sheet for each class, in GWh. Table numbers change between editions, so titles decide."""

import re

import pandas as pd

from regionco2.plugin import InputError, Message, Reading, Sheet, SourceFile, fold, year_in
from regionco2_electricity.classes import class_in
from regionco2_electricity.epe import as_reading, state_cells

_TITLE = re.compile(r"tabela [\d ]+consumo (.+) por subsistema regiao e ufs? gwh")
_CLASSES = 8


def _class_of(sheet: Sheet) -> str:
    matches = (_TITLE.fullmatch(fold(cell)) for row in sheet.head[:10] for cell in row[:3])
    return next((class_in(match[1]) for match in matches if match), "")


def _class_sheets(file: SourceFile) -> list[Sheet]:
    return [sheet for sheet in file.sheets if sheet.name.startswith("Tabela") and _class_of(sheet)]


def recognise(file: SourceFile) -> bool:
    return bool(_class_sheets(file))


def read(file: SourceFile) -> Reading:
    sheets = {_class_of(sheet): sheet for sheet in _class_sheets(file)}
    if len(sheets) != _CLASSES:
        raise InputError(
            Message(
                "{source} has state tables for {count} of the {classes} classes. Give the whole workbook.",
                source=file.name,
                count=len(sheets),
                classes=_CLASSES,
            )
        )
    file.ignore([s for s in file.sheets if s not in sheets.values()], "other cuts of the same use")
    parts = []
    for name, sheet in sheets.items():
        header = next(row for row in sheet.head if any(cell.isdigit() and year_in(cell) for cell in row))
        years = {at: {"year": year_in(cell)} for at, cell in enumerate(header) if year_in(cell)}
        parts.append(state_cells(sheet, min(years) - 1, years).assign(category=name))
    return as_reading(pd.concat(parts, ignore_index=True), "GWh", [])
