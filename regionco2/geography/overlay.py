"""How much of each municipality lies inside an outline. All shapes are in one equal-area projection."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import shapely


def area_shares(towns: pd.Series, outline: shapely.Geometry) -> pd.Series:
    """Return the share [0-1] of each touched town's area that is inside the outline. Coordinates are in metres.

    The divisor is the area of the town's polygon, not its official area, so that the shares of a partition sum to 1.
    Counting sales by this share assumes that they are even over the town.

    References
    ----------
    docs/method.md, "Clip".
    """
    shapely.prepare(outline)
    towns = towns[shapely.intersects(outline, towns.to_numpy())]
    shapes = towns.to_numpy()
    shares = np.ones(len(shapes))
    cut = np.flatnonzero(~shapely.contains_properly(outline, shapes))
    shares[cut] = shapely.area(parts_inside(shapes[cut], outline)) / shapely.area(shapes[cut])
    return pd.Series(shares, index=towns.index)


def parts_inside(shapes: np.ndarray, outline: shapely.Geometry) -> np.ndarray:
    """Intersect each shape with the outline, cutting the outline to the shape's box first, which is far cheaper."""
    boxes = shapely.bounds(shapes) + np.array([-1, -1, 1, 1])

    def part(shape: shapely.Geometry, box: np.ndarray) -> shapely.Geometry:
        nearby = shapely.clip_by_rect(outline, *box)
        # Clipping by a box does not promise a valid shape.
        return shapely.intersection(shape, nearby if nearby.is_valid else outline)

    # GEOS works outside Python's lock.
    with ThreadPoolExecutor(2) as pool:
        return np.array(list(pool.map(part, shapes, boxes)), dtype=object)


def density_shares(towns: pd.Series, outline: shapely.Geometry, shapes: np.ndarray, amounts: np.ndarray) -> pd.Series:
    """Return the share [0-1] of an amount, such as people, that each town has inside the outline; NaN if it has none.

    A point holds its amount where it is; a polygon holds it evenly over its area (dasymetric weighting).
    ``amounts``, one for each of ``shapes``, may be in any one unit.
    """
    town, feature = shapely.STRtree(shapes).query(towns.to_numpy(), predicate="intersects")
    pieces = shapely.intersection(shapes[feature], towns.to_numpy()[town])
    inside = shapely.intersection(pieces, outline)

    def size(parts: np.ndarray) -> np.ndarray:
        return np.where(shapely.area(shapes[feature]) > 0, shapely.area(parts), shapely.get_num_coordinates(parts))

    density = amounts[feature] / size(shapes[feature])
    whole, part = (np.bincount(town, density * size(parts), len(towns)) for parts in (pieces, inside))
    return pd.Series(part / np.where(whole > 0, whole, np.nan), index=towns.index)
