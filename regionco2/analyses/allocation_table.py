"""How a run's fuels were allocated: by which methods, and by what shares."""

import numpy as np
import pandas as pd

from regionco2.factors.sectors import sectors
from regionco2.results.result import Result
from regionco2.sources.schema import ANY

# These follow from the input, so no table would change them.
_NOT_BY_TABLE = ["given", "class", "bunker", "non_energy"]


def method_shares(totals: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Return the share [0-1] of each fuel's quantity that each method allocated."""
    size = totals["quantity"].abs().groupby([totals["fuel"], totals["allocation"]]).sum()
    shares = (size / size.groupby("fuel").transform("sum")).dropna()
    return {fuel: of_fuel.droplevel("fuel").to_dict() for fuel, of_fuel in shares.groupby("fuel")}


def table_in_force(result: Result) -> pd.DataFrame:
    """Return the region's mean sector shares [0-1] by fuel as sold and category, wide, as ``allocation`` reads it."""
    key = ["year", "fuel", "category"]
    sales = result.trace.activity.assign(quantity=lambda rows: rows["quantity"].abs())
    sold = sales.groupby([*key, "profile"], observed=True, as_index=False)["quantity"].sum()
    rows = sold.merge(result.trace.allocation, on="profile", validate="many_to_many")
    rows = rows[~rows["allocation"].isin(_NOT_BY_TABLE) & (rows["quantity"] > 0)].astype(
        {"fuel": object, "category": object, "sector": object}
    )
    rows = rows.assign(amount=rows["quantity"] * rows["share"], category=rows["category"].replace("", ANY))
    wide = rows.pivot_table("amount", key, "sector", "sum", fill_value=0.0).reindex(
        columns=sectors().index, fill_value=0.0
    )
    table = np.round(wide.div(wide.sum(axis=1), axis=0), 8).rename_axis(columns=None).reset_index()
    return table if len(result.years) > 1 else table.drop(columns="year")
