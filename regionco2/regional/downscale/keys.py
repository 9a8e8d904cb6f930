"""Choose the weight that spreads each total, and fill in the towns that it lacks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography.region import Region
from regionco2.geography.registry import municipalities, positions_of
from regionco2.inputs.weights import Vector, Weights, census
from regionco2.regional.downscale.past import Past


@dataclass(frozen=True, eq=False)
class Keys:
    """What can spread a total. ``forced`` names the user's weight for every total, if any."""

    weights: Weights
    past: Past
    forced: str = ""

    def for_totals(self, totals: pd.DataFrame, region: Region) -> tuple[list[list[Vector]], np.ndarray]:
        """Return some rankings of weights, best first, and the position of each total's among them."""
        uses, position = distinct_rows(totals, ["fuel", "sector", "year", "area"])
        rankings: dict[tuple[Vector, ...], int] = {}
        numbers = []
        for fuel, sector, year, area in uses.to_numpy():
            towns = np.flatnonzero(municipalities()["uf"] == area) if area else positions_of(region.shares.index)
            first = (
                self.weights.named(self.forced, year) if self.forced else self.past.vector(fuel, sector, year, towns)
            )
            ranking = dict.fromkeys([*filter(None, [first]), *self.weights.ranking(fuel, sector, year)] or [census()])
            numbers.append(rankings.setdefault(tuple(ranking), len(rankings)))
        return [list(ranking) for ranking in rankings], np.array(numbers, dtype=int)[position]


def with_gaps_filled(values: np.ndarray, total: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Give each town that has no weight (NaN) its ``other`` weight, scaled to the other towns of its total."""
    both = ~np.isnan(values + other)
    sums = [np.bincount(total, np.where(both, side, 0))[total] for side in (values, other)]
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = other * sums[0] / sums[1]
    return np.where(np.isnan(values) & np.isfinite(scaled), scaled, values)
