"""Share each municipality among the cells of IBGE's equal-area grid, by people or by land."""

import numpy as np
import pandas as pd
import pyproj
import shapely

from regionco2.frames import expand
from regionco2.geography.boundaries import MOST_TOWNS_IN_DETAIL, load_mesh, project
from regionco2.geography.crs import GRID_CRS
from regionco2.geography.people import inside, people_in
from regionco2.geography.region import Region

# A cell's number is its column times this, plus its row.
ROWS = 1 << 20
_LEAST_SAMPLES = 50
_COARSE_KM = 5


def cell_at(lon: np.ndarray, lat: np.ndarray, size_m: float) -> np.ndarray:
    return _cell(*pyproj.Proj(GRID_CRS)(lon, lat), size_m)


def _cell(x: np.ndarray, y: np.ndarray, size_m: float) -> np.ndarray:
    return (x // size_m).astype(np.int64) * ROWS + (y // size_m).astype(np.int64)


def squares(cells: np.ndarray, size_m: float) -> np.ndarray:
    """Return the polygon of each cell, in ``GRID_CRS``; None for the cell -1."""
    distinct, position = np.unique(cells, return_inverse=True)
    x, y = distinct // ROWS * size_m, distinct % ROWS * size_m
    return np.where(distinct < 0, None, shapely.box(x, y, x + size_m, y + size_m))[position]


def _shares(codes: np.ndarray, cells: np.ndarray, amounts: "np.ndarray | float") -> pd.DataFrame:
    sums = pd.DataFrame({"ibge_code": codes, "cell": cells, "share": amounts}).groupby(["ibge_code", "cell"]).sum()
    return (sums / sums.groupby("ibge_code").transform("sum")).reset_index()


def by_people(region: Region, size_m: float) -> pd.DataFrame:
    """Return ``ibge_code``, ``cell`` and ``share`` [0-1] of the members' people inside the region."""
    points = people_in(region.shares.index)
    if region.outline is not None:
        points = points[~points["ibge_code"].isin(region.cut) | inside(region.outline, points)]
    x, y = pyproj.Proj(GRID_CRS)(points["lon"].to_numpy(), points["lat"].to_numpy())
    # On a fine grid, a point that stands for a thinly settled square would show as a speck.
    side = points["km"].to_numpy(dtype=int) if size_m < _COARSE_KM * 1000 else np.ones(len(points), dtype=int)
    point, column, row = _lattices(side, side)
    x, y = (middle[point] + (at - (side[point] - 1) / 2) * 1000 for middle, at in ((x, column), (y, row)))
    people = points["people"].to_numpy() / side**2
    return _shares(points["ibge_code"].to_numpy()[point], _cell(x, y, size_m), people[point])


def by_land(region: Region, size_m: float) -> pd.DataFrame:
    """Return the same of their land, sampled at 50 points or more of each town, on a lattice that divides the cells."""
    mesh = load_mesh(region.shares.index, len(region.shares) > MOST_TOWNS_IN_DETAIL, region.mesh)
    shapes, cut = mesh.to_numpy().copy(), mesh.index.isin(region.cut)
    if region.outline is not None:
        parts = shapely.intersection(shapely.make_valid(shapes[cut]), region.outline)
        shapes[cut] = np.where(shapely.area(parts) > 0, parts, shapes[cut])
    shapes = project(shapes, GRID_CRS)
    step = size_m / np.ceil(size_m / np.sqrt(shapely.area(shapes) / _LEAST_SAMPLES)).clip(min=2)
    corners = np.floor(shapely.bounds(shapes) / step[:, None]).astype(np.int64)
    town, column, row = _lattices(*(corners[:, 2:] - corners[:, :2] + 1).T)
    x, y = ((corners[town, axis] + at + 0.5) * step[town] for axis, at in enumerate((column, row)))
    shapely.prepare(shapes)
    within = shapely.contains_xy(shapes[town], x, y)
    return _shares(mesh.index.to_numpy()[town[within]], _cell(x[within], y[within], size_m), 1.0)


def _lattices(columns: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the number, column and row of every point of several lattices."""
    sizes = columns * rows
    owner, at = expand(np.arange(len(sizes)), sizes)
    at -= (np.cumsum(sizes) - sizes)[owner]
    return owner, at // rows[owner], at % rows[owner]
