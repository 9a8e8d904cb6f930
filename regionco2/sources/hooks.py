"""The hooks that a plugin may implement, and what they return."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
import pluggy

from regionco2.tables import SourceFile

hookspec = pluggy.HookspecMarker("regionco2")
hookimpl = pluggy.HookimplMarker("regionco2")


@dataclass(frozen=True, eq=False)
class Reading:
    """What an adapter found in one file. ``regionco2.sources.schema`` lists the columns of each table."""

    activity: pd.DataFrame | None = None
    allocation: pd.DataFrame | None = None
    weights: pd.DataFrame | None = None
    balance: pd.DataFrame | None = None
    findings: list[pd.DataFrame] = field(default_factory=list)
    keys: pd.DataFrame | None = None


@dataclass(frozen=True)
class Adapter:
    """Reads one layout.

    Attributes
    ----------
    recognise
        Says from a file's first rows, never from its name, whether ``read`` understands it. It must be cheap.
    read
        Raises ``InputError`` for a fault in the file.
    generic
        A layout that users type themselves. It is tried only when no other adapter claims the file.
    """

    name: str
    description: str
    recognise: Callable[[SourceFile], bool]
    read: Callable[[SourceFile], Reading]
    generic: bool = False


@dataclass(frozen=True)
class NamedRegion:
    """A region offered by name: either the ``path`` of a region file, or each member's share [0-1] by IBGE code.

    Regions of one ``kind``, such as "metro", can be the parts of a run.
    """

    name: str
    title: str
    path: Path | None = None
    shares: Mapping[int, float] | None = None
    kind: str = ""

    def __post_init__(self) -> None:
        # Plugins often give the path as text.
        object.__setattr__(self, "path", Path(self.path) if self.path else None)


@dataclass(frozen=True)
class Download:
    """One public file. Some adapter must be able to read it.

    Attributes
    ----------
    source
        What ``regionco2 fetch`` calls it. "anp" also picks every source that starts with "anp-".
    name
        Its file name in the cache.
    essential
        A run stops without it. Any other file that fails is a warning.
    other_urls
        Tried in turn if ``url`` fails, for a file whose name changes.
    names_column
        For a file of outlines, the column that names them. It is fetched only on request, and then each outline is a
        named region of the kind ``source``.
    title, page
        What it is for, and the page that offers it, for people who must get it by hand.
    holds
        The adapter that reads it and, after a space, its fuel or breakdown. A file saved by hand that holds the same
        takes its place.
    fallback_for
        Sources. A run reads this file only if one of those could not be had.
    """

    source: str
    name: str
    url: str
    essential: bool = False
    other_urls: tuple[str, ...] = ()
    names_column: str = ""
    title: str = ""
    page: str = ""
    holds: str = ""
    fallback_for: tuple[str, ...] = ()


@hookspec
def regionco2_downloads() -> Iterable[Download]:
    """Return the public files that this plugin can have fetched."""
    raise NotImplementedError


@hookspec
def regionco2_adapters() -> Iterable[Adapter]:
    """Return the layouts that this plugin reads."""
    raise NotImplementedError


@hookspec
def regionco2_regions() -> Iterable[NamedRegion]:
    """Return the regions that this plugin offers by name."""
    raise NotImplementedError
