import json

import pandas as pd
import pytest

import regionco2
from helpers import CAMPINAS, GASOLINE_T_PER_L, only_year, population, run, sales
from regionco2.analyses.carbon_content import from_composition, from_formula
from regionco2.analyses.comparisons import changes, index_numbers

HARVEST = "energy/pam_sugarcane_sp_2000_2020.csv"


def test_the_cane_command(command):
    figures = json.loads(command("cane", "rbpc-1995", "--json").out)
    assert (round(figures["balance_gg"]), round(figures["straw_avoided_gg"])) == (-455, 1161)


def test_cane_from_ibges_harvest(sample):
    figures = regionco2.cane("Morro Agudo, SP", data=sample(HARVEST), factors="pinto1999").summary()
    assert (figures["year"], figures["cane_t"]) == (2020, 7_623_000)
    assert figures["straw_avoided_gg"] == pytest.approx(1161.4 * 7623 / 15_088, abs=0.1)
    assert figures["balance_gg"] is None
    with pytest.raises(regionco2.InputError, match="no municipality of MG"):
        regionco2.cane("pcj", data=sample(HARVEST))


def test_a_stoichiometric_factor():
    assert from_formula("C2H5OH").co2_kg_per_kg == pytest.approx(2 * 44 / 46)


def test_a_carbon_content_serves_as_a_regions_own_factor(command, write):
    table = write("own.csv", command("carbon", "lpg", "--formula", "C3H8", "--lhv", "11079").out)
    inventory = run(sales(fuel="lpg", quantity=44, unit="t"), factors=table)
    assert only_year(inventory)["co2_fossil_t"] == pytest.approx(3 * 44, rel=1e-4)


def test_indicators_and_avoided_emissions():
    inventory = run(sales(fuel="gasolina"), population({CAMPINAS: 10}), region=CAMPINAS)
    row = inventory.indicators().loc[2023]
    assert row["co2_t_per_head"] == pytest.approx(73 * GASOLINE_T_PER_L)
    assert row["co2_t_per_km2"] == pytest.approx(730 * GASOLINE_T_PER_L / 794.6, rel=1e-3)
    assert pd.isna(row["co2_t_per_value_added"])
    assert inventory.avoided()["avoided_co2_t"].item() == pytest.approx(270 * 0.534 / 0.770 * GASOLINE_T_PER_L)


def test_changes_and_indices():
    series = pd.Series({1990: 50.0, 1991: 0.0, 1992: 75.0})
    assert changes(series).tolist() == pytest.approx([-1, float("nan")], nan_ok=True)
    assert index_numbers(series, 1990).tolist() == [100, 0, 150]


def test_members_with_no_harvest_figure_are_named(sample):
    harvest = sample(HARVEST)
    checks = regionco2.cane(["Campinas, SP", "Paulínia, SP"], 2020, harvest).checks
    assert "1 of 2 members have no figure for cane harvest in 2020" in checks["message"].item()
    assert "Paulínia" in checks["message"].item()


def test_members_with_no_ethanol_sales_are_named(write):
    region = write("r.toml", 'municipalities = ["Campinas, SP", "Limeira, SP"]\n[cane]\ncane_t = 1000\n')
    checks = regionco2.cane(region, 2023, sales(fuel="hydrous_ethanol")).checks
    assert "hydrous_ethanol in 2023, and add nothing: Limeira" in checks["message"].item()


def test_the_stoichiometric_factor_needs_no_heating_value(command):
    assert f"{2 * 44 / 46:.4f} kg of CO2 per kg" in command("carbon", "ethanol", "--formula", "C2H5OH").out


def test_a_gas_is_weighed_at_20_degrees():
    density = from_composition({"CH4": 1}).as_factors("natural_gas")["density_kg_m3"].item()
    assert density == pytest.approx(101_325 * 0.016 / (8.314 * 293.15), rel=1e-3)
