"""The grid as GeoParquet."""

from functools import lru_cache
from pathlib import Path

import geopandas

from regionco2.analyses.grid import grid
from regionco2.results.result import Result


@lru_cache(maxsize=1)
def grid_of(result: Result) -> geopandas.GeoDataFrame:
    """The GeoPackage holds it too, so it is worked out once."""
    return grid(result, result.settings.grid_km)


def write_grid(result: Result, path: Path) -> None:
    grid_of(result).to_parquet(path)
