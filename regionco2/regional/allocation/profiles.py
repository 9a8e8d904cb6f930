"""Profiles: the sets of sector shares that rows are allocated by."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from regionco2.frames import categorical, constant, stack

UNASSIGNED = -1


class Profiles:
    """Collects profiles and numbers them. Each has a method (``allocation``) and a ``source`` for every share."""

    def __init__(self) -> None:
        self._count = 0
        self._rows: list[tuple[int, str, float, str, str]] = []
        self._blocks: list[pd.DataFrame] = []

    def add(self, allocation: str, shares: Iterable[tuple[str, float, str]]) -> int:
        """Add one profile of (sector, share, source), and return its number."""
        self._rows += [
            (self._count, sector, share, allocation, source) for sector, share, source in shares if share > 0
        ]
        self._count += 1
        return self._count - 1

    def add_matrix(self, allocation: str, source: str, sectors: list[str], shares: np.ndarray) -> np.ndarray:
        """Add a profile for each row of ``shares`` (profiles by sectors), and return their numbers."""
        profile, sector = np.nonzero(shares)
        same = np.zeros(len(profile), dtype=np.int8)
        block = {
            "profile": (profile + self._count).astype(np.int32),
            "sector": pd.Categorical.from_codes(sector, sectors),
            "share": shares[profile, sector],
            "allocation": pd.Categorical.from_codes(same, [allocation]),
            "source": constant(source, len(profile)),
        }
        self._blocks.append(pd.DataFrame(block))
        self._count += len(shares)
        return np.arange(self._count - len(shares), self._count)

    def table(self) -> pd.DataFrame:
        """Return ``profile``, ``sector``, ``share``, ``allocation`` and ``source``, sorted by profile."""
        types = {"profile": "int32", "sector": "category", "share": "f8", "allocation": "category"}
        single = pd.DataFrame(self._rows, columns=[*types, "source"], dtype=object).astype(types)
        single["source"] = categorical(single["source"])
        return stack([single, *self._blocks]).sort_values("profile", kind="stable", ignore_index=True)
