"""The municipalities as features, with their figures."""

from pathlib import Path

import geopandas
import pyogrio

from regionco2.geography.boundaries import load_mesh
from regionco2.geography.crs import CRS
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.files.grid import grid_of
from regionco2.outputs.text.language import Language
from regionco2.results.result import Result
from regionco2.text import year_spans


def municipal_features(result: Result, year: int | None = None) -> geopandas.GeoDataFrame:
    """Return a feature for each member, whole, for one year (default: the last with data)."""
    year = year or result.last_year
    if year not in result.years:
        raise InputError(
            Message(
                "The inventory has no year {absent}. It covers {years}.", absent=year, years=year_spans(result.years)
            )
        )
    table = result.municipal[result.municipal["year"] == year].reset_index(drop=True)
    shapes = load_mesh(table["ibge_code"], user_mesh=result.region.mesh).reindex(table["ibge_code"])
    return geopandas.GeoDataFrame(table, geometry=shapes.where(shapes.notna(), None).to_numpy(), crs=CRS)


def write_geopackage(result: Result, path: Path, _: Language) -> None:
    """Write the layer ``municipalities``, any ``sites``, and ``all_years`` as a table without geometry."""
    features = municipal_features(result)
    try:
        pyogrio.write_dataframe(features, path, "municipalities", geometry_type="MultiPolygon", promote_to_multi=True)
        pyogrio.write_dataframe(result.municipal, path, "all_years")
        if len(sites := result.sites_in(result.last_year)):
            points = geopandas.points_from_xy(sites["longitude"], sites["latitude"], crs=CRS)
            points[sites["latitude"].isna().to_numpy()] = None
            layer = geopandas.GeoDataFrame(sites.assign(year=result.last_year), geometry=points)
            pyogrio.write_dataframe(layer, path, "sites", geometry_type="Point")
        if result.settings.grid_km:
            pyogrio.write_dataframe(
                grid_of(result).astype({"sector_group": str}), path, "grid", geometry_type="Polygon"
            )
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(f"GDAL: {error}") from None
