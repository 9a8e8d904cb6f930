"""Edits of a project's region. Each is tried before it is saved."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import tomlkit

from regionco2.config.names import search
from regionco2.config.region_file import read_toml
from regionco2.config.resolve import POLYGON_SUFFIXES
from regionco2.geography.registry import describe, find_state, municipalities, resolve_municipality, states
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.tables.source import open_file
from regionco2.text import squash
from regionco2.web.project import EXTENT_KEYS, Project, has_extent, listed, unused

_MOST_FOUND = 12


def find(text: str) -> tuple[dict[int, str], list[dict[str, Any]]]:
    """Return the towns, by code, and the named regions that match a text. The shortest names come first."""
    wanted = squash(text)
    if not wanted:
        return {}, []
    names = {code: describe(code) for code in municipalities().index}
    codes = [code for code, name in names.items() if wanted in squash(name) or wanted == str(code)]
    codes.sort(key=lambda code: (not squash(names[code]).startswith(wanted), len(names[code])))
    regions = [region for region in search(text) if region["name"] != "rbpc-1995"]
    if uf := find_state(text):
        regions.insert(0, {"name": uf, "title": states().at[uf, "name"], "kind": "state", "municipalities": None})
    if wanted in ("brazil", "brasil"):
        regions.insert(0, {"name": "brazil", "title": Message("Brazil"), "kind": "other", "municipalities": None})
    return {code: names[code] for code in codes[:_MOST_FOUND]}, regions[:_MOST_FOUND]


@contextmanager
def _editing(project: Project) -> Iterator[Any]:
    with project.editing() as document:
        given = project.given(document)
        if given.extent and "boundary" not in document:
            # A list in a file of its own cannot be edited town by town, so its members move into the region file.
            region = project.region(document)
            document["municipalities"] = _entries(region.shares.to_dict() if region else {})
        yield document
        project.region(document)


def _entry(code: int, share: float) -> Any:
    if share == 1:
        return describe(code)
    entry = tomlkit.inline_table()
    entry.update(name=describe(code), share=share)
    return entry


def _entries(shares: dict[int, float]) -> Any:
    entries = tomlkit.array().multiline(True)
    entries.extend(_entry(code, share) for code, share in shares.items())
    return entries


def set_share(project: Project, code: int, share: float) -> None:
    """A share of 0 takes the town out."""
    with _editing(project) as document:
        for key in document.keys() & {"municipalities", "drop"}:
            entries = listed(document, key)
            for at in reversed(range(len(entries))):
                named = (
                    entries[at]
                    if not isinstance(entries[at], dict)
                    else next(v for k, v in entries[at].items() if k != "share")
                )
                if resolve_municipality(str(named)) == code:
                    del entries[at]
        if share:
            listed(document, "municipalities").append(_entry(code, share))
        elif (region := project.region(document)) and code in region.shares.index:
            listed(document, "drop").append(describe(code))


def add_region(project: Project, name: str) -> None:
    """A named region takes the place of an outline."""
    with _editing(project) as document:
        if "boundary" in document:
            _clear(project, document)
        if name not in listed(document, "regions"):
            document["regions"].append(name)


def clear(project: Project) -> None:
    with project.editing() as document:
        _clear(project, document)


def _clear(project: Project, document: Any) -> None:
    if has_extent(document):
        project.keep_a_copy()
    for key in (*EXTENT_KEYS, "drop", "layer", "by"):
        document.pop(key, None)


def draw(project: Project, corners: str) -> None:
    """``corners`` is JSON: a list of longitudes and latitudes."""
    try:
        ring = [[float(lon), float(lat)] for lon, lat in json.loads(corners)]
    except (ValueError, TypeError):
        ring = []
    if len(ring) < 3:
        raise InputError(Message("An outline needs three corners or more."))
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}}
    path = unused(project.folder / "outline.geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}), encoding="utf-8")
    take_file(project, path)


def take_file(project: Project, path: Path) -> None:
    """Make a file in the project its region: polygons, a list or a region file. One that is refused is not kept."""
    try:
        if path.suffix.lower() == ".toml":
            _take_region_file(project, path)
            return
        with project.editing() as document:
            _clear(project, document)
            document["boundary" if path.suffix.lower() in POLYGON_SUFFIXES else "municipalities"] = path.name
            project.region(document)
    except InputError:
        path.unlink()
        raise


def _take_region_file(project: Project, path: Path) -> None:
    file = open_file(path)
    read_toml(file, path)
    project.given(tomlkit.parse(file.text))
    project.keep_a_copy()
    path.replace(project.file)
