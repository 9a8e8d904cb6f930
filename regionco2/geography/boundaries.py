"""Municipal boundaries: IBGE's 2022 mesh, bundled, or the user's."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pyproj
import shapely

from regionco2.bundled import data_path
from regionco2.geography.crs import EQUAL_AREA_CRS
from regionco2.geography.registry import municipalities

# Maps of more towns than this use the coarse mesh.
MOST_TOWNS_IN_DETAIL = 300


def load_mesh(codes: Iterable[int] | None = None, coarse: bool = False, user_mesh: Path | None = None) -> pd.Series:
    """Return Shapely polygons in ``CRS`` by IBGE code. The lagoons of the mesh are left out.

    ``user_mesh`` is a file of the user's that replaces the bundled mesh.

    References
    ----------
    IBGE, Malha Municipal 2022.
    """
    wanted = municipalities().index if codes is None else list(codes)
    if user_mesh:
        # GeoPandas is slow to import, and the bundled mesh does not need it.
        from regionco2.geography.layers import read_user_mesh

        mesh = read_user_mesh(user_mesh)
        return mesh[mesh.index.isin(wanted)]
    name = "municipalities_2022_coarse.parquet" if coarse else "municipalities_2022.parquet"
    table = pq.ParquetFile(data_path("regionco2.geography", name)).read(["ibge_code", "geometry"])
    keep = np.isin(table["ibge_code"].to_numpy(), wanted)
    shapes = shapely.from_wkb(table["geometry"].filter(keep).to_numpy(zero_copy_only=False))
    return pd.Series(shapes, index=pd.Index(table["ibge_code"].to_numpy()[keep], name="ibge_code"), dtype=object)


def project(shapes: np.ndarray, crs: str = EQUAL_AREA_CRS) -> np.ndarray:
    """Return shapes in a projection given as a PROJ string; the default keeps areas, in m2."""
    return shapely.transform(shapes, pyproj.Proj(crs), interleaved=False)
