"""Sum monthly figures to years, keeping count of the months."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from regionco2.factors.fuels import find_fuel
from regionco2.frames import distinct_rows, lookup, recode, row_key
from regionco2.geography.matching import match_place
from regionco2.geography.registry import describe_all
from regionco2.messages.findings import findings_for
from regionco2.messages.message import Message
from regionco2.sources.periods import periods_in
from regionco2.sources.places import PLACE_COLUMNS
from regionco2.tables import Table


def sum_months(rows: pd.DataFrame, absent_is_zero: bool = False) -> pd.DataFrame:
    """Sum activity rows that differ only in ``month`` and ``row``.

    ``months`` counts the months that the table has for the year and fuel, in any place. ``months_lacking`` counts
    those of them that a place's category or sector has no row for, and ``month_bits`` holds the rest. With
    ``absent_is_zero``, a place with no row in a month had no use then.
    """
    columns = [name for name in rows if name not in ("month", "row", "quantity")]
    yearly, position = distinct_rows(rows, columns)
    named, bit = _with_fuel_ids(rows), 1 << (rows["month"].to_numpy(dtype=np.int16) - 1)

    def months_of(*key: str) -> np.ndarray:
        bits = union_of_months(bit, row_key(named, [name for name in key if name in rows]))
        return pd.Series(bits).groupby(position).max().to_numpy()

    month_bits = months_of("year", "fuel")
    series_bits = (
        month_bits if absent_is_zero else months_of("year", "fuel", "category", "sector", "site", *PLACE_COLUMNS)
    )
    grouped = rows["row"].groupby(position)
    return yearly.assign(
        quantity=np.bincount(position, rows["quantity"].to_numpy(), len(yearly)),
        row=grouped.min().to_numpy(),
        last_row=grouped.max().to_numpy(),
        months=count_months(month_bits),
        month_bits=series_bits,
        months_lacking=count_months(month_bits & ~series_bits),
    )


def _with_fuel_ids(rows: pd.DataFrame) -> pd.DataFrame:
    """Half a year of Diesel S500 and half of S10 are a whole year of one fuel."""
    return rows.assign(fuel=recode(rows["fuel"], lambda text: find_fuel(text) or text)) if "fuel" in rows else rows


def short_series(rows: pd.DataFrame, series: Sequence[str] = ()) -> pd.DataFrame:
    """Warn of each place, or ``series`` in it, that has fewer months than others of its year and fuel."""
    key = [*(name for name in (*PLACE_COLUMNS, *series) if name in rows), "year", "fuel"]
    grouped = _with_fuel_ids(rows).groupby(key, observed=True)
    counts = grouped.agg(source=("source", "first"), row=("row", "min"), months=("month", "nunique")).reset_index()
    short = counts[counts["months"] < counts.groupby(["year", "fuel"], observed=True)["months"].transform("max")]
    if short.empty:
        return pd.DataFrame()
    places = (short[name].tolist() if name in short else [""] * len(short) for name in PLACE_COLUMNS)
    codes = pd.Series([match.code for match in map(match_place, *places)], short.index)
    fuel = Message("{fuel:fuel}").each(short)
    in_town = Message("{fuel:fuel} in {town}").each(short, town=describe_all(codes))
    message = Message(
        "{source}, row {row}: this series of {series} has only {months} month(s) of {year}, fewer than the others. "
        "Give 0 for a month with no use."
    ).each(short, series=in_town.where(codes > 0, fuel))
    details = short[["source", "row", "year", "fuel"]].assign(ibge_code=codes)
    return findings_for(details, "warning", "part_year", message)


def dated_months(table: Table, years: np.ndarray) -> np.ndarray:
    """Return each row's month from a column of dates that lie in the rows' ``years`` and vary within one; else 0."""
    columns: list[str | int] = [*["year"] * ("year" in table), *table.other_columns]
    for column in columns:
        dates = table.peek(column)
        # Only a column that starts with a date is worth a look at every cell.
        if not len(dates) or not all(periods_in([dates.iloc[0]], table.source)[dates.iloc[0]]):
            continue
        periods = periods_in(dates.cat.categories, table.source)
        of_years, months = lookup(dates, periods.__getitem__, np.int16).T
        if months.all() and (of_years == years).all() and pd.Series(months).groupby(years).nunique().max() > 1:
            table.ignore(column, "it gives the months")
            return months.astype(np.int8)
    return np.zeros(len(table), dtype=np.int8)


def union_of_months(month_bits: np.ndarray, group: np.ndarray) -> np.ndarray:
    """Return, for each row, the months that any row of its group has."""
    codes, distinct = pd.factorize(group)
    union = np.zeros(len(distinct), dtype=np.int16)
    np.bitwise_or.at(union, codes, month_bits.astype(np.int16))
    return union[codes]


def count_months(month_bits: np.ndarray) -> np.ndarray:
    """Return how many months each set of bits holds."""
    return ((month_bits[:, None] >> np.arange(12, dtype=np.int16)) & 1).sum(axis=1, dtype=np.int8)
