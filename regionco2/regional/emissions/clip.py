"""Clip: keep what counts in the region."""

import pandas as pd

from regionco2.geography.region import Region


def clip(sales: pd.DataFrame, region: Region) -> pd.DataFrame:
    """Return the rows that count, with ``quantity`` scaled by their ``region_share`` [0-1].

    Sales with no municipality count when their whole state is in the region.
    """
    share = region.share_of(sales)
    clipped = sales.assign(region_share=share, quantity=sales["quantity"].to_numpy() * share)
    return clipped if share.all() else clipped[share > 0]
