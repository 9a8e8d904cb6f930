"""Read a file that a ``[[tables]]`` entry describes."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from regionco2.config.settings import DescribedTable
from regionco2.factors.fuels import ELECTRICITY, find_fuel
from regionco2.frames import constant, lookup, recode
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.message import Message
from regionco2.sources.hooks import Reading
from regionco2.sources.months import dated_months, month_in, short_series, sum_months
from regionco2.sources.stated_units import refuse_other_unit
from regionco2.sources.unread import column_name, unread_roles
from regionco2.tables import SourceFile, Table
from regionco2.text import fold, squash

# Classes of electricity and gas tables that are not final consumption.
_RESALE = re.compile(r"revenda|suprimento|resale")
_CUSTOMER_COUNT = re.compile(r"(numero de |n de )?(consumidores|clientes|customers)")
_TOTAL = re.compile(r"(sub ?)?total( geral)?")
_NETWORK_FUELS = (ELECTRICITY, "natural_gas")


def read_described(file: SourceFile, described: DescribedTable) -> Reading:
    """Return the activity in a described file. Months sum to years; years may also run across the columns."""
    table = _find(file, described)
    for header, wanted in described.where.items():
        keep = lookup(table.text(f"where {header}"), lambda cell: squash(cell) in map(squash, wanted), bool)  # noqa: B023
        table = table.select(keep)
    table = _without_subtotals(_without_resale(table, described.values.get("fuel", "")))
    table = table.without_sum("quantity") if "quantity" in table else table
    _refuse_unread(table, described)
    rows = table.origin()
    for name in described.columns.keys() - {"year", "month", "quantity"}:
        rows[name] = table.text(name)
    for name, value in described.values.items():
        rows[name] = constant(value, len(rows)) if name != "year" else _year(file, value)
    if described.sectors and "category" in rows and "sector" not in rows:
        by_category = {squash(category): sector for category, sector in described.sectors.items()}
        rows["sector"] = recode(rows["category"], lambda category: by_category.get(squash(category), ""))
    if "unit" in rows:
        cure = Message("Correct the unit under [[tables]], or the file.")
        refuse_other_unit(table, rows["unit"], cure, described.columns.get("quantity", ""))
    if "quantity" not in table:
        return Reading(activity=_years_across(table, rows), findings=table.findings)
    rows["quantity"] = table.numbers("quantity")
    if "year" in table:
        rows["year"] = table.years("year")
    elif "year" not in rows:
        raise InputError(
            Message("{file}: nothing gives the year. Add it to columns or to values under [[tables]].", file=file.name)
        )
    return Reading(activity=_by_year(table, rows), findings=table.findings)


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


def _matches(cells: pd.Series, pattern: re.Pattern[str]) -> np.ndarray:
    return lookup(cells, lambda cell: bool(pattern.fullmatch(fold(cell))), bool)


def _roles(fields: Collection[str]) -> set[str]:
    """A town, by code or by name, gives its state too."""
    return {*fields, *(("municipality", "uf") if {"ibge_code", "municipality"} & set(fields) else ())}


def _refuse_unread(table: Table, described: DescribedTable) -> None:
    """Rows add up, whatever sets them apart in a column that the entry does not name."""
    for at, header in table.other_headers.items():
        if (counts := _matches(table.text(at), _CUSTOMER_COUNT)).any():
            customer_row = table.rows[counts][0]
            raise InputError(
                Message(
                    '{source}, row {row}: "{header}" says that row {customer_row} counts customers. Choose the rows '
                    'of consumption under [[tables]]: where = {{ "{header}" = "..." }}.',
                    source=table.source,
                    row=table.header_row,
                    header=header,
                    customer_row=customer_row,
                )
            )
    named, fixed = _roles(described.columns), _roles(described.values)
    named |= {"month"} if "year" in table and lookup(table.text("year"), month_in, np.int8).all() else set()
    for role, at in unread_roles(table, () if "quantity" in table else table.year_headers):
        if role not in named and (role not in fixed or table.text(at).nunique() > 1):
            header = table.headers[at]
            raise InputError(
                Message(
                    "{source}, row {row}: {column} looks like each row's {role}, but is not read. Under [[tables]], "
                    'add {role} = "{header}" to columns, or choose among its rows with where.',
                    source=table.source,
                    row=table.header_row,
                    column=column_name(table, at),
                    role=role,
                    header=header,
                )
            )


def _without_subtotals(table: Table) -> Table:
    """A column that the entry does not name, such as the market, may have a total beside its parts."""
    for position, header in table.other_headers.items():
        total = _matches(table.text(position), _TOTAL)
        if total.any() and not total.all():
            rows = table.rows[total]
            message = Message(
                '{source}: row {names} say "total" under "{header}" and are left out, so that nothing counts '
                "twice. If that is a company's name, write it in full.",
                source=table.source,
                names=listing(rows),
                header=header,
            )
            table.findings.append(finding("warning", "total_rows", message, source=table.source, row=rows[0]))
            table = table.select(~total)
    return table


def _without_resale(table: Table, fuel: str) -> Table:
    # For liquid fuels "revenda" is the filling stations, whose sales are burnt.
    by_network = lookup(table.text("fuel"), lambda cell: find_fuel(cell or fuel) in _NETWORK_FUELS, bool)
    aside = _matches(table.text("category"), _CUSTOMER_COUNT) | (_matches(table.text("category"), _RESALE) & by_network)
    if aside.any():
        message = Message(
            "{source}: {count:,} row(s) of resale or of customer counts are not consumption.",
            source=table.source,
            count=aside.sum(),
        )
        table.findings.append(
            finding("note", "not_consumption", message, source=table.source, row=table.rows[aside][0])
        )
    return table.select(~aside)


def _year(file: SourceFile, text: str) -> int:
    if not re.fullmatch(r"(19|20)\d\d", text):
        raise InputError(
            Message(
                '{file}: the year "{text}" under [[tables]] is not a year. Give four digits.', file=file.name, text=text
            )
        )
    return int(text)


def _years_across(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    if not table.year_headers:
        raise InputError(
            Message(
                "{source}: no column is headed by a year. Name the quantity column under [[tables]].",
                source=table.source,
            )
        )
    cells = table.melt(list(table.year_headers))
    years = cells["column"].map(table.year_headers).to_numpy()
    return rows.take(cells["position"]).assign(year=years, quantity=cells["value"].to_numpy())


def _by_year(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    text = table.text("month" if "month" in table else "year")
    months = lookup(text, month_in, np.int8)
    if "month" in table and not months.all():
        position = int(months.argmin())
        raise table.error(
            position, Message('"{value}" is not a month. Use 1 to 12, or its name.', value=text.iloc[position])
        )
    # A date column that shows one month in every one of several years holds yearly figures.
    yearly = "month" not in table and (not months.all() or (len(set(months)) == 1 and rows["year"].nunique() > 1))
    if yearly and not (months := dated_months(table, rows["year"].to_numpy())).any():
        return rows
    rows = rows.assign(month=months)
    if "fuel" in rows:
        table.findings.append(short_series(rows, ["category", "sector"]))
    return sum_months(rows)
