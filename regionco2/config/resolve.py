"""Turn what the user calls a region into a ``Region`` and the settings that come with it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.config.member_list import read_member_list
from regionco2.config.names import by_title, kinds, members_by_kind, outlines, search
from regionco2.config.region_file import REGION_FILE_NAME, RegionFile, read_region_file
from regionco2.config.settings import Settings
from regionco2.geography import registry
from regionco2.geography.region import BoundaryOptions, Region
from regionco2.messages.errors import InputError, any_of, listing, near_matches
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file
from regionco2.text import squash

POLYGON_SUFFIXES = (".gpkg", ".geojson", ".json", ".shp", ".zip", ".kml", ".kmz", ".gml", ".fgb")
_UNNAMED = Message("Region")
MUNICIPALITY = "municipality"
_BIOME, _STATE = "biome", "state"
_BY_PEOPLE = Message("A biome holds a municipality by a rough share of its people, under any rule.")
_BRAZIL = ("brazil", "brasil", "br")


@dataclass(frozen=True)
class Resolved:
    """A region and its settings; its ``parts`` if a column splits it, or its ``groups`` of towns if a kind does."""

    region: Region
    settings: Settings
    parts: dict[str, Region] = field(default_factory=dict)
    groups: pd.DataFrame | None = None


def resolve_region(spec: Any, boundary: Mapping[str, Any] | None = None, by: str = "", name: str = "") -> Resolved:
    """Resolve a name, path, code, list of municipalities or GeoDataFrame.

    ``boundary`` holds the fields of ``BoundaryOptions`` that override the region file's.
    """
    given = _read_spec(spec)
    settings = replace(given.settings, boundary=replace(given.settings.boundary, **(boundary or {})))
    is_named = bool(name) or (given.is_named and given.name is not _UNNAMED)
    name, by, extent = name or given.name, by or given.by, given.extent
    if isinstance(extent, Path):
        file = open_file(extent)
        settings = replace(settings, files=(*settings.files, (file.name, file.sha256)))
        extent = extent if extent.suffix.lower() in POLYGON_SUFFIXES else file
    settings = replace(settings, files=(*settings.files, *_layer_files(settings.boundary)))
    is_kind = bool(by) and by.lower() in (MUNICIPALITY, _STATE, *kinds())
    if by.lower() == _BIOME and _BIOME in _kinds_in(given):
        raise InputError(Message("A region of biomes cannot be split by biome. Run each one alone."))
    if extent is None or isinstance(extent, SourceFile):
        region, parts = _of_members(name, given, extent, settings.boundary, "" if by == MUNICIPALITY else by)
    else:
        from regionco2.geography.polygons import has_column, regions_from_polygons

        column = "" if is_kind and not has_column(extent, settings.boundary, by) else by
        shares = given.shares | dict.fromkeys(given.dropped, 0.0)
        region, parts = regions_from_polygons(name, extent, settings.boundary, column, shares)
    if by and not parts and not is_kind:
        message = Message('--by takes a column of a polygon file or a list, or a kind: {kinds}. "{by}" is neither.')
        raise InputError(message.format(by=by, kinds=[MUNICIPALITY, _STATE, *kinds()]))
    region = replace(region, is_named=is_named)
    return Resolved(region, settings, parts, _groups(region, by.lower()) if by and not parts else None)


def _groups(region: Region, kind: str) -> pd.DataFrame:
    codes = region.shares.index
    if kind in (MUNICIPALITY, _STATE):
        names = registry.municipalities()["uf"][codes] if kind == _STATE else registry.describe_all(codes.to_series())
        return pd.DataFrame({"part": names.to_numpy(dtype=object), "ibge_code": codes, "share": 1.0})
    members = members_by_kind(kind)
    return members[members["ibge_code"].isin(codes)]


def _of_members(
    name: str, given: RegionFile, list_file: SourceFile | None, options: BoundaryOptions, by: str
) -> tuple[Region, dict[str, Region]]:
    listed, by_part, of_list = read_member_list(list_file, by) if list_file else (given.shares, {}, combine([]))
    named = [resolve_region(_named(text), {"rule": options.rule}).region.shares for text in given.regions]
    shares = (pd.concat(named).groupby(level=0).sum().clip(upper=1).to_dict() if named else {}) | listed
    for code in given.dropped:
        if shares.pop(code, None) is None:
            raise InputError(
                Message("{town} is not in the region, so it cannot be dropped.", town=registry.describe(code))
            )
    idle = [key for key in ("density", "density_column", "layer") if getattr(options, key)]
    notes = [
        finding("warning", "setting_unused", Message("{name} has no effect: the region is not a polygon.", name=key))
        for key in idle
    ]

    if _BIOME in _kinds_in(given):
        notes.append(finding("note", "rough_shares", _BY_PEOPLE))

    def region_of(title: str, members: Mapping[int, float]) -> Region:
        region = Region.from_shares(title, {code: share for code, share in members.items() if code in shares})
        return replace(region.under_rule(options.rule), mesh=options.mesh, findings=combine([of_list, *notes]))

    return region_of(name, shares), {title: region_of(title, members) for title, members in by_part.items()}


def _kinds_in(given: RegionFile) -> set[str]:
    return {given.kind, *(_named(text).kind for text in given.regions)}


def _layer_files(options: BoundaryOptions) -> list[tuple[str, str]]:
    files = [open_file(path) for path in (options.mesh, options.density) if path]
    return [(file.name, file.sha256) for file in files]


def _named(text: str) -> RegionFile:
    """In a region file, a name is never a path."""
    if (named := _read_name(text)) is None:
        unknown = Message('No region is called "{text}".', text=text)
        near = [region["name"] for region in search(text)]
        cure = Message("Under regions, write one of: {names}.", names=listing(near))
        raise InputError(unknown + " " + (cure if near else Message("`regionco2 regions` lists the named regions.")))
    return named


def _read_spec(spec: Any) -> RegionFile:
    if isinstance(spec, RegionFile):
        return spec
    if hasattr(spec, "geometry"):
        return RegionFile(_UNNAMED, {}, spec, Settings())
    if isinstance(spec, pd.DataFrame):
        return RegionFile(_UNNAMED, {}, SourceFile.from_frame("DataFrame", spec), Settings())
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
        return RegionFile(path.stem, {}, path, Settings(), is_named=False)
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
    offered = next((region for name, region in plugin_host().regions().items() if squash(name) == squash(text)), None)
    is_town = squash(registry.split_place(text)[1]) in registry.codes_by_name()
    offered = offered or (None if is_town else by_title(text))
    if offered is None or offered.path:
        return _read_path(offered.path) if offered and offered.path else None
    features = outlines()[offered.name][1] if offered.shares is None and offered.kind else None
    return RegionFile(offered.title, dict(offered.shares or {}), features, Settings(), kind=offered.kind)


def _as_given(region: Region) -> RegionFile:
    return RegionFile(region.name, region.shares.to_dict(), None, Settings())
