"""Inputs that would give a wrong national figure are refused, or warned of."""

import pandas as pd
import pytest

import regionco2
from helpers import run, sales
from regionco2 import InputError
from regionco2.analyses.carbon_content import from_composition, from_formula, from_heating_values
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.national import reconciliation_text

GG_PER_KTOE_AND_TC_TJ = 41.868 * 44 / 12 / 1000
HEADER = "year,fuel,production,imports,exports,bunkers,stock_change,non_energy_use,reductant\n"


@pytest.fixture
def table(write):
    return lambda *rows: write("own.csv", HEADER + "".join(f"2016,{row}\n" for row in rows))


def fossil_gg(approach, year=2016):
    return approach.summary()["years"][str(year)]["co2_fossil_gg"]


def warned(approach):
    rows = approach.checks.query("severity == 'warning'")
    return sorted(zip(rows["code"], rows["fuel"], strict=True))


def cells(*rows):
    return pd.DataFrame(rows, columns=["year", "account", "fuel", "ktoe"])


@pytest.mark.parametrize(
    ("first", "second", "name"),
    [("100,,", "-200,,", "exports"), (",100,", ",-200,", "bunkers"), ("100,,5", ",-200,", "exports and bunkers")],
)
def test_mixed_signs_are_refused_with_their_rows(table, first, second, name):
    with pytest.raises(InputError, match=f"own.csv: {name} are positive in row 2 and negative in row 3"):
        regionco2.reference(table(f"diesel_oil,,1000,{first},,", f"crude_oil,500,,{second},,"))


@pytest.mark.parametrize("sign", ["", "-"])
def test_exports_of_one_sign_are_deducted(table, sign):
    approach = regionco2.reference(table(f"diesel_oil,,1000,{sign}100,,,,", f"crude_oil,500,,{sign}200,,,,"))
    assert fossil_gg(approach) == pytest.approx((900 * 20.2 + 300 * 20) * GG_PER_KTOE_AND_TC_TJ)
    assert warned(approach) == []


@pytest.mark.parametrize("more", [[], ["town_gas,,1,,,,,"]])
def test_a_factor_that_misses_the_balances_grades_names_them(table, write, more):
    path = table("natural_gas_wet,100,,,,,,", "natural_gas_dry,,50,,,,,", *more)
    approach = regionco2.reference(path, factors=write("g.csv", "fuel,carbon_tc_tj\nnatural_gas,18\n"))
    assert warned(approach) == [("factor_unused", "natural_gas")]
    assert "Give them for natural_gas_wet, natural_gas_dry." in approach.checks["message"].iloc[0]


def test_a_factor_that_is_used_gives_no_warning(table, write):
    factors = write("g.csv", "fuel,carbon_tc_tj\nnatural_gas_wet,18\nsub_bituminous_coal,25\n")
    approach = regionco2.reference(table("natural_gas_wet,100,,,,,,", "steam_coal,10,,,,,,"), factors=factors)
    assert fossil_gg(approach) == pytest.approx((100 * 18 + 10 * 25) * GG_PER_KTOE_AND_TC_TJ)
    assert warned(approach) == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("diesel_oil --hhv 45600 --lhv 42600", f"kJ/kg, give {45600 / 4.1868:.0f}"),
        ("diesel_oil --formula C12H26 --lhv 42.6", f"MJ/kg, give {42600 / 4.1868:.0f}"),
        ("natural_gas --composition CH4=1 --lhv 50000", "kJ/kg"),
        ("diesel_oil --hhv 10700 --lhv 6000", "somewhat above"),
        ("diesel_oil --hhv 10700", "--lhv"),
        ("ethanol --hhv 7090 --lhv 6750", "no hydrocarbon"),
        ("steam_coal --hhv 4500 --lhv 4250", "no hydrocarbon"),
        ("coke_oven_gas --hhv 4500 --lhv 4300", "no hydrocarbon"),
        ("firewood --hhv 3300 --lhv 3100", "no hydrocarbon"),
    ],
)
def test_impossible_carbon_factors_are_refused(command, arguments, words):
    outcome = command("carbon", *arguments.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert words in " ".join(outcome.err.split())


def test_possible_heating_values_pass():
    assert from_heating_values(10700, 10100).carbon_fraction == pytest.approx(1 - 600 / 615 / 9)
    ethanol = from_formula("C2H5OH", 6400).as_factors("hydrous_ethanol")
    assert ethanol["carbon_tc_tj"][0] == pytest.approx(24 / 46 / (6400 * 4.1868e-6), abs=1e-4)
    assert from_composition({"H2": 0.9, "CH4": 0.1}, 20_800).carbon_fraction == pytest.approx(1.2 / 3.4)


def test_reconcile_needs_final_use(table):
    with pytest.raises(InputError, match=r"own.csv has no final use in 2016.*Add final-use rows"):
        regionco2.reconcile(run(sales(year=2016)), table("diesel_oil,,1000,100,,,5,"))


def test_a_negative_total_is_warned_of(table):
    approach = regionco2.reference(table("naphtha,,100,,,,1000,"))
    assert fossil_gg(approach) == pytest.approx(-900 * 20 * GG_PER_KTOE_AND_TC_TJ)
    assert warned(approach) == [("negative_carbon", ""), ("negative_carbon", "naphtha")]
    assert ("negative_carbon", "coke") in warned(
        regionco2.reference(table("coke,,1000,,,,,400"), reductants="mcti2020")
    )


@pytest.mark.parametrize(("other", "expected"), [("diesel_oil", [("negative_carbon", "naphtha")]), ("crude_oil", [])])
def test_more_excluded_than_supplied_needs_a_primary_fuel(table, other, expected):
    assert warned(regionco2.reference(table("naphtha,,100,,,,1000,", f"{other},,5000,,,,,"))) == expected


@pytest.mark.parametrize(("source", "codes"), [("coppe2002", set()), ("mcti2020", {"incomplete_year"})])
def test_the_reports_get_no_new_warning(source, codes):
    assert {code for code, _ in warned(regionco2.reference(source))} == codes


@pytest.mark.parametrize(("cell", "burnt", "warns"), [("", 500, True), ("0", 500, False), ("500", 0, False)])
def test_asphalt_with_a_blank_non_energy_use(table, cell, burnt, warns):
    approach = regionco2.reference(table(f"asphalt,,500,,,,{cell},"))
    assert fossil_gg(approach) == pytest.approx(burnt * 22 * GG_PER_KTOE_AND_TC_TJ)
    assert warned(approach) == [("source_caveat", "bitumen")] * warns


def test_coppes_mixed_fuel_is_left_out_until_it_has_a_factor(write):
    without = regionco2.reference("coppe2002", 1990, "ipcc2006")
    assert warned(without) == [("uncounted", "other_primary_fossil")]
    own = write("f.csv", "fuel,carbon_tc_tj\nother_non_renewable,20\n")
    counted = regionco2.reference("coppe2002", 1990, f"ipcc2006+{own}")
    assert warned(counted) == []
    gap = fossil_gg(counted, 1990) - fossil_gg(without, 1990)
    assert gap == pytest.approx(204 * 1.08 * 0.95 * 20 * GG_PER_KTOE_AND_TC_TJ)


@pytest.mark.parametrize(("bunkers", "nation_ktoe"), [([(2022, "bunkers", "jet", -40)], 100), ([], 60 / (1 - 0.3618))])
def test_the_nations_jet_fuel_includes_bunkers(bunkers, nation_ktoe):
    inventory = run(sales(year=2022, fuel="jet_kerosene", quantity=1e6))
    year = regionco2.reconcile(inventory, cells((2022, "air", "jet", 60), *bunkers)).summary()["years"]["2022"]
    jet = year["by_fuel"]["jet_kerosene"]
    assert jet["share_of_nation"] == pytest.approx(jet["run_tj"] / (nation_ktoe * 41.868))
    assert year["share_of_nation"] == pytest.approx(jet["share_of_nation"])


def test_the_text_says_where_the_other_years_are():
    inventory = run(sales({"year": 2021}, {"year": 2022}), year="2021-2022")
    rows = [(year, "road", "diesel", 60) for year in (2021, 2022)]
    assert "--json has 2021 too" in reconciliation_text(regionco2.reconcile(inventory, cells(*rows)), Language())
    assert "--json" not in reconciliation_text(regionco2.reconcile(inventory, cells(rows[1])), Language())
