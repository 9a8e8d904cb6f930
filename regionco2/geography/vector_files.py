"""Open a user's vector file as one of the documented formats, which reach neither the network nor other files."""

import re
import tempfile
import warnings
from pathlib import Path, PurePosixPath

import geopandas
import pyogrio
import shapely

from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message
from regionco2.tables.source import SourceFile, open_file, unpack

_VECTOR_SUFFIXES = (".shp", ".gpkg", ".geojson", ".json", ".kml", ".gml", ".fgb")
_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
# What each format starts with, by the suffix under which GDAL is given it.
_STARTS = {
    ".gpkg": rb"SQLite format 3\0",
    ".shp": rb"\0\0\x27\x0a",
    ".fgb": rb"fgb",
    ".geojson": rb"(\xef\xbb\xbf)?\s*\{",
    ".kml": rb"(?s)(\xef\xbb\xbf)?\s*(<[?!].*?>\s*)*<(\w+:)?kml\b",
    ".gml": rb"(?s)(\xef\xbb\xbf)?\s*(<[?!].*?>\s*)*<(\w+:)?(FeatureCollection|featureCollection)\b",
}
# GDAL picks a driver by these words, or follows them.
_POINTERS = re.compile(
    rb"OGRVRT|OGRWFS|WFS_Capabilities|gdal_streamed_alg|GDALTileIndex|<!ENTITY|<(\w+:)?NetworkLink\b"
)
_LINKED_CRS = re.compile(rb'(?i)"crs"\s*:\s*\{[^}]*"(link|url|href)"|\\u00[4-7]')
_GML_SCHEMA = re.compile(rb"""\b(\w+:)?schemaLocation\s*=\s*("[^"]*"|'[^']*')""")


def read_features(path: Path, layer: str) -> geopandas.GeoDataFrame:
    """Return a layer's features. GDAL sees only copies, so it can leave no file beside the user's."""
    file = open_file(path)
    if file.kind == "zip":
        members = {PurePosixPath(member.name).name: member for member in unpack(file)}
        chosen = [name for name in members if name.lower().endswith(_VECTOR_SUFFIXES)]
    else:
        beside = (other for other in path.parent.iterdir() if other.stem == path.stem)
        members = {other.name: open_file(other) for other in beside if other.suffix.lower() in _SHAPEFILE_PARTS}
        members[path.name], chosen = file, [path.name]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name in (name for name in members if name.lower().endswith(_SHAPEFILE_PARTS)):
            Path(folder, name).write_bytes(members[name].content)
        try:
            sources = [_checked_copy(members[name], Path(folder, name)) for name in chosen]
            source, layer = _choose_layer(path.name, sources, layer)
            return pyogrio.read_dataframe(source, layer=layer, on_invalid="fix")
        except InputError:
            raise
        except (RuntimeError, ValueError, shapely.errors.ShapelyError):
            raise _unreadable(path.name) from None


def _unreadable(name: str) -> InputError:
    message = Message(
        "{file} cannot be read as a GeoPackage, GeoJSON, KML, Shapefile, GML or FlatGeobuf file. Export it again; a "
        "Shapefile needs its .shx, .dbf and .prj files beside it."
    )
    return InputError(message.format(file=name))


def _checked_copy(file: SourceFile, target: Path) -> str:
    """Write a file for GDAL, and return the name to open it by."""
    content = file.content
    suffix = next((suffix for suffix, start in _STARTS.items() if re.match(start, content[:4000])), "")
    is_text = suffix not in (".gpkg", ".shp", ".fgb")
    if _POINTERS.search(content if is_text else content[:1100]) or (
        suffix == ".geojson" and _LINKED_CRS.search(content)
    ):
        raise InputError(Message("{name} only points to other data. Export the shapes themselves.", name=file.name))
    if not suffix:
        raise _unreadable(file.name)
    target = target.with_suffix(suffix)
    target.write_bytes(_GML_SCHEMA.sub(b"", content) if suffix == ".gml" else content)
    return f"GeoJSON:{target}" if suffix == ".geojson" else str(target)


def _choose_layer(name: str, paths: list[str], wanted: str) -> tuple[str, str]:
    layers = [
        (path, layer, geometry_type)
        for path in paths
        for layer, geometry_type in pyogrio.list_layers(path)
        if geometry_type
    ]
    names = [layer for _, layer, _ in layers]
    if wanted:
        layers = [entry for entry in layers if entry[1].lower() == wanted.lower()]
    elif len(layers) > 1:
        layers = [entry for entry in layers if "Point" not in entry[2] and "Line" not in entry[2]] or layers
    if not layers:
        known = listing(names) or Message("none")
        if wanted:
            raise InputError(
                Message('{name} has no layer "{wanted}". Its layers: {known}.', name=name, wanted=wanted, known=known)
            )
        raise InputError(Message("{name} has no layer with shapes. Its layers: {known}.", name=name, known=known))
    if len(layers) > 1:
        raise InputError(
            Message("{name} has several layers: {names}. Choose one with --layer.", name=name, names=listing(names))
        )
    return layers[0][:2]
