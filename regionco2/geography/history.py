"""Municipalities that did not exist yet: until then their sales are inside their parents'."""

from collections.abc import Collection

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.region import Region
from regionco2.geography.registry import describe, municipalities
from regionco2.messages.errors import all_of, listing
from regionco2.messages.findings import finding
from regionco2.messages.message import Message


def history_findings(region: Region, years: Collection[int]) -> list[pd.DataFrame]:
    """Return findings on members installed after the first year, on children outside, and on missing polygons."""
    installed, members, notes = municipalities()["installed_year"], region.shares.index, []
    young = members[installed[members] > min(years)]
    if len(young):
        names = listing(young, name=lambda code: f"{describe(code)} ({installed[code]:.0f})")
        message = Message(
            "{count:,} member(s) did not exist yet in {year}, and have no sales of their own: {names}.",
            count=len(young),
            year=min(years),
            names=names,
        )
        notes.append(finding("note", "not_yet_existing", message))
    for child, codes, _ in read_bundled("regionco2.geography", "parents.csv", {"parents": "str"}).to_numpy():
        parents = [int(code) for code in codes.split("|")]
        inside, outside = ([code for code in parents if (code in members) == side] for side in (True, False))
        town, year = describe(child), installed[child]
        if installed[child] > min(years) and child in members and outside:
            names = all_of(map(describe, outside))
            message = Message(
                "Before {year:.0f} the sales of {town} are inside those of {names}, outside the region, whose "
                "total is then too low.",
                year=year,
                town=town,
                names=names,
            )
            notes.append(finding("warning", "parent_outside", message, ibge_code=child))
        elif installed[child] > min(years) and child not in members and inside:
            names = all_of(map(describe, inside))
            message = Message(
                "Before {year:.0f} the sales of {town} are inside those of {names}, so they count in the region.",
                year=year,
                town=town,
                names=names,
            )
            notes.append(finding("note", "child_outside", message))
        undrawn = pd.isna(municipalities().at[child, "area_km2"]) and region.outline is not None and not region.mesh
        if undrawn and inside and child not in members and installed[child] <= max(years):
            message = Message(
                "{town} has no polygon, so from {year:.0f} its sales are left out. Give its share in a region file.",
                town=town,
                year=year,
            )
            notes.append(finding("warning", "no_polygon", message))
    no_polygon = members[municipalities()["area_km2"][members].isna() & (installed[members] <= max(years))]
    if len(no_polygon) and not region.mesh:
        message = Message(
            "{names} counts, but is on no map: the 2022 mesh has no polygon for it.",
            names=listing(map(describe, no_polygon)),
        )
        notes.append(finding("note", "no_polygon", message))
    return notes
