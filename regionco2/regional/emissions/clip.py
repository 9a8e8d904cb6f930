"""Clip: keep what counts in the region."""

import numpy as np
import pandas as pd

from regionco2.frames import expand, stack
from regionco2.geography.region import Region
from regionco2.regional.row import started

FARMING = "agriculture"


def clip(sales: pd.DataFrame, profiles: pd.DataFrame, region: Region) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the rows that count, with ``quantity`` scaled by their ``region_share`` [0-1], and their profiles.

    Sales with no municipality count when their whole state is in the region.
    """
    share, sales = region.share_of(sales), started(sales, "emissions")
    if "area_share" in region.members:
        # The region's own total is all inside, however its towns are cut.
        cut = (
            sales["ibge_code"].isin(region.cut) & (sales["level"] != "region") & np.isnan(region.share_by_point(sales))
        )
        profile = sales["profile"].to_numpy().copy()
        share[cut], profile[cut], profiles = _farms_by_area(sales[cut], share[cut], profiles, region)
        sales = sales.assign(profile=profile, town_profile=sales["profile"].where(cut, sales["town_profile"]))
    clipped = sales.assign(region_share=share, quantity=sales["quantity"].to_numpy() * share)
    return clipped if share.all() else clipped[share > 0], profiles


def town_profiles(sales: pd.DataFrame) -> pd.Series:
    """Return each row's profile as it was before the clip."""
    return sales["town_profile"].where(sales["town_profile"] >= 0, sales["profile"])


def _farms_by_area(
    rows: pd.DataFrame, by_people: np.ndarray, profiles: pd.DataFrame, region: Region
) -> tuple[np.ndarray, np.ndarray, pd.DataFrame]:
    """Give each row the mean of its sectors' shares inside, and a new profile: the sectors of what is inside."""
    row, entry = expand(rows["profile"].to_numpy(), np.bincount(profiles["profile"]))
    entries, by_area = profiles.take(entry), region.area_shares[rows["ibge_code"]].to_numpy()
    inside = entries["share"].to_numpy() * np.where(entries["sector"] == FARMING, by_area[row], by_people[row])
    share = np.bincount(row, inside, len(rows))
    numbers = (profiles["profile"].max() + 1 + np.arange(len(rows))).astype(np.int32)
    entries = entries.assign(profile=numbers[row], share=inside / np.where(share > 0, share, 1)[row])
    return share, numbers, stack([profiles, entries[inside > 0]])
