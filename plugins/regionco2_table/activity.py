"""The user's own activity table: long, or with years, months or classes across the columns."""

import re

import pandas as pd

from regionco2.plugin import (
    PLACE_COLUMNS,
    InputError,
    Message,
    Reading,
    SourceFile,
    Table,
    activity_rows,
    as_activity,
    at_row,
    columns_across,
    find_unit,
    fold,
    near_matches,
)

COLUMNS = PLACE_COLUMNS | {
    "year": ["year", "ano", "date", "data", "competência"],
    "month": ["month", "mês"],
    "fuel": ["fuel", "combustível", "produto", "product"],
    "category": ["category", "categoria", "classe", "class", "segmento", "segment"],
    "sector": ["sector", "setor"],
    "quantity": ["quantity", "quantidade", "qtd", "qtde", "amount", "volume", "consumo", "vendas"],
    "unit": ["unit", "unidade", "units", "unidade de medida"],
    "provider": ["provider", "concessionária", "distribuidora", "fornecedor", "mercado", "market"],
    "site": ["site", "empreendimento"],
    "latitude": ["latitude", "lat"],
    "longitude": ["longitude", "lon", "long"],
    "extra": ["extra"],
    # As `regionco2 read` prints it.
    "level": ["level"],
}
_UNIT_IN_HEADER = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")
_BALANCE_HEADERS = {"account", "fluxo", "flow", "imports", "importacao"}
_RESULT_HEADER = "co2_fossil_t"


def _tables(file: SourceFile) -> list[Table]:
    # "Quantidade (m³)" names the quantity and its unit at once.
    cells = {cell for sheet in file.sheets for row in sheet.head[:20] for cell in row if len(cell) < 60}
    with_unit = [cell for cell in sorted(cells) if _unit_in_header(cell)]
    columns = COLUMNS | {"quantity": [*COLUMNS["quantity"], *with_unit]}
    found = [*file.find_tables(columns, ["fuel", "quantity"]), *file.find_tables(columns, ["fuel", "unit"])]
    found = [table for table in found if not _BALANCE_HEADERS & set(map(fold, table.headers))]
    tables = list({table.source: table for table in reversed(found)}.values())[::-1]
    # A side sheet of prices or sums has some of the headers too.
    return [table for table in tables if not _lacking(table)] or tables


def _lacking(table: Table) -> list[str]:
    has = {
        "unit": "unit" in table or _unit_in_header(table.header_of("quantity")),
        "year": "year" in table or "quantity" not in table,
        "quantity": "quantity" in table or columns_across(table),
    }
    return [name for name, present in has.items() if not present]


def _unit_in_header(header: str) -> str:
    match = _UNIT_IN_HEADER.fullmatch(header)
    return find_unit(match[2]) if match and fold(match[1]) in COLUMNS["quantity"] else ""


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    """Read every sheet that holds such a table. Rows add up."""
    return as_activity([_rows(table) for table in _tables(file)])


def _rows(table: Table) -> pd.DataFrame:
    _refuse_bad_header(table)
    return activity_rows(table, {} if "unit" in table else {"unit": _unit_in_header(table.header_of("quantity"))})


def _refuse_bad_header(table: Table) -> None:
    if _RESULT_HEADER in table.headers:
        raise InputError(
            Message(
                "{source} holds the results of a run, not sales. Give the files that it was made from.",
                source=table.source,
            )
        )
    for name in _lacking(table):
        near = near_matches(name, table.other_headers.values())
        reason = Message(
            'no column is headed "{english}" or "{portuguese}". Add or rename one.',
            english=name,
            portuguese=COLUMNS[name][1],
        )
        raise InputError(at_row(table.source, table.header_row, reason + near))
