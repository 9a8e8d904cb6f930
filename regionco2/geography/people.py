"""Where people live: a modelled layer of points that sums, in each municipality, to IBGE's census of 2022."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import shapely

from regionco2.bundled import data_path


def people_in(codes: Iterable[int]) -> pd.DataFrame:
    """Return ``ibge_code``, ``lon``, ``lat``, ``people``, and the side (``km``) of the square that each stands for."""
    table = pq.ParquetFile(data_path("regionco2.geography", "people_2022.parquet")).read()
    return table.filter(np.isin(table["ibge_code"].to_numpy(), list(codes))).to_pandas()


def inside(outline: shapely.Geometry, points: pd.DataFrame) -> np.ndarray:
    """Mark the points in an outline. Each is nudged, so that one on the line between two outlines counts in one."""
    shapely.prepare(outline)
    return shapely.contains_xy(outline, *(points[["lon", "lat"]].to_numpy() + np.array([np.pi, np.e]) * 1e-8).T)


def people_shares(outline: shapely.Geometry, points: pd.DataFrame) -> pd.Series:
    """Return the share [0-1] of each municipality's people that lives inside an outline in degrees."""
    people = points["people"].groupby(points["ibge_code"]).sum()
    return (points["people"] * inside(outline, points)).groupby(points["ibge_code"]).sum() / people
