"""Choose the years of a run."""

import pandas as pd

from regionco2.factors.fuels import ELECTRICITY
from regionco2.frames import distinct_rows, stack
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.text import year_spans

WHOLE_YEAR = 12


def coverage(activity: list[pd.DataFrame]) -> pd.DataFrame:
    """Return each distinct ``file``, ``fuel``, ``year`` and ``months``."""
    return stack([distinct_rows(table, ["file", "fuel", "year", "months"])[0] for table in activity])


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
