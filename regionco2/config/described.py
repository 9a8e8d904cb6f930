"""Map the columns that a ``[[tables]]`` entry names onto the activity reader."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from regionco2.config.settings import DescribedTable
from regionco2.factors.fuels import ELECTRICITY
from regionco2.frames import lookup
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.message import Message
from regionco2.sources.activity_table import activity_rows, as_activity
from regionco2.sources.hooks import Reading
from regionco2.sources.months import dated_months
from regionco2.sources.unread.columns import column_name
from regionco2.sources.unread.meanings import column_role
from regionco2.sources.unread.settle import settle
from regionco2.tables import SourceFile, Table
from regionco2.tables.years import year_heading
from regionco2.text import fold, squash

_CUSTOMER_COUNT = re.compile(r"(numero de |n de )?(consumidores|clientes|customers)")
_NETWORK_FUELS = (ELECTRICITY, "natural_gas")


def read_described(file: SourceFile, described: DescribedTable) -> Reading:
    """Return the activity in a described file, and the findings on what it holds besides."""
    table = _find(file, described)
    for header, wanted in described.where.items():
        keep = lookup(table.text(f"where {header}"), lambda cell: squash(cell) in map(squash, wanted), bool)  # noqa: B023
        table = table.select(keep)
    if "year" in described.values and not year_heading(described.values["year"]):
        message = Message('{file}: the year "{text}" under [[tables]] is not a year. Give four digits.')
        raise InputError(message.format(file=file.name, text=described.values["year"]))
    table = _without_customer_counts(table)
    _refuse_unmapped(table, described)
    reading = as_activity([activity_rows(table, described.values, described.sectors)], _NETWORK_FUELS)
    file.ignore([sheet for sheet in file.sheets if described.sheet and sheet is not table.sheet], "the entry names one")
    return replace(reading, findings=[*reading.findings, settle(file, reading.activity)])


def _find(file: SourceFile, described: DescribedTable) -> Table:
    columns = {name: [header] for name, header in described.columns.items()}
    columns |= {f"where {header}": [header] for header in described.where}
    tables = [t for t in file.find_tables(columns, columns) if squash(described.sheet) in ("", squash(t.sheet.name))]
    if len(tables) > 1:
        raise InputError(
            Message(
                '{file}: the sheets {names} all fit. Add sheet = "...".',
                file=file.name,
                names=listing(t.sheet.name for t in tables),
            )
        )
    if not tables:
        cells = {cell for sheet in file.sheets for row in sheet.head[:15] for cell in row if cell}
        absent = [header for (header,) in columns.values() if squash(header) not in map(squash, cells)]
        if not absent:
            raise InputError(
                Message("{file}: no sheet fits. Correct columns or sheet under [[tables]].", file=file.name)
            )
        header = absent[0]
        raise InputError(
            Message(
                '{file}: no column is headed "{header}".{hint} Correct columns or sheet under [[tables]].',
                file=file.name,
                header=header,
                hint=near_matches(header, cells),
            )
        )
    return tables[0]


def _counts_customers(cells: pd.Series) -> np.ndarray:
    return lookup(cells, lambda cell: bool(_CUSTOMER_COUNT.fullmatch(fold(cell))), bool)


def _without_customer_counts(table: Table) -> Table:
    if (counts := _counts_customers(table.text("category"))).any():
        message = Message("{source}: {count:,} row(s) count customers, and are left out.")
        message = message.format(source=table.source, count=counts.sum())
        table.findings.append(
            finding("note", "not_consumption", message, source=table.source, row=table.rows[counts][0])
        )
    return table.select(~counts)


def _refuse_unmapped(table: Table, described: DescribedTable) -> None:
    """The cure for these columns is in the entry, since a described file is often not the user's to edit."""
    named = {
        *described.columns,
        *(("municipality", "uf") if {"ibge_code", "municipality"} & set(described.columns) else ()),
    }
    fixed = {
        *described.values,
        *(("municipality", "uf") if {"ibge_code", "municipality"} & set(described.values) else ()),
    }
    for at, header in table.other_headers.items():
        cells, role = table.peek(at), column_role(table, at)
        where = {"source": table.source, "row": table.header_row, "header": header}
        if (counts := _counts_customers(cells)).any():
            message = Message(
                '{source}, row {row}: "{header}" says that row {customer_row} counts customers. Choose the rows '
                'of consumption under [[tables]]: where = {{ "{header}" = "..." }}.'
            )
            raise InputError(message.format(**where, customer_row=table.rows[counts][0]))
        is_lacking = role in ("municipality", "uf", "month") and role not in named | fixed
        if role == "month" and ("year" in table and dated_months(table, table.years("year")).any()):
            continue
        if is_lacking or (role in fixed and cells.nunique() > 1):
            message = Message(
                "{source}, row {row}: {column} looks like each row's {role}, but is not read. Under [[tables]], "
                'add {role} = "{header}" to columns, or choose among its rows with where.'
            )
            raise InputError(message.format(**where, column=column_name(table, at), role=role))
