"""One fuel's figures as a dense array of years by places, for comparing neighbours cheaply."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from regionco2.frames import lookup
from regionco2.geography.registry import municipalities, positions_of, states
from regionco2.messages.message import Message
from regionco2.regional.row import place_names


@dataclass(frozen=True, eq=False)
class Cube:
    """``quantity`` is NaN where there is no figure for a whole year.

    Places are the municipalities, then the states' totals, then the region's. ``row_at`` points into ``activity``.
    Only the ``watched`` places are worth a finding; the others are there to compare them with.
    """

    fuel: str
    first_year: int
    quantity: np.ndarray
    row_at: np.ndarray
    activity: pd.DataFrame
    watched: np.ndarray

    @classmethod
    def for_each_fuel(cls, activity: pd.DataFrame, members: pd.Index | None = None) -> Iterator["Cube"]:
        towns, ufs = len(municipalities()), [*states().index, ""]
        place = positions_of(activity["ibge_code"]).astype(np.int64)
        watched = np.ones(towns + len(ufs), dtype=bool)
        watched[:towns] = True if members is None else municipalities().index.isin(members)
        totals = np.flatnonzero(place < 0)
        place[totals] = towns + lookup(activity["uf"], ufs.index, np.int64)[totals]
        usable = (~activity["level"].isin(["unplaced", "nation"]) & (activity["months"] == 12)).to_numpy()
        fuels = activity["fuel"].array
        for code, fuel in enumerate(fuels.categories):
            if len(rows := np.flatnonzero(usable & (fuels.codes == code))):
                year = activity["year"].to_numpy()[rows].astype(np.int64)
                shape = (year.max() - year.min() + 1, towns + len(ufs))
                cell = (year - year.min()) * shape[1] + place[rows]
                row_at = np.full(shape[0] * shape[1], -1)
                row_at[cell] = rows
                quantity = np.where(
                    row_at < 0, np.nan, np.bincount(cell, activity["quantity"].to_numpy()[rows], len(row_at))
                )
                yield cls(fuel, int(year.min()), quantity.reshape(shape), row_at.reshape(shape), activity, watched)

    def shifted(self, years: int) -> np.ndarray:
        """Return the figures of so many years later (or, if negative, earlier) in each cell."""
        padded = np.pad(self.quantity, ((abs(years),) * 2, (0, 0)), constant_values=np.nan)
        return padded[abs(years) + years :][: len(self.quantity)]

    def rows_at(self, cells: np.ndarray) -> pd.DataFrame:
        """Return a row of the activity for each marked cell, with the name of its ``place``."""
        rows = self.activity[["source", "row", "year", "ibge_code", "uf", "fuel", "unit"]].take(self.row_at[cells])
        return rows.assign(place=pd.Series(place_names(rows, Message("The region")), rows.index, object))
