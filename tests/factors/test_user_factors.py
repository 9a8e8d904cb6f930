"""A user's table laid over a factor set."""

import pandas as pd
import pytest

from helpers import DIESEL_T_PER_L, found, only_year, run, sales
from regionco2 import InputError

DIESEL_T_PER_M3 = 1000 * DIESEL_T_PER_L


def co2(quantity, unit, factors):
    return only_year(run(sales(quantity=quantity, unit=unit), factors=factors))["co2_fossil_t"]


@pytest.mark.parametrize(
    ("quantity", "unit", "expected"),
    [
        (840, "t", 1000 * DIESEL_T_PER_M3),
        (1000, "m3", 1000 * DIESEL_T_PER_M3 * 800 / 840),
        (1, "TJ", 20.2 * 44 / 12),
    ],
)
def test_own_density_keeps_the_energy_per_kg(write, quantity, unit, expected):
    assert co2(quantity, unit, write("own.csv", "fuel,density_kg_m3\ndiesel_oil,800\n")) == pytest.approx(expected)


def test_own_energy_per_volume_is_taken_as_given(write):
    own = write("own.csv", "fuel,density_kg_m3,energy_toe_m3\ndiesel_oil,800,0.9\n")
    expected = 900 * 41.868 / 1000 * 20.2 * 44 / 12
    assert [co2(1000, "m3", own), co2(800, "t", own)] == pytest.approx([expected, expected])


@pytest.mark.parametrize("option", ["factors", "allocation"])
def test_a_dataframe_in_place_of_a_path_is_refused_with_the_cure(option):
    with pytest.raises(InputError, match=rf'to_csv.*{option}="{option}.csv"'):
        run(sales(), **{option: pd.DataFrame({"fuel": ["diesel_oil"]})})


@pytest.mark.parametrize(
    ("table", "fuel", "unit", "reason"),
    [
        ("fuel,year,carbon_tc_tj\ndiesel_oil,2020,21", "diesel_oil", "l", "does not hold for 2023"),
        ("fuel,co2_kg_tj\nelectricity,20000", "electricity", "MWh", "takes co2_t_mwh"),
        ("fuel,carbon_tc_tj\nnatural_gas_dry,16", "natural_gas", "m3", "but has natural_gas"),
    ],
)
def test_an_own_factor_that_is_not_used_is_a_warning(write, table, fuel, unit, reason):
    inventory = run(sales(fuel=fuel, unit=unit, sector="industrial"), factors=str(write("own.csv", table)))
    (warning,) = found(inventory, "factor_unused").query("severity == 'warning'")["message"]
    assert reason in warning


def test_two_carbon_contents_for_one_fuel_are_refused(write):
    with pytest.raises(InputError, match="both carbon_tc_tj and co2_kg_tj"):
        run(sales(), factors=str(write("own.csv", "fuel,carbon_tc_tj,co2_kg_tj\ndiesel_oil,20,80000")))
