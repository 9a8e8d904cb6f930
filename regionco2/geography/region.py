"""A region: municipalities, each counted by a share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.findings import combine
from regionco2.geography.registry import municipalities, states


@dataclass(frozen=True, eq=False)
class Region:
    """The area of an inventory.

    Attributes
    ----------
    members
        Indexed by sorted ``ibge_code``. ``share`` [0-1] is the part of a municipality's sales that counts.
        ``inside`` [0-1] is the part that lies inside the boundary; it differs under the majority rule, which
        can give a member the share 0.
    outline
        The boundary as a Shapely geometry in EPSG:4674, when the region came from a polygon.
    mesh
        The user's own municipal boundaries, if any.
    """

    name: str
    members: pd.DataFrame
    outline: Any = None
    mesh: Path | None = None
    findings: pd.DataFrame = field(default_factory=lambda: combine([]))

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

    @cached_property
    def shares(self) -> pd.Series:
        """The share of each member that counts."""
        return self.members["share"][self.members["share"] > 0]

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
