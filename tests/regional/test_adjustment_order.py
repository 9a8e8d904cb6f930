"""Adjustments keep the user's sectors, and an assigned quantity is the one stated."""

import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, only_year, run, sales, state_population, summed
from regionco2 import InputError

ENTRY = '[[adjustments]]\nmunicipality = "Campinas, SP"\nfuel = "diesel_oil"\nyear = 2023\nreason = "Invoices"\n'


def change(action, litres, sector=""):
    return f'{action} = {{ quantity = {litres}, unit = "l"' + (f', sector = "{sector}" }}' if sector else " }")


@pytest.fixture
def adjusted(write):
    """Run Campinas; what has no sector goes to agriculture."""

    def run_with(rows, *changes, more=()):
        region = write("r.toml", f"municipalities = [{CAMPINAS}]\n" + "".join(f"{ENTRY}{own}\n" for own in changes))
        table = write("t.csv", "fuel,category,sector,share\n*,*,agriculture,1\n")
        return run(sales(*rows, sector=""), table, *more, region=region)

    return run_with


def test_replace_keeps_the_sectors(adjusted):
    inventory = adjusted([{"sector": "transport_road"}, {"sector": "non_energy"}], change("replace", 3000))
    assert summed(inventory, "sector") == pytest.approx({"transport_road": 1500, "non_energy": 1500})
    assert only_year(inventory)["co2_fossil_t"] == pytest.approx(1500 * DIESEL_T_PER_L)


def test_replace_where_nothing_was_sold(adjusted):
    inventory = adjusted([{"quantity": 0}], change("replace", 700), change("assign", 200, "public"))
    assert summed(inventory, "sector") == pytest.approx({"agriculture": 500, "public": 200})


def test_a_replaced_estimate_counts_as_reported(adjusted):
    state = [{"ibge_code": "", "uf": "SP", "quantity": 645_000, "sector": "industrial"}]
    inventory = adjusted(state, change("replace", 700), more=[state_population("SP")])
    assert summed(inventory, ["sector", "basis"]) == pytest.approx({("industrial", "reported"): 700})


@pytest.mark.parametrize("action", ["replace", "exclude"])
def test_a_later_entry_leaves_an_assigned_quantity_whole(adjusted, action):
    inventory = adjusted([{"quantity": 1500}], change("assign", 300, "public"), change(action, 750))
    assert summed(inventory, "sector") == pytest.approx({"public": 300, "agriculture": 450})


def test_too_little_left_to_assign_is_refused(adjusted):
    with pytest.raises(InputError, match=r"number 1.*has 200 l.*asks for 300.*after replace and exclude"):
        adjusted([{}], change("assign", 300, "public"), change("replace", 200))


def test_assign_takes_what_has_no_sector_and_then_from_other_sectors(adjusted):
    rows = [{"quantity": 100}, {"sector": "industrial", "quantity": 3000}, {"sector": "commercial"}]
    inventory = adjusted([*rows, {"sector": "public", "quantity": 50}], change("assign", 500, "public"))
    assert summed(inventory, "sector") == pytest.approx({"public": 550, "industrial": 2700, "commercial": 900})


def test_assign_does_not_take_from_an_earlier_assignment(adjusted):
    rows, first = [{"sector": "industrial"}], change("assign", 600, "public")
    inventory = adjusted(rows, first, change("assign", 300, "commercial"))
    assert summed(inventory, "sector") == pytest.approx({"public": 600, "commercial": 300, "industrial": 100})
    with pytest.raises(InputError, match=r"number 2.*has 400 l.*Another 600"):
        adjusted(rows, first, change("assign", 500, "commercial"))
