import pytest

from helpers import DIESEL_T_PER_L, GASOLINE_T_PER_L, JET_T_PER_L, found, only_year, run, sales, summed
from regionco2 import InputError
from regionco2.factors.fuels import find_fuel
from regionco2.factors.sets import FACTOR_SETS, set_table


@pytest.mark.parametrize("name", [*FACTOR_SETS, "ben", "grid"])
def test_every_row_has_a_source_and_a_known_fuel(name):
    table = set_table(name)
    assert (table["source"].str.len() > 1).all()
    assert table["fuel"].map(find_fuel).tolist() == table["fuel"].tolist()
    assert not table.duplicated(["fuel", "parameter", "from_year"]).any()


@pytest.mark.parametrize(
    ("factors", "t_per_m3"),
    [
        ("mcti2020", 1000 * DIESEL_T_PER_L),
        ("pinto1999", 851 * 42593.1e-9 * 20.2 * 0.99 * 44 / 12),
        ("coppe2002", 0.848 * 0.041868 * 20.2 * 0.99 * 44 / 12),
        ("ipcc2006", 840 * 43e-6 * 74.1),
    ],
)
def test_a_cubic_metre_of_diesel(factors, t_per_m3):
    assert only_year(run(sales(), factors=factors))["co2_fossil_t"] == pytest.approx(t_per_m3)


def test_a_borrowed_value_is_noted():
    assert "density_kg_m3" in found(run(sales(), factors="ipcc2006"), "factor_borrowed")["message"].item()


@pytest.mark.parametrize(("year", "toe_per_m3"), [(2010, 0.959), (2011, 0.957), (2024, 0.957)])
def test_a_factor_follows_its_year(year, toe_per_m3):
    inventory = run(sales(fuel="fuel_oil", year=year))
    assert inventory.emissions["energy_tj"].sum() == pytest.approx(toe_per_m3 * 0.041868)


def test_everyday_names_mean_the_blend():
    inventory = run(sales({"fuel": "Gasolina"}, {"fuel": "ÓLEO DIESEL"}, year=2022))
    assert summed(inventory, "fuel") == pytest.approx(
        {"motor_gasoline": 730, "anhydrous_ethanol": 270, "diesel_oil": 900, "biodiesel": 100}
    )
    assert only_year(inventory)["co2_fossil_t"] == pytest.approx(730 * GASOLINE_T_PER_L + 900 * DIESEL_T_PER_L)


@pytest.mark.parametrize(
    ("fuel", "one", "other"),
    [
        ("diesel", (1, "m3"), (1000, "l")),
        ("lpg", (552, "kg"), (1, "m³")),
        ("natural_gas", (1, "mil m3"), (0.88, "tep")),
        ("diesel", (1000, "litros"), (0.9 * 0.840 + 0.1 * 0.880, "t")),
        ("electricity", (1000, "kWh"), (3.6, "GJ")),
    ],
)
def test_units_agree(fuel, one, other):
    first, second = (run(sales(fuel=fuel, year=2022, quantity=q, unit=unit)).emissions for q, unit in (one, other))
    assert first["co2e_t"].tolist() == pytest.approx(second["co2e_t"].tolist())
    assert first["quantity"].tolist() == pytest.approx(second["quantity"].tolist())


def test_a_users_table_lies_over_a_set(write):
    write("own.csv", "fuel;carbon_tc_tj;source\ndiesel_oil;10,1;laboratory\n")
    figures = only_year(run(sales({}, {"fuel": "jet_kerosene"}), factors="mcti2020+own.csv"))
    assert figures["by_fuel"] == pytest.approx({"diesel_oil": 500 * DIESEL_T_PER_L, "jet_kerosene": 1000 * JET_T_PER_L})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("fuel,density_kg_m3\ndiesel_oil,8400\n", "row 2.*Check the unit"),
        ("fuel,density_kg_m3\ndiesel_oil,0.84\n", "row 2.*Check the unit"),
        ("fuel,carbom\ndiesel_oil,20\n", "unknown parameter"),
        ("fuel,carbon_tc_tj\ndiesel,20\n", "is a blend"),
        ("fuel,carbon_tc_tj\nlpg,17\nlpg,18\n", "twice"),
    ],
)
def test_a_bad_table_of_factors_is_refused(write, table, message):
    with pytest.raises(InputError, match=message):
        run(sales(), factors=write("own.csv", table))


def test_bunkers_stored_carbon_and_asphalt(write):
    region = write("r.toml", 'municipalities = ["Campinas, SP"]\n[bunkers]\nQAV = 0.3\n[stored_carbon]\ndiesel = 0.02')
    inventory = run(sales({}, {"fuel": "QAV"}, {"fuel": "asfalto", "unit": "kg"}), region=region)
    figures = only_year(inventory)
    assert figures["co2_fossil_t"] == pytest.approx(980 * DIESEL_T_PER_L + 700 * JET_T_PER_L)
    assert figures["bunker_co2_t"] == pytest.approx(300 * JET_T_PER_L)
    assert summed(inventory, "reporting") == pytest.approx({"scope1": 1700, "bunker": 300, "non_energy": 1000})
    assert summed(inventory, "reporting", "co2e_t")["non_energy"] == 0
