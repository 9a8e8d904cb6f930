"""The change over time: of the total, and of only the fuels that are measured alike in every year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regionco2.factors.fuels import holds_any
from regionco2.geography.history import split_years
from regionco2.geography.registry import exists_in, municipalities, positions_of
from regionco2.results.completeness import part_year_fuels, series_breaks
from regionco2.results.result import Result

# Our assumption: with more than this share of a year's sales in towns that the year beside it lacks, coverage differs.
MOST_UNMATCHED = 0.1


@dataclass(frozen=True, eq=False)
class Trend:
    """``co2_t`` is by year, of ``fuels`` only. ``left_out`` gives the reason for each other fossil fuel.

    ``since`` is the first year, or the first after the last break in the series of ``fuels``.
    """

    co2_t: pd.Series
    fuels: list[str]
    left_out: dict[str, str]
    breaks: list[int]
    since: int
    total_t: pd.Series

    @property
    def share_covered(self) -> float | None:
        """The share [0-1] of the last year's total that ``fuels`` make up."""
        return self.co2_t.iloc[-1] / self.total_t.iloc[-1] if len(self.co2_t) and self.total_t.iloc[-1] else None

    @property
    def change(self) -> float | None:
        """The relative change from ``since`` to the last year, if there is one to give."""
        co2_t = self.co2_t[self.co2_t.index >= self.since]
        return co2_t.iloc[-1] / co2_t.iloc[0] - 1 if len(co2_t) > 1 and co2_t.iloc[0] > 0 else None


def trend(result: Result) -> Trend:
    """Return the trend of scope 1 fossil CO2 over the years that have data."""
    rows = result.fossil_totals
    years, partial = sorted(set(rows["year"])), part_year_fuels(result.completeness)
    left_out = {}
    for fuel, series in rows.groupby("fuel"):
        reasons = {
            "years": series["year"].nunique() < len(years),
            "part_year": fuel in partial,
            "basis": series.groupby("year")["basis"].agg(frozenset).nunique() > 1,
            "sectors": _sectors_change(series),
        }
        reason = next((name for name, holds in reasons.items() if holds), "")
        if reason or _coverage_changes(result.completeness, fuel, years):
            left_out[fuel] = reason or "coverage"
    kept = rows[~rows["fuel"].isin(left_out)]
    fuels, breaks = sorted(set(kept["fuel"])), series_breaks(result.completeness)
    marked = sorted({year for fuel, year in breaks if fuel in set(rows["fuel"])})
    splits = split_years(result.region, years) if years and not result.settings.split_parents else []
    marked, last_break = (
        sorted({*marked, *splits}),
        max([0, *splits, *(year for fuel, year in breaks if fuel in fuels)]),
    )
    since = min((year for year in years if year >= last_break), default=max(years, default=0))
    return Trend(
        kept.groupby("year")["co2_fossil_t"].sum(),
        fuels,
        left_out,
        marked,
        int(since),
        rows.groupby("year")["co2_fossil_t"].sum(),
    )


def _sectors_change(rows: pd.DataFrame) -> bool:
    """Where the input names the sectors, one that only some years have is missing from the others."""
    if not rows["allocation"].isin(["given", "class"]).all():
        return False
    size, years = rows["co2_fossil_t"].abs(), rows["year"]
    unmatched = years.groupby(rows["sector"]).transform("nunique") < years.nunique()
    return bool(((size * unmatched).groupby(years).sum() > MOST_UNMATCHED * size.groupby(years).sum()).any())


def _coverage_changes(completeness: pd.DataFrame, fuel: str, years: list[int]) -> bool:
    """Say whether, in two years side by side, much of one's sales are in towns that the other lacks."""
    rows = completeness[holds_any(completeness["fuel"], [fuel]) & completeness["year"].isin(years)]
    rows = rows[rows["ibge_code"] > 0]
    shape = (len(years), len(municipalities()))
    cell = np.searchsorted(years, rows["year"]) * shape[1] + positions_of(rows["ibge_code"].to_numpy())
    size = np.bincount(cell, rows["quantity"], shape[0] * shape[1]).reshape(shape)
    lacking = (np.bincount(cell, minlength=size.size).reshape(shape) == 0) & [exists_in(year) for year in years]
    pairs = ((size[1:], lacking[:-1]), (size[:-1], lacking[1:]))
    return any(((sold * absent).sum(axis=1) > MOST_UNMATCHED * sold.sum(axis=1)).any() for sold, absent in pairs)
