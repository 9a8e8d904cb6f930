"""The sector or fuel that a user picks out of a result."""

import numpy as np
import pandas as pd

from regionco2.errors import InputError
from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, sector_groups, sectors, why_unknown_sector
from regionco2.text import squash


def sector_choice(text: str) -> str:
    """Return the group, or else the sector, that ``text`` names."""
    for group, names in sector_groups().iterrows():
        if squash(text) in (squash(group), *map(squash, names), squash(names["name_pt"]).removesuffix("s")):
            return group
    if not find_sector(text):
        raise InputError(why_unknown_sector(text).replace("unknown", "Unknown", 1))
    return find_sector(text)


def in_sector(rows: pd.DataFrame, choice: str) -> np.ndarray:
    """Mark the rows whose ``sector`` is in a group or is a sector; every row if ``choice`` is empty."""
    groups = sectors()["sector_group"]
    names = groups.index[groups == choice] if choice in sector_groups().index else [choice]
    return rows["sector"].isin(names).to_numpy() | (not choice)


def fuel_choice(text: str) -> str:
    """Return the fuel, pure or as sold, that ``text`` names."""
    if not find_fuel(text):
        raise InputError(why_unknown_fuel(text).replace("unknown", "Unknown", 1))
    return find_fuel(text)
