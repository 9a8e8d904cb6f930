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


def test_with_no_weight_a_states_total_counts_only_in_the_whole_state():
    assert litres(sales(ibge_code="", uf="SP")) == pytest.approx(1000)
    town = run(sales(ibge_code="", uf="SP"), region="Campinas, SP")
    assert only_year(town)["co2_fossil_t"] is None
    assert found(town, "total_not_counted")["quantity"].tolist() == [1000]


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
