"""The working row that the steps hand on: one quantity of one fuel, in one place and year.

``data/row_columns.csv`` declares each column: the step that adds it, its type, the value that it starts with, and
whether the trace keeps it. A place may have any number of rows. ``data/bases.csv`` and ``data/reportings.csv`` say
what each ``basis`` and ``reporting`` means to those who read a result.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.frames import constant, lookup
from regionco2.geography.registry import describe_all

# ``quantity`` is the product of these.
MULTIPLIERS = [
    "given_quantity",
    "unit_factor",
    "remainder_share",
    "spread_share",
    "portion",
    "category_share",
    "region_share",
]


@cache
def row_columns() -> pd.DataFrame:
    return read_bundled("regionco2.regional", "row_columns.csv").set_index("column")


@cache
def bases() -> pd.DataFrame:
    """Return, by ``basis``, whether it is ``modelled``, and which measured ``error`` its interval takes."""
    return read_bundled("regionco2.regional", "bases.csv", {"modelled": "bool"}).set_index("basis")


@cache
def reportings() -> pd.DataFrame:
    """Return, by ``reporting``, whether it is ``in_total`` and ``in_gpc``."""
    flags = {"in_total": "bool", "in_gpc": "bool"}
    return read_bundled("regionco2.regional", "reportings.csv", flags).set_index("reporting")


def traced_columns() -> list[str]:
    return row_columns().index[row_columns()["traced"] == 1].tolist()


def started(rows: pd.DataFrame, step: str) -> pd.DataFrame:
    """Add the columns that a step brings, each with its starting value."""
    return completed(rows, row_columns().index[row_columns()["step"] == step])


def completed(rows: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """Give the rows those of ``columns`` that they lack, each with its starting value."""
    return rows.assign(**{name: _start(name, len(rows)) for name in columns if name not in rows})


def is_modelled(rows: pd.DataFrame) -> pd.Series:
    """Mark the rows whose quantity no file gives for their place."""
    return rows["basis"].isin(bases().index[bases()["modelled"]])


def status_of(has: Mapping[str, Any]) -> np.ndarray:
    """Name the weakest basis of figures, as "partly ..." if they have another too. ``has`` marks them by basis."""
    weakest = np.select([np.asarray(has[basis]) for basis in bases().index[::-1]], list(bases().index[::-1]), "")
    return np.where(np.sum(list(has.values()), axis=0) > 1, np.char.add("partly ", weakest), weakest)  # not shown


def in_total(rows: pd.DataFrame) -> pd.Series:
    """Mark the rows of a result that make up its total."""
    return rows["reporting"].isin(reportings().index[reportings()["in_total"]])


def place_names(rows: pd.DataFrame, whole_region: str) -> np.ndarray:
    """Return, for messages, each row's municipality, or else its state, or else ``whole_region``."""
    areas = lookup(rows["uf"], lambda uf: uf or whole_region, object)
    return np.where(rows["ibge_code"] > 0, describe_all(rows["ibge_code"]).to_numpy(dtype=object), areas)


def _start(column: str, length: int) -> Any:
    dtype, start = row_columns().loc[column, ["dtype", "start"]]
    return constant(start, length) if dtype == "text" else np.full(length, float(start or 0), dtype=dtype)
