"""Expected factors [kg/TJ]: IPCC (2006), Vol. 2, Tables 2.5, 3.2.2 and 3.3.1."""

import pytest

from helpers import found, only_year, run, sales, summed


@pytest.mark.parametrize(
    ("fuel", "sector", "ch4", "n2o"),
    [
        ("diesel_oil", "transport_road", 3.9, 3.9),
        ("diesel_oil", "agriculture", 4.15, 28.6),
        ("motor_gasoline", "transport", 25, 8),
        ("lpg", "residential", 5, 0.1),
        ("firewood", "residential", 300, 4),
    ],
)
def test_gases_by_fuel_and_sector(fuel, sector, ch4, n2o):
    row = run(sales(fuel=fuel, sector=sector, quantity=1, unit="TJ")).emissions.iloc[0]
    assert (row["ch4_t"], row["n2o_t"]) == pytest.approx((ch4 / 1000, n2o / 1000))


@pytest.mark.parametrize(
    ("gwp", "ch4", "n2o"), [(None, 28, 265), ("sar", 21, 310), ("AR4", 25, 298), ("ar6", 27.9, 273)]
)
def test_a_biofuels_co2e_is_its_ch4_and_n2o(gwp, ch4, n2o):
    figures = only_year(run(sales(fuel="firewood", sector="residential", quantity=1, unit="TJ"), gwp=gwp))
    assert (figures["co2_fossil_t"], figures["co2e_t"]) == (0, pytest.approx(0.3 * ch4 + 0.004 * n2o))


@pytest.mark.parametrize("fuel", ["natural_gas", "coke", "firewood", "charcoal", "bagasse", "coal"])
def test_fuels_that_distributors_do_not_sell(fuel):
    row = run(sales(fuel=fuel, sector="industrial", unit="m3" if fuel == "natural_gas" else "t")).emissions.iloc[0]
    assert min(row["co2_fossil_t"] + row["co2_biogenic_t"], row["ch4_t"], row["n2o_t"]) > 0


def test_a_gas_with_no_factor_is_empty_not_zero():
    inventory = run(sales(fuel="tar"))
    assert inventory.emissions["ch4_t"].isna().all()
    assert len(found(inventory, "no_gas_factor")) == 1


def test_grid_factors_are_mctis_annual_values_and_their_break_is_said():
    years = {2007: 0.0293, 2009: 0.0246, 2010: 0.0512, 2024: 0.0545, 2025: 0.0461}
    use = sales(*({"year": year} for year in years), fuel="electricity", unit="MWh")
    inventory = run(use, year=list(years))
    assert summed(inventory, "year", "co2_fossil_t") == pytest.approx({year: 1000 * t for year, t in years.items()})
    assert found(inventory, "series_break")["year"].tolist() == [2025]
    assert found(run(use, year=2025), "series_break").empty
