"""A polygon file is read as one of the documented formats, and reaches nothing else."""

import json

import geopandas
import pytest
import shapely

from mirror import serving
from regionco2 import InputError
from regionco2.geography.layers import read_layer

SQUARE = shapely.box(-47.1, -22.95, -47.0, -22.85)


@pytest.mark.parametrize("name", ["a.gpkg", "a.geojson", "a.kml", "a.shp", "a.gml", "a.fgb"])
def test_each_format_is_read_and_nothing_is_left_beside_it(folder, name):
    geopandas.GeoDataFrame(geometry=[SQUARE], crs=4326).to_file(name, driver="KML" if name == "a.kml" else None)
    (folder / "a.xsd").unlink(missing_ok=True)
    before = set(folder.iterdir())
    assert read_layer(folder / name).features.total_bounds == pytest.approx(SQUARE.bounds)
    assert set(folder.iterdir()) == before


@pytest.mark.parametrize("name", ["pipeline.json", "service.gml", "linked.geojson", "virtual.kml"])
def test_a_file_that_points_elsewhere_is_refused_with_no_request(write, name):
    with serving() as server:
        crs = {"type": "link", "properties": {"href": f"{server.url}/crs", "type": "proj4"}}
        content = {
            "pipeline.json": json.dumps(
                {"type": "gdal_streamed_alg", "command_line": f"gdal vector read {server.url}"}
            ),
            "service.gml": f"<OGRWFSDataSource><URL>{server.url}/wfs</URL></OGRWFSDataSource>",
            "linked.geojson": json.dumps({"type": "FeatureCollection", "crs": crs, "features": []}),
            "virtual.kml": f"<OGRVRTDataSource><SrcDataSource>{server.url}</SrcDataSource></OGRVRTDataSource>",
        }
        with pytest.raises(InputError, match="points to other data"):
            read_layer(write(name, content[name]))
        assert server.requests == []
