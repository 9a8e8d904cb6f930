"""A region or a town beside its state, the nation and towns of like size, on the fuel sales that both sides have."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from regionco2.frames import nested
from regionco2.geography.registry import municipalities, states
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.messages.message import Message
from regionco2.regional.activity.peers import SIZE_LIMITS, size_class
from regionco2.regional.row import is_modelled
from regionco2.results.result import Result

# Our assumption: GDP of a year further off than this says too little.
_GDP_HOLDS_YEARS = 3
_THOUSANDS_PER_MILLION = 1000


@dataclass(frozen=True)
class Beside:
    """Fossil CO2 [t] of ``fuels`` per head and per million reais of GDP: here, and in the ``area``."""

    area: str
    fuels: list[str]
    is_modelled: bool
    per_head: tuple[float, float]
    per_gdp: tuple[float, float]


class Context:
    """One year's comparisons. All sales count, bunkers too, since nothing says how other places use theirs."""

    def __init__(self, result: Result, year: int) -> None:
        rows = result.trace.fossil_sales(year)
        is_sale = (rows["basis"] != "estimated") | (rows["level"] != "nation")
        rows = rows[is_sale & (rows["months"] - rows["months_lacking"] == WHOLE_YEAR)]
        rows = rows.assign(
            co2_t=rows["quantity"] * rows["fraction"] * rows["co2_t_per_unit"], modelled=is_modelled(rows)
        )
        self._own = nested(rows.groupby(["ibge_code", "fuel"])["co2_t"].sum())
        self._whole = rows.groupby("fuel")["co2_t"].sum().to_dict()
        self._modelled = nested(rows.groupby(["ibge_code", "fuel"])["modelled"].any())
        peers = result.trace.peers[result.trace.peers["year"] == year]
        peers = peers.merge(result.trace.fossil_rates, on=["year", "fuel"]).set_index(["level", "code"])
        co2_t = peers["quantity"] * peers["fraction"] * peers["co2_t_per_unit"]
        self._peers = nested(co2_t.set_axis(pd.MultiIndex.from_arrays([peers.index.to_flat_index(), peers["fuel"]])))
        self._sizes = peers[~peers.index.duplicated()][["population", "gdp", "towns"]].to_dict("index")
        gdp = result.weights.vector("gdp", year)
        self.gdp_year = gdp.year if gdp and abs(gdp.year - year) <= _GDP_HOLDS_YEARS else 0
        self._people, self._gdp = result.population(year), result.weight_inside("gdp", year)
        self._region = result.region

    def beside(self, code: int = 0) -> list[Beside]:
        """Return the comparisons of one member, or of the region."""
        members = [code] if code else list(self._region.shares.index)
        own = self._own.get(code, {}) if code else self._whole
        people, gdp = (float(values[members].sum(skipna=False)) for values in (self._people, self._gdp))
        areas: dict[tuple[str, int], str] = {}
        if code or len(self._region.states) > 1 or not self._region.whole_states:
            towns = {member // 100_000: member for member in members} if code or not self._region.is_brazil else {}
            areas |= {
                ("state", state): Message("{name} (state)", name=states().at[municipalities().at[town, "uf"], "name"])
                for state, town in towns.items()
            }
        if code or not self._region.is_brazil:
            areas["nation", 0] = Message("Brazil")
        if len(members) == 1 and people > 0:
            size = int(size_class(people / self._region.shares[members[0]]))
            areas["size", size] = _size_name(size, self._sizes.get(("size", size), {}).get("towns", 0))
        modelled = {fuel for town in members for fuel, flag in self._modelled.get(town, {}).items() if flag}
        found = []
        for area, name in areas.items():
            if fuels := sorted(own.keys() & self._peers.get(area, {}).keys()):
                here, there = (sum(co2_t[fuel] for fuel in fuels) for co2_t in (own, self._peers[area]))
                per_head = _per(here, people), _per(there, self._sizes[area]["population"])
                scale = _THOUSANDS_PER_MILLION if self.gdp_year else np.nan
                per_gdp = _per(here * scale, gdp), _per(there * scale, self._sizes[area]["gdp"])
                found.append(Beside(name, fuels, bool(modelled & set(fuels)), per_head, per_gdp))
        return [row for row in found if not np.isnan(row.per_head).any()]

    def towns_per_head(self) -> tuple[pd.Series, list[str]]:
        """Return, for a run of one town, t per head in its state's towns, and the fuels that that is of."""
        towns = {code: co2_t for (level, code), co2_t in self._peers.items() if level == "town"}
        fuels = sorted({fuel for co2_t in towns.values() for fuel in co2_t})
        values = {
            code: _per(sum(co2_t.values()), self._sizes["town", code]["population"]) for code, co2_t in towns.items()
        }
        return pd.Series(values, dtype=float), fuels


def _per(amount: float, base: float) -> float:
    return amount / base if base > 0 else np.nan


def _size_name(size: int, count: int) -> Message:
    low, high = [*SIZE_LIMITS, 0][size : size + 2]
    if not high:
        return Message("Brazil's {count:,} municipalities of {low:,} people or more", count=count, low=low)
    return Message("Brazil's {count:,} municipalities of {low:,} to {high:,} people", count=count, low=low, high=high)
