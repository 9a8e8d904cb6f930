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
from regionco2.geography.people import people_in, people_shares
from regionco2.geography.region import BoundaryOptions, Region
from regionco2.geography.registry import describe, municipalities
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message, hint

SLIVER = 0.001
MOST_PARTS = 500
# Meshes of different years and scales differ by less than this.
_LEAST_OF_OFFICIAL_AREA = 0.8
_LEAST_KM_ACROSS, _NOTABLE_AREA = 20, 0.01
_BY_AREA = Message(
    "Cut municipalities count by their area.{advice}",
    advice=hint(Message("--rule people counts them by where people live.")),
)
# IBGE's codes of a census tract and of a cell of its grid.
_TRACT, _CELL = "cd_setor", "id_unico"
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
    """Return the region of all polygons together and, with ``by``, one for each value of that column.

    A member's share [0-1] is that of its area inside, or of the density layer's amount. ``given_shares`` override it.
    """
    if options.density_column and not options.density:
        raise InputError(Message("--density-column names a column of the --density layer, and none is given. Add it."))
    layer = read_layer(source, options.layer)
    shapes, notes = _polygons(layer)
    towns = load_mesh(user_mesh=options.mesh)
    towns = towns[shapely.intersects(shapely.box(*shapely.total_bounds(shapes)), towns.to_numpy())]
    towns = pd.Series(repair(project(towns.to_numpy())), index=towns.index, dtype=object)
    density = _read_density(options) if options.density else None
    notes += _clipped_towns(towns, options.mesh.name) if options.mesh else []

    people = people_in(towns.index) if options.rule == "people" else pd.DataFrame()

    def region_of(title: str, label: str, polygons: np.ndarray, given: Mapping[int, float]) -> Region:
        outline = shapely.union_all(polygons)
        inside, findings = _shares(label, outline, towns, density)
        columns = {"share": inside, "inside": inside}
        if options.rule == "people":
            by_area = _shares(label, outline, towns, None)[0] if density else inside
            by_people, doubts = (inside, []) if density else _people_shares(label, outline, by_area, people)
            columns, findings = {"share": by_people, "inside": by_people, "area_share": by_area}, findings + doubts
        elif options.rule == "area" and not density and (inside < 1).any():
            findings.append(finding("note", "rule_option", _BY_AREA))
        overrides = pd.Series(dict(given), dtype=float)
        members = pd.DataFrame({name: overrides.combine_first(shares) for name, shares in columns.items()})
        members = members.fillna(0).rename_axis("ibge_code").sort_index()
        members.index = members.index.astype(int)
        region = Region(title, members, outline, options.mesh, combine([*notes, *findings]))
        return region.under_rule(options.rule)

    if not by:
        return region_of(name, layer.name, shapes, given_shares or {}), {}
    if given_shares:
        raise InputError(
            Message("--by cannot divide the shares that the region file gives among the parts. Remove one.")
        )
    labels = _labels(layer, by)
    groups = {label: shapes[labels == label] for label in sorted(set(labels[shapely.area(shapes) > 0]))}
    parts, left_out, area = {}, [], 0.0
    for label, polygons in groups.items():
        try:
            parts[label] = region_of(label, Message('{layer}, "{label}"', layer=layer.name, label=label), polygons, {})
            area += parts[label].outline.area
        except InputError as error:
            # No municipality counts in it. A fault of the whole layer is raised again for the whole region.
            area += shapely.union_all(polygons).area
            message = Message(
                'The part "{label}" is left out of the parts, but is still within the whole region. {message}',
                label=label,
                message=error.message,
            )
            left_out.append(finding("warning", "part_left_out", message, source=layer.name))
    notes += left_out
    if area > (1 + SLIVER) * shapely.union_all(shapes).area:
        notes.append(
            finding(
                "warning",
                "parts_overlap",
                Message("The parts of {layer} overlap: do not add them up.", layer=layer.name),
            )
        )
    return region_of(name, layer.name, shapes, {}), parts


def _polygons(layer: Layer) -> tuple[np.ndarray, list[pd.DataFrame]]:
    shapes, notes = layer.features.geometry.to_numpy().copy(), []
    mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[mixed] = shapely.buffer(shapes[mixed], 0)
    flat = shapely.area(shapes) == 0
    if flat.all():
        raise InputError(
            Message("{layer} has points or lines, but no polygon. Convert the outline to a polygon.", layer=layer.name)
        )
    if flat.any():
        shapes[flat] = shapely.Polygon()
        notes.append(
            finding(
                "warning",
                "not_polygons",
                Message("{layer}: {count:,} points or lines are ignored.", layer=layer.name, count=flat.sum()),
            )
        )
    if layer.shapeless:
        message = Message(
            "{layer}: {shapeless:,} feature(s) have no shape, and are ignored.",
            layer=layer.name,
            shapeless=layer.shapeless,
        )
        notes.append(finding("warning", "not_polygons", message, source=layer.name))
    if layer.repaired:
        message = Message(
            "{layer}: {repaired:,} polygon(s) had invalid rings, which were repaired.",
            layer=layer.name,
            repaired=layer.repaired,
        )
        notes.append(finding("note", "geometry_repaired", message, source=layer.name))
    return shapes, notes


def _clipped_towns(towns: pd.Series, mesh_name: str) -> list[pd.DataFrame]:
    official_km2 = municipalities()["area_km2"].reindex(towns.index)
    small = towns.index[shapely.area(towns.to_numpy()) / 1e6 < _LEAST_OF_OFFICIAL_AREA * official_km2]
    if small.empty:
        return []
    message = Message(
        "In {mesh_name}, {count:,} municipalities have under {least_of_official_area:.0%} of their 2022 "
        "area: {names}. If the mesh was cut to the region, they count too much: give whole ones.",
        mesh_name=mesh_name,
        count=len(small),
        least_of_official_area=_LEAST_OF_OFFICIAL_AREA,
        names=listing(map(describe, small), 5),
    )
    return [finding("warning", "mesh_clipped", message, source=mesh_name)]


def has_column(source: Any, options: BoundaryOptions, name: str) -> bool:
    return name.lower() in (str(column).lower() for column in read_layer(source, options.layer).features)


def _labels(layer: Layer, by: str) -> np.ndarray:
    column = layer.column(by)
    labels = column.convert_dtypes().astype(str).str.strip().where(column.notna(), "").to_numpy(dtype=object)
    if (labels == "").any():
        raise InputError(
            Message(
                "{layer}, feature {number}: {by} is empty. Name every feature.",
                layer=layer.name,
                number=(labels == "").argmax() + 1,
                by=by,
            )
        )
    if len(set(labels)) > MOST_PARTS:
        raise InputError(
            Message(
                "{layer}: {by} has {count:,} values, past the limit of {most_parts} parts.",
                layer=layer.name,
                by=by,
                count=len(set(labels)),
                most_parts=MOST_PARTS,
            )
        )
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
        message = Message(
            "{outside:.0%} of {label} lies in no municipality: at sea, abroad, or off the mesh.",
            outside=outside,
            label=label,
        )
        notes.append(finding("warning", "outside_mesh", message))
    if density:
        cut = shares.index[(shares > 0) & (shares < 1)]
        weighted = density_shares(towns[cut], flat, density.shapes, density.amounts)
        notes += _density_notes(density, weighted, shares[cut])
        shares = weighted.combine_first(shares)
    slivers = shares[(shares < SLIVER) & (shares > 1e-9)]
    if len(slivers):
        names = listing(map(describe, slivers.index))
        message = Message(
            "{count:,} municipalities with a share under {sliver} are left out as slivers: {names}.",
            count=len(slivers),
            sliver=SLIVER,
            names=names,
        )
        notes.append(finding("note", "slivers", message))
    # What one side drops as a sliver, the other side gets.
    return _without_slivers(shares)[shares >= SLIVER], notes


def _without_slivers(shares: pd.Series) -> pd.Series:
    return shares.mask(shares < SLIVER, 0.0).mask(shares > 1 - SLIVER, 1.0)


def _people_shares(
    label: str, outline: shapely.Geometry, by_area: pd.Series, people: pd.DataFrame
) -> tuple[pd.Series, list[pd.DataFrame]]:
    cut = by_area.index[by_area < 1]
    shares = _without_slivers(people_shares(outline, people[people["ibge_code"].isin(cut)])).combine_first(by_area)
    notes, across_km = [], 2 * np.sqrt(project(np.array([outline]))[0].area / np.pi) / 1000
    if across_km < _LEAST_KM_ACROSS and len(cut):
        message = Message(
            "{label} is about {km:.0f} km across, and under {least} km the bundled layer of people is rough.{advice}",
            advice=hint(Message("Give census tracts with --density.")),
        )
        notes.append(
            finding("warning", "outline_small", message.format(label=label, km=across_km, least=_LEAST_KM_ACROSS))
        )
    if len(empty := shares.index[(shares == 0) & (by_area >= _NOTABLE_AREA)]):
        message = Message(
            "{label} holds land of {towns} where nobody lives, so by people only farm fuel and sites count there."
        )
        notes.append(
            finding("note", "land_without_people", message.format(label=label, towns=listing(map(describe, empty))))
        )
    return shares, notes


def _why_nowhere(label: str, outline: shapely.Geometry, touches: bool) -> Message:
    if touches:
        return Message(
            "{label} covers under {sliver:.1%} of every municipality that it touches. Give shares in a region file.",
            label=label,
            sliver=SLIVER,
        )
    west, south, east, north = outline.bounds
    return Message(
        "{label} touches no municipality: it lies at longitude {west:.2f} to {east:.2f} and latitude "
        "{south:.2f} to {north:.2f}, outside Brazil's land or the mesh. Check its CRS, and that the axes "
        "are not swapped.",
        label=label,
        west=west,
        east=east,
        south=south,
        north=north,
    )


def _read_density(options: BoundaryOptions) -> _Density:
    layer = read_layer(options.density)
    shapes = repair(project(layer.features.geometry.to_numpy()))
    headers = [str(name).lower() for name in layer.features.columns]
    usual = (name for name in headers if name in _POPULATION_COLUMNS or (name == "total" and _CELL in headers))
    column = options.density_column or next(usual, "")
    if not column:
        area = shapely.area(shapes)
        numeric = tuple(map(str, layer.features.select_dtypes("number")))
        return _Density(
            Message("{layer} (its area or points)", layer=layer.name), shapes, np.where(area > 0, area, 1.0), numeric
        )
    amounts = pd.to_numeric(layer.column(column), errors="coerce").to_numpy(dtype=float)
    if _TRACT in headers:
        # A tract has its people on each of its rows, and none where the count is blank.
        area = pd.Series(shapely.area(shapes))
        amounts = np.where(layer.column(column).isna(), 0, amounts)
        amounts = amounts * (area / area.groupby(layer.column(_TRACT).to_numpy()).transform("sum")).fillna(1).to_numpy()
    if (faulty := ~(amounts >= 0)).any():
        raise InputError(
            Message(
                "{layer}, feature {number}: {column} is not a number of 0 or more. Fill it.",
                layer=layer.name,
                number=faulty.argmax() + 1,
                column=column,
            )
        )
    return _Density(Message("{layer} ({column})", layer=layer.name, column=column), shapes, amounts)


def _density_notes(density: _Density, weighted: pd.Series, by_area: pd.Series) -> list[pd.DataFrame]:
    notes = [
        finding(
            "note", "density", Message("Cut municipalities count by {layer}, in place of area.", layer=density.name)
        )
    ]
    if density.unused_columns:
        message = Message(
            "No column of {layer} is read as an amount. If one holds people or output, name it with "
            "--density-column: {names}.",
            layer=density.name,
            names=listing(density.unused_columns),
        )
        notes.append(finding("warning", "columns_unused", message))
    if len(lacking := weighted.index[weighted.isna() & by_area.between(SLIVER, 1 - SLIVER)]):
        message = Message(
            "{layer} has nothing in {names}, where area is used.",
            layer=density.name,
            names=listing(map(describe, lacking)),
        )
        notes.append(finding("warning", "density_lacking", message))
    known = weighted[by_area < 0.9].dropna()
    if len(known) > 1 and (known > 1 - SLIVER).all():
        message = Message(
            "{layer} has nothing outside the boundary. It must cover the cut municipalities whole.", layer=density.name
        )
        notes.append(finding("warning", "density_clipped", message))
    return notes
