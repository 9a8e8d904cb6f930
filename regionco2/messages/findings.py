"""Findings: what a run noticed about its input, as rows of ``checks.csv``."""

from collections.abc import Iterable
from functools import cache
from typing import Any, Literal, TypeVar

import numpy as np
import pandas as pd

T = TypeVar("T")
Severity = Literal["note", "warning"]

CHECK_COLUMNS = {
    "severity": "object",
    "code": "object",
    "message": "object",
    "source": "object",
    "row": "Int64",
    "year": "Int64",
    "ibge_code": "Int64",
    "fuel": "object",
    "quantity": "float64",
    "unit": "object",
    "uf": "object",
    "co2_at_stake_t": "float64",
}
_TEXT_COLUMNS = [name for name, dtype in CHECK_COLUMNS.items() if dtype == "object"]


def finding(severity: Severity, code: str, message: str, **details: Any) -> pd.DataFrame:
    """Return one finding. ``details`` are other columns of ``checks.csv``, such as ``year`` and ``fuel``."""
    return pd.DataFrame([{"severity": severity, "code": code, "message": message, **details}], dtype=object)


def findings_for(rows: pd.DataFrame, severity: Severity, code: str, message: "str | pd.Series") -> pd.DataFrame:
    """Return one finding for each of ``rows``, with whichever columns of ``checks.csv`` they have.

    ``message`` is one for all, or one for each, as ``Message.each`` gives.
    """
    if len(rows) == 0:
        return _none().set_axis(rows.index)
    details = rows[[name for name in CHECK_COLUMNS if name in rows]]
    return details.assign(severity=severity, code=code, message=pd.Series(message, rows.index, object))


def combine(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join findings into one table that has every column of ``checks.csv``."""
    filled = [part for part in parts if len(part)]
    if not filled:
        return _none().copy()
    if len(filled) == 1 and filled[0].dtypes.equals(_none().dtypes):
        return filled[0].reset_index(drop=True)
    return _table({name: np.concatenate([_column(part, name) for part in filled]) for name in CHECK_COLUMNS})


class Findings(list[pd.DataFrame]):
    """The findings of a run so far."""

    def add(self, *parts: pd.DataFrame) -> None:
        self.extend(parts)

    def keep(self, outcome: tuple[T, pd.DataFrame]) -> T:
        """Keep the findings that a step returns, and hand on its result."""
        self.append(outcome[1])
        return outcome[0]

    def table(self) -> pd.DataFrame:
        return combine(self)


def warnings_first(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join findings, with the warnings before the notes."""
    return combine(parts).sort_values("severity", ascending=False, kind="stable", ignore_index=True)


def as_records(checks: pd.DataFrame) -> list[dict[str, str]]:
    """Return findings in brief, for JSON."""
    return checks[["severity", "code", "message"]].to_dict("records")


@cache
def _none() -> pd.DataFrame:
    return _table({name: np.array([], dtype=float) for name in CHECK_COLUMNS})


def _table(columns: dict[str, np.ndarray]) -> pd.DataFrame:
    typed: dict[str, Any] = {}
    for name, values in columns.items():
        if CHECK_COLUMNS[name] == "Int64":
            # Inside the program, code 0 stands for "no municipality".
            unknown = np.isnan(values) | ((values == 0) & (name == "ibge_code"))
            typed[name] = pd.arrays.IntegerArray(np.nan_to_num(values).astype(np.int64), unknown)
        else:
            typed[name] = pd.Series(values, dtype=CHECK_COLUMNS[name], copy=False)
    return pd.DataFrame(typed, copy=False)


def _column(part: pd.DataFrame, name: str) -> np.ndarray:
    if name in _TEXT_COLUMNS:
        return part[name].to_numpy(dtype=object, na_value="") if name in part else np.full(len(part), "", dtype=object)
    return part[name].to_numpy(dtype=float, na_value=np.nan) if name in part else np.full(len(part), np.nan)


def label(values: pd.Series) -> pd.Series:
    """Return a column as plain text, for a plugin that joins English messages with ``+``."""
    return values.astype(str).astype(object)


def amount(values: pd.Series, decimals: int = 0) -> pd.Series:
    """Return numbers as text with thousands marks, for a plugin that joins English messages with ``+``."""
    return values.map(f"{{:,.{decimals}f}}".format).astype(object)
