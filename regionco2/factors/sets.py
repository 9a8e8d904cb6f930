"""Factor sets: layers of values by fuel and parameter, each with its source."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import ELECTRICITY

DEFAULT_FACTOR_SET = "mcti2020"
FACTOR_SETS = {
    "pinto1999": "Pinto (1999): IPCC 1995 carbon, São Paulo's heating values",
    "coppe2002": "COPPE (2002): IPCC 1996, first national inventory",
    "mcti2020": "MCTI (2020): IPCC 2006, fourth national inventory",
    "ipcc2006": "IPCC (2006) defaults",
}
# What a set lacks comes from these, in order. BEN has densities and heating values only.
_FALLBACKS = ("ben", "ipcc2006", "mcti2020")
_GRID = "grid"


class Value(NamedTuple):
    """One figure. It holds from ``from_year`` until a later one replaces it, or until ``to_year``."""

    parameter: str
    value: float
    source: str
    layer: str
    from_year: int = 0
    to_year: int = 9999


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

    def candidates(self, fuel: str, parameters: Iterable[str], year: int) -> list[Value]:
        """Return the values for a year, best first: the user's, the set's own, then the fallbacks'."""
        layers = [self.overlay, *(_bundled_layer(name) for name in dict.fromkeys((self.base, *_FALLBACKS, _GRID)))]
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
            Value(key[1], factor, "the region file", "region", year, year or 9999) for year, factor in by_year.items()
        ]
        return replace(self, overlay=self.overlay | {key: [*given, *self.overlay.get(key, [])]}) if given else self

    def is_borrowed(self, value: Value) -> bool:
        """Say whether a value comes from a fallback. Conversions that SI defines are nobody's."""
        return value.layer in _FALLBACKS and value.layer != self.base and value.source != "SI"


@cache
def set_table(name: str) -> pd.DataFrame:
    """Return a bundled set: ``fuel``, ``parameter``, ``value``, ``from_year``, ``confidence``, ``source``, ``note``."""
    return read_bundled("regionco2.factors", f"sets/{name}.csv")


@cache
def _bundled_layer(name: str) -> Layer:
    layer: Layer = {}
    table = set_table(name).fillna({"from_year": 0})
    for row in table.itertuples():
        doubt = f" ({row.note})" if str(row.note).startswith(("our assumption", "unchecked")) else ""
        value = Value(
            row.parameter, row.value, row.source + doubt, name, int(row.from_year), getattr(row, "to_year", 9999)
        )
        layer.setdefault((row.fuel, row.parameter), []).append(value)
    return layer
