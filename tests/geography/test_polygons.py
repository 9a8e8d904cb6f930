import shutil

import geopandas
import pandas as pd
import pytest
import shapely

from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, LIMEIRA, found, only_year, run, sales
from regionco2 import InputError
from regionco2.config.resolve import resolve_region
from regionco2.tables import limits

UTM = "EPSG:31983"


def km(shape):
    """Put a shape drawn in kilometres near Campinas."""
    return shapely.transform(shape, lambda points: points * 1000 + [280_000, 7_460_000])


def save(name, shapes, crs=UTM, **columns):
    geopandas.GeoDataFrame(columns, geometry=[km(shape) for shape in shapes], crs=crs).to_file(name)
    return name


@pytest.fixture
def towns(folder):
    """Two square towns, one above the other, emitting 100 and 500 t; gives a run on a polygon."""
    save("mesh.gpkg", [shapely.box(0, 0, 10, 10), shapely.box(0, 10, 10, 20)], CD_MUN=[str(CAMPINAS), str(LIMEIRA)])
    data = sales({"quantity": 100 / DIESEL_T_PER_L}, {"ibge_code": LIMEIRA, "quantity": 500 / DIESEL_T_PER_L})
    return lambda region, **options: run(data, region=region, boundaries="mesh.gpkg", **options)


def tonnes(inventory):
    return pytest.approx(only_year(inventory)["co2_fossil_t"], rel=1e-3)


def test_a_line_cuts_a_quarter_off_each_town(towns, folder):
    both = towns(
        save("b.gpkg", [shapely.box(0, 0, 2.5, 20), shapely.box(2.5, 0, 10, 20)], lado=["W/1", "E"]), by="lado"
    )
    assert (tonnes(both.parts["W/1"]), tonnes(both.parts["E"]), tonnes(both)) == (150, 450, 600)
    both.write("o", "json")
    assert pd.read_csv("o/comparison.csv").set_index("folder")["co2_fossil_t"].round().to_dict() == {
        "e": 450,
        "w-1": 150,
    }
    assert (folder / "o/w-1/summary.json").exists()


def test_the_rules_and_the_boundary_range(towns):
    region = save("b.gpkg", [shapely.box(0, 0, 10, 14)])
    by_area, by_majority = towns(region), towns(region, rule="majority")
    assert (tonnes(by_area), tonnes(by_majority)) == (300, 100)
    for figures in map(only_year, (by_area, by_majority)):
        assert figures["boundary_range_t"] == pytest.approx([100, 600])
        assert figures["boundary_widest"][0]["ibge_code"] == LIMEIRA


def test_given_shares_override_a_boundary(towns, write):
    save("b.gpkg", [shapely.box(0, 0, 10, 14)])
    assert (
        tonnes(towns(write("r.toml", 'boundary = "b.gpkg"\nmunicipalities = [{ code = 3526902, share = 0.1 }]'))) == 150
    )


def test_a_sliver_is_dropped_with_a_note(towns):
    inventory = towns(save("b.gpkg", [shapely.box(0, 0, 10, 10.005)]))
    assert inventory.result.region.shares.to_dict() == {CAMPINAS: 1}
    assert "Limeira" in found(inventory, "slivers")["message"].item()


def test_a_bow_tie_is_repaired(towns):
    inventory = towns(save("b.gpkg", [shapely.Polygon([(0, 0), (10, 10), (10, 0), (0, 10)])]))
    assert tonnes(inventory) == 50
    assert len(found(inventory, "geometry_repaired")) == 1


@pytest.mark.parametrize(
    "shapes", [shapely.points([(1, 1), (9, 9)]), [shapely.box(0, 0, 4, 4), shapely.box(6, 6, 9, 9)]]
)
def test_a_population_layer_replaces_area(towns, shapes):
    density = save("people.gpkg", shapes, population=[900, 100])
    assert tonnes(towns(save("b.gpkg", [shapely.box(0, 0, 5, 10)]), density=density)) == 90


def test_an_edited_boundary_gives_the_new_result(towns):
    assert tonnes(towns(save("b.geojson", [shapely.box(0, 0, 5, 10)]))) == 50
    assert tonnes(towns(save("b.geojson", [shapely.box(0, 0, 2, 10)]))) == 20


def test_a_file_with_no_crs_is_refused(folder):
    save("b.shp", [shapely.box(0, 0, 5, 10)])
    (folder / "b.prj").unlink()
    with pytest.raises(InputError, match="has no CRS"):
        resolve_region("b.shp")


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (shapely.box(-30, -20, -29, -19), "touches no municipality"),
        (shapely.box(-23, -47.1, -22.9, -47), "axes are not swapped"),
        (km(shapely.box(0, 0, 5, 5)), "do not fit its CRS"),
        (shapely.Point(-47, -23), "no polygon"),
    ],
)
def test_a_polygon_that_is_nowhere_is_refused(folder, shape, message):
    geopandas.GeoSeries([shape], crs=4326).to_file("b.geojson")
    with pytest.raises(InputError, match=message):
        resolve_region("b.geojson")


def test_too_many_vertices_are_refused(folder, monkeypatch):
    monkeypatch.setattr(limits, "MAX_VERTICES", 4)
    with pytest.raises(InputError, match="5 vertices is past the limit"):
        resolve_region(save("b.gpkg", [shapely.box(0, 0, 1, 1)]))


@pytest.mark.parametrize(
    ("crs", "name"), [(4326, "b.kml"), (4674, "b.geojson"), (UTM, "b.gpkg"), (5880, "b.shp"), (29193, "zipped/b.shp")]
)
def test_the_pcj_basin_in_any_crs_and_format(sample, folder, crs, name):
    (folder / "zipped").mkdir()
    geopandas.read_file(sample("geo/pcj_basins.gpkg")).geometry.to_crs(crs).to_file(
        name, driver="KML" if "kml" in name else None
    )
    name = shutil.make_archive("b", "zip", ".", "zipped") if "/" in name else name
    expected = pd.read_csv(sample("geo/pcj_shares.csv")).set_index("ibge_code")["share"]
    assert resolve_region(name).region.shares.sub(expected, fill_value=0).abs().max() < 0.005


def test_two_halves_of_the_pcj_sum_to_the_whole(sample):
    basin = geopandas.read_file(sample("geo/pcj_basins.gpkg")).dissolve()
    halves = [basin.clip(box) for box in ((-50, -25, -47.1, -20), (-47.1, -25, -45, -20))]
    whole, west, east = (only_year(run(sample(DIESEL), region=own))["co2_fossil_t"] for own in (basin, *halves))
    assert west + east == pytest.approx(whole, rel=0.0005)


@pytest.mark.parametrize(("name", "towns"), [("pcj", 62), ("rm-campinas", 20), ("ugrhi-5", 57), ("rm-sao-paulo", 39)])
def test_named_regions(name, towns):
    assert len(resolve_region(name).region.shares) == towns


def test_init_starts_a_folder_that_runs(command):
    assert (command("init", "mine").code, command("init", "mine").code) == (0, 2)
    assert only_year(run(sales(), region="mine"))["by_basis"]["reported"] == pytest.approx(1000 * DIESEL_T_PER_L)


def test_what_a_layer_holds_and_is_not_used_is_a_warning(towns):
    basin = save("b.gpkg", [shapely.box(0, 0, 5, 20), shapely.Polygon()])
    inventory = towns(basin, density=save("d.gpkg", [shapely.Point(1, 1), shapely.Point(9, 1)], moradores=[9, 1]))
    assert "--density-column: moradores" in found(inventory, "columns_unused")["message"].item()
    assert "1 feature(s) have no shape" in found(inventory, "not_polygons")["message"].item()
    # The mesh gives Campinas 100 of its 795 km2.
    assert "Campinas, SP" in found(inventory, "mesh_clipped")["message"].item()
    assert "density has no effect" in found(run(sales(), density="d.gpkg"), "setting_unused")["message"].item()


def test_a_mesh_with_an_unknown_code_is_refused(folder):
    save("mesh.gpkg", [shapely.box(0, 0, 10, 10), shapely.box(0, 10, 10, 20)], CD_MUN=[CAMPINAS, 3599999])
    with pytest.raises(InputError, match="feature 2: no municipality has the code 3599999"):
        run(sales(), region=save("b.gpkg", [shapely.box(0, 0, 5, 20)]), boundaries="mesh.gpkg")
