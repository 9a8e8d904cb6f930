"""EPE's open data: a row for each month, place, class and market, in MWh."""

import re

import numpy as np
import pandas as pd

from regionco2.plugin import (
    PLACE_COLUMNS,
    Message,
    Reading,
    SourceFile,
    Table,
    finding,
    findings_for,
    lookup,
    stack,
    sum_months,
)
from regionco2_electricity.epe import as_reading

_COLUMNS = {"date": ["Data"], "class": ["Classe"], "market": ["TipoConsumidor"], "use": ["Consumo"], "state": ["UF"]}
_COLUMNS |= {"region": ["Regiao"], "system": ["Sistema"]}
_NOT_EPES = {"town": PLACE_COLUMNS["municipality"], "fuel": ["fuel", "combustível"], "unit": ["unit", "unidade"]}
_REQUIRED = ["date", "class", "market", "use"]
_DATE = re.compile(r"((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?\d\d")


def _tables(file: SourceFile) -> list[Table]:
    """EPE's table has no town, fuel or unit: one that has is somebody else's."""
    tables = file.find_tables(_COLUMNS | _NOT_EPES, _REQUIRED)
    return [table for table in tables if not any(name in table for name in _NOT_EPES)]


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    """Later releases have a sheet by state beside the one by region. They hold the same consumption."""
    tables = _tables(file)
    by_state = [table for table in tables if "state" in table]
    file.ignore([table.sheet for table in tables if by_state and table not in by_state], "the states hold it")
    findings = []
    if not by_state:
        message = Message(
            "{source} has no sheet by state, so its electricity counts only in a run of all Brazil.", source=file.name
        )
        findings.append(finding("warning", "no_states", message, source=file.name))
    rows = stack([_months(table) for table in by_state or tables])
    isolated = (
        rows[rows.pop("is_isolated")].groupby(["source", "year", "uf"], observed=True, as_index=False)["quantity"].sum()
    )
    message = Message(
        "{source}: {quantity:,.0f} MWh of {year} are of isolated systems, yet take the national grid's factor. "
        "Give a region's own under [grid_factors]."
    ).each(isolated)
    findings.append(
        findings_for(isolated.assign(fuel="electricity", unit="MWh"), "warning", "isolated_system", message)
    )
    return as_reading(sum_months(rows, absent_is_zero=True).assign(trust="" if by_state else "nation"), "MWh", findings)


def _months(table: Table) -> pd.DataFrame:
    # These tell rows apart, and their rows add up.
    for column in ("market", "region"):
        table.text(column)
    table.ignore(["DataExcel", "Consumidores"], "neither is consumption")
    dates = table.text("date")
    stamps = lookup(
        dates, lambda text: int("".join(match.groups())) if (match := _DATE.fullmatch(text)) else 0, np.int32
    )
    if not stamps.all():
        reason = Message('"{text}" is not a date such as 20240601.', text=dates.iloc[stamps.argmin()])
        raise table.error(int(stamps.argmin()), reason)
    rows = table.origin().assign(
        year=stamps // 100,
        month=stamps % 100,
        uf=table.text("state"),
        category=table.text("class"),
        is_isolated=lookup(table.text("system"), lambda system: "isolad" in system.lower(), bool),
        quantity=table.numbers("use", ","),
    )
    if "state" in table and (rows["uf"] == "").any():
        raise table.error(int((rows["uf"] == "").argmax()), Message("the state is empty. Fill it."))
    return rows
