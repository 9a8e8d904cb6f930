"""What other places sold, kept so that a region can be set against them later."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography.region import Region
from regionco2.geography.registry import exists_in, municipalities, positions_of, states
from regionco2.inputs.weights import Vector, Weights
from regionco2.inputs.years import WHOLE_YEAR

PEER_COLUMNS = ["year", "level", "code", "fuel", "quantity", "population", "gdp", "towns"]
# The classes of size that towns are compared within start at so many people.
SIZE_LIMITS = np.array([0, 5_000, 10_000, 20_000, 50_000, 100_000, 500_000])


def size_class(people: np.ndarray) -> np.ndarray:
    return np.searchsorted(SIZE_LIMITS, people, "right") - 1


def by_state(activity: pd.DataFrame) -> pd.DataFrame:
    """Return ``quantity`` as sold [the fuel's unit], and whether it ``is_whole`` a year's, by year, fuel and state.

    A state's own total is taken, or else the sum of a publisher's rows. A user's table may hold only some towns.
    """
    is_total = (activity["level"] == "state").to_numpy()
    cells, position = distinct_rows(activity, ["year", "fuel", "uf"])
    published = ~is_total & (activity["publisher"] != "").to_numpy()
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
    towns, tables = municipalities(), []
    state, state_codes = (
        towns.index.to_numpy() // 100_000,
        towns.index.to_series().groupby(towns["uf"]).min() // 100_000,
    )
    published = ((activity["publisher"] != "") & (activity["ibge_code"] > 0)).to_numpy()
    rows_of = activity[["year", "fuel"]][published].groupby(["year", "fuel"], observed=True).indices
    positions, quantity = positions_of(activity["ibge_code"])[published], activity["quantity"].to_numpy()[published]
    for (year, fuel), cells in sold[sold["is_whole"]].groupby(["year", "fuel"]):
        people, gdp = (_of_towns(vector, year) for vector in (weights.people(year), weights.vector("gdp", year)))
        at = rows_of.get((year, fuel), np.array([], dtype=int))
        in_towns = np.bincount(positions[at], quantity[at], len(towns))
        in_states = np.bincount(state_codes[cells["uf"]], cells["quantity"], state.max() + 1)
        has_towns = np.isin(state, state_codes[cells["uf"][cells["in_towns"]]])
        is_near = np.isin(state, state_codes[region.states])
        groups = {
            "state": (state, is_near & (in_states[state] != 0)),
            "nation": (state * 0, np.full(len(towns), len(cells) == len(states()))),
            "size": (size_class(people), (people > 0) & has_towns.all()),
            "town": (towns.index.to_numpy(), is_near & has_towns & (len(region.shares) == 1)),
        }
        for level, (code, chosen) in groups.items():
            codes, group = np.unique(code[chosen], return_inverse=True)
            sums = [np.bincount(group, values[chosen], len(codes)) for values in (in_towns, people, gdp, people > 0)]
            if level in ("state", "nation"):
                sums[0] = in_states[codes] if level == "state" else np.full(len(codes), in_states.sum())
            labels = [np.full(len(codes), label, dtype=object) for label in (year, level, fuel)]
            tables.append([*labels[:2], codes, labels[2], *sums])
    columns = {name: np.concatenate([[], *(table[at] for table in tables)]) for at, name in enumerate(PEER_COLUMNS)}
    return pd.DataFrame(columns).astype({"year": int, "code": int, "towns": int, "level": object, "fuel": object})


def _of_towns(vector: Vector | None, year: int) -> np.ndarray:
    return np.where(exists_in(year), vector.values if vector else np.nan, 0.0)
