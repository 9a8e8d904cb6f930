"""Outlines cut by where people live, and the grid."""

import geopandas
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import people_errors
import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, PAULINIA, found, only_year, run, sales, summed
from regionco2 import InputError
from regionco2.config.resolve import resolve_region

PIRACICABA, SANTA_RITA = 3538709, 2513703
MILL = {"site": "Mill", "sector": "industrial", "quantity": 300, "latitude": -22.9, "longitude": -47.06}
SALES = sales({}, {"ibge_code": LIMEIRA}, {"ibge_code": PAULINIA}, MILL)


def outline(*shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=4674)


def test_the_layer_is_near_the_census_tracts(sample):
    cuts = people_errors.cuts(pd.read_parquet(sample("geo/rj_people_2022.parquet")), 10)
    points = 100 * (cuts["people"] - cuts["truth"]).abs()
    assert (points.mean() < 3.5, points.quantile(0.9) < 9) == (True, True)


def test_people_count_homes_and_area_counts_farms(sample):
    table = sales({"sector": "residential"}, {"sector": "rural"}, ibge_code=PIRACICABA)
    by_people, by_area = (run(table, region=sample("geo/pcj_basins.gpkg"), rule=rule) for rule in ("people", "area"))
    assert summed(by_people, "sector") == pytest.approx({"residential": 990, "agriculture": 750}, abs=10)
    assert only_year(by_people)["co2_fossil_by_area_t"] == pytest.approx(only_year(by_area)["co2_fossil_t"])
    assert only_year(by_people)["population"] == pytest.approx(5_854_387, rel=1e-3)
    assert only_year(by_people)["boundary_range_t"][0] > 0.9 * only_year(by_people)["co2_fossil_t"]
    assert "--rule people" in found(by_area, "rule_option")["message"].item()


@settings(max_examples=6)
@given(st.floats(-47.3, -46.9), st.sampled_from(["area", "majority", "people"]))
def test_two_sides_sum_to_the_whole(meridian, rule):
    sides = outline(
        shapely.box(-47.9, -23.3, meridian, -22.2), shapely.box(meridian, -23.3, -46.5, -22.2), side=["w", "e"]
    )
    inventory = run(SALES, region=sides, by="side", rule=rule)
    parts = pd.concat(pd.Series(summed(part, "sector"), dtype=float) for part in inventory.parts.values())
    assert parts.groupby(level=0).sum().to_dict() == pytest.approx(summed(inventory, "sector"))
    assert inventory.result.parts["co2_fossil_t"].sum() == pytest.approx(3000 * DIESEL_T_PER_L)


def test_a_small_outline_is_a_warning():
    inventory = run(sales(), region=outline(shapely.box(-47.1, -22.93, -47.03, -22.87)), rule="people")
    assert "km across" in found(inventory, "outline_small")["message"].item()


@pytest.mark.parametrize(("code", "people"), [("CD_SETOR", "v0001"), ("ID_UNICO", "TOTAL")])
def test_ibges_layers_are_read_as_published(folder, code, people):
    squares = [shapely.box(x, -22.9, x + 0.001, -22.899) for x in (-47.08, -47.07, -47.05)]
    ids, counts = (["1", "1", "2"], ["30", "30", "10"]) if code == "CD_SETOR" else (["1", "2", "3"], [15, 15, 10])
    outline(*squares, **{code: ids, people: counts}).to_file("layer.gpkg")
    region = resolve_region(
        outline(shapely.box(-47.5, -23.3, -47.06, -22.5)), {"density": folder / "layer.gpkg"}
    ).region
    assert region.shares[CAMPINAS] == pytest.approx(0.75)


def test_the_census_serves_when_no_file_does():
    inventory = run(sales({"year": 2016}, {}, ibge_code="", uf="SP"), region=CAMPINAS, year="2016,2023")
    years = inventory.summary()["years"]
    # IBGE's census of 2022.
    assert summed(inventory, "year")[2023] == pytest.approx(1000 * 1_139_047 / 44_411_238)
    assert [years[year]["population"] for year in years] == [None, 1_139_047]
    assert years["2023"]["population_year"] == 2022


@settings(max_examples=6)
@given(st.sampled_from([1, 2.5, 10, 50]), st.floats(-47.2, -47.0), st.sampled_from(["area", "people"]))
def test_a_grid_sums_to_its_run(km, meridian, rule):
    inventory = run(SALES, region=outline(shapely.box(-47.9, -23.3, meridian, -22.2)), rule=rule)
    grid = inventory.grid(km)
    assert grid.groupby("sector_group", observed=True)["co2_fossil_t"].sum().to_dict() == pytest.approx(
        only_year(inventory)["by_sector_group"]
    )
    assert grid.area.to_numpy() == pytest.approx(km**2 * 1e6)
    assert grid.to_crs(4674).total_bounds[2] < meridian + km / 100 + 0.03


def test_the_grid_is_written_with_sites_at_their_points(folder):
    inventory = run(sales(MILL, {"ibge_code": "", "uf": "SP", "level": "unplaced"}), grid=2)
    inventory.write("o", "gpkg")
    grid = geopandas.read_parquet("o/grid.parquet")
    mill = grid[grid.geometry.notna()].to_crs(4674)
    assert mill.contains(shapely.Point(-47.06, -22.9)).all()
    assert (mill["co2_fossil_t"].item(), grid["co2_fossil_t"].sum()) == pytest.approx(
        (300 * DIESEL_T_PER_L, 1300 * DIESEL_T_PER_L)
    )
    assert (
        len(geopandas.read_file("o/municipalities.gpkg", layer="grid")),
        len(found(inventory, "grid_modelled")),
    ) == (len(grid), 1)


def test_a_grid_past_the_limit_is_refused():
    with pytest.raises(InputError, match="past the limit"):
        run(sales(), region="brazil").grid(1)


def test_the_boundary_range_of_farm_fuel_stays_above_zero():
    inventory = run(sales(sector="rural"), region=outline(shapely.box(-47.08, -22.92, -47.05, -22.89)), rule="people")
    low, high = only_year(inventory)["boundary_range_t"]
    assert 0 <= low < only_year(inventory)["co2_fossil_t"] < high <= 1000 * DIESEL_T_PER_L


def test_a_biome_says_that_its_shares_are_rough():
    assert len(found(run(sales(), region="biome-cerrado"), "rough_shares")) == 1
    with pytest.raises(InputError, match="cannot be split by biome"):
        run(sales(), region="biome-cerrado", by="biome")


@pytest.mark.parametrize(("file_year", "expected"), [(1995, (2022, 1_139_047)), (2019, (2019, 1000))])
def test_the_census_beats_only_a_population_that_is_far_off(file_year, expected):
    people = pd.DataFrame([{"year": file_year, "ibge_code": CAMPINAS, "population": 1000}])
    figures = only_year(run(sales(year=2023), people, region=[CAMPINAS]))
    assert (figures["population_year"], figures["population"]) == expected


CENTRE = shapely.box(-47.08, -22.92, -47.05, -22.89)
TABLE = "fuel,category,sector,share\ndiesel_oil,*,agriculture,{}\ndiesel_oil,*,industrial,{}\n"


def cut_with_farms(write, farms=0.25):
    return run(
        sales(quantity=1e6),
        region=outline(CENTRE),
        rule="people",
        allocation=write("a.csv", TABLE.format(farms, 1 - farms)),
    )


def test_the_table_in_force_has_the_shares_of_the_whole_town(write):
    table = cut_with_farms(write).allocation()
    assert table[["agriculture", "industrial"]].to_numpy().tolist() == [[0.25, 0.75]]


@pytest.mark.parametrize(("sector", "column", "share"), [("rural", "area_share", 0.25), ("industrial", "share", 0.75)])
def test_explain_shows_a_sector_s_own_share_inside(write, sector, column, share):
    inventory = cut_with_farms(write)
    steps = {step["step"]: step["value"] for step in inventory.explain(sector=sector)["steps"]}
    assert steps["allocation"] == pytest.approx(share)
    assert steps["region_share"] == pytest.approx(inventory.result.region.members.at[CAMPINAS, column])


def test_a_comparison_says_why_one_outline_holds_different_sales(write):
    notes = regionco2.compare(cut_with_farms(write), cut_with_farms(write, 0.5)).summary()["notes"]
    assert any("farm fuel counts by land" in note for note in notes)


def test_parts_that_overlap_say_by_how_much():
    everything = shapely.box(-47.6, -23.3, -46.6, -22.5)
    inventory = run(sales(), region=outline(everything, everything, name=["a", "b"]), by="name")
    assert f"{1000 * DIESEL_T_PER_L:+,.0f} t" in found(inventory, "parts_gap")["message"].item()
