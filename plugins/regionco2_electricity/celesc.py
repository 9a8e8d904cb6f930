"""Celesc (Santa Catarina): a row for each municipality, class and market; a column for each month."""

import numpy as np

from regionco2.plugin import InputError, Reading, SourceFile, Table, fold, month_in, short_series, sum_months, year_in
from regionco2_electricity.classes import with_sectors

# cod_muni is Celesc's own code, not IBGE's.
_COLUMNS = {"market": ["tipo"], "own_code": ["cod_muni"], "town": ["município"], "class": ["classe"]}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    table = _consumption(file)
    dates = {at: header for at, header in table.other_headers.items() if year_in(header) and month_in(header)}
    if not dates:
        raise InputError(f"{table.source}, row {table.header_row}: no column is headed by a month, such as 2023-01-01.")
    cells = table.melt(list(dates), ",", blanks=["", "-"])
    if "mwh" not in fold(table.sheet.name) and (cells["value"] % 1 == 0).all():
        raise InputError(
            f'{table.source} may hold MWh or counts of customers. Give the workbook, with its sheet "Consumo MWh".'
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
        own for own in file.find_tables(_COLUMNS, _COLUMNS) if not {"uc", "numero"} & set(fold(own.sheet.name).split())
    ]
    named = [own for own in tables if "mwh" in fold(own.sheet.name)] or tables
    if len(named) != 1:
        raise InputError(f'{file.name}: cannot tell which sheet holds consumption. Name it "Consumo MWh".')
    return named[0]
