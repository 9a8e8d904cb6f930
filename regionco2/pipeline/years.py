"""Choose the years of a run, and say which are partial or absent."""

import pandas as pd

from regionco2.errors import InputError
from regionco2.factors.fuels import ELECTRICITY
from regionco2.findings import findings_for, label
from regionco2.frames import distinct_rows, stack
from regionco2.text import year_spans

_WHOLE_YEAR = 12


def coverage(activity: list[pd.DataFrame]) -> pd.DataFrame:
    """Return each distinct ``file``, ``fuel``, ``year`` and ``months``."""
    return stack([distinct_rows(table, ["file", "fuel", "year", "months"])[0] for table in activity])


def choose_years(asked: tuple[int, ...], covered: pd.DataFrame) -> tuple[int, ...]:
    """Return the years asked for, if any has data, or else the latest complete year that the fuel files share."""
    if asked:
        if not covered["year"].isin(asked).any():
            raise InputError(
                f"No file has data for {year_spans(asked)}. The files cover {year_spans(covered['year'])}: "
                "choose among those with --year, or add a file."
            )
        return asked
    burnt = covered[covered["fuel"] != ELECTRICITY]
    covered = burnt if len(burnt) else covered
    complete = covered[covered["months"] == _WHOLE_YEAR]
    if complete.empty:
        raise InputError(f"The files cover only part of {year_spans(covered['year'])}. Ask for it with --year.")
    # Files of one fuel may follow one another in time, and then share no year.
    for unit in ("file", "fuel"):
        shared = set.intersection(*(set(years) for _, years in complete.groupby(unit, observed=True)["year"]))
        if shared:
            return (int(max(shared)),)
    return (int(complete["year"].max()),)


def part_years(sales: pd.DataFrame) -> pd.DataFrame:
    """Return a warning for each source, fuel and year that has fewer than twelve months."""
    parts, _ = distinct_rows(sales[sales["months"] < _WHOLE_YEAR], ["source", "fuel", "year", "months"])
    message = label(parts["source"]) + " has only " + label(parts["months"]) + " month(s) of " + label(parts["fuel"])
    return findings_for(parts, "warning", "part_year", message + " in " + label(parts["year"]) + ".")
