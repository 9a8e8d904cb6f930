"""How far a total could move if sales are not even across the municipalities that a boundary cuts."""

import numpy as np
import pandas as pd

from regionco2.geography.region import Region
from regionco2.regional.emissions.emit import SALES_COLUMNS, emit
from regionco2.regional.emissions.rates import Factors
from regionco2.regional.emissions.unblend import unblend

ALMOST_WHOLE = 0.99
BARELY_INSIDE = 0.01


def whole_town_co2(
    sales: pd.DataFrame, region: Region, profiles: pd.DataFrame, blends: pd.DataFrame, factors: Factors
) -> pd.DataFrame:
    """Return the unclipped scope 1 fossil CO2 of each cut member, by ``year`` and ``ibge_code``.

    Rows spread from a total of the region itself are left out: that total does not depend on the boundary.
    """
    cut = region.members.index[region.members["inside"] < 1]
    rows = sales[sales["ibge_code"].isin(cut) & (sales["level"] != "region")] if len(cut) else sales.iloc[:0]
    if rows.empty:
        return pd.DataFrame({"year": [], "ibge_code": [], "co2_fossil_t": []}).astype({"year": int, "ibge_code": int})
    emissions = emit(unblend(rows[SALES_COLUMNS], blends), profiles, factors)
    scope1 = emissions[emissions["reporting"] == "scope1"].astype({"ibge_code": int})
    return scope1.groupby(["year", "ibge_code"], as_index=False)["co2_fossil_t"].sum()


def boundary_swings(whole_co2_t: pd.DataFrame, region: Region) -> pd.DataFrame:
    """Add how much each cut member could take off (``down_t``) and add to (``up_t``) the total, widest first.

    The low end leaves out every member under 99% inside; the high end counts whole every member over 1% inside.
    """
    members = region.members.loc[whole_co2_t["ibge_code"]]
    inside, share, co2 = members["inside"].to_numpy(), members["share"].to_numpy(), whole_co2_t["co2_fossil_t"]
    left_out = np.where(inside < ALMOST_WHOLE, -share * co2, 0.0)
    counted_whole = np.where(inside > BARELY_INSIDE, (1 - share) * co2, 0.0)
    swings = whole_co2_t.assign(
        inside=inside, down_t=-np.minimum(left_out, counted_whole), up_t=np.maximum(left_out, counted_whole)
    )
    return swings.assign(width_t=swings["down_t"] + swings["up_t"]).sort_values(
        "width_t", ascending=False, kind="stable"
    )
