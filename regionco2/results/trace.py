"""The trace: every figure that a result was multiplied from."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from regionco2.messages.errors import InputError
from regionco2.regional.emissions.emit import SALES_COLUMNS, emit
from regionco2.regional.emissions.rates import Factors
from regionco2.regional.emissions.unblend import unblend
from regionco2.regional.row import traced_columns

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

    def emissions(self) -> pd.DataFrame:
        """Multiply the trace out."""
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
    def load(cls, folder: Path) -> "Trace":
        """Read the trace of an output folder."""

        def read(name: str) -> pd.DataFrame:
            path = folder / TRACE_FOLDER / f"{name}.parquet"
            try:
                return pd.read_parquet(path)
            except (OSError, ValueError):
                raise InputError(
                    f"{path} is missing or damaged. Give the output folder of a run, or run again."
                ) from None

        fuels, gases = (read(name).astype({"fuel": object}) for name in ("factors", "gases"))
        factors = Factors(fuels, gases.astype({"sector": object}), read("gwp").set_index("gas")["gwp100"].to_dict())
        return cls(read("activity"), read("allocation"), read("blends"), factors, read("states"))
