"""What the region's states sold, kept so that a region can be set against them later."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography.region import Region


def state_sales(activity: pd.DataFrame, region: Region) -> pd.DataFrame:
    """Return ``quantity`` as sold [the fuel's unit] by ``year`` and ``fuel``, where each of the region's states has it.

    A state's own total is taken, or else the sum of a publisher's rows. A user's table may hold only some towns.
    """
    is_total = (activity["level"] == "state").to_numpy()
    cells, position = distinct_rows(activity, ["year", "fuel", "uf"])
    published = ~is_total & (activity["publisher"] != "").to_numpy()
    totals, rows = (
        np.bincount(position, activity["quantity"].to_numpy() * chosen, len(cells)) for chosen in (is_total, published)
    )
    cells = cells.assign(quantity=np.where(totals != 0, totals, rows)).astype({"fuel": object})
    known = cells[cells["uf"].isin(region.states) & (cells["quantity"] != 0)]
    sums = known.groupby(["year", "fuel"], as_index=False).agg(quantity=("quantity", "sum"), states=("uf", "size"))
    return sums[sums.pop("states") == len(region.states)].reset_index(drop=True)
