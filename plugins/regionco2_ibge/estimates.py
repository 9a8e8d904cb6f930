"""IBGE's population workbooks: the code is in two columns, and the year only in the title."""

import re

from regionco2.plugin import Reading, SourceFile
from regionco2_ibge.values import as_reading

_COLUMNS = {
    "state": ["COD. UF"],
    "town": ["COD. MUNIC"],
    "population": ["POPULAÇÃO ESTIMADA", "POP. TOTAL", "POPULAÇÃO"],
}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    table = file.find_table(_COLUMNS, _COLUMNS)
    assert table is not None
    year = re.search(r"\b(19|20)\d\d\b", " ".join(table.titles))
    cells = table.origin().assign(
        place=table.text("state").astype(str) + table.text("town").astype(str).str.zfill(5),
        weight="population",
        year=int(year[0]) if year else 0,
        text=table.text("population").astype(str),
    )
    return as_reading(cells, file.decimal, ",")
