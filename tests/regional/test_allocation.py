import numpy as np
import pytest

import regionco2
from helpers import (
    ASPHALT,
    CAMPINAS,
    DIESEL,
    FLEET,
    GRADES,
    JET,
    LIMEIRA,
    POPULATION,
    SAO_PAULO,
    SEGMENTS,
    SORRISO,
    VALUE_ADDED,
    YEARBOOK,
    found,
    only_year,
    run,
    sales,
    summed,
)
from regionco2 import InputError
from regionco2.regional.allocation.fitting import fit_margins

LONG = "fuel,category,sector,share\n"
BY_CATEGORY = sales({"category": "Posto", "quantity": 1000}, {"category": "Indústria", "quantity": 500})


@pytest.mark.parametrize(
    "table",
    [
        LONG
        + "diesel,Posto,transport,0.9\ndiesel,Posto,rural,0.1\n*,INDUSTRIA,industrial,0.8\n*,INDUSTRIA,rural,0.2\n",
        "Alocação\nCategoria;Transportes;Rural;Industrial;Total\nPosto;90;10;;100\nIndústria;-;20,0;80,0;100\n",
        "categoria;setor;participação\nPosto;Transportes;90%\nPosto;Rural;10%\n*;Industrial;80%\n*;Agropecuário;20%\n",
    ],
)
def test_a_many_to_many_table(write, table):
    inventory = run(BY_CATEGORY, allocation=write("t.csv", table))
    assert summed(inventory, "sector_group") == pytest.approx({"transport": 900, "rural": 200, "industrial": 400})
    assert set(inventory.emissions["allocation"]) == {"t.csv"}


def test_shares_that_nearly_sum_to_one_are_scaled(write):
    table = write("t.csv", LONG + "*,*,public,0.333\n*,*,rural,0.333\n*,*,industrial,0.333\n")
    assert list(summed(run(sales(), table), "sector").values()) == pytest.approx([1000 / 3] * 3)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("*,Posto,public,0.60\n*,Posto,rural,0.35\n", r't.csv, row 2.*"Posto".*95%'),
        ("*,Posto,public,60\n*,Posto,rural,30\n", "90%"),
        ("diesel,Posto,public,1\n", 'no shares for the category "Indústria"'),
        ("*,Posto,public,1\n", 'no shares for the category "Indústria"'),
        ("*,*,rurall,1\n", "unknown sector"),
        ("*,*,rural,1.5\n*,*,public,-0.5\n", "row 3.*negative"),
    ],
)
def test_a_bad_table_is_refused(write, rows, message):
    with pytest.raises(InputError, match=message):
        run(BY_CATEGORY, allocation=write("t.csv", LONG + rows))


def test_the_most_specific_rule_wins_and_a_rows_own_sector_beats_all(write):
    rules = "*,,,,other,1\ndiesel,,SP,,rural,1\ndiesel,2023,SP,,public,1\ndiesel,2023,,3526902,commercial,1\n"
    table = write("t.csv", "fuel,year,uf,ibge_code,sector,share\n" + rules)
    rows = sales({}, {"year": 2022}, {"ibge_code": LIMEIRA}, {"ibge_code": SORRISO}, {"sector": "industrial"})
    assert set(summed(run(rows, table, region="brazil", year="2022-2023"), ["year", "ibge_code", "sector"])) == {
        (2023, CAMPINAS, "public"), (2022, CAMPINAS, "agriculture"), (2023, LIMEIRA, "commercial"),
        (2023, SORRISO, "other"), (2023, CAMPINAS, "industrial"),
    }  # fmt: skip


def test_national_shares_give_no_town_a_port_or_power_station():
    litres = summed(run(sales(year=2024)), "sector")
    assert litres["transport_unspecified"] == pytest.approx(19.763 + 7.596, abs=0.01)
    assert not {"transport_water", "transport_rail", "power_generation"} & set(litres)


def test_the_fit_equals_plain_proportional_fitting_of_the_full_array():
    random = np.random.default_rng(1)
    state, truth = np.array([0, 0, 1, 1, 1]), random.random((5, 2, 3))
    start, weights = random.random((2, 3)), random.random((5, 3))
    towns, sectors = truth.sum(axis=(1, 2)), truth.sum(axis=(0, 1))
    segments = np.array([truth[state == own].sum(axis=(0, 2)) for own in (0, 1)])
    full = start[None] * weights[:, None]
    for _ in range(500):
        full *= (towns / full.sum(axis=(1, 2)))[:, None, None]
        full *= (segments / np.array([full[state == own].sum(axis=(0, 2)) for own in (0, 1)]))[state][:, :, None]
        full *= sectors / full.sum(axis=(0, 1))
    fit = fit_margins(towns, state, segments, sectors, start, weights)
    assert fit.shares == pytest.approx(full.sum(axis=1) / towns[:, None], abs=1e-5)


def test_margins_that_cannot_be_met_leave_a_gap():
    fit = fit_margins(
        np.array([10.0]), np.array([0]), np.array([[8.0, 2]]), np.array([5.0, 5]), np.eye(2), np.ones((1, 2))
    )
    assert (fit.gap > 0.1, fit.shares.sum()) == (True, pytest.approx(1))


@pytest.fixture(scope="module")
def evidence(sample):
    return [sample(name) for name in (DIESEL, SEGMENTS, VALUE_ADDED)]


def diesel_shares(inventory, ibge_code=None):
    rows = inventory.emissions.query("fuel == 'diesel_oil'")
    rows = rows[rows["ibge_code"] == ibge_code] if ibge_code else rows
    return (rows.groupby("sector_group", observed=True)["quantity"].sum() / rows["quantity"].sum()).to_dict()


def test_calibrated_diesel(evidence):
    brazil = run(*evidence, region="brazil", year=2024)
    diesel = brazil.emissions[brazil.emissions["fuel"].isin(["diesel_oil", "biodiesel"])]
    sold = regionco2.read(evidence[0]).query("year == 2024").set_index("ibge_code")["quantity"]
    assert set(diesel["allocation"]) == {"calibrated"}
    assert diesel.groupby("ibge_code")["quantity"].sum().to_dict() == pytest.approx(sold.to_dict())
    ben_2024 = {"commercial": 0.0011, "industrial": 0.0236, "transport": 0.8038, "rural": 0.1349, "other": 0.0366}
    assert diesel_shares(brazil) == pytest.approx(ben_2024, abs=0.001)
    assert diesel_shares(brazil, SAO_PAULO)["rural"] < 0.01
    assert diesel_shares(brazil, SORRISO)["rural"] > 0.1349
    assert found(brazil, "calibration_unconverged").empty
    assert diesel_shares(run(*evidence, region=SORRISO, year=2024)) == pytest.approx(diesel_shares(brazil, SORRISO))


def test_allocation_never_changes_the_total(evidence):
    methods = ("calibrated", "national", "pinto1999", "categories")
    totals = [only_year(run(*evidence, region="pcj", allocation=own))["co2_fossil_t"] for own in methods]
    assert totals == pytest.approx([totals[0]] * 4)


def test_only_states_that_sell_marine_diesel_get_shipping(evidence, sample):
    grades = regionco2.read(sample(GRADES)).query("year == 2024 and category == 'MARITIMO' and quantity > 0")
    emissions = run(*evidence, sample(GRADES), region="brazil", year=2024).emissions
    assert set(emissions.query("sector == 'transport_water'")["uf"]) == set(grades["uf"])


def test_forcing_calibration_without_its_inputs_is_refused():
    with pytest.raises(InputError, match="needs ANP's state sales by segment"):
        run(sales(), allocation="calibrated")


def test_campinas_from_everything(sample):
    names = (DIESEL, JET, ASPHALT, SEGMENTS, YEARBOOK, POPULATION, FLEET, VALUE_ADDED)
    inventory = run(*map(sample, names), region="Campinas, SP", year=2022)
    assert set(summed(inventory, ["fuel", "basis"])) == {
        *((fuel, "reported") for fuel in ("diesel_oil", "biodiesel", "jet_kerosene", "bitumen")),
        *((fuel, "downscaled") for fuel in ("motor_gasoline", "anhydrous_ethanol", "hydrous_ethanol", "electricity")),
    }
    assert "lpg" in only_year(inventory)["missing_fuels"]


def adjusted(write, *changes, fuel="diesel_oil"):
    entry = f'[[adjustments]]\nmunicipality = "Campinas, SP"\nfuel = "{fuel}"\nyear = 2023\nreason = "Invoices"\n'
    region = write(
        "r.toml", "municipalities = [3509502, 3526902]\n" + "".join(entry + change + "\n" for change in changes)
    )
    return run(sales({}, {"ibge_code": LIMEIRA}), write("t.csv", LONG + "*,*,transport_road,1\n"), region=region)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (['replace = { quantity = 0.4, unit = "m3" }'], {"transport_road": 1400}),
        (["exclude = true"], {"transport_road": 1000}),
        (['exclude = { quantity = 250, unit = "l" }'], {"transport_road": 1750}),
        (['assign = { sector = "public", quantity = 200, unit = "l" }'] * 2, {"transport_road": 1600, "public": 400}),
    ],
)
def test_adjustments(write, changes, expected):
    inventory = adjusted(write, *changes)
    assert summed(inventory, "sector") == pytest.approx(expected)
    assert "Invoices" in found(inventory, "adjustment")["message"].iloc[0]
    assert "Invoices" in inventory.to_text()


def test_an_adjustment_that_cannot_apply_is_refused(write):
    with pytest.raises(InputError, match=r"number 1.*has 1,000 l.*asks for 2,000"):
        adjusted(write, 'assign = { sector = "public", quantity = 2, unit = "m3" }')
    with pytest.raises(InputError, match="are diesel_oil, not diesel_b"):
        adjusted(write, 'replace = { quantity = 2, unit = "m3" }', fuel="diesel")
