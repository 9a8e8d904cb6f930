"""Typed and described tables go through one reader."""

import pandas as pd
import pytest

import regionco2
from helpers import CAMPINAS, LIMEIRA, anp, found, run, sales, summed
from regionco2 import InputError

PLACE = "município;uf;combustível;unidade"
ROW = "Campinas;SP;diesel_oil;l"


@pytest.mark.parametrize("dates", [("1/20/2023", "2/20/2023"), ("jan/23", "fev/23"), ("202301", "202302")])
def test_two_months_are_a_part_year_however_they_are_written(write, dates):
    path = write("a.csv", f"data;{PLACE};quantidade\n" + "".join(f"{date};{ROW};5\n" for date in dates))
    inventory = run(path, year=2023)
    assert (inventory.completeness["months"].tolist(), summed(inventory, "year")) == ([2], pytest.approx({2023: 10}))


def test_dates_that_read_two_ways_are_refused(write):
    with pytest.raises(InputError, match="day-first or month-first"):
        run(write("a.csv", f"data;{PLACE};quantidade\n1/1/2023;{ROW};5\n2/1/2023;{ROW};5\n"), year=2023)


def test_months_down_with_years_across_and_months_across(write):
    down = write("a.csv", f"{PLACE};mês;2022;2023\n{ROW};jan;1;2\n{ROW};fev;3;\n")
    assert run(down, year="2022-2023").completeness.set_index("year")["months"].to_dict() == {2022: 2, 2023: 1}
    across = run(write("b.csv", f"ano;{PLACE};Janeiro;Fevereiro;Total\n2023;{ROW};1;3;4\n"), year=2023)
    assert (across.completeness["months"].tolist(), summed(across, "year")) == ([2], pytest.approx({2023: 4}))


def test_one_entry_takes_classes_across(write):
    write("use.csv", "Cidade;Residencial;Industrial;Baixa renda;Total\nCampinas, SP;10;20;1;31\n")
    entry = (
        'municipalities = [3509502]\n[[tables]]\npath = "use.csv"\ncolumns = { municipality = "Cidade" }\n'
        'values = { year = 2023, fuel = "electricity", unit = "MWh" }\n'
    )
    with pytest.raises(InputError, match='"Baixa renda" is no year, month or class'):
        regionco2.run(write("r.toml", entry))
    inventory = regionco2.run(write("r.toml", entry + 'sectors = { "Baixa renda" = "residential" }'))
    assert summed(inventory, "sector") == {"residential": 11, "industrial": 20}


def test_a_licence_table(write):
    rows = "2023;3509502;gás natural;273,15;Nm³/ano\n2023;3509502;Óleo BPF;2;t/ano\n2023;3509502;GLP;-;kg\n"
    read = regionco2.read(write("a.csv", "ano;ibge_code;combustível;quantidade;unidade\n" + rows))
    expected = {"natural_gas": 293.15, "fuel_oil": 2000, "lpg": 0}
    assert read.set_index("fuel")["quantity"].to_dict() == pytest.approx(expected, rel=1e-5)


def test_one_refusal_lists_every_fault_with_its_cure():
    rows = sales({"fuel": "dizel"}, {"unit": "baldes"}, {"ibge_code": 3599999, "municipality": "Limeira"}, uf="SP")
    with pytest.raises(InputError, match=rf"(?s)row 2.*dizel.*row 3.*baldes.*row 4.*{LIMEIRA}"):
        run(rows)


def test_many_categories_are_one_warning():
    rows = sales(*({"category": f"Cliente {number}"} for number in range(300)))
    assert len(found(run(rows), "category_unmapped")) == 1


def test_the_user_can_name_the_adapter(write):
    path = write("a.csv", anp(f"2023;SP;ASFALTO;{CAMPINAS};CAMPINAS;7"))
    assert regionco2.read(path, adapter="anp-municipal")["quantity"].tolist() == [7]
    with pytest.raises(InputError, match='not in the layout of the adapter "celesc"'):
        regionco2.run(write("r.toml", 'municipalities = [3509502]\n[[tables]]\npath = "a.csv"\nadapter = "celesc"'))


@pytest.mark.parametrize("extra", [{"grupo": "Frota leve"}, {"conta": 12}, {"data": "2023-01-01", "classe": "Rural"}])
def test_familiar_headers_do_not_hand_a_table_to_another_reader(extra):
    rows = sales(**extra).rename(columns={"quantity": "consumo" if "data" in extra else "quantity"})
    assert summed(run(rows.assign(**{"tipo consumidor": "Cativo"})), "ibge_code") == pytest.approx({CAMPINAS: 1000})


def test_balances_of_different_fuels_both_count_and_a_title_in_tj_is_not_ktoe(write):
    header = "ano,combustível,produção,importação,exportação\n"
    write("in/oil.csv", header + "2020,petróleo,100,0,0\n")
    write("in/gas.csv", header + "2020,gás natural seco,0,50,0\n")

    def total(source):
        return regionco2.reference(source).summary()["years"]["2020"]["co2_fossil_gg"]

    assert total("in") == pytest.approx(total("in/oil.csv") + total("in/gas.csv"))
    with pytest.raises(InputError, match="says TJ"):
        total(write("tj.csv", f"Balanço energético (TJ)\n{header}2020,petróleo,100,0,0\n"))


def test_a_town_listed_twice_or_a_yes_no_column_is_refused():
    with pytest.raises(InputError, match="listed twice"):
        run(sales(), region=pd.DataFrame({"ibge_code": [CAMPINAS] * 2, "share": 0.5}))
    with pytest.raises(InputError, match="Participa"):
        run(sales(), region=pd.DataFrame({"ibge_code": [CAMPINAS, LIMEIRA], "Participa?": ["Sim", "Não"]}))


def test_ibges_list_of_all_municipalities_is_a_region(sample):
    assert run(sales(), region=sample("geo/dtb_2024_municipalities.xls")).summary()["municipalities"] == 5571


def test_an_endless_number_in_a_region_file_is_refused(write):
    with pytest.raises(InputError, match="not valid TOML"):
        run(sales(), region=write("r.toml", "municipalities = [3509502]\nyear = " + "9" * 5000))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Média mensal\nano;combustível;quantidade;unidade\n2023;diesel;5;l\n", "part of a year"),
        ("combustível;unidade;2022;2023 (até junho)\ndiesel;l;5;2\n", "até junho"),
        (
            "ano;combustível;classe;quantidade;unidade\n2023;GLP;Indústria;5;t\n2023;GLP;dos quais fornos;2;t\n",
            "a part",
        ),
    ],
)
def test_a_figure_that_is_not_a_whole_year_of_its_own_is_refused(write, text, cause):
    with pytest.raises(regionco2.InputError, match=cause):
        regionco2.read(write("a.csv", text))


@pytest.mark.parametrize(
    ("column", "labels", "warned"),
    [
        ("provider", ["Vibra", "Raízen", ""], 1),
        ("provider", ["Vibra", "Raízen", "Todas"], 1),
        ("sector", ["transporte", "industrial", ""], 1),
        ("sector", ["rodoviário", "ferroviário", "transporte"], 1),
        ("fuel", ["Diesel S10", "Diesel S500", "Diesel"], 1),
        ("sector", ["comercial", "rural", "industrial"], 0),
    ],
)
def test_a_vaguer_row_that_equals_the_sum_of_the_others_is_warned_of(column, labels, warned):
    rows = [{column: label, "quantity": litres} for label, litres in zip(labels, [600, 400, 1000], strict=True)]
    assert found(run(sales(*rows)), "rows_add_up")["row"].tolist() == [4] * warned


def test_running_totals_by_month_are_warned_of(write):
    table = write("a.csv", "Consumo acumulado\nano;ibge_code;produto;unidade;jan;fev\n2023;3509502;diesel;l;100;200\n")
    assert "running total" in found(run(table, year=2023), "meaning_unread")["message"].item()


@pytest.mark.parametrize(
    ("header", "cells", "code", "severity"),
    [
        ("share", ("100%", ""), "share_empty", "warning"),
        ("share", ("50%", ""), "share_empty", "note"),
        ("Situação", ("Ativo", "Desligado"), "member_in_doubt", "warning"),
        ("Data de saída", ("", "31/12/2019"), "member_in_doubt", "warning"),
        ("Inserção", ("Total", "Parcial"), "member_in_doubt", "warning"),
    ],
)
def test_a_member_that_counts_whole_in_doubt_is_named(write, header, cells, code, severity):
    towns = write("towns.csv", "ibge_code;{}\n3509502;{}\n3526902;{}\n".format(header, *cells))
    assert found(run(sales(), region=towns), code)[["severity", "row"]].to_numpy().tolist() == [[severity, 3]]


def test_a_title_can_say_that_shares_are_percentages(write):
    towns = write("towns.csv", "Parcela na bacia, em %\nibge_code;parcela\n3509502;25\n")
    assert run(sales(), region=towns).emissions["quantity"].sum() == pytest.approx(250)


def test_a_list_s_yes_no_column_refuses_only_if_it_speaks_of_belonging(write):
    def region(header):
        return run(sales(), region=write("towns.csv", f"ibge_code;{header}\n3509502;Sim\n3526902;Não\n"))

    assert len(found(region("Tem aterro"), "meaning_unread")) == 1
    with pytest.raises(InputError, match="which rows count"):
        region("Consorciado")


@pytest.mark.parametrize("header", ["População", "População residente"])
def test_a_user_s_population_table_may_have_ibge_s_title(write, header):
    people = write("people.csv", f"População residente\nCódigo IBGE;Município;UF;{header}\n3509502;Campinas;SP;1234\n")
    assert run(sales(), people, region=[CAMPINAS]).summary()["years"]["2023"]["population"] == 1234
