"""A town's own sales in the nearest known year: the best weight for a year that has only totals."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from regionco2.factors.fuels import parts_of
from regionco2.frames import distinct_rows, lookup, stack
from regionco2.geography.registry import exists_in, municipalities, positions_of
from regionco2.inputs.weights import PAST_SALES, Vector
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.regional.activity.excerpts import lists_its_state
from regionco2.regional.thresholds import threshold


@dataclass(frozen=True, eq=False)
class Past:
    """The placed activity of every file and year, and the step that converts and counts the part that is needed."""

    tables: list[pd.DataFrame]
    counted: Callable[[pd.DataFrame], pd.DataFrame]
    _by_fuel: dict[str, pd.DataFrame] = field(default_factory=dict)
    _vectors: dict[tuple[str, str, int], Vector | None] = field(default_factory=dict)

    def vector(self, fuel: str, sector: str, year: int, towns: np.ndarray) -> Vector | None:
        """Return the sales of the nearest other year that covers ``towns`` (positions); the earlier, in a tie."""
        fossil = parts_of(fuel)[0]
        others = set(self._rows(fossil)["year"].unique().tolist()) - {year}
        for known in sorted(others, key=lambda known: (abs(known - year), known)):
            if abs(known - year) > threshold("past_years"):
                break
            if (fossil, sector, known) not in self._vectors:
                self._vectors[fossil, sector, known] = self._sales(fossil, sector, known)
            vector = self._vectors[fossil, sector, known]
            sold = vector.values[towns[exists_in(known)[towns]]] if vector else np.array([])
            if np.nansum(sold) > 0 and np.isnan(sold).mean() <= threshold("most_without_weight"):
                return vector
        return None

    def _rows(self, fossil: str) -> pd.DataFrame:
        def chosen(rows: pd.DataFrame) -> pd.DataFrame:
            is_fuel = lookup(rows["fuel"], lambda fuel: parts_of(fuel)[0] == fossil, bool)
            return rows[is_fuel & (rows["level"] == "municipality").to_numpy()]

        if fossil not in self._by_fuel:
            self._by_fuel[fossil] = stack([chosen(table) for table in self.tables])
        return self._by_fuel[fossil]

    def _sales(self, fossil: str, sector: str, year: int) -> Vector | None:
        rows = self.counted(self._rows(fossil)[self._rows(fossil)["year"] == year])
        rows = rows[rows["months"] - rows["months_lacking"] == WHOLE_YEAR]
        towns, states = positions_of(rows["ibge_code"]), municipalities()["uf"]
        # A publisher lists every sale of a state, so a town that it leaves out sold none.
        published = distinct_rows(rows[lists_its_state(rows)], ["uf"])[0]["uf"]
        known = (np.bincount(towns, minlength=len(states)) > 0) | (states.isin(published).to_numpy() & exists_in(year))
        of_sector = (rows["sector"] == sector).to_numpy()
        quantity = rows["quantity"].to_numpy() * (of_sector if sector and of_sector.any() else 1)
        if rows.empty:
            return None
        source = rows.groupby("source", observed=True).size().idxmax()
        return Vector(PAST_SALES, year, source, np.where(known, np.bincount(towns, quantity, len(states)), np.nan))
