import pytest

from helpers import CAMPINAS, LIMEIRA, PAULINIA, anp, found, only_year, population, run, sales, state_population, summed
from regionco2 import InputError

THREE = [CAMPINAS, LIMEIRA, PAULINIA]


def litres(*data, **options):
    return run(*data, **options).emissions["quantity"].sum()


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([{}], [{}], 1000),
        ([{}], [{"quantity": 1, "unit": "m3"}], 1000),
        ([{}], [{"quantity": 1008}], 1008),
        ([{"quantity": 1008}], [{}], 1000),
        ([{}], [{"ibge_code": LIMEIRA}], 2000),
        ([{}, {"quantity": 5}], [{"year": 2022}], 1005),
        ([{"sector": "industrial"}], [{"sector": "public"}], 2000),
        ([{"category": "a"}], [{"category": "b"}], 2000),
        ([{"category": "Posto"}], [{"category": "POSTO"}], 1000),
        ([{"provider": "a"}], [{"provider": "b"}], 2000),
        ([{"provider": "a"}], [{}], 1000),
        ([{"quantity": 2000}], [{"sector": "industrial"}, {"sector": "public"}], 2000),
        ([{"category": "a"}], [{"sector": "public"}], 1000),
    ],
)
def test_two_files(first, second, expected):
    assert litres(sales(*first), sales(*second), year=2023) == pytest.approx(expected)


def test_files_that_disagree_are_refused_only_where_it_matters():
    data = sales({}, {"ibge_code": LIMEIRA}), sales(quantity=1020)
    with pytest.raises(InputError, match=r"DataFrame 1, row 2 and DataFrame 2, row 2.*Campinas, SP"):
        run(*data)
    assert litres(*data, region="Limeira, SP") == pytest.approx(1000)


def test_between_equal_figures_the_one_with_sectors_stands():
    assert summed(run(sales(sector="public"), sales()), "sector") == {"public": 1000}


def test_a_remainder_goes_to_the_towns_that_have_no_figure():
    data = sales({"ibge_code": "", "quantity": 1400}, {}), population({CAMPINAS: 9, LIMEIRA: 3, PAULINIA: 1})
    assert summed(run(*data, region=THREE), ["ibge_code", "basis"]) == pytest.approx(
        {(CAMPINAS, "reported"): 1000, (LIMEIRA, "downscaled"): 300, (PAULINIA, "downscaled"): 100}
    )


def test_a_total_under_its_rows_is_a_warning():
    inventory = run(sales({"ibge_code": "", "quantity": 900}, {}), region=THREE)
    assert inventory.emissions["quantity"].sum() == pytest.approx(1000)
    assert found(inventory, "total_gap")["quantity"].tolist() == [-100]


def test_a_publishers_total_is_never_spread_beside_its_own_rows(write):
    months = "".join(f"2007;{month};SÃO PAULO;ÓLEO DIESEL;1\n" for month in range(1, 13))
    state = write("s.csv", "ANO;MÊS;UNIDADE DA FEDERAÇÃO;PRODUTO;VENDAS\n" + months)
    inventory = run(state, write("m.csv", anp("2007;SP;ÓLEO DIESEL;3509502;CAMPINAS;1000")), state_population("SP"))
    assert summed(inventory, "ibge_code") == pytest.approx({CAMPINAS: 1000})
    assert found(inventory, "total_gap")["quantity"].tolist() == [11_000]


def test_a_towns_result_does_not_depend_on_the_region():
    data = sales({"ibge_code": "", "quantity": 645_000}, {"ibge_code": LIMEIRA}, uf="SP"), state_population("SP")
    alone, in_state = (summed(run(*data, region=region), "ibge_code")[CAMPINAS] for region in ("Campinas, SP", "SP"))
    assert alone == in_state == pytest.approx(644_000 / 644)


def test_a_regions_total_is_not_clipped_again(write):
    region = write("r.toml", 'municipalities = [3509502, { name = "Limeira, SP", share = 0.5 }]')
    inventory = run(sales(ibge_code="", quantity=300), population({CAMPINAS: 1, LIMEIRA: 1}), region=region)
    assert summed(inventory, "ibge_code") == pytest.approx({CAMPINAS: 200, LIMEIRA: 100})
    assert only_year(inventory)["boundary_range_t"] == [only_year(inventory)["co2_fossil_t"]] * 2


def test_zero_weights_are_refused():
    with pytest.raises(InputError, match=r"population.*is 0 in every"):
        run(sales(ibge_code=""), population({CAMPINAS: 0, LIMEIRA: 0}), region=[CAMPINAS, LIMEIRA])


def test_a_weight_for_a_few_towns_cannot_spread_a_state():
    with pytest.raises(InputError, match="lacks 644 of the 645"):
        run(sales(ibge_code="", uf="SP"), population({CAMPINAS: 5}), region="Campinas, SP")


def test_with_no_weight_a_states_total_is_spread_by_the_census():
    assert litres(sales(ibge_code="", uf="SP")) == pytest.approx(1000)
    town = run(sales(ibge_code="", uf="SP"), region="Campinas, SP")
    assert town.emissions["quantity"].sum() == pytest.approx(1000 * 1_139_047 / 44_411_238)


def test_a_new_municipality_counts_without_a_polygon(folder):
    inventory = run(
        sales({"ibge_code": 5101837, "quantity": 100}, {"ibge_code": 5107925, "quantity": 900}, year=2025), region="MT"
    )
    assert summed(inventory, "ibge_code") == pytest.approx({5101837: 100, 5107925: 900})
    assert len(found(inventory, "no_polygon")) == 1
    inventory.write("o", "png,gpkg")


def test_a_town_not_yet_installed_is_not_zero_and_its_parent_is_named():
    inventory = run(sales(year=1991), region=["Campinas, SP", "Hortolândia, SP"])
    assert inventory.to_geodataframe()["status"].tolist() == ["reported", "not yet existing"]
    assert "Sumaré" in found(inventory, "parent_outside")["message"].item()


def monthly(*months, **common):
    return sales(*({"month": month} for month in months), quantity=10, **common)


@pytest.mark.parametrize(
    ("files", "expected", "is_whole"),
    [
        ([range(1, 7), range(7, 13)], 120, True),
        ([range(1, 7), range(7, 12)], 110, False),
        ([range(1, 13), range(7, 12)], 120, True),
        ([range(1, 4), range(4, 7), range(1, 7)], 60, False),
    ],
)
def test_months_in_several_files(files, expected, is_whole):
    inventory = run(*(monthly(*months) for months in files), year=2023)
    assert inventory.emissions["quantity"].sum() == pytest.approx(expected)
    assert found(inventory, "part_year").empty == is_whole


def test_files_that_share_only_some_months_are_refused():
    with pytest.raises(InputError, match="share some months"):
        run(monthly(1, 2), monthly(2, 3), year=2023)


def test_a_town_with_fewer_months_than_the_others_is_named():
    table = sales(*({"month": month} for month in range(1, 13)), {"month": 1, "ibge_code": LIMEIRA})
    assert found(run(table, region="Limeira, SP"), "part_year")["row"].tolist() == [14]


def test_two_spellings_of_a_class_count_once():
    first, second = (sales(fuel="electricity", unit="MWh", category=name) for name in ("Próprio", "Consumo Próprio"))
    assert litres(first, second) == pytest.approx(1000)


@pytest.mark.parametrize(
    ("first", "second"), [({"fuel": "diesel_b"}, {}), ({"sector": "transport"}, {"sector": "transport_road"})]
)
def test_sales_that_may_be_the_same_under_two_names_get_a_warning(first, second):
    assert found(run(sales(first), sales(second)), "overlap_possible")["ibge_code"].tolist() == [CAMPINAS]
    assert found(run(sales(first), sales(second, ibge_code=LIMEIRA)), "overlap_possible").empty


@pytest.mark.parametrize("region", ["SP", THREE, "Campinas, SP"])
@pytest.mark.parametrize("weights", [[], [state_population("SP")]])
def test_the_regions_total_stands_in_place_of_its_states(region, weights):
    data = sales(ibge_code="", uf="SP", quantity=645_000), sales(ibge_code="", quantity=6000), *weights
    assert litres(*data, region=region) == pytest.approx(6000)


def test_a_total_of_one_sector_is_not_reduced_by_another_sectors_rows():
    table = sales({"sector": "industrial"}, {"ibge_code": "", "sector": "residential", "quantity": 5000})
    inventory = run(table, population({CAMPINAS: 1, LIMEIRA: 1}), region=[CAMPINAS, LIMEIRA])
    assert summed(inventory, "sector") == pytest.approx({"industrial": 1000, "residential": 5000})


@pytest.mark.parametrize("other", [{"ibge_code": LIMEIRA}, {"year": 2022}])
def test_a_total_row_with_no_parts_in_its_town_and_year_is_refused(other):
    with pytest.raises(InputError, match='row 2: this row says "total"'):
        run(sales({"sector": "Total"}, {"sector": "industrial", **other}))


def test_only_electricity_has_resale_left_out():
    power = {"fuel": "electricity", "unit": "MWh"}
    table = sales(
        {"category": "Revenda"}, power | {"category": "Revenda"}, power | {"category": "Rural", "quantity": 7}
    )
    assert summed(run(table), "fuel") == pytest.approx({"diesel_oil": 1000, "electricity": 7})


def described(write, text, *entries):
    write("t.csv", text)
    start = '[[tables]]\npath = "t.csv"\n'
    return write("r.toml", "municipalities = [3509502]\n" + "".join(start + entry + "\n" for entry in entries))


POWER = 'values = { fuel = "electricity", unit = "MWh", category = "Industrial" }\n'


def test_a_described_table_leaves_out_a_total_of_markets(write):
    text = "Ano;Mercado;MWh\n2022;Cativo;100\n2022;Livre;200\n2022;Total;300\n"
    assert litres(region=described(write, text, POWER + 'columns = { year = "Ano", quantity = "MWh" }')) == 300


def test_entries_on_one_file_add_up(write):
    entries = (POWER + f'columns = {{ year = "Ano", quantity = "{name}" }}' for name in ("Cativo", "Livre"))
    assert litres(region=described(write, "Ano;Cativo;Livre\n2022;1000;1005\n", *entries)) == 2005


def test_a_rule_that_allocates_nothing_is_named(write):
    table = write("a.csv", "fuel,category,sector,share\ndiesel_oil,Postos,transport,1\ndiesel_oil,TRR,public,1\n")
    inventory = run(sales(category="TRR", sector="industrial"), allocation=table)
    assert sorted(found(inventory, "setting_unused")["severity"]) == ["note", "warning"]
