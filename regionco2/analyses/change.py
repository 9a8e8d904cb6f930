"""Why fossil CO2 changed between two years: an additive log-mean Divisia (LMDI) decomposition.

CO2 = people × (energy / people) × (fossil energy / energy) × (CO2 / fossil energy), over the fuel burnt in scope 1.
Each factor's effect is the logarithmic mean of the two totals times the logarithm of its own ratio.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from regionco2.frames import total
from regionco2.geography.registry import NO_MUNICIPALITY
from regionco2.regional.row import in_total, is_modelled
from regionco2.results.completeness import part_year_fuels
from regionco2.results.result import Result

EFFECTS = ["population", "energy_per_head", "biofuel_share", "fossil_mix"]


def years_with_fossil(result: Result) -> list[int]:
    co2_t = result.fossil_totals.groupby("year")["co2_fossil_t"].sum()
    return co2_t.index[co2_t > 0].tolist()


def change(result: Result, last: int | None = None) -> dict[str, Any] | None:
    """Return ``change`` as the summary holds it, from the first year to the last, or to ``last``.

    Without the people of two different years, ``population_years`` is None, and energy per head holds their effect.
    """
    years = [year for year in years_with_fossil(result) if last is None or year <= last]
    if len(years) < 2 or last not in (None, years[-1]):
        return None
    ends, burnt = [years[0], years[-1]], result.totals[in_total(result.totals)]
    sums = burnt.assign(fossil_tj=burnt["energy_tj"] * ~burnt["biogenic"]).groupby("year")
    co2_t, energy_tj, fossil_tj = sums[["co2_fossil_t", "energy_tj", "fossil_tj"]].sum().loc[ends].to_numpy().T
    people = np.array([total(result.population(year)) or np.nan for year in ends])
    counted = [vector.year if (vector := result.weights.people(year)) else 0 for year in ends]
    is_known = all(counted) and counted[0] != counted[1] and not np.isnan(people).any()
    people = people if is_known else np.ones(2)
    factors = np.array([people, energy_tj / people, fossil_tj / energy_tj, co2_t / fossil_tj])
    if (factors <= 0).any():
        return None
    growth = np.log(co2_t[1] / co2_t[0])
    mean_t = co2_t[0] * (np.expm1(growth) / growth if growth else 1.0)
    return {
        "from": ends[0],
        "to": ends[1],
        "co2_fossil_t": float(co2_t[1] - co2_t[0]),
        "effects": dict(zip(EFFECTS, (mean_t * np.log(factors[:, 1] / factors[:, 0])).tolist(), strict=True)),
        "population_years": counted if is_known else None,
    }


@dataclass(frozen=True, eq=False)
class Movers:
    """``by`` has a table of the two years' CO2 [t] and its ``change`` for each breakdown, the largest moves first.

    The others are parts of the change [t], which can overlap: in figures that are downscaled or estimated in either
    year; and, by fuel, in fuels that one year lacks or has only some months of.
    """

    by: dict[str, pd.DataFrame]
    modelled_t: float
    one_year_t: dict[str, float]
    part_year_t: dict[str, float]


def movers(result: Result, first: int, last: int) -> Movers:
    rows = result.emissions[result.emissions["year"].isin([first, last])]
    rows = rows[result.in_fossil_total(rows)]
    rows = rows.assign(ibge_code=rows["ibge_code"].fillna(NO_MUNICIPALITY).astype(int), modelled=is_modelled(rows))

    def two_years(table: pd.DataFrame, key: str) -> pd.DataFrame:
        sums = (
            table.groupby([key, "year"], observed=True)["co2_fossil_t"].sum().unstack().reindex(columns=[first, last])
        )
        sums["change"] = sums[last].fillna(0) - sums[first].fillna(0)
        return sums.iloc[np.argsort(-sums["change"].abs().to_numpy(), kind="stable")]

    totals = result.fossil_totals[result.fossil_totals["year"].isin([first, last])]
    by = {
        "shown_group": two_years(totals, "shown_group"),
        "fuel": two_years(totals, "fuel"),
        "ibge_code": two_years(rows[rows["ibge_code"] > 0], "ibge_code"),
        "site": two_years(rows[rows["site"] != ""], "site"),
    }
    rests_on_model = rows.groupby(["ibge_code", "uf", "site", "fuel"], observed=True)["modelled"].transform("any")
    signed_t = rows["co2_fossil_t"] * np.where(rows["year"] == last, 1, -1)
    partial = {fuel for year in (first, last) for fuel in part_year_fuels(result.completeness_in(year))}
    of_fuel = by["fuel"]["change"]
    return Movers(
        by,
        float(signed_t[rests_on_model].sum()),
        of_fuel[by["fuel"].isna().any(axis=1)].to_dict(),
        of_fuel[of_fuel.index.isin(partial)].to_dict(),
    )
