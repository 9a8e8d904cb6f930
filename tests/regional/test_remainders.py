"""What a total leaves to the towns that have no figure."""

import pytest

from helpers import CAMPINAS, LIMEIRA, PAULINIA, found, only_year, population, run, sales, state_population, summed
from regionco2 import InputError

THREE = [CAMPINAS, LIMEIRA, PAULINIA]
PEOPLE = population(dict.fromkeys(THREE, 100))


def total(**row):
    return sales(**{"ibge_code": ""} | row)


def litres(inventory, fuel):
    rows = inventory.emissions[inventory.emissions["fuel"] == fuel]
    return rows.groupby("ibge_code")["quantity"].sum().to_dict()


@pytest.mark.parametrize(
    ("total_fuel", "total_l", "town_fuel", "town_l"),
    [("diesel_oil", 2700, "diesel_b", 1000), ("diesel_b", 3000, "diesel_oil", 900)],
)
def test_a_blend_and_its_fossil_part_are_the_same_sales(write, total_fuel, total_l, town_fuel, town_l):
    region = write("r.toml", f"municipalities = {THREE}\n[blends]\ndiesel_b = 0.1\n")
    inventory = run(
        total(fuel=total_fuel, quantity=total_l), sales(fuel=town_fuel, quantity=town_l), PEOPLE, region=region
    )
    assert litres(inventory, "diesel_oil") == pytest.approx(dict.fromkeys(THREE, 900))


def test_the_embedded_regions_total_holds_when_real_sales_are_added():
    town, state = sales(year=1995, fuel="diesel_b", quantity=1e8), total(year=1995, uf="SP", fuel="diesel_b")
    assert only_year(run(town, state, region="rbpc-1995"))["co2_fossil_t"] == pytest.approx(6_841_000, abs=500)


def test_a_towns_own_fleet_does_not_pass_for_its_sales_unseen():
    inventory = run(total(quantity=3000), sales(sector="public", quantity=10), PEOPLE, region=THREE)
    warning = found(inventory, "part_for_whole").iloc[0]
    assert (warning["ibge_code"], warning["quantity"]) == (CAMPINAS, pytest.approx(990))
    whole = run(total(quantity=3000), sales(sector="transport_road", quantity=900), PEOPLE, region=THREE)
    assert found(whole, "part_for_whole").empty


def test_street_lighting_is_set_against_the_totals_other_sectors_only():
    power = {"fuel": "electricity", "unit": "MWh"}
    classes = sales(
        {"sector": "residential", "quantity": 3000}, {"sector": "other", "quantity": 300}, ibge_code="", **power
    )
    inventory = run(classes, sales(sector="public", quantity=80, **power), PEOPLE, region=THREE)
    campinas = inventory.emissions[inventory.emissions["ibge_code"] == CAMPINAS]
    assert dict(zip(campinas["sector"], campinas["quantity"], strict=True)) == pytest.approx(
        {"residential": 1000, "public": 80}
    )
    assert summed(inventory, "fuel") == pytest.approx({"electricity": 3300})


def test_a_large_remainder_in_one_town_is_a_warning():
    people = state_population("RR")
    towns = sales(*({"ibge_code": code} for code in people["ibge_code"][1:]), quantity=1e6)
    inventory = run(total(uf="RR", quantity=1e8), towns, people, region="RR")
    warning = found(inventory, "remainder_large").iloc[0]
    assert (warning["ibge_code"], warning["quantity"]) == (people["ibge_code"][0], pytest.approx(1e8 - 14e6))


def adjusted(write, *entries):
    head = '[[adjustments]]\nmunicipality = "Campinas, SP"\nreason = "Depot"\n'
    return run(
        sales(fuel="diesel_b"),
        region=write("r.toml", f"municipalities = {THREE}\n" + "".join(head + e for e in entries)),
    )


def test_an_adjustment_for_a_year_that_no_file_has_is_named(write):
    inventory = adjusted(write, 'fuel = "diesel"\nyear = 2032\nexclude = true\n')
    assert "2032" in found(inventory, "setting_unused")["message"].item()


def test_adjustments_that_cannot_act_are_refused(write):
    with pytest.raises(InputError, match="are diesel_b, not diesel_oil"):
        adjusted(write, 'fuel = "diesel_oil"\nyear = 2023\nexclude = true\n')
    entry = 'fuel = "diesel"\nyear = 2023\n'
    with pytest.raises(InputError, match="undoes number 1"):
        adjusted(write, entry + "exclude = true\n", entry + 'replace = { quantity = 5, unit = "l" }\n')


def test_one_blend_under_two_names_is_refused(write):
    with pytest.raises(InputError, match="second name for gasoline_c"):
        run(sales(), region=write("r.toml", f"municipalities = {THREE}\n[blends]\ngasolina = 0.2\ngasoline_c = 0.3\n"))
