"""Celesc (Santa Catarina): a row for each municipality, class and market; a column for each month."""

import numpy as np

from regionco2.plugin import (
    InputError,
    Message,
    Reading,
    SourceFile,
    Table,
    at_row,
    fold,
    month_in,
    short_series,
    sum_months,
    year_in,
)
from regionco2_electricity.classes import with_sectors

# cod_muni is Celesc's own code, not IBGE's.
_COLUMNS = {"market": ["tipo"], "celesc_code": ["cod_muni"], "town": ["município"], "class": ["classe"]}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    table = _consumption(file)
    dates = {at: header for at, header in table.other_headers.items() if year_in(header) and month_in(header)}
    if not dates:
        reason = Message("no column is headed by a month, such as 2023-01-01.")
        raise InputError(at_row(table.source, table.header_row, reason))
    cells = table.melt(list(dates), ",", blanks=["", "-"])
    if "mwh" not in fold(table.sheet.name) and (cells["value"] % 1 == 0).all():
        raise InputError(
            Message(
                '{source} may hold MWh or counts of customers. Give the workbook, with its sheet "Consumo MWh".',
                source=table.source,
            )
        )
    # A month that is zero everywhere has not been published.
    cells = cells[cells["column"].isin(cells["column"][cells["value"] != 0].unique())]
    rows = table.origin().assign(municipality=table.text("town"), category=table.text("class")).take(cells["position"])
    when = {name: cells["column"].map({at: find(text) for at, text in dates.items()}).to_numpy(dtype=np.int16)
            for name, find in (("year", year_in), ("month", month_in))}  # fmt: skip
    rows = rows.assign(quantity=cells["value"].to_numpy(), **when)
    table.findings.append(short_series(rows.assign(uf="SC", fuel="electricity")))
    yearly = with_sectors(sum_months(rows), table.findings)
    activity = yearly.assign(uf="SC", trust="name", fuel="electricity", unit="MWh", provider="Celesc")
    return Reading(activity=activity, findings=table.findings)


def _consumption(file: SourceFile) -> Table:
    """The sheet of customers has the same header as the sheet of consumption."""
    tables = [
        table
        for table in file.find_tables(_COLUMNS, _COLUMNS)
        if not {"uc", "numero"} & set(fold(table.sheet.name).split())
    ]
    named = [table for table in tables if "mwh" in fold(table.sheet.name)] or tables
    if len(named) != 1:
        raise InputError(
            Message('{source}: cannot tell which sheet holds consumption. Name it "Consumo MWh".', source=file.name)
        )
    return named[0]
