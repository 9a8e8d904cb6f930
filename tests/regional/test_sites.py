"""The user's own sites."""

import geopandas
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, PAULINIA, found, only_year, run, sales, state_population, summed
from regionco2 import InputError

POINT = {"latitude": -22.9, "longitude": -47.06}
MILL = {"site": "Mill", "sector": "industrial", "quantity": 300}


def by_site(inventory):
    return summed(inventory, "site")


@pytest.mark.parametrize(
    ("site", "expected", "warned"),
    [
        ({}, {"": 700, "Mill": 300}, 0),
        ({"extra": "sim"}, {"": 1000, "Mill": 300}, 0),
        ({"quantity": 1200}, {"Mill": 1200}, 1),
        ({"ibge_code": "", **POINT}, {"": 700, "Mill": 300}, 0),
        ({"ibge_code": LIMEIRA}, {"": 1000, "Mill": 300}, 0),
    ],
)
def test_a_site_is_part_of_its_towns_sales(site, expected, warned):
    inventory = run(sales(), sales(MILL | site))
    assert by_site(inventory) == pytest.approx(expected)
    assert len(found(inventory, "site_above_sales")) == warned
    assert set(inventory.emissions.query("site == 'Mill'")["sector"]) == {"industrial"}
    assert only_year(inventory)["by_site"] == pytest.approx({"Mill": expected["Mill"] * DIESEL_T_PER_L})


def test_a_site_comes_off_its_states_total_and_is_not_its_towns_whole():
    inventory = run(sales({"ibge_code": "", "uf": "SP", "quantity": 645_300}, MILL), state_population("SP"))
    assert inventory.emissions["quantity"].sum() == pytest.approx(645_300)
    assert summed(inventory, "ibge_code")[CAMPINAS] == pytest.approx(1300)


def test_a_site_in_pure_diesel_is_part_of_the_blend():
    inventory = run(sales(fuel="diesel_b", year=2022), sales(MILL, year=2022))
    assert summed(inventory, ["site", "fuel"])["Mill", "diesel_oil"] == pytest.approx(300)
    assert inventory.emissions["quantity"].sum() == pytest.approx(1000)


def test_a_site_in_two_files_counts_once():
    assert by_site(run(sales(MILL), sales(MILL, unit="litros"))) == {"Mill": 300}


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        ({"ibge_code": ""}, "no place"),
        ({"latitude": -22.9}, "one coordinate"),
        ({"latitude": 22.9, "longitude": 47.06}, "not in Campinas"),
        ({"latitude": "22°54'S", "longitude": -47}, "not a coordinate"),
        ({"extra": "talvez"}, "neither yes nor no"),
        ({"site": "", "extra": 1}, "extra is for a site"),
    ],
)
def test_a_bad_site_is_refused(site, cause):
    with pytest.raises(InputError, match=f"row 2.*{cause}"):
        run(sales(MILL | site))


def test_a_coordinate_copied_from_a_page_keeps_its_sign():
    site = run(sales(MILL | {"latitude": "\u221222,901°", "longitude": "\u221247.062"})).result.sites.iloc[0]
    assert (site["latitude"], site["longitude"]) == (-22.901, -47.062)


def test_sites_are_written_and_explained(write):
    licence = write("licence.csv", "ano;empreendimento;latitude;longitude;combustível;setor;quantidade;unidade\n"
                    "2023;Mill;-22,901;-47,062;diesel_oil;indústria;300;l\n")  # fmt: skip
    run(sales(), licence, region=CAMPINAS).write("o", "csv,gpkg,xlsx")
    assert pd.read_csv("o/sites.csv")[["site", "quantity", "latitude"]].to_numpy().tolist() == [["Mill", 300, -22.901]]
    assert geopandas.read_file("o/municipalities.gpkg", layer="sites").geometry.item() == shapely.Point(
        -47.062, -22.901
    )
    assert "Mill: 300 l in licence.csv, row 2" in regionco2.explain("o", sector="industrial").to_text()
    assert pd.read_excel("o/inventory.xlsx", "Sites", header=1, engine="openpyxl")["Quantity"].item() == pytest.approx(
        300
    )


@settings(max_examples=4)
@given(st.sampled_from([-47.06, -47.1357]) | st.floats(-47.2, -47.0))
def test_parts_sum_to_the_whole_with_sites(meridian):
    halves = [shapely.box(-47.6, -23.2, meridian, -22.5), shapely.box(meridian, -23.2, -46.7, -22.5)]
    outline = geopandas.GeoDataFrame({"side": ["west", "east"]}, geometry=halves, crs=4674)
    inventory = run(sales({}, {"ibge_code": PAULINIA}, MILL | POINT), region=outline, by="side", coverage="full")
    west, east = (by_site(inventory.parts[side]) for side in ("west", "east"))
    assert pd.Series(west).add(pd.Series(east), fill_value=0).to_dict() == pytest.approx(by_site(inventory), rel=2e-3)
    assert sorted([west.get("Mill", 0), east.get("Mill", 0)]) == pytest.approx([0, 300])
    assert ("Refinaria REPLAN" in west) != ("Refinaria REPLAN" in east)
