"""A balance that users type is read as they meant it, or refused, by both top-down methods."""

import openpyxl
import pandas as pd
import pytest

import regionco2
from helpers import found, run, sales
from regionco2 import InputError

# e&e (2005): t C/TJ and the oxidised fraction, as Gg CO2 per ktoe.
CRUDE, DIESEL, FUEL_OIL = (41.868 * carbon * 0.99 * 44 / 12 / 1000 for carbon in (20.0, 20.2, 21.1))


def cells(*rows):
    return pd.DataFrame(rows, columns=["account", "fuel", "ktoe"]).assign(year=2020)


def figures(outcome):
    return outcome.summary()["years"]["2020"]


def test_the_carbon_balance_counts_a_refined_fuel_once():
    balance = regionco2.balance(cells(("production", "crude_oil", 1000), ("production", "diesel", 500)))
    assert figures(balance)["co2_fossil_gg"] == pytest.approx(1000 * CRUDE)
    assert found(balance, "secondary_production")["fuel"].tolist() == ["diesel_oil"]
    assert figures(balance)["matrix_gg_c"] == {"production": {"crude_oil": pytest.approx(41.868 * 20)}}


def test_the_carbon_balance_says_that_it_burns_asphalt():
    assert found(regionco2.balance(cells(("imports", "bitumen", 100))), "source_caveat")["fuel"].item() == "bitumen"


def test_a_total_that_its_branches_miss_is_named():
    balance = regionco2.balance(cells(("INDUSTRIAL - TOTAL", "fuel_oil", 500), ("CIMENTO", "fuel_oil", 100)))
    assert figures(balance)["by_sector"] == {"industrial": pytest.approx(100 * FUEL_OIL)}
    assert "500.0 ktoe, but its parts sum to 100.0" in found(balance, "total_gap")["message"].item()


def test_the_one_kerosene_column_is_not_counted_in_its_total_and_as_jet_fuel():
    rows = [("TRANSPORTES - TOTAL", "QUEROSENE", 70), ("AÉREO", "QUEROSENE", 70), ("imports", "other_kerosene", 5)]
    balance = regionco2.balance(cells(*rows))
    assert set(zip(balance.cells["account"], balance.cells["fuel"], strict=True)) == {
        ("air", "jet_kerosene"),
        ("imports", "other_kerosene"),
    }
    assert found(balance, "total_gap").empty


@pytest.mark.parametrize("ktoe", [200, -200])
def test_a_power_plants_fuel_is_an_input_of_either_sign(ktoe):
    balance = regionco2.balance(cells(("imports", "diesel", 200), ("public_power_plants", "diesel", ktoe)))
    assert figures(balance)["by_sector"] == {"power_generation": pytest.approx(200 * DIESEL)}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("non_energy_use", "diesel", -100), "non_energy is negative"),
        (("reductant", "coke", -60), "reductant is negative"),
        (("imports", "gasoline_c", 10), "motor_gasoline and anhydrous_ethanol"),
        (("imports", "óleo diesel B", 10), "is a blend"),
    ],
)
def test_a_cell_that_would_mislead_is_refused(row, words):
    with pytest.raises(InputError, match=words):
        regionco2.reference(cells(("imports", "diesel", 1000), row))


def test_the_workbook_has_the_warnings_and_the_totals(folder):
    rows = [("imports", "diesel", 1000), ("imports", "diesel", 1000), ("production", "bagasse", 50)]
    approach = regionco2.reference(cells(*rows), factors="ipcc2006")
    regionco2.write_reference(approach, "o", "en")
    book = openpyxl.load_workbook(folder / "o/reference.xlsx")
    co2_gg = {row[1]: row[18] for row in book["Worksheet"].iter_rows(min_row=4, values_only=True)}
    assert list(co2_gg) == ["Diesel (fossil part)", "Total fossil", "Bagasse", "Biomass (outside the total)"]
    assert co2_gg["Total fossil"] == pytest.approx(2000 * 41.868 * 74_100 / 1e6)
    assert "repeats an account" in book["Checks"]["K3"].value
    assert approach.summary()["checks"][0]["code"] == "repeated_row"


def test_wood_takes_the_chosen_sets_factor():
    approach = regionco2.reference(cells(("production", "firewood", 100)), factors="ipcc2006")
    assert figures(approach)["co2_biomass_gg"] == pytest.approx(100 * 41.868 * 112_000 / 1e6)


def test_one_renewable_share_asks_for_the_other():
    approach = regionco2.reference("mcti2020", 2016, renewable_charcoal=0.7)
    assert "--renewable-firewood" in found(approach, "renewable_unknown")["message"].item()


def test_a_region_larger_than_its_nation_is_a_warning():
    outcome = regionco2.reconcile(run(sales(year=2020, quantity=1e7)), cells(("road", "diesel", 1)))
    assert "more diesel_oil than all of" in found(outcome, "total_gap")["message"].item()


@pytest.mark.parametrize("year", [2021, 2023, 2024])
def test_refineries_close_in_the_open_matrix(sample, year):
    closure = regionco2.balance(sample(f"energy/ben_matrix_{year}.xlsx")).closure.set_index("account")
    assert not closure.at["refineries", "flagged"]
