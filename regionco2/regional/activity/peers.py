"""What other places sold, kept so that a region can be set against them later."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography.region import Region
from regionco2.geography.registry import exists_in, municipalities, positions_of, states
from regionco2.inputs.weights import Vector, Weights
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.regional.activity.excerpts import lists_its_state

PEER_COLUMNS = ["year", "level", "code", "fuel", "quantity", "population", "gdp", "towns"]
# The classes of size that towns are compared within start at so many people.
SIZE_LIMITS = np.array([0, 5_000, 10_000, 20_000, 50_000, 100_000, 500_000])


def size_class(people: np.ndarray) -> np.ndarray:
    return np.searchsorted(SIZE_LIMITS, people, "right") - 1


def by_state(activity: pd.DataFrame) -> pd.DataFrame:
    """Return ``quantity`` as sold [the fuel's unit], and whether it ``is_whole`` a year's, by year, fuel and state.

    A state's own total is taken, or else the sum of a publisher's whole list. A user's table may hold only some towns.
    """
    is_total = (activity["level"] == "state").to_numpy()
    cells, position = distinct_rows(activity, ["year", "fuel", "uf"])
    published = lists_its_state(activity)
    quantity, is_short = activity["quantity"].to_numpy(), activity["months"].to_numpy() < WHOLE_YEAR
    totals, rows, short_totals, short_rows = (
        np.bincount(position, values * chosen, len(cells))
        for values in (quantity, is_short)
        for chosen in (is_total, published)
    )
    cells = cells.astype({"fuel": object, "uf": object}).assign(
        quantity=np.where(totals != 0, totals, rows),
        is_whole=np.where(totals != 0, short_totals, short_rows) == 0,
        in_towns=(rows != 0) & (short_rows == 0),
    )
    return cells[(cells["uf"] != "") & (cells["quantity"] != 0)]


def state_sales(sold: pd.DataFrame, region: Region) -> pd.DataFrame:
    """Sum ``by_state`` by ``year`` and ``fuel``, where each of the region's states has it."""
    known = sold[sold["uf"].isin(region.states)]
    sums = known.groupby(["year", "fuel"], as_index=False).agg(quantity=("quantity", "sum"), states=("uf", "size"))
    return sums[sums.pop("states") == len(region.states)].reset_index(drop=True)


def peer_sales(activity: pd.DataFrame, sold: pd.DataFrame, region: Region, weights: Weights) -> pd.DataFrame:
    """Return ``PEER_COLUMNS``, of whole years only. The ``level`` says what the ``code`` is.

    The levels are the region's "state"s, the "nation", each "size" class and, for one town, its state's "town"s.
    """
    towns, sold, tables = municipalities(), sold[sold["is_whole"]], [pd.DataFrame(columns=PEER_COLUMNS)]
    series, of_series = distinct_rows(sold, ["year", "fuel"])
    if series.empty:
        return tables[0]
    # Each array has a row for each year and fuel, and a column for each town or state.
    state = towns.index.to_numpy() // 100_000
    in_states, has_towns = np.zeros((2, len(series), state.max() + 1))
    cell = of_series, states()["state_code"][sold["uf"]].to_numpy(dtype=int)
    in_states[cell], has_towns[cell] = sold["quantity"], sold["in_towns"]
    in_towns, has_towns = _published(activity, series), has_towns[:, state] > 0
    years, of_year = np.unique(series["year"], return_inverse=True)
    people = np.array([_of_towns(weights.people(year), year) for year in years.tolist()])[of_year]
    gdp = np.array([_of_towns(weights.vector("gdp", year), year) for year in years.tolist()])[of_year]
    is_near, in_state = towns["uf"].isin(region.states).to_numpy(), in_states[:, state]
    # A state's total is shared evenly among its towns, only to be summed again.
    of_states = in_state / np.bincount(state)[state]
    levels = {
        "state": (state, is_near & (in_state != 0), of_states),
        "nation": (0, (in_state != 0).all(axis=1, keepdims=True), of_states),
        "size": (size_class(people), (people > 0) & has_towns.all(axis=1, keepdims=True), in_towns),
        "town": (towns.index.to_numpy(), is_near & has_towns & (len(region.shares) == 1), in_towns),
    }
    for level, (code, chosen, quantity) in levels.items():
        at = np.nonzero(np.broadcast_to(chosen, people.shape))
        cells, group = distinct_rows(
            pd.DataFrame({"series": at[0], "code": np.broadcast_to(code, people.shape)[at]}), ["series", "code"]
        )
        sums = (np.bincount(group, values[at], len(cells)) for values in (quantity, people, gdp, people > 0))
        columns = dict(zip(PEER_COLUMNS[4:], sums, strict=True))
        tables.append(series.take(cells["series"]).assign(level=level, code=cells["code"].to_numpy(), **columns))
    return pd.concat(tables[1:], ignore_index=True)[PEER_COLUMNS].astype({"year": int, "towns": int, "level": object})


def _published(activity: pd.DataFrame, series: pd.DataFrame) -> np.ndarray:
    """Return a publisher's sales for each of ``series`` and each town."""
    pairs, position = distinct_rows(activity, ["year", "fuel"])
    of_row = pd.MultiIndex.from_frame(series).get_indexer(pd.MultiIndex.from_frame(pairs.astype({"fuel": object})))[
        position
    ]
    town, count = positions_of(activity["ibge_code"]), len(municipalities())
    counts = (activity["publisher"] != "").to_numpy() & (town >= 0) & (of_row >= 0)
    sums = np.bincount((of_row * count + town)[counts], activity["quantity"].to_numpy()[counts], len(series) * count)
    return sums.reshape(len(series), count)


def _of_towns(vector: Vector | None, year: int) -> np.ndarray:
    return np.where(exists_in(year), vector.values if vector else np.nan, 0.0)
