"""Indicators of an inventory, and the emissions that its biofuels avoid."""

import numpy as np
import pandas as pd

from regionco2.analyses.comparisons import ratios
from regionco2.bundled import read_bundled
from regionco2.factors.conversion import carbon_tc_per_tj, oxidised_fraction
from regionco2.factors.sets import FactorSet
from regionco2.frames import total
from regionco2.regional.emissions.rates import co2_t
from regionco2.results.result import Result

_VALUE_ADDED = [f"value_added_{sector}" for sector in ("agriculture", "industry", "services", "government")]


def indicators(result: Result) -> pd.DataFrame:
    """Return, by year, scope 1 fossil CO2 [t] per head, km2, unit of value added and GDP, and TJ of all fuel burnt.

    People are those of the nearest year given. Money is only ever that year's, in its file's unit (IBGE's: thousand
    current reais); a file that states no year serves a run of one.
    """
    rows = {}
    for year in result.years:
        burnt = result.totals[(result.totals["year"] == year) & (result.totals["reporting"] == "scope1")]
        sectors = total(pd.concat([_money(result, name, year) for name in _VALUE_ADDED]))
        rows[year] = {
            "co2_t": total(burnt["co2_fossil_t"]),
            "head": result.people_with_data(year),
            "km2": result.region.area_km2.sum(),
            "value_added": total(_money(result, "value_added", year)) or sectors,
            "gdp": total(_money(result, "gdp", year)),
            "tj": total(burnt["energy_tj"]),
        }
    table = pd.DataFrame.from_dict(rows, orient="index").astype(float).rename_axis("year")
    return ratios(table, ["co2_t"], list(table.columns))


def _money(result: Result, name: str, year: int) -> pd.Series:
    vector = result.weights.vector(name, year)
    is_of_year = vector is not None and (vector.year == year or (not vector.year and len(result.years) == 1))
    return result.weight_inside(name, year) * (1 if is_of_year else np.nan)


def burning_co2_t(factor_set: FactorSet, fuel: str, year: int, energy_tj: float, oxidise: bool = True) -> float:
    """Return the CO2 [t] of burning ``energy_tj`` [TJ] of a fuel; without ``oxidise``, of all its carbon."""
    oxidised = oxidised_fraction(factor_set, fuel, year).number if oxidise else 1.0
    return float(co2_t(energy_tj, carbon_tc_per_tj(factor_set, fuel, year).number, 0.0, oxidised))


def avoided_by_biofuels(result: Result) -> pd.DataFrame:
    """Return the CO2 [t] of the fossil fuel that each biofuel displaces, joule for joule. Pinto (1999), chapter 7."""
    burnt = (
        result.totals[result.totals["reporting"] == "scope1"]
        .groupby(["year", "fuel"], as_index=False)["energy_tj"]
        .sum()
    )
    rows = burnt.merge(read_bundled("regionco2.analyses", "substitutes.csv").astype(object), on="fuel", validate="m:1")
    avoided = [burning_co2_t(result.factor_set, row.displaces, row.year, row.energy_tj) for row in rows.itertuples()]
    return rows.assign(avoided_co2_t=avoided)
