"""Sum monthly figures to years, keeping count of the months."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from regionco2.findings import findings_for, label
from regionco2.frames import distinct_rows, row_key
from regionco2.text import fold

_PORTUGUESE = ["jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez"]
_ENGLISH = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_BY_NAME = {name: number for names in (_PORTUGUESE, _ENGLISH) for number, name in enumerate(names, start=1)}
_IN_NUMBER = re.compile(r"\d{4}[-/](\d\d?)(?:[-/ T].*)?|(?:\d\d?[-/.])?(\d\d?)[-/.]\d{4}(?: .*)?|(\d\d?)(?:\.0)?")


def month_in(text: str) -> int:
    """Return the month in ``FEV``, ``February``, ``2``, ``2023-02-01`` or ``01/02/2023`` (day first), or 0."""
    if match := _IN_NUMBER.fullmatch(text):
        number = int(match[1] or match[2] or match[3])
        return number if number <= 12 else 0
    return _BY_NAME.get(fold(text)[:3], 0)


def sum_months(rows: pd.DataFrame) -> pd.DataFrame:
    """Sum activity rows that differ only in ``month`` and ``row``.

    ``months`` counts the months that the table has for the year and fuel, in any place: a town with no row in a
    month had no use then, while a month absent everywhere has not been published.
    """
    columns = [name for name in rows if name not in ("month", "row", "quantity")]
    yearly, position = distinct_rows(rows, columns)
    period = row_key(rows, [name for name in ("year", "fuel") if name in rows])
    bits = union_of_months(1 << (rows["month"].to_numpy(dtype=np.int16) - 1), period)
    grouped = pd.DataFrame({"row": rows["row"].to_numpy(), "bits": bits}).groupby(position)
    month_bits = grouped["bits"].max().to_numpy()
    return yearly.assign(
        quantity=np.bincount(position, rows["quantity"].to_numpy(), len(yearly)),
        row=grouped["row"].min().to_numpy(),
        last_row=grouped["row"].max().to_numpy(),
        months=count_months(month_bits),
        month_bits=month_bits,
    )


def short_series(rows: pd.DataFrame, series: Sequence[str]) -> pd.DataFrame:
    """Warn of each series of monthly rows, such as a town's, that has fewer months than others of its year and fuel."""
    period = [name for name in ("year", "fuel") if name in rows]
    grouped = rows.groupby([*period, *(name for name in series if name in rows)], observed=True)
    own = grouped.agg(source=("source", "first"), row=("row", "min"), months=("month", "nunique")).reset_index()
    short = own[own["months"] < own.groupby(period, observed=True)["months"].transform("max")]
    message = label(short["source"]) + ", row " + label(short["row"]) + ": this series has only "
    message += label(short["months"]) + " month(s) of " + label(short["year"]) + ", fewer than the others."
    return findings_for(short[["source", "row", "year"]], "warning", "part_year", message)


def union_of_months(month_bits: np.ndarray, group: np.ndarray) -> np.ndarray:
    """Return, for each row, the months that any row of its group has."""
    codes, distinct = pd.factorize(group)
    union = np.zeros(len(distinct), dtype=np.int16)
    np.bitwise_or.at(union, codes, month_bits.astype(np.int16))
    return union[codes]


def count_months(month_bits: np.ndarray) -> np.ndarray:
    """Return how many months each set of bits holds."""
    return ((month_bits[:, None] >> np.arange(12, dtype=np.int16)) & 1).sum(axis=1, dtype=np.int8)
