"""The trace: every figure that a result was multiplied from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from regionco2.regional.emissions.emit import SALES_COLUMNS, emit
from regionco2.regional.emissions.rates import Factors
from regionco2.regional.emissions.unblend import unblend
from regionco2.regional.row import completed, in_total, traced_columns

TRACE_FOLDER = "trace"


@dataclass(frozen=True, eq=False)
class Trace:
    """The activity as sold (``ibge_code`` 0 is no municipality), and the shares and factors applied to it.

    ``states`` holds the sales of the region's states, for comparison.
    """

    activity: pd.DataFrame
    allocation: pd.DataFrame
    blends: pd.DataFrame
    factors: Factors
    states: pd.DataFrame

    @classmethod
    def of(
        cls, sales: pd.DataFrame, profiles: pd.DataFrame, blends: pd.DataFrame, factors: Factors, states: pd.DataFrame
    ) -> "Trace":
        """Keep the traced columns of the clipped sales, and the profiles that they use."""
        used = profiles[profiles["profile"].isin(sales["profile"].unique())].reset_index(drop=True)
        return cls(sales[traced_columns()].reset_index(drop=True), used, blends, factors, states)

    @cached_property
    def emissions(self) -> pd.DataFrame:
        """The trace, multiplied out."""
        return emit(unblend(self.activity[SALES_COLUMNS], self.blends), self.allocation, self.factors)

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
        }

    @classmethod
    def from_tables(cls, tables: Mapping[str, pd.DataFrame]) -> "Trace":
        """Undo ``tables``."""
        fuels, gases = (tables[name].astype({"fuel": object}) for name in ("factors", "gases"))
        factors = Factors(fuels, gases.astype({"sector": object}), tables["gwp"].set_index("gas")["gwp100"].to_dict())
        activity = completed(tables["activity"], traced_columns())
        return cls(activity, tables["allocation"], tables["blends"], factors, tables["states"])


def whole_town_co2(
    sales: pd.DataFrame, members: pd.DataFrame, profiles: pd.DataFrame, blends: pd.DataFrame, factors: Factors
) -> pd.DataFrame:
    """Return the unclipped scope 1 fossil CO2 [t] of each member that the boundary cuts, by year and ``ibge_code``.

    Rows spread from a total of the region itself are left out: that total does not depend on the boundary.
    """
    cut = members.index[members["inside"] < 1]
    rows = sales[sales["ibge_code"].isin(cut) & (sales["level"] != "region")] if len(cut) else sales.iloc[:0]
    if rows.empty:
        return pd.DataFrame({"year": [], "ibge_code": [], "co2_fossil_t": []}).astype({"year": int, "ibge_code": int})
    emissions = emit(unblend(rows[SALES_COLUMNS], blends), profiles, factors)
    counted = emissions[in_total(emissions)].astype({"ibge_code": int})
    return counted.groupby(["year", "ibge_code"], as_index=False)["co2_fossil_t"].sum()
