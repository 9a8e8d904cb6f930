"""Regions from polygons: each municipality counts by its share inside."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from regionco2.geography.boundaries import load_mesh, project
from regionco2.geography.layers import Layer, read_layer, repair
from regionco2.geography.overlay import area_shares, density_shares
from regionco2.geography.region import BoundaryOptions, Region
from regionco2.geography.registry import describe, municipalities
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import combine, finding

SLIVER = 0.001
MOST_PARTS = 500
# Meshes of different years and scales differ by less than this.
_LEAST_OF_OFFICIAL_AREA = 0.8
_POPULATION_COLUMNS = ("population", "populacao", "população", "pop", "habitantes", "v0001")


@dataclass(frozen=True, eq=False)
class _Density:
    name: str
    shapes: np.ndarray
    amounts: np.ndarray
    unused_columns: tuple[str, ...] = ()


def regions_from_polygons(
    name: str, source: Any, options: BoundaryOptions, by: str = "", given_shares: Mapping[int, float] | None = None
) -> tuple[Region, dict[str, Region]]:
    """Return the region of all polygons together and, with ``by``, one for each value of that column."""
    if options.density_column and not options.density:
        raise InputError("--density-column names a column of the --density layer, and none is given. Add it.")
    layer = read_layer(source, options.layer)
    shapes, notes = _polygons(layer)
    towns = load_mesh(own=options.mesh)
    towns = towns[shapely.intersects(shapely.box(*shapely.total_bounds(shapes)), towns.to_numpy())]
    towns = pd.Series(repair(project(towns.to_numpy())), index=towns.index, dtype=object)
    density = _read_density(options) if options.density else None
    notes += _clipped_towns(towns, options.mesh.name) if options.mesh else []

    def region_of(title: str, label: str, own: np.ndarray, given: Mapping[int, float]) -> Region:
        outline = shapely.union_all(own)
        inside, findings = _shares(label, outline, towns, density)
        inside = pd.Series(dict(given), dtype=float).combine_first(inside)
        members = pd.DataFrame({"share": inside, "inside": inside}).rename_axis("ibge_code").sort_index()
        members.index = members.index.astype(int)
        region = Region(title, members, outline, options.mesh, combine([*notes, *findings]))
        return region.under_rule(options.rule)

    if not by:
        return region_of(name, layer.name, shapes, given_shares or {}), {}
    if given_shares:
        raise InputError("--by cannot divide the shares that the region file gives among the parts. Remove one.")
    labels = _labels(layer, by)
    groups = {label: shapes[labels == label] for label in sorted(set(labels[shapely.area(shapes) > 0]))}
    parts, left_out, area = {}, [], 0.0
    for label, own in groups.items():
        try:
            parts[label] = region_of(label, f'{layer.name}, "{label}"', own, {})
            area += parts[label].outline.area
        except InputError as error:
            # No municipality counts in it. A fault of the whole layer is raised again for the whole region.
            area += shapely.union_all(own).area
            message = f'The part "{label}" is left out of the parts, but is still within the whole region. {error}'
            left_out.append(finding("warning", "part_left_out", message, source=layer.name))
    notes += left_out
    if area > (1 + SLIVER) * shapely.union_all(shapes).area:
        notes.append(finding("warning", "parts_overlap", f"The parts of {layer.name} overlap: do not add them up."))
    return region_of(name, layer.name, shapes, {}), parts


def _polygons(layer: Layer) -> tuple[np.ndarray, list[pd.DataFrame]]:
    shapes, notes = layer.features.geometry.to_numpy().copy(), []
    mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[mixed] = shapely.buffer(shapes[mixed], 0)
    flat = shapely.area(shapes) == 0
    if flat.all():
        raise InputError(f"{layer.name} has points or lines, but no polygon. Convert the outline to a polygon.")
    if flat.any():
        shapes[flat] = shapely.Polygon()
        notes.append(finding("warning", "not_polygons", f"{layer.name}: {flat.sum():,} points or lines are ignored."))
    if layer.shapeless:
        message = f"{layer.name}: {layer.shapeless:,} feature(s) have no shape, and are ignored."
        notes.append(finding("warning", "not_polygons", message, source=layer.name))
    if layer.repaired:
        message = f"{layer.name}: {layer.repaired:,} polygon(s) had invalid rings, which were repaired."
        notes.append(finding("note", "geometry_repaired", message, source=layer.name))
    return shapes, notes


def _clipped_towns(towns: pd.Series, mesh_name: str) -> list[pd.DataFrame]:
    official_km2 = municipalities()["area_km2"].reindex(towns.index)
    small = towns.index[shapely.area(towns.to_numpy()) / 1e6 < _LEAST_OF_OFFICIAL_AREA * official_km2]
    if small.empty:
        return []
    message = (
        f"In {mesh_name}, {len(small):,} municipalities have under {_LEAST_OF_OFFICIAL_AREA:.0%} of their 2022 area: "
        f"{listing(map(describe, small), 5)}. If the mesh was cut to the region, they count too much: give whole ones."
    )
    return [finding("warning", "mesh_clipped", message, source=mesh_name)]


def _labels(layer: Layer, by: str) -> np.ndarray:
    column = layer.column(by)
    labels = column.convert_dtypes().astype(str).str.strip().where(column.notna(), "").to_numpy(dtype=object)
    if (labels == "").any():
        raise InputError(f"{layer.name}, feature {(labels == '').argmax() + 1}: {by} is empty. Name every feature.")
    if len(set(labels)) > MOST_PARTS:
        raise InputError(f"{layer.name}: {by} has {len(set(labels)):,} values, past the limit of {MOST_PARTS} parts.")
    return labels


def _shares(
    label: str, outline: shapely.Geometry, towns: pd.Series, density: _Density | None
) -> tuple[pd.Series, list[pd.DataFrame]]:
    flat = repair(project(np.array([outline])))[0]
    shares, notes = area_shares(towns, flat), []
    if not (shares >= SLIVER).any():
        raise InputError(_why_nowhere(label, outline, touches=bool((shares > 0).any())))
    outside = 1 - (shares * shapely.area(towns[shares.index].to_numpy())).sum() / flat.area
    if outside > 0.01:
        message = f"{outside:.0%} of {label} lies in no municipality: at sea, abroad, or off the mesh."
        notes.append(finding("warning", "outside_mesh", message))
    if density:
        cut = shares.index[(shares > 0) & (shares < 1)]
        weighted = density_shares(towns[cut], flat, density.shapes, density.amounts)
        notes += _density_notes(density, weighted, shares[cut])
        shares = weighted.combine_first(shares)
    slivers = shares[(shares < SLIVER) & (shares > 1e-9)]
    if len(slivers):
        names = listing(map(describe, slivers.index))
        message = f"{len(slivers):,} municipalities with a share under {SLIVER} are left out as slivers: {names}."
        notes.append(finding("note", "slivers", message))
    # What one side drops as a sliver, the other side gets.
    return shares[shares >= SLIVER].mask(shares > 1 - SLIVER, 1.0), notes


def _why_nowhere(label: str, outline: shapely.Geometry, touches: bool) -> str:
    if touches:
        return f"{label} covers under {SLIVER:.1%} of every municipality that it touches. Give shares in a region file."
    west, south, east, north = outline.bounds
    return (
        f"{label} touches no municipality: it lies at longitude {west:.2f} to {east:.2f} and latitude {south:.2f} to "
        f"{north:.2f}, outside Brazil's land or the mesh. Check its CRS, and that the axes are not swapped."
    )


def _read_density(options: BoundaryOptions) -> _Density:
    layer = read_layer(options.density)
    shapes = repair(project(layer.features.geometry.to_numpy()))
    usual = (name for name in layer.features.columns if str(name).lower() in _POPULATION_COLUMNS)
    column = options.density_column or next(usual, "")
    if not column:
        area = shapely.area(shapes)
        numeric = tuple(map(str, layer.features.select_dtypes("number")))
        return _Density(f"{layer.name} (its area or points)", shapes, np.where(area > 0, area, 1.0), numeric)
    amounts = pd.to_numeric(layer.column(column), errors="coerce").to_numpy(dtype=float)
    if (faulty := ~(amounts >= 0)).any():
        raise InputError(
            f"{layer.name}, feature {faulty.argmax() + 1}: {column} is not a number of 0 or more. Fill it."
        )
    return _Density(f"{layer.name} ({column})", shapes, amounts)


def _density_notes(density: _Density, weighted: pd.Series, by_area: pd.Series) -> list[pd.DataFrame]:
    notes = [finding("note", "density", f"Cut municipalities count by {density.name}, in place of area.")]
    if density.unused_columns:
        message = (
            f"No column of {density.name} is read as an amount. If one holds people or output, name it with "
            f"--density-column: {listing(density.unused_columns)}."
        )
        notes.append(finding("warning", "columns_unused", message))
    if len(lacking := weighted.index[weighted.isna() & by_area.between(SLIVER, 1 - SLIVER)]):
        message = f"{density.name} has nothing in {listing(map(describe, lacking))}, where area is used."
        notes.append(finding("warning", "density_lacking", message))
    known = weighted[by_area < 0.9].dropna()
    if len(known) > 1 and (known > 1 - SLIVER).all():
        message = f"{density.name} has nothing outside the boundary. It must cover the cut municipalities whole."
        notes.append(finding("warning", "density_clipped", message))
    return notes
