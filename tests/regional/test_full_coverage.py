"""The rest of the national balance, on sites and towns."""

import pandas as pd
import pytest

import fuel_use
import regionco2
from helpers import CAMPINAS, DIESEL, JET, LIMEIRA, PAULINIA, ROOT, found, only_year, run, sales, summed

CANDIOTA, SERRA, GUARULHOS, BOA_VISTA = 4304358, 3205002, 3518800, 1400100
TJ_PER_KTOE = 41.868
# EPE's open matrix of 2023 [ktoe], and REPLAN's part of ANP's crude.
REFINERY_GAS, REPLAN_SHARE = 3209.22 + 333.12, 23_094.5 / 113_802.2


def full(*rows, region, **options):
    return run(sales(*rows), region=region, coverage="full", factors="ipcc2006", **options)


def ktoe(inventory, query):
    return inventory.emissions.query(query)["energy_tj"].sum() / TJ_PER_KTOE


@pytest.fixture(scope="module")
def brazil(sample):
    return run(sample(DIESEL), sample(JET), region="brazil", year="2021,2023,2024", coverage="full", factors="ipcc2006")


def test_placed_and_unplaced_are_the_balance(brazil, sample):
    cells = pd.read_csv(sample("../figures/sites/ben_fuel_use.csv")).query("treatment in ['add', 'process']")
    cells = cells.replace({"treatment": {"add": "scope1"}, "fuel": {"other_non_renewable": "industrial_waste"}})
    ours = brazil.emissions.query("basis == 'estimated' and fuel != 'diesel_oil'")
    ours = ours.groupby(["year", "fuel", "reporting"], observed=True)["co2_fossil_t"].sum() / 1000
    # The table's cells are rounded to 0.1 kt.
    assert ours.to_dict() == pytest.approx(
        cells.groupby(["year", "fuel", "treatment"])["kt_co2"].sum().to_dict(), 0.005, 0.1
    )


def test_no_litre_of_sales_counts_twice(brazil, sample):
    sold = run(sample(DIESEL), sample(JET), region="brazil", year=2023, factors="ipcc2006")
    rows = brazil.emissions.query("year == 2023")
    assert rows.query("basis != 'estimated'")["quantity"].sum() == pytest.approx(sold.emissions["quantity"].sum())
    # The fields' and refineries' diesel, 715.36 + 429.64 + 4.0 ktoe, is within what sales lack of the balance.
    assert ktoe(brazil, "year == 2023 and basis == 'estimated' and fuel == 'diesel_oil'") == pytest.approx(1149, 1e-3)


def test_jet_fuel_is_split_by_airport_to_the_balances_bunkers(brazil):
    jet = brazil.emissions.query("year == 2023 and fuel == 'jet_kerosene'")
    abroad = jet.query("reporting == 'bunker'")
    assert abroad["quantity"].sum() / 1e6 == pytest.approx(2528.91, rel=0.02)
    assert (
        abroad.query("ibge_code == @GUARULHOS")["quantity"].sum()
        / jet.query("ibge_code == @GUARULHOS")["quantity"].sum()
        > 0.6
    )


def test_the_regions_bunker_share_wins(write):
    region = write("r.toml", f"municipalities = [{GUARULHOS}]\n[bunkers]\njet_kerosene = 0.1\n")
    inventory = full({"ibge_code": GUARULHOS, "fuel": "jet_kerosene"}, region=region)
    assert summed(inventory, "reporting")["bunker"] == pytest.approx(100)


def test_the_nation_is_set_against_the_reference_approach(brazil, sample):
    year = regionco2.reconcile(brazil, sample("energy/ben_matrix_2023.xlsx")).summary()["years"]["2023"]
    for fuel in ("coke", "steam_coal", "refinery_gas", "petroleum_coke"):
        assert year["by_fuel"][fuel]["gap_tj"] == pytest.approx(0, abs=1)
    assert year["reference"]["gaseous_fossil"]["run_co2_gg"] == pytest.approx(54_400, rel=0.005)


def test_the_bundled_balance_is_what_the_script_derives(sample):
    names = ["consolidated_1970_2022.xls", *(f"matrix_{year}.xlsx" for year in (2021, 2023, 2024))]
    derived = fuel_use.derived(*(sample(f"energy/ben_{name}") for name in names))
    assert derived.to_csv(index=False) == (ROOT / "regionco2/national/data/fuel_use.csv").read_text()


def test_a_refinery_goes_back_to_the_balances_row():
    inventory = full({"ibge_code": PAULINIA}, region=PAULINIA)
    assert ktoe(inventory, "fuel == 'refinery_gas'") == pytest.approx(REFINERY_GAS * REPLAN_SHARE, rel=1e-4)
    text = inventory.explain(fuel="refinery_gas").to_text()
    assert "open matrix of 2023, row 117" in text and "crude processed in 2023 (ANP" in text
    figures = only_year(inventory)
    assert sum(figures["by_basis"].values()) == pytest.approx(figures["co2_fossil_t"])
    assert figures["local_co2_t"] == pytest.approx(figures["co2_fossil_t"] - sum(figures["by_site"].values()))
    assert figures["interval_95_t"][1] > 1.3 * figures["co2_fossil_t"]


def test_sales_alone_name_the_option():
    inventory = run(sales(ibge_code=PAULINIA), region=PAULINIA)
    assert "REPLAN" in found(inventory, "large_sites")["message"].item()
    assert set(inventory.emissions["basis"]) == {"reported"}


def test_the_grade_of_coal_picks_the_plants():
    assert ktoe(full({}, region=CANDIOTA), "sector == 'power_generation'") == pytest.approx(421.56 + 578.27, rel=1e-4)


def test_reductants_and_estimates_stay_out_of_the_gpc():
    plain, asked = (only_year(full({"ibge_code": SERRA}, region=SERRA, include_downscaled=flag)) for flag in (0, 1))
    assert plain["process_co2_t"] > 5 * plain["co2_fossil_t"]
    assert plain["gpc_basic_energy_co2e_t"] < 3
    assert asked["gpc_basic_energy_co2e_t"] == pytest.approx(asked["co2e_t"])


@pytest.mark.parametrize(("name", "others"), [("REPLAN", REFINERY_GAS - 100), ("Another works", REFINERY_GAS)])
def test_an_own_site_replaces_its_estimate_and_the_rest_is_shared_again(name, others):
    own = {"ibge_code": PAULINIA, "site": name, "fuel": "refinery_gas", "quantity": 100, "unit": "ktoe"}
    inventory = full(own | {"sector": "energy_sector"}, region="brazil")
    assert ktoe(inventory, "fuel == 'refinery_gas' and sector == 'energy_sector'") == pytest.approx(others + 100, 1e-4)
    assert len(found(inventory, "estimate_beside_own")) == (name != "REPLAN")


def test_a_towns_own_gas_replaces_its_estimate_within_the_state():
    own = {"fuel": "natural_gas", "quantity": 1, "unit": "ktoe"}
    before, after = full({}, region="SP"), full({}, own, region="SP")
    assert ktoe(after, f"ibge_code == {CAMPINAS} and fuel != 'diesel_oil'") == pytest.approx(1)
    assert ktoe(after, "quantity > 0") == pytest.approx(ktoe(before, "quantity > 0"))
    assert ktoe(after, f"ibge_code == {LIMEIRA}") > ktoe(before, f"ibge_code == {LIMEIRA}")


def test_a_works_own_coke_is_still_a_reductant():
    own = {"ibge_code": SERRA, "site": "ArcelorMittal Tubarão", "fuel": "coke", "sector": "industrial", "unit": "t"}
    coke = full(own, region=SERRA).emissions.query("fuel == 'coke'")
    assert coke[["reporting", "basis", "quantity"]].to_numpy().tolist() == [["process", "reported", 1e6]]


def test_a_power_station_takes_its_diesel_from_its_towns_sales():
    inventory = full({"ibge_code": BOA_VISTA, "quantity": 5e8}, {}, region=[BOA_VISTA, CAMPINAS])
    diesel = inventory.emissions.query("fuel == 'diesel_oil'")
    assert diesel["quantity"].sum() == pytest.approx(5e8 + 1000)
    assert set(diesel.query("sector == 'power_generation'")["site"]) == {"UTE Monte Cristo"}
    assert "other" not in set(diesel["sector"])


def test_every_year_has_estimates_and_says_what_is_borrowed():
    inventory = full(*({"year": year} for year in range(1990, 2026)), region="RJ", year="1990-2025")
    assert set(inventory.emissions.query("site == 'Refinaria REDUC'")["year"]) == set(range(1990, 2025))
    assert found(inventory, "estimate_lacking").query("severity == 'warning'")["year"].tolist() == [2025]
    assert any("shares of 2021" in text for text in found(inventory, "estimate_borrowed")["message"])


def test_a_newer_balance_extends_it():
    balance = pd.DataFrame([{"year": 2026, "account": "energy_sector", "fuel": "refinery_gas", "ktoe": 1000}])
    inventory = run(sales(year=2026), balance, region=PAULINIA, coverage="full", year=2026)
    assert ktoe(inventory, "fuel == 'refinery_gas'") == pytest.approx(1000 * REPLAN_SHARE, rel=1e-4)


def test_a_towns_name_alone_does_not_make_two_sites_one():
    own = {"ibge_code": CANDIOTA, "site": "Candiota", "fuel": "steam_coal", "quantity": 1, "unit": "ktoe"}
    inventory = full(own | {"extra": 1, "sector": "industrial"}, region=CANDIOTA)
    assert ktoe(inventory, "sector == 'power_generation'") == pytest.approx(421.56 + 578.27, rel=1e-4)
    assert len(found(inventory, "estimate_beside_own"))


def test_a_listed_site_lends_its_sector_and_is_named():
    own = {"ibge_code": PAULINIA, "site": "REPLAN", "fuel": "refinery_gas", "quantity": 100, "unit": "ktoe"}
    inventory = full(own, region=PAULINIA)
    assert ktoe(inventory, "site == 'REPLAN' and sector == 'energy_sector'") == pytest.approx(100, rel=1e-4)
    assert "Refinaria REPLAN" in found(inventory, "estimate_replaced")["message"].item()


def test_a_sites_gas_comes_off_its_towns_estimate():
    own = {"site": "Mill", "sector": "industrial", "fuel": "natural_gas", "quantity": 1, "unit": "ktoe"}
    before, after = full({}, region=CAMPINAS), full({}, own, region=CAMPINAS)
    assert ktoe(after, "quantity > 0") == pytest.approx(ktoe(before, "quantity > 0"))
    assert before.explain(fuel="natural_gas")["co2_fossil_t"] > 0


def test_coke_that_counts_as_fuel_is_a_warning():
    assert len(found(run(sales(fuel="coke", unit="t", sector="industrial")), "reductant_as_fuel")) == 1
