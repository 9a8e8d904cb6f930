"""What a release offers, later ones keep."""

import json
import shutil

import pandas as pd
import pytest

import contract
import regionco2
from helpers import DIESEL_T_PER_L, JET_T_PER_L, ROOT, only_year
from regionco2.regional.emissions.emit import EMISSION_COLUMNS

STORED = ROOT / "tests/data/format_1"
# 1,000 l and half of 2,000 l of diesel, 80% fossil and 98% burnt; 70% of 1,000 l of jet fuel.
STORED_CO2_T = 2000 * 0.8 * 0.98 * DIESEL_T_PER_L + 700 * JET_T_PER_L


def test_nothing_public_is_removed_renamed_or_moved():
    pinned, now = contract.pinned(), contract.current()
    assert set(pinned) - set(now) == set()
    assert {name: gone for name, own in pinned.items() if (gone := set(own) - set(now[name]))} == {}
    assert EMISSION_COLUMNS[: len(pinned["columns emissions"])] == pinned["columns emissions"]


def test_a_region_file_of_format_1():
    figures = only_year(regionco2.run(STORED))
    assert (figures["co2_fossil_t"], figures["scope2_co2_t"]) == pytest.approx((STORED_CO2_T, 10))


def test_an_output_folder_of_format_1(folder):
    shutil.copytree(STORED / "output", "o")
    assert regionco2.explain("o")["co2_fossil_t"] == pytest.approx(STORED_CO2_T)
    balance = pd.DataFrame([{"year": 2022, "account": "road", "fuel": "diesel", "ktoe": 1}])
    diesel = regionco2.reconcile("o", balance).summary()["years"]["2022"]["by_fuel"]["diesel_oil"]
    assert diesel["share_of_nation"] == pytest.approx(1.6 * 0.848 / 1000)
    regionco2.run(STORED).write("o", "json")
    assert not (folder / "o/emissions.csv").exists()


def test_a_newer_format_is_refused(folder):
    manifest = shutil.copytree(STORED / "output", folder / "o") / "manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_bytes()) | {"format_version": 99}))
    with pytest.raises(regionco2.InputError, match="Upgrade"):
        regionco2.explain("o")


def test_a_region_file_and_an_output_folder_of_format_2(folder):
    stored = ROOT / "tests/data/format_2"
    shutil.copytree(stored / "output", "o")
    # 2,000 l of diesel and a site's extra 500 l, 80% fossil. The plan saves a quarter.
    co2_t = 2500 * 0.8 * DIESEL_T_PER_L
    for inventory in (regionco2.run(stored), regionco2.open_run("o")):
        figures = inventory.summary()["years"]["2023"]
        assert (figures["co2_fossil_t"], *figures["by_site"].values()) == pytest.approx((co2_t, co2_t / 5))
        assert inventory.explain(2023, "Limeira, SP")["co2_fossil_t"] == pytest.approx(100 * 0.8 * DIESEL_T_PER_L)
        assert regionco2.scenario(inventory).summary()["years"]["2030"]["scenario_t"] == pytest.approx(0.75 * co2_t)
    regionco2.open_run("o").write("again", "html,xlsx,csv", "pt")
    assert "Fábrica" in (folder / "again/report.html").read_text(encoding="utf-8")
    assert (folder / "again/comparison.csv").read_bytes() == (stored / "output/comparison.csv").read_bytes()
