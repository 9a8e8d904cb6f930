"""How far a downscaled figure can be from the real one, by fuel, weight and the number of people that it is for.

Each relative half-width is ``width × (people / 100,000) ** -exponent``. ``data/spread_errors.csv`` holds both numbers
for each side, fitted to real municipal figures as docs/evidence.md describes.
"""

from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import parts_of
from regionco2.frames import recode
from regionco2.geography.region import Region
from regionco2.geography.registry import census_people
from regionco2.inputs.weights import PAST_SALES
from regionco2.regional.row import bases

REFERENCE_PEOPLE = 100_000
# A fuel that was not measured is taken to be as hard to place as piped gas, and a town's past to hold as for diesel.
_WIDEST_FUEL, _FUEL_WITH_PAST = "natural_gas", "diesel_oil"
_FEWEST_PEOPLE = 1000


@cache
def measured() -> pd.DataFrame:
    return read_bundled("regionco2.analyses", "spread_errors.csv")


def half_widths(fit: pd.DataFrame, people: "float | np.ndarray") -> np.ndarray:
    """Return the relative (low, high) half-widths for so many people: the widest, if ``fit`` has several rows."""
    size = np.maximum(np.atleast_1d(people), _FEWEST_PEOPLE)[:, None] / REFERENCE_PEOPLE
    low, high = (
        (fit[f"{side}_width"].to_numpy() * size ** -fit[f"{side}_exponent"].to_numpy()).max(axis=1)
        for side in ("low", "high")
    )
    return np.array([low, high])


def fit_for(fuel: str, weight: str, age_years: int) -> pd.DataFrame:
    """Return the rows of ``measured`` that apply. A weight that was not measured takes all of its fuel's."""
    table = measured()
    past = table[(table["fuel"] == _FUEL_WITH_PAST) & (table["age_years"] == age_years)]
    if weight == PAST_SALES and len(past[past["weight"] == PAST_SALES]):
        return past[past["weight"] == PAST_SALES]
    proxies = table[table["weight"] != PAST_SALES]
    of_fuel = proxies[proxies["fuel"] == (fuel if fuel in set(table["fuel"]) else _WIDEST_FUEL)]
    if weight == PAST_SALES:
        return of_fuel.head(1)
    return of_fuel[of_fuel["weight"] == weight] if weight in set(of_fuel["weight"]) else of_fuel


def downscaling_widths(completeness: pd.DataFrame, region: Region) -> dict[str, np.ndarray]:
    """Return the relative (low, high) half-widths of each fossil fuel's downscaled part, in one year's table."""
    rows = completeness[completeness["basis"].isin(bases().index[bases()["error"] == "weight"])]
    rows = rows.assign(fuel=recode(rows["fuel"], lambda fuel: parts_of(fuel)[0]))
    widths = {}
    for fuel, of_fuel in rows.groupby("fuel", observed=True):
        towns = of_fuel["ibge_code"].unique()
        people = (census_people()[towns] * region.members["share"][towns]).sum()
        doubtful = of_fuel.groupby(["weight_name", "weight_age"], observed=True)["uncertain_quantity"].sum()
        parts = [half_widths(fit_for(fuel, *key), people)[:, 0] * quantity for key, quantity in doubtful.items()]
        widths[fuel] = np.minimum(np.sum(parts, axis=0) / max(of_fuel["quantity"].sum(), 1e-300), [1, np.inf])
    return widths


def estimate_widths(completeness: pd.DataFrame) -> dict[str, np.ndarray]:
    """Return the same of each fuel's estimated part, from the range that we assume for each grade of key."""
    rows = completeness[completeness["basis"].isin(bases().index[bases()["error"] == "key"])]
    if rows.empty:
        return {}
    ratios = read_bundled("regionco2.analyses", "key_grades.csv").set_index("grade")[["ratio_low", "ratio_high"]]
    doubt = (
        (ratios - 1)
        .abs()
        .reindex(rows["grade"].astype(object))
        .fillna(0)
        .mul(rows["uncertain_quantity"].to_numpy(), axis=0)
    )
    fuel = rows["fuel"].to_numpy(dtype=object)
    widths = doubt.groupby(fuel).sum().div(rows["quantity"].groupby(fuel).sum(), axis=0)
    return dict(zip(widths.index, widths.to_numpy(), strict=True))
