"""The trace: every figure that a result was multiplied from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from regionco2.factors.sectors import NON_ENERGY
from regionco2.frames import distinct_rows, stack
from regionco2.inputs.site_points import no_points
from regionco2.regional.activity.peers import PEER_COLUMNS
from regionco2.regional.emissions.clip import FARMING
from regionco2.regional.emissions.emit import SALES_COLUMNS, emit, summed_sales
from regionco2.regional.emissions.rates import Factors, emission_rates
from regionco2.regional.emissions.unblend import pure_parts, unblend
from regionco2.regional.row import completed, in_total, traced_columns

TRACE_FOLDER = "trace"


@dataclass(frozen=True, eq=False)
class Trace:
    """The activity as sold (``ibge_code`` 0 is no municipality), and the shares and factors applied to it.

    ``states`` and ``peers`` hold the sales of other places, for comparison, and ``sites`` the sites' points.
    """

    activity: pd.DataFrame
    allocation: pd.DataFrame
    blends: pd.DataFrame
    factors: Factors
    states: pd.DataFrame
    sites: pd.DataFrame = field(default_factory=no_points)
    peers: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=PEER_COLUMNS))

    @classmethod
    def joined(cls, periods: Sequence["Trace"]) -> "Trace":
        """Join the traces of different years. Their profiles are numbered on from one to the next."""
        if len(periods) == 1:
            return periods[0]
        starts = np.cumsum([0, *(period.allocation["profile"].to_numpy().max(initial=0) + 1 for period in periods)])

        def renumbered(name: str) -> pd.DataFrame:
            tables = (getattr(period, name) for period in periods)
            return stack(
                [
                    t.assign(profile=(t["profile"] + start).astype(np.int32))
                    for t, start in zip(tables, starts, strict=False)
                ]
            )

        gases = pd.concat(period.factors.gases for period in periods).drop_duplicates(
            ["fuel", "sector"], ignore_index=True
        )
        factors = Factors(stack([period.factors.fuels for period in periods]), gases, periods[0].factors.gwp)
        by_year = {name: stack([getattr(period, name) for period in periods]) for name in ("blends", "states", "peers")}
        return cls(renumbered("activity"), renumbered("allocation"), factors=factors, **by_year)

    def of(self, sales: pd.DataFrame) -> "Trace":
        """Return the trace of clipped sales: their traced columns, and the profiles that they use."""
        numbers = np.union1d(sales["profile"].unique(), sales["town_profile"].unique())
        used = self.allocation[self.allocation["profile"].isin(numbers)].reset_index(drop=True)
        return replace(self, activity=sales[traced_columns()].reset_index(drop=True), allocation=used)

    @cached_property
    def emissions(self) -> pd.DataFrame:
        """The trace, multiplied out."""
        return emit(unblend(summed_sales(self.activity), self.blends), self.allocation, self.factors)

    @cached_property
    def fossil_rates(self) -> pd.DataFrame:
        """By ``year`` and ``fuel`` as sold: its ``fossil`` part, that part's ``fraction`` and ``co2_t_per_unit``."""
        sold, _ = distinct_rows(self.activity, ["year", "fuel"])
        parts = pure_parts(sold, self.blends)
        cells = parts[["year"]].assign(fuel=parts["part"], sector="other", bunker=False, process=False)
        rates = emission_rates(cells, self.factors)
        table = parts[["year", "fraction"]].assign(
            fuel=sold["fuel"].to_numpy(dtype=object)[parts["fuel_year"]],
            fossil=parts["part"],
            co2_t_per_unit=rates["co2_fossil_t"],
        )
        return table[in_total(rates) & ~rates["biogenic"]].astype({"fuel": object, "fossil": object})

    def fossil_sales(self, year: int) -> pd.DataFrame:
        """Return a year's activity of fossil fuels, with their rates, the quantity ``burnt`` in scope 1 and its CO2."""
        return self._burnt(self.activity[self.activity["year"] == year])

    def whole_town_co2(self, sales: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
        """Return the scope 1 fossil CO2 [t] in the unclipped ``sales`` of each cut member, by year and ``ibge_code``.

        Rows spread from a total of the region itself are left out: that total does not depend on the boundary.
        """
        cut = members.index[(members["inside"] < 1) | (members.get("area_share", 1) < 1)]
        rows = sales[sales["ibge_code"].isin(cut) & (sales["level"] != "region")] if len(cut) else sales.iloc[:0]
        key = {"year": int, "ibge_code": int}
        if rows.empty:
            return pd.DataFrame(columns=[*key, "co2_fossil_t", "farm_co2_t"], dtype=float).astype(key)
        rows = rows[SALES_COLUMNS].astype(key)
        all_burnt, on_farms = self._burnt(rows), self._burnt(rows, self.allocation["sector"] == FARMING)
        table = all_burnt[[*key, "co2_fossil_t"]].assign(farm_co2_t=on_farms["co2_fossil_t"])
        return table.groupby(list(key), as_index=False).sum()

    def _burnt(self, sales: pd.DataFrame, in_sectors: pd.Series | bool = True) -> pd.DataFrame:
        rows = sales.astype({"fuel": object}).merge(self.fossil_rates, on=["year", "fuel"])
        shares = self.allocation["share"] * ((self.allocation["sector"] != NON_ENERGY) & in_sectors)
        burnt = rows["quantity"] * np.bincount(self.allocation["profile"], shares)[rows["profile"]]
        burnt = burnt.mask(rows["bunker"] | rows["process"], 0.0)
        return rows.assign(burnt=burnt, co2_fossil_t=burnt * rows["fraction"] * rows["co2_t_per_unit"])

    def tables(self) -> dict[str, pd.DataFrame]:
        """Return the tables to store, by file name."""
        gwp = pd.DataFrame({"gas": list(self.factors.gwp), "gwp100": list(self.factors.gwp.values())})
        return {
            "activity": self.activity,
            "allocation": self.allocation,
            "blends": self.blends,
            "factors": self.factors.fuels,
            "gases": self.factors.gases,
            "gwp": gwp,
            "states": self.states,
            "sites": self.sites,
            "peers": self.peers,
        }

    @classmethod
    def from_tables(cls, tables: Mapping[str, pd.DataFrame]) -> "Trace":
        """Undo ``tables``."""
        fuels, gases = (tables[name].astype({"fuel": object}) for name in ("factors", "gases"))
        factors = Factors(fuels, gases.astype({"sector": object}), tables["gwp"].set_index("gas")["gwp100"].to_dict())
        activity = completed(tables["activity"], traced_columns())
        others = {name: tables[name] for name in ("states", "sites", "peers") if name in tables}
        return cls(activity, tables["allocation"], tables["blends"], factors, **others)
