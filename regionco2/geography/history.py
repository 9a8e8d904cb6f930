"""Municipalities that did not exist yet: until then their sales are inside their parents'."""

from collections.abc import Collection
from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.region import Region
from regionco2.geography.registry import census_people, describe, describe_all, municipalities
from regionco2.messages.errors import listing
from regionco2.messages.findings import finding, findings_for
from regionco2.messages.message import Message, hint

# Our assumption: a split that moves less of a region's people makes no step in its trend.
_NOTABLE_SHARE = 0.005
_TOO_LOW = Message(
    "Before {installed:.0f} the sales of {town} are inside those of {parents}, outside the region, whose total is then "
    "too low.{advice}",
    advice=hint(Message("--split-parents gives it a share of them, if the census of 2022 counted it.")),
)
_TOO_HIGH = Message(
    "Before {installed:.0f} the sales of {town} are inside those of {parents}, so they count in the region."
)


@cache
def _parents() -> pd.DataFrame:
    table = read_bundled("regionco2.geography", "parents.csv")[["ibge_code", "parent_code"]]
    people = pd.Series(census_people()[table["parent_code"]].to_numpy())
    return table.assign(part=people / people.groupby(table["ibge_code"]).transform("sum"))


@cache
def ancestors(year: int) -> pd.DataFrame:
    """Return each town (``ibge_code``) that did not exist yet, with each ``parent_code`` that did, and ``people``.

    No source says how a town's people came from several parents: we assume in proportion to theirs.
    """
    installed = municipalities()["installed_year"]
    young = installed.index[installed > year]
    pairs = _parents()[_parents()["ibge_code"].isin(young)]
    while (is_young := pairs["parent_code"].isin(young)).any():
        older = pairs[is_young].merge(_parents(), left_on="parent_code", right_on="ibge_code", suffixes=("_via", ""))
        older = older.assign(ibge_code=older["ibge_code_via"], part=older["part"] * older["part_via"])
        pairs = pd.concat([pairs[~is_young], older[pairs.columns]], ignore_index=True)
    pairs = pairs.groupby(["ibge_code", "parent_code"], as_index=False)["part"].sum()
    return pairs.assign(people=pairs["part"] * census_people()[pairs["ibge_code"]].to_numpy())


def _across_the_boundary(region: Region, year: int) -> pd.DataFrame:
    """Return the pairs of ``ancestors`` with ``gain``: how much more of the town counts than of its parent [0-1]."""
    pairs = ancestors(year)
    town, parent = (
        region.shares.reindex(pairs[name], fill_value=0).to_numpy() for name in ("ibge_code", "parent_code")
    )
    installed = municipalities()["installed_year"][pairs["ibge_code"]].to_numpy()
    return pairs.assign(gain=town - parent, installed=installed)[town != parent]


def split_years(region: Region, years: Collection[int]) -> list[int]:
    """Return the years, within ``years``, in which a new town takes notable sales into the region or out of it."""
    pairs = _across_the_boundary(region, min(years)).query("installed <= @last", local_dict={"last": max(years)})
    moved = (pairs["gain"] * pairs["people"]).groupby(pairs["installed"]).sum().abs()
    people = (census_people()[region.shares.index] * region.shares).sum()
    return [int(year) for year in moved.index[moved > _NOTABLE_SHARE * people]]


def history_findings(region: Region, years: Collection[int], is_shared: bool) -> list[pd.DataFrame]:
    """Return findings on members installed after the first year, on children outside, and on missing polygons."""
    installed, members, notes = municipalities()["installed_year"], region.shares.index, []
    if len(young := members[installed[members] > min(years)]):
        names = listing(young, name=lambda code: f"{describe(code)} ({installed[code]:.0f})")
        message = Message("{count:,} member(s) did not exist yet in {year}, and have no sales of their own: {names}.")
        notes.append(
            finding("note", "not_yet_existing", message.format(count=len(young), year=min(years), names=names))
        )
    pairs = _across_the_boundary(region, min(years))
    # A town with no count in the census gets no share.
    pairs = pairs[pairs["people"] == 0] if is_shared else pairs
    if len(pairs):
        pairs = pairs.assign(name=describe_all(pairs["parent_code"]), is_low=pairs["gain"] > 0)
        towns = pairs.groupby(["ibge_code", "installed", "is_low"], as_index=False).agg(parents=("name", list))
        towns["town"] = describe_all(towns["ibge_code"])
        outside = ~pairs["parent_code"].isin(members) | ~pairs["ibge_code"].isin(members)
        towns = towns[towns["ibge_code"].isin(pairs["ibge_code"][outside])]
        low, high = towns[towns["is_low"]], towns[~towns["is_low"]].drop(columns="ibge_code")
        notes.append(findings_for(low, "warning", "parent_outside", _TOO_LOW.each(low)))
        notes.append(findings_for(high, "note", "child_outside", _TOO_HIGH.each(high)))
    return notes if region.mesh else notes + _undrawn(region, max(years))


def _undrawn(region: Region, last_year: int) -> list[pd.DataFrame]:
    towns, notes = municipalities(), []
    for code in towns.index[np.isnan(towns["area_km2"]) & (towns["installed_year"] <= last_year)]:
        parents = _parents()["parent_code"][_parents()["ibge_code"] == code]
        if code in region.shares.index:
            message = Message("{names} counts, but is on no map: the 2022 mesh has no polygon for it.")
            notes.append(finding("note", "no_polygon", message.format(names=describe(code))))
        elif region.outline is not None and parents.isin(region.shares.index).any():
            message = Message(
                "{town} has no polygon, so from {year:.0f} its sales are left out. Give its share in a region file."
            )
            year = towns.at[code, "installed_year"]
            notes.append(finding("warning", "no_polygon", message.format(town=describe(code), year=year)))
    return notes
