"""The change over time, from only the fuels that are measured alike in every year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regionco2.factors.fuels import holds_any, parts_of
from regionco2.geography.registry import exists_in, municipalities, positions_of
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

    @property
    def change(self) -> float | None:
        """The relative change from ``since`` to the last year, if there is one to give."""
        co2_t = self.co2_t[self.co2_t.index >= self.since]
        return co2_t.iloc[-1] / co2_t.iloc[0] - 1 if len(co2_t) > 1 and co2_t.iloc[0] > 0 else None


def trend(result: Result) -> Trend:
    """Return the trend of scope 1 fossil CO2 over the years that have data."""
    rows = result.fossil_totals
    years, checks = sorted(set(rows["year"])), result.checks
    partial = {parts_of(fuel)[0] for fuel in checks["fuel"][checks["code"] == "part_year"]}
    left_out = {}
    for fuel, own in rows.groupby("fuel"):
        reasons = {
            "years": own["year"].nunique() < len(years),
            "part_year": fuel in partial,
            "basis": own.groupby("year")["basis"].agg(frozenset).nunique() > 1,
            "sectors": _sectors_change(own),
        }
        reason = next((name for name, holds in reasons.items() if holds), "")
        if reason or _coverage_changes(result.trace.activity, fuel, years):
            left_out[fuel] = reason or "coverage"
    kept = rows[~rows["fuel"].isin(left_out)]
    fuels, breaks = sorted(set(kept["fuel"])), checks[checks["code"] == "series_break"]
    broken = breaks["fuel"].map(lambda fuel: parts_of(fuel)[0])
    marked, last_break = breaks["year"][broken.isin(rows["fuel"])], max(breaks["year"][broken.isin(fuels)], default=0)
    since = min((year for year in years if year >= last_break), default=max(years, default=0))
    return Trend(kept.groupby("year")["co2_fossil_t"].sum(), fuels, left_out, sorted(set(marked)), int(since))


def _sectors_change(rows: pd.DataFrame) -> bool:
    """Where the input names the sectors, one that only some years have is missing from the others."""
    if not rows["allocation"].isin(["given", "class"]).all():
        return False
    size, years = rows["co2_fossil_t"].abs(), rows["year"]
    unmatched = years.groupby(rows["sector"]).transform("nunique") < years.nunique()
    return bool(((size * unmatched).groupby(years).sum() > MOST_UNMATCHED * size.groupby(years).sum()).any())


def _coverage_changes(activity: pd.DataFrame, fuel: str, years: list[int]) -> bool:
    chosen = (
        holds_any(activity["fuel"], [fuel]) & activity["year"].isin(years) & (activity["ibge_code"] > 0)
    ).to_numpy()
    shape = (len(years), len(municipalities()))
    cell = np.searchsorted(years, activity["year"].to_numpy()[chosen]) * shape[1] + positions_of(
        activity["ibge_code"].to_numpy()[chosen]
    )
    size = np.bincount(cell, np.abs(activity["quantity"].to_numpy()[chosen]), shape[0] * shape[1]).reshape(shape)
    lacking = (np.bincount(cell, minlength=size.size).reshape(shape) == 0) & np.array(
        [exists_in(year) for year in years]
    )
    pairs = ((size[1:], lacking[:-1]), (size[:-1], lacking[1:]))
    return any(((own * other).sum(axis=1) > MOST_UNMATCHED * own.sum(axis=1)).any() for own, other in pairs)
