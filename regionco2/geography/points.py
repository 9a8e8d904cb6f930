"""Points, such as factories, among municipalities and outlines. Coordinates are degrees."""

import numpy as np
import pandas as pd
import shapely

from regionco2.geography.boundaries import load_mesh
from regionco2.geography.people import inside

# The mesh is simplified, so a plant on a shore or a border can fall just outside its town: by 5 km, at most.
_NEAR_DEGREES = 0.045


def towns_at(longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    """Return the code of the municipality at each point, or 0 if none is near."""
    mesh, codes = load_mesh(), np.zeros(len(longitude), dtype=int)
    tree, points = shapely.STRtree(mesh.to_numpy()), shapely.points(longitude, latitude)
    point, town = tree.query_nearest(points, max_distance=_NEAR_DEGREES, all_matches=False)
    codes[point] = mesh.index[town]
    return codes


def is_near(longitude: np.ndarray, latitude: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Mark the points that are in their municipality, or beside it. One that has no polygon cannot be checked."""
    distance = shapely.distance(shapely.points(longitude, latitude), _shapes(codes))
    return (codes > 0) & ~(distance > _NEAR_DEGREES)


def are_inside(outline: shapely.Geometry, longitude: np.ndarray, latitude: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Mark the points inside an outline. One that is over its town's border is taken at the nearest place within."""
    points, towns = shapely.points(longitude, latitude), _shapes(codes)
    astray = shapely.distance(points, towns) > 0
    points[astray] = shapely.get_point(shapely.shortest_line(points[astray], shapely.buffer(towns[astray], -1e-3)), 1)
    return inside(outline, pd.DataFrame(shapely.get_coordinates(points), columns=["lon", "lat"]))


def _shapes(codes: np.ndarray) -> np.ndarray:
    return load_mesh(set(codes)).reindex(codes).to_numpy(dtype=object, na_value=None)
