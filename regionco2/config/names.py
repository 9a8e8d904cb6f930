"""Regions by name: those that plugins offer, and the outlines that have been fetched."""

import re
import tomllib
from typing import Any

import pandas as pd

from regionco2.messages.errors import InputError, listing, near_matches
from regionco2.messages.message import Message
from regionco2.sources.downloads import cached_outlines
from regionco2.sources.hooks import NamedRegion
from regionco2.sources.host import plugin_host
from regionco2.text import fold, slug, squash

_STATE_ENDING = re.compile(r"\s*(\([A-Z/]+\)|/[A-Z]{2})$")
_SHORT_FORMS = {"regiao metropolitana": "rm", "aglomeracao urbana": "au"}


def outlines() -> dict[str, tuple[NamedRegion, Any]]:
    """Return each fetched outline by name, with its features."""
    named = {}
    for download, path in cached_outlines().items():
        from regionco2.geography.layers import read_layer

        layer = read_layer(path)
        for title, features in layer.features.groupby(layer.column(download.names_column)):
            name = slug(f"{download.source} {title}")
            named[name] = NamedRegion(name, str(title), kind=download.source), features
    return named


def named_regions() -> dict[str, NamedRegion]:
    return plugin_host().regions() | {name: region for name, (region, _) in outlines().items()}


def _in_short(text: str) -> str:
    text = fold(text)
    for long, short in _SHORT_FORMS.items():
        text = text.replace(long, short)
    return text


def _spellings(region: NamedRegion) -> set[str]:
    titles = {region.title, _STATE_ENDING.sub("", region.title)}
    return {squash(_in_short(f"{kind} {title}")) for title in titles for kind in ("", region.kind)}


def by_title(text: str) -> NamedRegion | None:
    """Return the region with a name or title, which its kind may go before. One that several have is refused."""
    regions, wanted = named_regions(), squash(_in_short(text))
    found = [
        region for region in regions.values() if region.kind and wanted in {squash(region.name), *_spellings(region)}
    ]
    if len(found) > 1:
        message = Message('"{text}" fits several regions. Write one of: {names}.')
        raise InputError(message.format(text=text, names=listing((region.name for region in found), 20)))
    return next(iter(found), None)


def kinds() -> list[str]:
    return sorted({region.kind for region in plugin_host().regions().values()} - {""})


def search(text: str = "", kind: str = "") -> list[dict[str, Any]]:
    """Return the regions whose name or title has every word of ``text``, accents aside."""
    regions = named_regions().values()
    if kind and kind not in (known := sorted({region.kind or "other" for region in regions})):
        message = Message('Unknown kind "{kind}".{hint} Use {known}.')
        raise InputError(message.format(kind=kind, hint=near_matches(kind, known), known=known))
    return [
        {"name": region.name, "title": region.title, "kind": region.kind or "other", "municipalities": _count(region)}
        for region in regions
        if kind in ("", region.kind or "other")
        and all(word in f"{fold(region.name)} {_in_short(region.title)}" for word in _in_short(text).split())
    ]


def _count(region: NamedRegion) -> int | None:
    """An outline's towns are known only once it is cut."""
    if region.shares is not None or not region.path:
        return None if region.shares is None else len(region.shares)
    listed = tomllib.loads(region.path.read_text(encoding="utf-8-sig")).get("municipalities")
    return len(listed) if isinstance(listed, list) else None


def members_by_kind(kind: str) -> pd.DataFrame:
    """Return ``part``, ``ibge_code`` and ``share`` for every region of a kind."""
    regions = [region for region in plugin_host().regions().values() if region.kind == kind]
    rows = [(region.title, *member) for region in regions for member in (region.shares or {}).items()]
    return pd.DataFrame(rows, columns=["part", "ibge_code", "share"])
