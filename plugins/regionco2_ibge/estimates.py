"""IBGE's population workbooks: the code is in two columns, and the year only in the title."""

import re

import pandas as pd

from regionco2.plugin import Reading, SourceFile, Table, fold
from regionco2_ibge.values import as_reading

_COLUMNS = {
    "state": ["COD. UF"],
    "town": ["COD. MUNIC"],
    "population": ["POPULAÇÃO ESTIMADA", "POP. TOTAL", "POPULAÇÃO"],
}
_BY_STATE = re.compile(r"\b(brasil|ufs?|federacao)\b")


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    tables = list(file.find_tables(_COLUMNS, _COLUMNS))
    file.ignore([sheet for sheet in file.sheets if _BY_STATE.search(fold(sheet.name))], "they sum the municipalities")
    return as_reading(pd.concat(map(_cells, tables), ignore_index=True), file.decimal, ",")


def _cells(table: Table) -> pd.DataFrame:
    table.ignore(table.other_columns, "the codes give the place, and the total the people")
    year = re.search(r"\b(19|20)\d\d\b", " ".join([*table.titles, table.sheet.name]))
    state, town = (table.text(name).astype(str).str.removesuffix(".0") for name in ("state", "town"))
    return table.origin().assign(
        place=state + town.str.zfill(5),
        weight="population",
        year=int(year[0]) if year else 0,
        text=table.text("population").astype(str),
    )
