"""A region: municipalities, each counted by a share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regionco2.geography.registry import NO_MUNICIPALITY, exists_in, municipalities, positions_of, states
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine
from regionco2.messages.message import Message

_SITE = ["site", "ibge_code"]


@dataclass(frozen=True)
class BoundaryOptions:
    """How a polygon becomes shares of municipalities."""

    rule: str = "area"
    mesh: Path | None = None
    density: Path | None = None
    density_column: str = ""
    layer: str = ""


@dataclass(frozen=True, eq=False)
class Region:
    """The area of an inventory.

    Attributes
    ----------
    members
        Indexed by sorted ``ibge_code``. ``share`` [0-1] is the part of a municipality's sales that counts.
        ``inside`` [0-1] is the part that lies inside the boundary; it differs under the majority rule, which
        can give a member the share 0. Under the people rule, ``area_share`` is the part of its area: that of farm fuel.
    outline
        The boundary as a Shapely geometry in EPSG:4674, when the region came from a polygon.
    mesh
        The user's own municipal boundaries, if any.
    site_shares
        1 or 0, by ``site`` and ``ibge_code``, for each site whose point decides: the outline cuts its town.
    is_named
        False if ``name`` is only that of a file, which is no title.
    """

    name: str
    members: pd.DataFrame
    outline: Any = None
    mesh: Path | None = None
    findings: pd.DataFrame = field(default_factory=lambda: combine([]))
    site_shares: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))
    is_named: bool = True

    @classmethod
    def from_shares(cls, name: str, shares: "Mapping[int, float] | pd.Series") -> "Region":
        """Make a region from each member's share [0-1], by IBGE code."""
        share = pd.Series(shares, dtype="float64").rename_axis("ibge_code").sort_index()
        return cls(name, pd.DataFrame({"share": share, "inside": share}))

    @classmethod
    def state(cls, uf: str) -> "Region":
        """Make the region of one state."""
        table = municipalities()
        return cls.from_shares(states().at[uf, "name"], pd.Series(1.0, index=table.index[table["uf"] == uf]))

    @classmethod
    def brazil(cls) -> "Region":
        """Make the region of the whole country."""
        return cls.from_shares("Brazil", pd.Series(1.0, index=municipalities().index))

    def under_rule(self, rule: str) -> "Region":
        """Apply a boundary rule: under "majority" a member counts whole if over half is inside, else not at all."""
        inside = self.members["inside"]
        members = self.members.assign(share=(inside > 0.5).astype(float)) if rule == "majority" else self.members
        if not members.filter(like="share").any(axis=None):
            raise InputError(
                Message("No municipality counts in {name}. Use --rule area, or give a share above 0.", name=self.name)
            )
        return replace(self, members=members)

    def with_sites(self, points: pd.DataFrame) -> "Region":
        """Let the point of each site (``site``, ``ibge_code``, ``latitude``, ``longitude``) decide in a cut town."""
        cut = points[points["ibge_code"].isin(self.cut)].dropna(subset="latitude")
        if self.outline is None or cut.empty:
            return self
        from regionco2.geography.points import are_inside

        inside = are_inside(self.outline, *(cut[name].to_numpy() for name in ("longitude", "latitude", "ibge_code")))
        return replace(self, site_shares=pd.Series(inside, pd.MultiIndex.from_frame(cut[_SITE]), dtype=float))

    def share_by_point(self, rows: pd.DataFrame) -> np.ndarray:
        """Return 1 or 0 for each row of a site whose point decides, and NaN for any other."""
        share = np.full(len(rows), np.nan)
        if len(self.site_shares) and "site" in rows:
            at = np.flatnonzero(rows["site"] != "")
            share[at] = self.site_shares.reindex(pd.MultiIndex.from_frame(rows[_SITE].take(at))).to_numpy()
        return share

    def in_doubt(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Return the rows whose side of the boundary no point settles."""
        return rows[np.isnan(self.share_by_point(rows))] if len(self.site_shares) else rows

    @cached_property
    def shares(self) -> pd.Series:
        """The share of each member that counts."""
        return self.members["share"][(self.members["share"] > 0) | (self.members.get("area_share", 0) > 0)]

    @cached_property
    def area_shares(self) -> pd.Series:
        """The share of each of those members' land."""
        return self.members.get("area_share", self.members["share"])[self.shares.index]

    @property
    def area_km2(self) -> pd.Series:
        return municipalities()["area_km2"][self.shares.index] * self.area_shares

    @property
    def cut(self) -> pd.Index:
        """The members that count in part."""
        return self.shares.index[(self.shares < 1) | (self.area_shares < 1)]

    @cached_property
    def states(self) -> list[str]:
        """The states that have a member."""
        return sorted(set(municipalities()["uf"].loc[self.members.index]))

    @cached_property
    def whole_states(self) -> list[str]:
        """The states wholly in the region: their sales with no municipality count in it."""
        table = municipalities()
        whole = (self.members["share"].reindex(table.index) == 1).groupby(table["uf"]).all()
        return list(whole.index[whole])

    @property
    def is_brazil(self) -> bool:
        """Whether sales with neither municipality nor state count in the region."""
        return len(self.whole_states) == len(states())

    def members_without(self, codes: "np.ndarray | pd.Series | pd.Index", year: int) -> pd.Index:
        """Return the members that count and exist in ``year``, but are not among ``codes``."""
        members = self.shares.index
        return members[~members.isin(codes) & exists_in(year)[positions_of(members)]]

    def share_of(self, rows: pd.DataFrame) -> np.ndarray:
        """Return the share [0-1] of each placed row (``ibge_code``, ``uf``, ``level``) that counts in the region."""
        by_position = np.append(self.members["share"].reindex(municipalities().index, fill_value=0.0), 0.0)
        share = by_position[positions_of(rows["ibge_code"])]
        no_town = np.flatnonzero(rows["ibge_code"].to_numpy() == NO_MUNICIPALITY)
        loose = rows[["uf", "level"]].take(no_town)
        share[no_town] = loose["uf"].isin(self.whole_states) | (loose["level"] == "region") | self.is_brazil
        if len(self.site_shares):
            by_point = self.share_by_point(rows)
            share = np.where(np.isnan(by_point), share, by_point)
        return share

    def touches(self, rows: pd.DataFrame) -> np.ndarray:
        """Mark the placed rows that count in the region, or would under another boundary rule."""
        return (self.share_of(rows) > 0) | rows["ibge_code"].isin(self.members.index).to_numpy()
