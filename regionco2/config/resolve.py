"""Turn what the user calls a region into a ``Region`` and the settings that come with it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.config.member_list import read_member_list
from regionco2.config.region_file import REGION_FILE_NAME, RegionFile, read_region_file
from regionco2.config.settings import Settings
from regionco2.geography import registry
from regionco2.geography.region import BoundaryOptions, Region
from regionco2.messages.errors import InputError, any_of, near_matches
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file
from regionco2.text import squash

_POLYGON_SUFFIXES = (".gpkg", ".geojson", ".json", ".shp", ".zip", ".kml", ".kmz", ".gml", ".fgb")
_UNNAMED = Message("Region")
_BRAZIL = ("brazil", "brasil", "br")


@dataclass(frozen=True)
class Resolved:
    """A region, its settings, and its parts if it was split by a column."""

    region: Region
    settings: Settings
    parts: dict[str, Region] = field(default_factory=dict)


def resolve_region(spec: Any, boundary: Mapping[str, Any] | None = None, by: str = "") -> Resolved:
    """Resolve a name, path, code, list of municipalities or GeoDataFrame.

    ``boundary`` holds the fields of ``BoundaryOptions`` that override the region file's.
    """
    given = _read_spec(spec)
    settings = replace(given.settings, boundary=replace(given.settings.boundary, **(boundary or {})))
    extent = spec if hasattr(spec, "geometry") else given.extent
    if isinstance(extent, Path):
        file = open_file(extent)
        settings = replace(settings, files=(*settings.files, (file.name, file.sha256)))
        if extent.suffix.lower() not in _POLYGON_SUFFIXES:
            given, extent = replace(given, shares=read_member_list(file)), None
    settings = replace(settings, files=(*settings.files, *_layer_files(settings.boundary)))
    if extent is not None:
        from regionco2.geography.polygons import regions_from_polygons

        whole, parts = regions_from_polygons(given.name, extent, settings.boundary, by, given.shares)
        return Resolved(whole, settings, parts)
    if by:
        raise InputError(
            Message("--by splits a polygon file by a column, and {region} is not one. Leave it out.", region=given.name)
        )
    region = Region.from_shares(given.name, given.shares).under_rule(settings.boundary.rule)
    idle = [name for name in ("density", "density_column", "layer") if getattr(settings.boundary, name)]
    notes = [
        finding("warning", "setting_unused", Message("{name} has no effect: the region is not a polygon.", name=name))
        for name in idle
    ]
    return Resolved(replace(region, mesh=settings.boundary.mesh, findings=combine(notes)), settings)


def _layer_files(options: BoundaryOptions) -> list[tuple[str, str]]:
    files = [open_file(path) for path in (options.mesh, options.density) if path]
    return [(file.name, file.sha256) for file in files]


def _read_spec(spec: Any) -> RegionFile:
    if hasattr(spec, "geometry"):
        return RegionFile(_UNNAMED, {}, None, Settings())
    if isinstance(spec, pd.DataFrame):
        return RegionFile(_UNNAMED, read_member_list(SourceFile.from_frame("DataFrame", spec)), None, Settings())
    if isinstance(spec, str | os.PathLike | Integral):
        return _read_text(str(spec).strip(), is_path=isinstance(spec, os.PathLike))
    if not isinstance(spec, Iterable) or not (names := list(spec)):
        given = repr(spec)
        raise InputError(Message("{given} is no region. Give a name, a path or a list of municipalities.", given=given))
    codes = [registry.resolve_municipality(name) for name in names]
    return RegionFile(_UNNAMED, dict.fromkeys(codes, 1.0), None, Settings())


def _read_text(text: str, is_path: bool) -> RegionFile:
    path = Path(text).expanduser()
    if os.path.isdir(path) and text and (path / REGION_FILE_NAME).is_file():  # noqa: PTH112 (a long name must not raise)
        path /= REGION_FILE_NAME
    if os.path.isfile(path):  # noqa: PTH113
        return _read_path(path)
    if not is_path and (named := _read_name(text)):
        return named
    if is_path or path.suffix[1:].isalpha() or os.path.isdir(path):  # noqa: PTH112
        raise InputError(
            Message(
                "{text}: no such region file, and no {region_file_name} in a folder of that name. Check the path.",
                text=text,
                region_file_name=REGION_FILE_NAME,
            )
        )
    try:
        code = registry.resolve_municipality(text)
    except InputError as error:
        hint = near_matches(text, [*plugin_host().regions(), "brazil"]) if "," not in text else ""
        raise InputError(error.message + " " + Message("`regionco2 regions` lists the named regions.") + hint) from None
    return RegionFile(registry.describe(code), {code: 1.0}, None, Settings())


def _read_path(path: Path) -> RegionFile:
    if path.suffix.lower() != ".toml":
        return RegionFile(path.stem, {}, path, Settings())
    file = open_file(path)
    given = read_region_file(file, path)
    return replace(given, settings=replace(given.settings, files=((file.name, file.sha256),)))


def _read_name(text: str) -> RegionFile | None:
    if text.lower() in _BRAZIL:
        return _as_given(Region.brazil())
    if uf := registry.find_state(text):
        if towns := registry.codes_by_name().get(squash(text)):
            options = any_of(f'"{registry.describe(code)}"' for code in towns.values())
            raise InputError(
                Message(
                    '"{text}" is ambiguous. Write {uf} for the state, or {options} for the municipality.',
                    text=text,
                    uf=uf,
                    options=options,
                )
            )
        return _as_given(Region.state(uf))
    if registry.find_code(text) or "," in text:
        return None
    for name, offered in plugin_host().regions().items():
        if squash(name) == squash(text):
            return (
                _read_path(offered.path)
                if offered.path
                else RegionFile(offered.title, dict(offered.shares or {}), None, Settings())
            )
    return None


def _as_given(region: Region) -> RegionFile:
    return RegionFile(region.name, region.shares.to_dict(), None, Settings())
