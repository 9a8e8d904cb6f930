"""Municipal weights, such as population, and the choice among them."""

from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.registry import census_people, municipalities, positions_of
from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, joined
from regionco2.sources.schema import ANY
from regionco2.sources.shares import weight_id

AREA = "area"
PAST_SALES = "past_sales"
POPULATION = "population"
_CENSUS_YEAR, _CENSUS_HOLDS_YEARS = 2022, 5


@dataclass(frozen=True, eq=False)
class Vector:
    """A weight for each row of ``municipalities()``; NaN where unknown. ``year`` is 0 if the file gives none."""

    name: str
    year: int
    source: str
    values: np.ndarray

    @property
    def title(self) -> str:
        """The weight's citation: its name, year and file."""
        title = Message("{weight:weight} {year} ({source})") if self.year else Message("{weight:weight} ({source})")
        return title.format(weight=self.name, year=self.year, source=self.source)

    def note_for(self, year: int) -> list[pd.DataFrame]:
        """Return the note that this weight stands in for another year's, if it does."""
        if self.year == year or self.name in (AREA, PAST_SALES):
            return []
        message = (
            Message("The nearest {weight:weight} to {year}, in {source}, is of {weight_year}.")
            if self.year
            else Message("The nearest {weight:weight} to {year}, in {source}, states no year.")
        ).format(weight=self.name, year=year, source=self.source, weight_year=self.year)
        return [finding("note", "weight_year", message, year=year, source=self.source)]


@dataclass(frozen=True, eq=False)
class Weights:
    """Every weight given. Where two files have the same one, the last stands."""

    table: pd.DataFrame
    _chosen: dict[tuple[str, int], Vector] = field(default_factory=dict)

    @cached_property
    def _by_name(self) -> dict[str, dict[int, np.ndarray]]:
        by_name: dict[str, dict[int, np.ndarray]] = {}
        for (name, year), rows in self.table.groupby(["weight", "year"], observed=True).indices.items():
            by_name.setdefault(name, {})[int(year)] = rows
        return by_name

    @property
    def names(self) -> list[str]:
        return sorted(self._by_name)

    def require(self, text: str) -> str:
        """Return the id of a weight that the user named, or refuse it."""
        known = dict.fromkeys([*self.names, POPULATION, AREA])
        if weight_id(text) not in known:
            missing = Message(
                'No file gives the weight "{text}".{hint} At hand: {weights}. '
                "Add its file with --data, or use --fetch.",
                text=text,
                hint=near_matches(text, self.names),
                weights=listing(known, 20),
            )
            raise InputError(missing)
        return weight_id(text)

    def vector(self, name: str, year: int) -> Vector | None:
        """Return a weight for ``year``: each municipality's value in the nearest year that has one.

        Of two years equally near, the earlier stands; nothing is interpolated. Values keep their file's unit (people,
        vehicles, R$; area in km2), since only their ratios are used.
        """
        if "+" in name and name not in self._by_name:
            if (name, year) not in self._chosen and (mixed := self._mixed(name, year)):
                self._chosen[name, year] = mixed
            return self._chosen.get((name, year))
        if name not in self._by_name:
            return Vector(AREA, 0, "IBGE", municipalities()["area_km2"].to_numpy()) if name == AREA else None
        if (name, year) not in self._chosen:
            values = np.full(len(municipalities()), np.nan)
            by_year = self._by_name[name]
            nearest = sorted(by_year, key=lambda given: (abs(given - year), given))
            for rows in (by_year[given] for given in reversed(nearest)):
                values[positions_of(self.table["ibge_code"].to_numpy()[rows])] = self.table["value"].to_numpy()[rows]
            source = self.table["source"].iloc[by_year[nearest[0]][-1]]
            self._chosen[name, year] = Vector(name, nearest[0], source, values)
        return self._chosen[name, year]

    def named(self, name: str, year: int) -> Vector | None:
        """Return a weight that the user asked for by name. Population needs no file."""
        return self.vector(name, year) or (census() if name == POPULATION else None)

    def people(self, year: int) -> Vector | None:
        """Return the people for a figure per head: a file's, unless only the census is near the year."""
        given = self.vector(POPULATION, year)
        is_far = given is None or (given.year > 0 and abs(year - given.year) > _CENSUS_HOLDS_YEARS)
        return census() if is_far and abs(year - _CENSUS_YEAR) <= _CENSUS_HOLDS_YEARS else given

    def ranking(self, fuel: str, sector: str, year: int) -> list[Vector]:
        """Return the weights at hand that can spread a fuel's use in a sector, best first."""
        rankings = _rankings()
        key = next(key for key in [(fuel, sector), (ANY, sector), (fuel, ANY), (ANY, ANY)] if key in rankings)
        names = dict.fromkeys([*rankings[key], *rankings[ANY, ANY]])
        return [vector for name in names if (vector := self.vector(name, year))]

    def _mixed(self, name: str, year: int) -> Vector | None:
        """Return the mean of each municipality's shares of its state under several weights: "a+b"."""
        parts = [vector for part in name.split("+") if (vector := self.vector(part, year))]
        if len(parts) <= name.count("+"):
            return None
        values = pd.DataFrame({part.name: part.values for part in parts})
        values = values.where(values >= 0)
        shares = values / values.groupby(municipalities()["uf"].to_numpy()).transform("sum")
        sources = joined(dict.fromkeys(part.source for part in parts))
        return Vector(name, parts[0].year, sources, shares.mean(axis=1).to_numpy())


@cache
def census() -> Vector:
    """Return the bundled population: the weight of last resort."""
    return Vector(POPULATION, _CENSUS_YEAR, Message("IBGE's census"), census_people().replace(0, np.nan).to_numpy())


@cache
def _rankings() -> dict[tuple[str, str], list[str]]:
    table = read_bundled("regionco2.inputs", "default_weights.csv")
    return {(row.fuel, row.sector): row.weights.split("|") for row in table.itertuples()}
