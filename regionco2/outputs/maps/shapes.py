"""A region's shapes in kilometres, on an equal-area projection centred on it."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd
import shapely

from regionco2.geography.boundaries import MOST_TOWNS_IN_DETAIL, load_mesh, project
from regionco2.geography.region import Region

# Ocean islands east of this longitude would shrink the mainland on the page.
_MAINLAND_ENDS = -34.0


@dataclass(frozen=True, eq=False)
class Shapes:
    """``towns`` are whole polygons by IBGE code, and ``inside`` their parts within the outline."""

    towns: pd.Series
    inside: pd.Series
    outline: list[np.ndarray]
    state_lines: list[np.ndarray]
    bounds: np.ndarray
    crs: str = ""


@lru_cache(maxsize=1)
def region_shapes(region: Region) -> Shapes:
    """Return what a map of the region draws. A member with no polygon is absent."""
    mesh = load_mesh(region.shares.index, coarse=len(region.shares) > MOST_TOWNS_IN_DETAIL, user_mesh=region.mesh)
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


def rings(shapes: np.ndarray) -> list[list[np.ndarray]]:
    """Return the rings of each shape's polygons, outer ones anticlockwise and holes clockwise."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    polygons = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    found, part = shapely.get_rings(shapely.orient_polygons(parts[polygons]), return_index=True)
    points = np.split(shapely.get_coordinates(found), np.cumsum(shapely.get_num_coordinates(found))[:-1])
    limits = np.searchsorted(owner[polygons][part], np.arange(len(shapes) + 1))
    return [points[start:end] for start, end in pairwise(limits)]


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
