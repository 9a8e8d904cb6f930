"""Choose the years of a run."""

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY
from regionco2.frames import distinct_rows, row_key, stack
from regionco2.geography.registry import municipalities, states
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.months import count_months, union_of_months
from regionco2.text import year_spans

WHOLE_YEAR = 12
# A file with under this share of the places of the largest has no say in the default year.
_SMALL_TABLE = 0.02


def coverage(activity: list[pd.DataFrame]) -> pd.DataFrame:
    """Return each distinct ``file``, ``fuel`` and ``year``, with its ``months`` in all files and its ``towns``."""
    covered = stack([_covered(table) for table in activity])
    months = count_months(union_of_months(covered["month_bits"].to_numpy(), row_key(covered, ["fuel", "year"])))
    return covered.assign(months=months)


def _covered(rows: pd.DataFrame) -> pd.DataFrame:
    covered, position = distinct_rows(rows, ["file", "fuel", "year"])
    bits = np.where(rows["month_bits"] == 0, (1 << rows["months"].to_numpy(dtype=np.int16)) - 1, rows["month_bits"])
    union = np.zeros(len(covered), dtype=np.int16)
    np.bitwise_or.at(union, position, bits.astype(np.int16))
    # A state's total stands for its towns.
    towns = np.where(rows["level"] == "state", len(municipalities()) / len(states()), 1)
    return covered.assign(month_bits=union, towns=np.bincount(position, towns, len(covered)))


def choose_years(asked: tuple[int, ...], covered: pd.DataFrame) -> tuple[int, ...]:
    """Return the years asked for, if any has data, or else the latest complete year that the fuel files share."""
    if asked:
        if not covered["year"].isin(asked).any():
            message = Message(
                "No file has data for {asked}. The files cover {covered}: "
                "choose among those with --year, or add a file."
            )
            raise InputError(message.format(asked=year_spans(asked), covered=year_spans(covered["year"])))
        return asked
    burnt = covered[covered["fuel"] != ELECTRICITY]
    covered = burnt if len(burnt) else covered
    towns = covered.groupby("file")["towns"].transform("max")
    covered = covered[towns >= _SMALL_TABLE * towns.max()]
    complete = covered[covered["months"] == WHOLE_YEAR]
    if complete.empty:
        message = Message("The files cover only part of {years}. Ask for it with --year.")
        raise InputError(message.format(years=year_spans(covered["year"])))
    # Files of one fuel may follow one another in time, and then share no year.
    for column in ("file", "fuel"):
        shared = set.intersection(*(set(years) for _, years in complete.groupby(column, observed=True)["year"]))
        if shared:
            return (int(max(shared)),)
    return (int(complete["year"].max()),)


def with_neighbours(years: tuple[int, ...]) -> set[int]:
    """Return the years and those beside them, which the audits compare them with."""
    return {year + step for year in years for step in (-1, 0, 1)}


def of_years(rows: pd.DataFrame, years: tuple[int, ...]) -> pd.DataFrame:
    asked = rows["year"].isin(years)
    return rows if asked.all() else rows[asked]
