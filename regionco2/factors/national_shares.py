"""How the nation's use of each fuel divides among sectors, from the energy balance (BEN)."""

from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.frames import categorical

_PACKAGE = "regionco2.factors"


@cache
def ben_sector_use() -> pd.DataFrame:
    """Return ``year``, ``fuel``, ``sector``, ``ktoe`` and ``source``, with the sectors and fuels that BEN has."""
    return read_bundled(_PACKAGE, "ben_sector_shares.csv").drop(columns="share")


@cache
def _ben_fuels() -> dict[str, str]:
    return read_bundled(_PACKAGE, "ben_share_fuels.csv").set_index("fuel")["ben_fuel"].to_dict()


def ben_fuel(fuel: str) -> str:
    """Return the fuel of the balance whose sectors stand for a fuel as sold."""
    return _ben_fuels().get(fuel, fuel)


def local_shares(use: pd.DataFrame, keep: tuple[str, ...] = ()) -> pd.DataFrame:
    """Turn national use into ``share`` [0-1] by year, fuel and sector, claiming no facility that a town may lack.

    Sectors in ``keep`` stay as they are: there is local evidence for them. ``use`` is in ktoe.

    References
    ----------
    EPE, Balanço Energético Nacional. The rules, in ``data/national_sector_rules.csv``, are our assumptions.
    """
    sector = use["sector"].astype(object)
    for rule in read_bundled(_PACKAGE, "national_sector_rules.csv").itertuples():
        if rule.ben_sector not in keep:
            applies = (use["sector"] == rule.ben_sector) & ((use["fuel"] == rule.fuel) | (rule.fuel == "*"))
            sector = sector.mask(applies, rule.sector)
    use = use.assign(sector=sector, source=categorical(use["source"]))[(sector != "") & (use["ktoe"] > 0)]
    shares = use.groupby(["year", "fuel", "sector", "source"], as_index=False, observed=True)["ktoe"].sum()
    total = shares.groupby(["year", "fuel"], observed=True)["ktoe"].transform("sum")
    return shares.assign(share=shares["ktoe"] / total).drop(columns="ktoe")
