"""What was left over in a file, and the tests of whether it matters to the rows that were read."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from regionco2.factors.fuels import find_fuel
from regionco2.messages.findings import Severity, finding
from regionco2.messages.message import Message
from regionco2.tables.years import year_in

ROLE_NAMES = {
    "uf": Message("uf"),
    "municipality": Message("municipality"),
    "fuel": Message("fuel"),
    "year": Message("year"),
    "month": Message("month"),
    "unit": Message("unit"),
}


class Doubt(NamedTuple):
    """Something left over. One that ``refuses`` stops a bundled reader, and is a warning for any other."""

    code: str
    message: str
    source: str
    refuses: bool = False
    row: int | None = None
    severity: Severity = "warning"
    year: int | None = None


def as_finding(doubt: Doubt) -> pd.DataFrame:
    return finding(doubt.severity, doubt.code, doubt.message, source=doubt.source, row=doubt.row, year=doubt.year)


def values_of(rows: pd.DataFrame, *columns: str) -> set[str]:
    """Return what the rows say in some columns, less the marks for nothing and for any."""
    cells = (cell for name in columns if name in rows for cell in rows[name].dropna().unique())
    return set(map(str, cells)) - {"", "0", "*"}


def years_of(rows: pd.DataFrame) -> set[int]:
    return set(map(year_in, values_of(rows, "year")))


def lacks(rows: pd.DataFrame, role: str) -> bool:
    """Say whether the rows could have a role, and do not."""
    if role == "month":
        return "quantity" in rows and not values_of(rows, "month", "month_bits") and values_of(rows, "months") <= {"12"}
    if role in ("municipality", "uf"):
        return bool({"quantity", "share"} & set(rows)) and not values_of(rows, "ibge_code", "municipality", role)
    return ("share" in rows or (role == "year" and "value" in rows)) and role != "unit" and not values_of(rows, role)


def contradicts(rows: pd.DataFrame, role: str, cells: Iterable[str]) -> bool:
    """Say whether some cell names a year or fuel that no row has."""
    if role not in ("year", "fuel") or "quantity" not in rows:
        return False
    find = year_in if role == "year" else find_fuel
    return bool({find(cell) for cell in cells} - {0, ""} - {find(value) for value in values_of(rows, role)})
