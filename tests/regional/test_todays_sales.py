"""Borrowed categories, classes, a town's own past, months by place, moves and settings by year."""

import io
from itertools import permutations

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regionco2
from helpers import (
    CAMPINAS,
    DIESEL_T_PER_L,
    LIMEIRA,
    PAULINIA,
    SAO_PAULO,
    anp,
    found,
    only_year,
    population,
    run,
    sales,
    summed,
)  # fmt: skip
from regionco2 import InputError
from regionco2.analyses.gpc_table import gpc_rows
from regionco2.analyses.trend import trend
from regionco2.geography.registry import census_people, municipalities

BRASILIA, TOWNS = 5300108, [CAMPINAS, LIMEIRA]
SEGMENTS = "ANO;MÊS;UNIDADE DA FEDERAÇÃO;PRODUTO;SEGMENTO;VENDAS\n" + "".join(
    f"2023;{month};DISTRITO FEDERAL;ÓLEO DIESEL;{segment};{m3}\n"
    for month in range(1, 13)
    for segment, m3 in (("POSTO REVENDEDOR", 5), ("TRR", 3), ("CONSUMIDOR FINAL", 2))
)
TABLE = "fuel,category,sector,share\ndiesel,Posto revendedor,transport_road,1\ndiesel,TRR,agriculture,1\n"
DEPOT = sales({"quantity": 900}, {"ibge_code": LIMEIRA, "quantity": 100})


def in_brasilia(write, table, *more):
    diesel = sales(ibge_code=BRASILIA, fuel="diesel_b", quantity=120_000)
    return run(diesel, *more, region="DF", allocation=write("table.csv", table))


def test_a_table_of_segments_allocates_sales_that_have_none(write):
    inventory = in_brasilia(write, TABLE + "diesel,Consumidor final,public,1\n", write("s.csv", SEGMENTS))
    litres = {"transport_road": 60_000, "agriculture": 36_000, "public": 24_000}
    assert summed(inventory, "sector") == pytest.approx(litres)
    steps = inventory.explain(sector="agriculture", fuel="diesel_oil")["steps"]
    assert {step["step"]: step["value"] for step in steps}["category"] == pytest.approx(0.3)
    whole = inventory.explain(fuel="diesel_oil")
    assert sum(step["result"] for step in whole["steps"] if step["step"] == "co2") == pytest.approx(
        whole["co2_fossil_t"]
    )


def test_a_segment_with_no_rule_takes_the_next_method_and_an_idle_table_is_a_warning(write):
    inventory = in_brasilia(write, TABLE, write("s.csv", SEGMENTS))
    assert only_year(inventory)["allocation_shares"]["diesel_oil"] == pytest.approx(
        {"table.csv": 0.8, "categories": 0.2}
    )
    assert "CONSUMIDOR FINAL" in found(inventory, "table_lacks_category")["message"].item()
    assert "only 0%" in found(in_brasilia(write, TABLE), "table_little_used")["message"].item()


def test_the_table_in_force_given_back_changes_nothing(write, command):
    data = sales({"fuel": "diesel_b"}, {"fuel": "lpg", "unit": "kg", "category": "OUTROS"})
    first = run(data)
    first.write("o", "csv")
    printed = command("allocation", "o").out
    assert pd.read_csv(io.StringIO(printed))["category"].tolist() == ["*", "OUTROS"]
    again = run(data, allocation=write("t.csv", printed))
    assert summed(again, ["fuel", "sector"]) == pytest.approx(summed(first, ["fuel", "sector"]), rel=1e-4)


@pytest.mark.parametrize(
    ("fuel", "category", "sector"),
    [
        ("GNV", "", "transport_road"),
        ("natural_gas", "Termogeração", "power_generation"),
        ("GN", "Serv. Púb.", "public"),
    ],
)
def test_everyday_classes(fuel, category, sector):
    assert summed(run(sales(fuel=fuel, category=category, unit="m3")), "sector") == {sector: 1000}


def test_a_class_is_spread_and_kept_from_bunkers_as_its_sector_is(write):
    weights = pd.DataFrame({"ibge_code": TOWNS, "population": [1, 3], "value_added_industry": [4, 1]})
    region = write("r.toml", f"municipalities = {TOWNS}\n[bunkers]\nfuel_oil = 0.5")
    inventory = run(sales(ibge_code="", fuel="fuel_oil", unit="kg", category="Industrial"), weights, region=region)
    assert summed(inventory, ["ibge_code", "reporting"]) == {(CAMPINAS, "scope1"): 800, (LIMEIRA, "scope1"): 200}


def test_a_states_bulk_lpg_is_no_sector_called_other():
    lpg = sales(ibge_code="", uf="DF", fuel="lpg", unit="kg", category="Outros")
    assert summed(run(lpg, region="DF"), "sector")["industrial"] == pytest.approx(450)


def test_energy_industries_are_shown_apart_and_stored_as_other():
    inventory = run(sales({"sector": "power_generation"}, {"sector": "public", "quantity": 500}))
    figures = only_year(inventory)
    assert figures["by_sector_group"] == pytest.approx({"other": 1500 * DIESEL_T_PER_L})
    assert figures["by_shown_group"] == pytest.approx({"energy": 1000 * DIESEL_T_PER_L, "other": 500 * DIESEL_T_PER_L})
    assert "Energy industries" in inventory.to_text()


def test_a_towns_share_is_carried_forward_and_one_absent_from_anps_file_sold_none(write):
    names, sold = municipalities().query("uf == 'SP'")["name"].drop(LIMEIRA), {PAULINIA: 30, CAMPINAS: 10}
    past = write(
        "a.csv", anp(*(f"2022;SP;ÓLEO DIESEL;{code};{name};{sold.get(code, 0)}" for code, name in names.items()))
    )
    inventory = run(past, sales(ibge_code="", uf="SP", fuel="diesel_b", year=2024), year=2024)
    litres = summed(inventory, "ibge_code")
    assert (litres[PAULINIA], litres[CAMPINAS], litres[LIMEIRA]) == pytest.approx((750, 250, 0))
    assert set(inventory.completeness[["weight_name", "weight_age"]].itertuples(index=False)) == {("past_sales", 2)}


@pytest.mark.parametrize("fleet", [None, -5])
def test_a_town_with_no_weight_takes_the_next(fleet):
    weights = pd.DataFrame({"ibge_code": TOWNS, "population": [30, 10], "fleet": [6, fleet]})
    inventory = run(sales(ibge_code="", fuel="gasoline_c"), weights, region=TOWNS)
    assert summed(inventory, "ibge_code") == pytest.approx({CAMPINAS: 750, LIMEIRA: 250})
    assert found(inventory, "weight_missing")["ibge_code"].tolist() == [LIMEIRA]


def monthly(months, **common):
    return sales(*({"month": month} for month in months), quantity=10, **common)


def test_months_are_counted_by_place_across_files():
    first = pd.concat([monthly(range(1, 13)), monthly(range(1, 7), ibge_code=LIMEIRA)])
    inventory = run(first, monthly(range(7, 13), ibge_code=LIMEIRA))
    assert summed(inventory, "ibge_code") == pytest.approx({CAMPINAS: 120, LIMEIRA: 120})
    assert found(inventory, "part_year").empty
    assert run(monthly(range(1, 7)), monthly(range(7, 13))).years == (2023,)


def test_a_towns_missing_months_are_not_handed_to_the_others():
    inventory = run(monthly([1, 2]), sales(ibge_code="", quantity=200), region=TOWNS, year=2023)
    assert summed(inventory, "ibge_code")[LIMEIRA] == pytest.approx(200 - 120)


@settings(max_examples=4)
@given(st.lists(st.integers(1, 500), min_size=2, max_size=2), st.sampled_from(["sector", "month"]))
def test_the_order_of_files_changes_nothing(parts, cut):
    names = ["industrial", "public"] if cut == "sector" else [1, 2]
    files = [sales(quantity=litres, **{cut: name}) for litres, name in zip(parts, names, strict=True)]
    results = [run(*order, region=CAMPINAS, year=2023) for order in permutations([*files, sales(quantity=sum(parts))])]
    assert [summed(each, "sector") for each in results] == [pytest.approx(summed(results[0], "sector"))] * 6
    assert results[0].emissions["quantity"].sum() == pytest.approx(sum(parts))


def test_the_preferred_file_stands_with_both_amounts_noted():
    mine, theirs = sales(quantity=700, sector="public"), sales()
    with pytest.raises(InputError, match=r"--prefer.*site") as refusal:
        run(mine, theirs)
    assert "provider" not in str(refusal.value)
    inventory = run(theirs, prefer=mine)
    assert summed(inventory, "sector") == {"public": 700}
    assert "700 l" in found(inventory, "overlap_preferred")["message"].item()


def test_a_small_table_does_not_move_the_default_year():
    states = sales(*({"year": year} for year in (2022, 2023)), ibge_code="", uf="DF")
    assert run(states, sales(ibge_code=BRASILIA, year=2022, fuel="lpg", unit="kg"), region="DF").years == (2023,)


@pytest.mark.parametrize(
    ("move", "litres"),
    [
        ('to = "region", quantity = 800, unit = "l"', {CAMPINAS: 100 + 200, LIMEIRA: 100 + 600}),
        ('to = "Limeira, SP"', {CAMPINAS: 0, LIMEIRA: 1000}),
        ('to = { "Limeira, SP" = 0.5, "Manaus, AM" = 0.5 }', {CAMPINAS: 0, LIMEIRA: 100 + 450}),
    ],
)
def test_a_depots_sales_are_moved(write, move, litres):
    entry = f'municipality = {CAMPINAS}\nfuel = "diesel_oil"\nyear = 2023\nreason = "Depot"\nmove = {{ {move} }}'
    region = write("r.toml", f"municipalities = {TOWNS}\n[[adjustments]]\n{entry}")
    inventory = run(DEPOT, population({CAMPINAS: 1, LIMEIRA: 3}), region=region)
    assert summed(inventory, "ibge_code") == pytest.approx(litres)


def test_each_year_has_its_own_settings_and_the_headline_is_the_totals_change(write):
    today = sales(fuel="gasoline_c", quantity=1e9), sales(quantity=2e9)
    inventory = regionco2.run("rbpc-1995", "1995,2023", list(today))
    years = inventory.summary()["years"]
    assert round(years["1995"]["co2_fossil_t"] / 1000) == 6841
    assert years["2023"]["co2_fossil_t"] == pytest.approx(only_year(run(*today))["co2_fossil_t"])
    total_t = trend(inventory.result).total_t
    assert total_t[2023] / total_t[1995] == pytest.approx(years["2023"]["co2_fossil_t"] / 6_841_000, abs=1e-3)
    region = write("r.toml", f"municipalities = {TOWNS}\nyear = 1995\n[blends]\ngasoline_c = 0.22")
    assert len(found(run(*today, region=region, year=2023), "setting_outside_year")) == 1


def test_impossible_copied_and_climbing_figures_are_flagged():
    assert len(found(run(sales(quantity=9e10)), "impossible")) == 1
    assert found(run(sales(quantity=9e8)), "impossible").empty
    assert (
        len(found(run(sales(*({"ibge_code": c} for c in [*TOWNS, PAULINIA]), quantity=51_234)), "copied_figure")) == 3
    )
    climb = sales(*({"year": 2020 + at, "quantity": 2e6 * 2**at} for at in range(4)))
    assert found(run(climb, year="2020-2023"), "climb")["year"].tolist() == [2023]


def test_a_corrected_jump_is_flagged_no_more(write):
    data = sales({"year": 2022, "quantity": 1e6}, {"quantity": 9e7})
    entry = f'municipality = {CAMPINAS}\nfuel = "diesel_oil"\nyear = 2023\nreason = "Depot"\n'
    region = write(
        "r.toml", f'municipalities = {TOWNS}\n[[adjustments]]\n{entry}replace = {{ quantity = 1e6, unit = "l" }}'
    )
    assert (len(found(run(data, year=2023), "jump")), len(found(run(data, region=region, year=2023), "jump"))) == (1, 0)


def test_isolated_systems_are_said(write):
    rows = "".join(f"2023{month:02}01;AM;SISTEMAS ISOLADOS;Rural;Cativo;10\n" for month in range(1, 13))
    inventory = run(write("e.csv", "Data;UF;Sistema;Classe;TipoConsumidor;Consumo\n" + rows), region="AM")
    assert found(inventory, "isolated_system")["quantity"].tolist() == [120]


def test_a_slipped_code_is_no_fallback(write):
    rows = (
        "2016;SP;ETANOL;3509502;NOWHERE;5",
        "2016;SP;ETANOL;3526902;CAMPINAS;70",
        "2016;SP;ETANOL;3509502;ESTRELA DO OESTE;3",
    )
    assert summed(run(write("a.csv", anp(*rows))), "ibge_code") == pytest.approx({CAMPINAS: 70, 3515202: 3})


def test_a_fuel_with_no_density_is_kept_in_energy():
    (row,) = run(sales(fuel="refinery_gas", quantity=1, unit="TJ")).emissions.itertuples()
    assert (row.unit, row.co2_fossil_t) == ("GJ", pytest.approx(15.7 * 44 / 12))


def test_per_head_and_money_are_of_the_towns_and_years_that_have_them():
    weights = pd.DataFrame({"ibge_code": TOWNS, "year": 2023, "population": [10, 90], "gdp": [1, 1]})
    inventory = run(sales({}, {"year": 2022}), weights, region=TOWNS, year="2022-2023")
    assert inventory.summary()["years"]["2023"]["co2_fossil_t_per_head"] == pytest.approx(100 * DIESEL_T_PER_L)
    assert inventory.indicators().filter(like="gdp").iloc[:, 0].isna().tolist() == [True, False]


def test_transport_fuel_oil_is_waterborne_in_the_gpc():
    rows = gpc_rows(run(sales(fuel="fuel_oil", unit="kg", sector="transport")).result, 2023)
    assert rows["reference"].tolist() == ["II.3.1"]


def test_intervals_narrow_with_size_and_ignore_a_stray_litre():
    def spread(region, *more, fuel="gasoline_c"):
        total = sales(ibge_code="", uf="SP", fuel=fuel, quantity=1e9)
        low, high = only_year(run(total, *more, census_of_sao_paulo(), region=region))["interval_95_t"]
        return high / max(low, 1e-9)

    assert spread([3500105]) > 3 > spread([CAMPINAS]) > spread([CAMPINAS, SAO_PAULO])
    stray = sales(ibge_code="", uf="SP", year=2023, fuel="diesel_oil", quantity=1, sector="public")
    assert spread([CAMPINAS], stray, fuel="diesel_b") == pytest.approx(spread([CAMPINAS], fuel="diesel_b"), rel=0.01)


def census_of_sao_paulo():
    return population(census_people().loc[3500000:3599999].to_dict())


def test_the_table_in_force_gives_each_town_back(write):
    data = sales({}, {"ibge_code": LIMEIRA})
    own = f"fuel,ibge_code,sector,share\ndiesel,{CAMPINAS},rural,1\ndiesel,{LIMEIRA},public,1\n"
    table = run(data, allocation=write("own.csv", own)).allocation().to_csv(index=False)
    again = run(data, allocation=write("t.csv", table))
    assert summed(again, ["ibge_code", "sector"]) == {(CAMPINAS, "agriculture"): 1000, (LIMEIRA, "public"): 1000}
