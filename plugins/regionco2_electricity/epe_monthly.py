"""EPE's monthly workbook: a sheet for each class, in MWh, with the year above January only."""

import re

import pandas as pd

from regionco2.plugin import (
    InputError,
    Message,
    Reading,
    Sheet,
    SourceFile,
    finding,
    fold,
    month_in,
    sum_months,
    year_in,
)
from regionco2_electricity.epe import as_reading, state_cells

_CLASS_SHEET = re.compile(r"consumo (residencial|industrial|comercial|outros) por uf")
_CLASSES = 4
_CAVEAT = Message(
    "EPE's release of 23 October 2023 has wrong state figures for 2004-2021, with right national totals. "
    "{name} ends in August 2023, as that release does. Give another release or the yearbook too, to compare."
)
_FAULTY_RELEASE_ENDS = (2023, 8)


def _class_sheets(file: SourceFile) -> dict[str, Sheet]:
    return {match[1]: sheet for sheet in file.sheets if (match := _CLASS_SHEET.fullmatch(fold(sheet.name)))}


def recognise(file: SourceFile) -> bool:
    return bool(_class_sheets(file))


def read(file: SourceFile) -> Reading:
    sheets = _class_sheets(file)
    if len(sheets) != _CLASSES:
        raise InputError(
            Message(
                "{source} has state sheets for {count} of the {classes} classes. Give the whole workbook.",
                source=file.name,
                count=len(sheets),
                classes=_CLASSES,
            )
        )
    file.ignore([s for s in file.sheets if s not in sheets.values()], "other cuts of the same use")
    rows = pd.concat([state_cells(sheet, 0, _months(sheet)).assign(category=name) for name, sheet in sheets.items()])
    # Months not yet published can hold zeros.
    rows = rows[rows.groupby(["year", "month"])["quantity"].transform("max") > 0].reset_index(drop=True)
    findings = []
    if max(zip(rows["year"], rows["month"], strict=True)) == _FAULTY_RELEASE_ENDS:
        message = _CAVEAT.format(name=file.name)
        findings = [finding("warning", "faulty_release", message, source=file.name, year=y) for y in range(2004, 2022)]
    return as_reading(sum_months(rows), "MWh", findings)


def _months(sheet: Sheet) -> dict[int, dict[str, int]]:
    at = next((at for at, row in enumerate(sheet.head) if "JAN" in row), 0)
    if at == 0:
        raise InputError(
            Message(
                "{source}: no row of months (JAN to DEZ) under a row of years. Give the original file.",
                source=sheet.source,
            )
        )
    columns, year = {}, 0
    for column, (above, label) in enumerate(zip(sheet.head[at - 1], sheet.head[at], strict=True)):
        year = year_in(above) or year
        if year and month_in(label):
            columns[column] = {"year": year, "month": month_in(label)}
    return columns
