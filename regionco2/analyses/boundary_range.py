"""How far a total could move if sales are not even across the municipalities that a boundary cuts."""

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.region import Region

ALMOST_WHOLE = 0.99
BARELY_INSIDE = 0.01


def boundary_swings(whole_co2_t: pd.DataFrame, region: Region, by_layer: bool = False) -> pd.DataFrame:
    """Add how much each cut member could take off (``down_t``) and add to (``up_t``) the total, widest first.

    The low end leaves out every member under 99% inside; the high end counts whole every member over 1% inside.
    By the bundled layer of people, each share moves instead by the layer's measured error.
    """
    members = region.members.loc[whole_co2_t["ibge_code"]]
    inside, share, co2 = members["inside"].to_numpy(), members["share"].to_numpy(), whole_co2_t["co2_fossil_t"]
    # Farm fuel counts by land, under any rule.
    by_land, farm = members.get("area_share", members["share"]).to_numpy(), whole_co2_t.get("farm_co2_t", 0.0)
    parts = [(share, co2 - farm), (by_land, farm)]
    error = np.ones(len(share))
    if by_layer:
        error = people_error(share, read_bundled("regionco2.analyses", "people_error.csv")["scale"].item())
    left_out = -sum(np.minimum(error, part) * co2_t for part, co2_t in parts) * (by_layer | (inside < ALMOST_WHOLE))
    counted_whole = sum(np.minimum(error, 1 - part) * co2_t for part, co2_t in parts) * (
        by_layer | (inside > BARELY_INSIDE)
    )
    swings = whole_co2_t.assign(
        inside=inside, down_t=-np.minimum(left_out, counted_whole), up_t=np.maximum(left_out, counted_whole)
    )
    return swings.assign(width_t=swings["down_t"] + swings["up_t"]).sort_values(
        "width_t", ascending=False, kind="stable"
    )


def people_error(share: np.ndarray, scale: float) -> np.ndarray:
    """Return how far [0-1] the layer's share of a town's people can be off: most at one half."""
    share = np.clip(share, BARELY_INSIDE, ALMOST_WHOLE)
    return scale * np.sqrt(share * (1 - share))


def gain_by_area(whole_co2_t: pd.DataFrame, region: Region) -> float:
    """Return what a run by people would gain [t] if its cut members counted by area."""
    members = region.members.loc[whole_co2_t["ibge_code"]]
    off_farms = (whole_co2_t["co2_fossil_t"] - whole_co2_t["farm_co2_t"]).to_numpy()
    return float((off_farms * (members["area_share"] - members["share"])).sum())
