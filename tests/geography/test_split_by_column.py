"""A part in which no municipality counts does not stop the others."""

import geopandas as gpd
import pandas as pd
import pytest
from shapely import box

from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA

WEST, EAST = box(-47.2, -23, -47.1, -22.9), box(-47.1, -23, -47, -22.9)
SPECK, QUARTER = box(-47.05, -22.95, -47.0499, -22.9499), box(-47.1, -23, -47.075, -22.9)


@pytest.mark.parametrize(("small", "rule"), [(SPECK, "area"), (QUARTER, "majority")])
def test_a_small_part_is_left_out_with_a_warning(command, write, folder, small, rule):
    gpd.GeoDataFrame({"CD_MUN": [CAMPINAS, LIMEIRA]}, geometry=[WEST, EAST], crs=4674).to_file("mesh.gpkg")
    gpd.GeoDataFrame({"n": ["west", "yard"]}, geometry=[WEST, small], crs=4674).to_file("parts.gpkg")
    rows = f"2023,{CAMPINAS},diesel_oil,1000000,l\n2023,{LIMEIRA},diesel_oil,2000000,l\n"
    write("sales.csv", "year,ibge_code,fuel,quantity,unit\n" + rows)
    options = ["--by", "n", "--rule", rule, "--boundaries", "mesh.gpkg", "--data", "sales.csv", "--out", "out"]
    outcome = command("run", "parts.gpkg", *options)
    assert outcome.code == 0, outcome.err
    parts = pd.read_csv(folder / "out" / "comparison.csv")
    assert list(parts["part"]) == ["west"]
    assert parts["co2_fossil_t"][0] == pytest.approx(1e6 * DIESEL_T_PER_L, rel=1e-4)
    checks = pd.read_csv(folder / "out" / "checks.csv")
    (warning,) = checks.query("code == 'part_left_out' and severity == 'warning'")["message"]
    assert '"yard"' in warning
