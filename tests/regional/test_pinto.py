"""The dissertation's results, from its inputs. Expected values: Pinto (1999), Tables 6.1, 6.3 and 6.4."""

import pandas as pd
import pytest

import regionco2
from helpers import ROOT, only_year, summed


@pytest.fixture(scope="module")
def rbpc():
    return regionco2.run("rbpc-1995")


def test_headline(rbpc):
    figures = only_year(rbpc)
    assert round(figures["co2_fossil_t"] / 1000) == 6841
    assert round(figures["energy_fossil_tj"]) == 94885
    assert round(figures["co2_biogenic_t"] / 1000) == 3781
    by_group = {group: round(tonnes / 1000) for group, tonnes in figures["by_sector_group"].items()}
    assert list(by_group.values()) == [357, 83, 2386, 3342, 531, 142]


def test_every_cell_of_table_6_4(rbpc):
    ours = summed(rbpc, ["fuel", "sector_group"], "co2_fossil_t")
    for fuel, group, printed_gg in pd.read_csv(
        ROOT / "tests/studies/printed/pinto1999_emissions_by_fuel_sector.csv"
    ).to_numpy():
        assert ours.get((fuel, group), 0) / 1000 == pytest.approx(printed_gg, abs=1)


def test_the_misprinted_anhydrous_volume_gives_the_printed_biogenic_total():
    printed = pd.DataFrame(
        {
            "year": 1995,
            "fuel": ["anhydrous_ethanol", "hydrous_ethanol", "bagasse"],
            "quantity": [115_717_712, 351_344_042, 4_269_904_000],
            "unit": ["l", "l", "kg"],
        }
    )
    inventory = regionco2.run("SP", data=printed, factors="pinto1999")
    assert round(only_year(inventory)["co2_biogenic_t"] / 1000) == 3720


def test_towns_are_downscaled_by_population(rbpc):
    people = pd.read_csv(ROOT / "regions/rbpc-1995/population.csv").set_index("ibge_code")["population"]
    assert (len(people), people.sum()) == (56, 3_185_333)
    expected = people / people.sum() * only_year(rbpc)["co2_fossil_t"]
    assert summed(rbpc, "ibge_code", "co2_fossil_t") == pytest.approx(expected.to_dict())
    assert set(rbpc.emissions["basis"]) == {"downscaled"}


def test_electricity_counts_as_energy_with_no_co2(rbpc):
    figures = only_year(rbpc)
    assert figures["electricity_mwh"] == pytest.approx(8_818_701)
    assert figures["scope2_co2_t"] == 0
    assert summed(rbpc, "fuel", "energy_tj")["electricity"] == pytest.approx(31_732, abs=1)
