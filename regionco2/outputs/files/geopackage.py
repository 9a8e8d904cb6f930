"""The municipalities as features, with their figures."""

from collections.abc import Iterator
from pathlib import Path

import geopandas
import pandas as pd
import pyogrio
import shapely

from regionco2.geography.boundaries import load_mesh
from regionco2.geography.crs import CRS
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.files.grid import grid_of
from regionco2.outputs.maps.shapes import mesh_of, outer_border, part_outlines
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import region_name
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
    rows = result.emissions[result.emissions["year"] == year]
    fossil, grid = rows[result.in_fossil_total(rows)], rows[rows["reporting"] == "scope2"]
    by_fuel = fossil.groupby(["ibge_code", "fuel"], observed=True)["co2_fossil_t"].sum().unstack()
    scope2 = grid.groupby("ibge_code")[["co2_fossil_t", "quantity"]].sum(min_count=1)
    for more in (by_fuel.rename(columns=str), scope2.set_axis(["scope2_co2_t", "electricity_mwh"], axis=1)):
        table[list(more.columns)] = more.reindex(table["ibge_code"]).to_numpy(dtype=float)
    shapes = load_mesh(table["ibge_code"], user_mesh=result.region.mesh).reindex(table["ibge_code"])
    return geopandas.GeoDataFrame(table, geometry=shapes.where(shapes.notna(), None).to_numpy(), crs=CRS)


def _layers(result: Result, language: Language) -> Iterator[tuple[str, pd.DataFrame, str | None]]:
    """Yield each layer's name, rows and type of geometry."""
    features, region, year = municipal_features(result), result.region, result.last_year
    yield "municipalities", features, "MultiPolygon"
    yield "all_years", result.municipal, None
    outline, mesh = region.outline, mesh_of(region)
    if outline is None:
        outline = shapely.union_all(shapely.make_valid(mesh.to_numpy())) if region.mesh else outer_border(mesh)
    else:
        clipped, cut = features.copy(), features["ibge_code"].isin(region.cut)
        inside = clipped.geometry[cut].make_valid().intersection(shapely.make_valid(outline)).buffer(0)
        clipped.loc[cut, "geometry"] = inside.where(~inside.is_empty, clipped.geometry[cut])
        yield "clipped", clipped, "MultiPolygon"
    figures = {"name": [region_name(result, language)], "year": year}
    yield "outline", geopandas.GeoDataFrame(figures, geometry=[outline], crs=CRS), "MultiPolygon"
    if len(shapes := part_outlines(result, mesh)):
        parts = result.parts[result.parts["year"] == year].astype({"part": str}).drop(columns="folder")
        drawn = parts["part"].map(shapes).where(lambda found: found.notna(), None).to_numpy()
        yield "parts", geopandas.GeoDataFrame(parts, geometry=drawn, crs=CRS), "MultiPolygon"
    if len(sites := result.sites_in(year)):
        points = geopandas.points_from_xy(sites["longitude"], sites["latitude"], crs=CRS)
        points[sites["latitude"].isna().to_numpy()] = None
        yield "sites", geopandas.GeoDataFrame(sites.assign(year=year), geometry=points), "Point"
    if result.settings.grid_km:
        yield "grid", grid_of(result).astype({"sector_group": str}), "Polygon"


def write_geopackage(result: Result, path: Path, language: Language) -> None:
    try:
        for name, rows, kind in _layers(result, language):
            pyogrio.write_dataframe(rows, path, name, geometry_type=kind, promote_to_multi=kind == "MultiPolygon")
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        raise OSError(f"GDAL: {error}") from None
