"""A region's shapes in kilometres, on an equal-area projection centred on it."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely

from regionco2.geography.boundaries import MOST_TOWNS_IN_DETAIL, load_mesh, project
from regionco2.geography.region import Region
from regionco2.results.result import Result

# Ocean islands east of this longitude would shrink the mainland on the page.
_MAINLAND_ENDS = -34.0
_MOST_PARTS_DRAWN, MOST_PARTS_NAMED = 150, 14


@dataclass(frozen=True, eq=False)
class Shapes:
    """``towns`` are whole polygons by IBGE code, ``inside`` what the outline leaves of them; ``parts`` are by name."""

    towns: pd.Series
    inside: pd.Series
    outline: list[np.ndarray]
    state_lines: list[np.ndarray]
    bounds: np.ndarray
    crs: str = ""
    parts: pd.Series = field(default_factory=lambda: pd.Series(dtype=object))


@lru_cache(maxsize=1)
def region_shapes(region: Region) -> Shapes:
    """Return what a map of the region draws. A member with no polygon is absent."""
    mesh = mesh_of(region)
    if mesh.empty:
        return Shapes(mesh, mesh, [], [], np.array([0.0, 0.0, 1.0, 1.0]))
    parts = shapely.get_parts(mesh.to_numpy())
    mainland = parts[shapely.bounds(parts)[:, 0] < _MAINLAND_ENDS]
    framed = mainland if len(mainland) else parts
    west, south, east, north = shapely.total_bounds(framed)
    crs = f"+proj=laea +lat_0={(south + north) / 2} +lon_0={(west + east) / 2} +ellps=GRS80 +units=km"
    towns = pd.Series(project(mesh.to_numpy(), crs), index=mesh.index)
    bounds = shapely.total_bounds(project(framed, crs))
    outer, between_states = _borders(towns)
    if region.outline is None:
        return Shapes(towns, towns, outer, between_states, bounds, crs)
    outline = shapely.make_valid(project(np.array([region.outline]), crs)[0], method="structure")
    inside = towns.copy()
    # Under the majority rule a member counts whole, and is drawn whole.
    cut = towns.index.isin(region.cut)
    inside[cut] = shapely.intersection(shapely.make_valid(towns[cut].to_numpy()), outline)
    inside = inside.where(shapely.area(inside.to_numpy()) > 0, towns)
    lines = rings(np.array([outline.simplify((bounds[2] - bounds[0]) / 3000)]))[0]
    return Shapes(towns, inside, lines, between_states, bounds, crs)


def part_outlines(result: Result, towns: pd.Series) -> pd.Series:
    """Return each part's shape by name, in the coordinates of ``towns``. Single towns are no parts worth drawing."""
    members = result.part_members
    if members.empty or members["part"].is_unique or members["part"].nunique() > _MOST_PARTS_DRAWN:
        return pd.Series(dtype=object)
    names = pd.Index(pd.unique(members["part"].to_numpy(dtype=object)), dtype=object)
    given = members.dropna(subset="outline").set_index("part")["outline"]
    codes = members["ibge_code"][members["share"] >= 0.5].groupby(members["part"].astype(object))
    shapes = {name: shapely.from_wkb(wkb) for name, wkb in given.items()} or {
        name: shapely.union_all(shapely.make_valid(towns[towns.index.isin(held)].to_numpy())) for name, held in codes
    }
    outlines = pd.Series([shapes.get(name) for name in names], names, object).dropna()
    if result.region.outline is not None and given.empty:
        outlines[:] = shapely.buffer(
            shapely.intersection(outlines.to_numpy(), shapely.make_valid(result.region.outline)), 0
        )
    return outlines[shapely.area(outlines.to_numpy()) > 0]


@lru_cache(maxsize=1)
def result_shapes(result: Result) -> Shapes:
    """Return the region's shapes, with the outlines of its parts."""
    shapes = region_shapes(result.region)
    if result.part_members.empty or not shapes.crs:
        return shapes
    parts = part_outlines(result, mesh_of(result.region))
    drawn = shapely.simplify(project(parts.to_numpy(), shapes.crs), (shapes.bounds[2] - shapes.bounds[0]) / 3000)
    return replace(shapes, parts=pd.Series(drawn, parts.index, object))


def mesh_of(region: Region) -> pd.Series:
    return load_mesh(region.shares.index, coarse=len(region.shares) > MOST_TOWNS_IN_DETAIL, user_mesh=region.mesh)


def svg_path(lines: list[np.ndarray], corner: tuple[float, float], per_km: float, close: str = "z") -> str:
    """Return lines [km] in whole units from the top left corner."""
    grids = (np.rint((line - corner) * [per_km, -per_km]).astype(int) for line in lines)
    moves = ((grid[0], step[step.any(axis=1)]) for grid in grids for step in [np.diff(grid, axis=0)])
    return "".join(f"M{x} {y}l{' '.join(map(str, step.ravel().tolist())) or '0 0'}{close}" for (x, y), step in moves)


def rings(shapes: np.ndarray) -> list[list[np.ndarray]]:
    """Return the rings of each shape's polygons, outer ones anticlockwise and holes clockwise."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    polygons = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    found, part = shapely.get_rings(shapely.orient_polygons(parts[polygons]), return_index=True)
    points = np.split(shapely.get_coordinates(found), np.cumsum(shapely.get_num_coordinates(found))[:-1])
    limits = np.searchsorted(owner[polygons][part], np.arange(len(shapes) + 1))
    return [points[start:end] for start, end in pairwise(limits)]


def outer_border(towns: pd.Series) -> shapely.Geometry:
    """Return towns of the bundled mesh as one shape."""
    lines = _borders(towns)[0] if len(towns) else []
    return shapely.build_area(shapely.node(shapely.MultiLineString(lines)))


def _borders(towns: pd.Series) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """Neighbours share their vertices, so an edge of one town alone is on the outline. A union is far slower."""
    parts, owner = shapely.get_parts(towns.to_numpy(), return_index=True)
    found, part = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(found, return_index=True)
    vertex = pd.factorize(points[:, 0] + 1j * points[:, 1])[0]
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    low, high = np.minimum(vertex[starts], vertex[starts + 1]), np.maximum(vertex[starts], vertex[starts + 1])
    state = pd.Series((towns.index.to_numpy() // 100_000)[owner[part[ring[starts]]]]).groupby(low * len(points) + high)
    alone, crosses = state.transform("size") == 1, state.transform("min") < state.obj

    def merged(chosen: pd.Series) -> list[np.ndarray]:
        at = starts[chosen.to_numpy()]
        edges = shapely.multilinestrings(shapely.linestrings(np.stack([points[at], points[at + 1]], axis=1)))
        return (
            [shapely.get_coordinates(line) for line in shapely.get_parts(shapely.line_merge(edges))] if len(at) else []
        )

    return merged(alone) if alone.any() else [], merged(crosses) if crosses.any() else []
