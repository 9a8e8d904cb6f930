"""Factor sets: layers of values by fuel and parameter, each with its source."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import ELECTRICITY
from regionco2.messages.message import Message
from regionco2.tables import SourceFile

DEFAULT_FACTOR_SET = "mcti2020"
FACTOR_SETS = {
    "pinto1999": Message("Pinto (1999): IPCC 1995 carbon, São Paulo's heating values"),
    "coppe2002": Message("COPPE (2002): IPCC 1996, first national inventory"),
    "mcti2020": Message("MCTI (2020): IPCC 2006, fourth national inventory"),
    "ipcc2006": Message("IPCC (2006) defaults"),
}
# What a set lacks comes from these, in order. BEN has densities and heating values only.
_FALLBACKS = ("ben", "ipcc2006", "mcti2020")
GRID_SET = "grid"


class Value(NamedTuple):
    """One figure. It holds from ``from_year`` until a later one replaces it, or until ``to_year``.

    Attributes
    ----------
    value
        In the unit that ``parameter`` names.
    source
        The citation, for people. Code reads the other attributes.
    layer
        Where it comes from: a bundled set (a key of ``FACTOR_SETS``, "ben" or ``GRID_SET``), the name of the user's
        table, or "region" for the region file.
    confidence
        As the bundled set gives it ("assumption" if it is ours, "exact" if SI defines it), or "user".
    """

    parameter: str
    value: float
    source: str
    layer: str
    from_year: int = 0
    to_year: int = 9999
    confidence: str = "user"

    @property
    def year(self) -> int | None:
        """The year that the value was given for, or from; None if it is for every year."""
        return self.from_year or None


Layer = dict[tuple[str, str], list[Value]]


@dataclass(frozen=True, eq=False)
class FactorSet:
    """A bundled set (``base``), perhaps with a user's table laid over it.

    Attributes
    ----------
    files
        The name and SHA-256 of the user's table, if there is one.
    """

    name: str
    base: str
    overlay: Layer
    files: tuple[tuple[str, str], ...] = ()
    user_file: SourceFile | None = None

    def candidates(self, fuel: str, parameters: Iterable[str], year: int) -> list[Value]:
        """Return the values for a year, best first: the user's, the chosen set's, then the fallbacks'."""
        layers = [self.overlay, *(_bundled_layer(name) for name in dict.fromkeys((self.base, *_FALLBACKS, GRID_SET)))]
        found = []
        for layer in layers:
            for parameter in parameters:
                holding = [v for v in layer.get((fuel, parameter), ()) if v.from_year <= year <= v.to_year]
                found += [max(holding, key=lambda value: value.from_year)] if holding else []
        return found

    def find(self, fuel: str, parameters: Iterable[str], year: int) -> Value | None:
        """Return the best value among ``parameters``, if there is one."""
        return next(iter(self.candidates(fuel, parameters, year)), None)

    def with_grid_factors(self, by_year: Mapping[int, float]) -> "FactorSet":
        """Lay the user's grid factors [t CO2/MWh] over the set; year 0 stands for every year."""
        key = (ELECTRICITY, "co2_t_mwh")
        given = [
            Value(key[1], factor, Message("the region file"), "region", year, year or 9999)
            for year, factor in by_year.items()
        ]
        return replace(self, overlay=self.overlay | {key: [*given, *self.overlay.get(key, [])]}) if given else self

    def is_borrowed(self, value: Value) -> bool:
        """Say whether a value comes from a fallback. Conversions that SI defines are nobody's."""
        return value.layer in _FALLBACKS and value.layer != self.base and value.confidence != "exact"


@cache
def set_table(name: str) -> pd.DataFrame:
    """Return a bundled set: ``fuel``, ``parameter``, ``value``, ``from_year``, ``confidence``, ``source``, ``note``."""
    return read_bundled("regionco2.factors", f"sets/{name}.csv")


@cache
def _bundled_layer(name: str) -> Layer:
    layer: Layer = {}
    table = set_table(name).fillna({"from_year": 0})
    for row in table.itertuples():
        years = int(row.from_year), getattr(row, "to_year", 9999)
        value = Value(row.parameter, row.value, row.source, name, *years, row.confidence)
        layer.setdefault((row.fuel, row.parameter), []).append(value)
    return layer
