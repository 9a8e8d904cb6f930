"""A folder alone gives back its run."""

import json
import shutil

import geopandas
import pandas as pd
import pytest
import shapely

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, ROOT, only_year, population, run, sales, state_population
from regionco2.geography.boundaries import load_mesh
from regionco2.outputs.files.tables import plain
from regionco2.outputs.text.language import Language

STORED = sorted((ROOT / "tests/data").glob("format_*/output"))


def assert_holds(summary, stored):
    assert {key: summary[key] for key in stored if key != "years"} == {k: v for k, v in stored.items() if k != "years"}
    for year, figures in stored["years"].items():
        assert {key: plain(summary["years"][year][key]) for key in figures} == figures


@pytest.fixture
def basin(folder):
    """Two parts, which cut Campinas, in the user's own mesh, with a downscaled fuel and a user's factor."""
    shapes = load_mesh([CAMPINAS, LIMEIRA])
    geopandas.GeoDataFrame({"CD_MUN": shapes.index}, geometry=list(shapes), crs=4674).to_file("mine.gpkg")
    west, south, east, north = shapes[CAMPINAS].bounds
    half = shapes[CAMPINAS].intersection(shapely.box(west, south, (west + east) / 2, north))
    geopandas.GeoDataFrame({"part": ["=A", "B"]}, geometry=[half, shapes[LIMEIRA]], crs=4674).to_file("basin.gpkg")
    (folder / "factors.csv").write_text("fuel,carbon_tc_tj\nmotor_gasoline,20\n")
    rows = sales({}, {"year": 2022}, {"ibge_code": LIMEIRA}, {"fuel": "hydrous_ethanol"})
    total = sales({"fuel": "lpg", "unit": "kg", "uf": "SP"}).drop(columns="ibge_code")
    options = {"by": "part", "boundaries": "mine.gpkg", "factors": "factors.csv", "year": "2022-2023"}
    inventory = run(rows, total, state_population("SP"), region="basin.gpkg", **options)
    inventory.write("out", "csv,json")
    return inventory


def test_a_reopened_run_is_the_run(basin, folder):
    features = basin.to_geodataframe()
    for name in ("mine.gpkg", "basin.gpkg", "factors.csv"):
        (folder / name).unlink()
    opened = regionco2.open_run("out")
    assert_holds(opened.summary(), json.loads((folder / "out/summary.json").read_bytes()))
    for table in ("emissions", "checks", "completeness"):
        pd.testing.assert_frame_equal(getattr(opened, table), getattr(basin, table), check_categorical=False)
    pd.testing.assert_frame_equal(opened.avoided(), basin.avoided())
    pd.testing.assert_frame_equal(opened.to_geodataframe(), features, check_dtype=False)
    assert opened.result.region.outline.equals(basin.result.region.outline)
    assert list(opened.parts) == ["=A", "B"]
    assert opened.to_text("pt") == basin.to_text("pt")
    assert opened.explain().to_text("pt") == basin.explain().to_text("pt")
    said = [[Language("pt").say(message) for message in each.checks["message"]] for each in (opened, basin)]
    assert said[0] == said[1] != basin.checks["message"].tolist()


def test_report_adds_formats_and_keeps_the_rest(folder, command):
    run(sales({"year": 2022, "quantity": 500}, {}), population({CAMPINAS: 10}), year="2022-2023").write("out", "csv")
    before = {path: path.read_bytes() for path in (folder / "out").rglob("*.*") if path.name != "manifest.json"}
    assert command("report", "out", "--formats", "json,gpkg", "--year", 2022).code == 0
    assert {path: path.read_bytes() for path in before} == before
    towns = geopandas.read_file("out/municipalities.gpkg", layer="municipalities").set_index("ibge_code")
    assert towns.at[CAMPINAS, "co2_fossil_t_per_head"] == pytest.approx(50 * DIESEL_T_PER_L)
    assert json.loads((folder / "out/manifest.json").read_bytes())["options"]["formats"] == ["csv", "json", "gpkg"]
    assert "2022-2023" in command("report", "out", "--year", 1999).err


def test_a_folder_keeps_the_figures_that_it_stored(folder, monkeypatch):
    inventory = run(sales())
    inventory.write("out", "json")
    monkeypatch.setattr("regionco2.analyses.summary.intervals", lambda *_: {"interval_95_t": [0, 1e9]})
    regionco2.open_run("out").write("copy", "csv")
    kept = only_year(regionco2.open_run("copy"))["interval_95_t"]
    assert kept == pytest.approx(only_year(inventory)["interval_95_t"])
    assert only_year(run(sales()))["interval_95_t"] == [0, 1e9]


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.parent.name)
def test_a_stored_folder_opens_whole(stored, folder):
    opened = regionco2.open_run(shutil.copytree(stored, folder / "out"))
    assert_holds(opened.summary(), json.loads((stored / "summary.json").read_bytes()))
    opened.write("again", "csv")
    old, new = (pd.read_csv(path / "emissions.csv") for path in (stored, folder / "again"))
    pd.testing.assert_frame_equal(new[old.columns], old)


def test_format_1_says_what_it_lacks_and_gives_every_format(folder):
    opened = regionco2.open_run(shutil.copytree(STORED[0], folder / "out"))
    assert "population" in opened.checks.set_index("code").at["old_format", "message"]
    opened.write("out", "html,xlsx,ecrf", "pt")
    assert "formato 1" in (folder / "out/report.html").read_text(encoding="utf-8")
    assert_holds(regionco2.open_run("out").summary(), json.loads((STORED[0] / "summary.json").read_bytes()))


@pytest.mark.parametrize("name", ["activity.parquet", "checks.parquet", "messages.json"])
def test_a_damaged_folder_is_refused(folder, name):
    run(sales()).write("out", "csv")
    (folder / "out/trace" / name).write_bytes(b"cut short")
    with pytest.raises(regionco2.InputError, match="missing or damaged"):
        regionco2.open_run("out")
