"""Celesc (Santa Catarina): a row for each municipality, class and market; a column for each month."""

import numpy as np

from regionco2.plugin import InputError, Message, Reading, SourceFile, Table, at_row, fold, periods_in, sum_months
from regionco2_electricity.classes import with_sectors

# cod_muni is Celesc's own code, not IBGE's.
_COLUMNS = {"market": ["tipo"], "celesc_code": ["cod_muni"], "town": ["município"], "class": ["classe"]}
_OFFICES = {"agencia", "nucleo", "unidade", "cod classe"}


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _COLUMNS) is not None


def read(file: SourceFile) -> Reading:
    table = _consumption(file)
    periods = periods_in(table.other_headers.values(), table.source)
    dates = {at: periods[header] for at, header in table.other_headers.items() if all(periods[header])}
    for at in (at for at in dates if list(dates.values()).count(dates[at]) > 1):
        reason = Message('two columns are headed "{header}". Remove or rename one.', header=table.headers[at])
        raise InputError(at_row(table.source, table.header_row, reason))
    # These tell rows apart, and their rows add up.
    offices = [at for at, header in table.other_headers.items() if fold(header) in _OFFICES]
    for column in list[str | int](["market", "celesc_code", *offices]):
        table.text(column)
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
    years, months = np.array(cells["column"].map(dates).tolist(), dtype=np.int16).reshape(-1, 2).T
    rows = rows.assign(quantity=cells["value"].to_numpy(), year=years, month=months)
    yearly = with_sectors(sum_months(rows), table.findings)
    activity = yearly.assign(uf="SC", trust="name", fuel="electricity", unit="MWh", provider="Celesc")
    return Reading(activity=activity)


def _consumption(file: SourceFile) -> Table:
    """The sheet of customers has the same header as the sheet of consumption."""
    every = list(file.find_tables(_COLUMNS, _COLUMNS))
    tables = [table for table in every if not {"uc", "numero"} & set(fold(table.sheet.name).split())]
    named = [table for table in tables if "mwh" in fold(table.sheet.name)] or tables
    if len(named) != 1:
        raise InputError(
            Message('{source}: cannot tell which sheet holds consumption. Name it "Consumo MWh".', source=file.name)
        )
    file.ignore([table.sheet for table in every if table not in tables], "they count customers")
    return named[0]
