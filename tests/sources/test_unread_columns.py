"""What a table holds or says beside the cells that are read must not change a figure unnoticed."""

import pandas as pd
import pytest

import regionco2
from helpers import ANP_HEADER, CAMPINAS, DIESEL_T_PER_L, LIMEIRA, anp, found, only_year, population, run, sales, summed
from regionco2 import InputError

HEADER = "ano;município;combustível;quantidade;unidade\n"
ROWS = "2023;Campinas, SP;diesel_oil;100;l\n2023;Limeira, SP;diesel_oil;20;l\n"
ANP_ROWS = ["2023;SP;ASFALTO;3509502;CAMPINAS;100", "2023;SP;ASFALTO;3526902;LIMEIRA;20"]


def total(inventory):
    return inventory.emissions["quantity"].sum()


@pytest.mark.parametrize("header", ["nome", "Mun.", ""])
def test_towns_under_an_unknown_header_are_not_given_to_the_region(write, header):
    with pytest.raises(InputError, match="looks like each row's municipality"):
        run(write("a.csv", HEADER.replace("município", header) + ROWS), region="Campinas, SP")


@pytest.mark.parametrize(
    ("header", "cell", "role"),
    [("Derivado", "gasolina", "fuel"), ("Período", "2019", "year"), ("Região", "MG", "uf"), ("id", LIMEIRA, "munic")],
)
def test_a_rule_is_not_widened_by_a_column_that_is_not_read(write, header, cell, role):
    rules = write("rules.csv", f"{header},category,sector,share\n{cell},*,industrial,1\n")
    with pytest.raises(InputError, match=f'"{header}" looks like each row.s {role}'):
        run(sales(), rules)


def test_a_lone_per_cent_sign_heads_shares(write):
    rules = write("rules.csv", "fuel,sector,%\ndiesel_oil,industrial,30\ndiesel_oil,public,70\n")
    assert summed(run(sales(), rules), "sector") == pytest.approx({"industrial": 300, "public": 700})
    assert total(run(sales(), region=write("r.csv", "ibge_code;%\n3509502;25\n"))) == pytest.approx(250)


@pytest.mark.parametrize(("header", "cell"), [("% na bacia", "25"), ("share_area", "1"), ("dentro", "0,25")])
def test_members_shares_under_an_unknown_header_are_refused(write, header, cell):
    with pytest.raises(InputError, match="looks like each municipality's share"):
        run(sales(), region=write("r.csv", f"ibge_code;área km2;{header}\n3509502;794,6;{cell}\n"))


@pytest.mark.parametrize(
    "text",
    [
        HEADER.replace("quantidade", "quantidade (m³)") + ROWS,
        "Vendas em mil litros por município\n" + HEADER + ROWS,
        "Vendas (t)\n" + anp(*ANP_ROWS),
    ],
)
def test_a_stated_unit_that_the_rows_contradict_is_refused(write, text):
    with pytest.raises(InputError, match=r"says (m3|t), but the rows would be read in (l|kg)"):
        run(write("a.csv", text))


def test_a_stated_unit_that_agrees_is_read(write):
    assert total(run(write("a.csv", "Vendas em 2023, em litros (ANP)\n" + HEADER + ROWS))) == pytest.approx(120)


def test_a_town_written_once_above_its_rows_is_noticed(write):
    text = HEADER + ROWS.replace("\n", "\n2023;;fuel_oil;5;l\n")
    inventory = run(write("a.csv", text), population({CAMPINAS: 1, LIMEIRA: 1}), region=[CAMPINAS, LIMEIRA])
    assert found(inventory, "place_empty")["row"].tolist() == [3]


def test_a_category_that_starts_like_a_total_is_a_warning():
    inventory = run(sales({"category": "Total Química"}, {"category": "Posto"}), allocation="national")
    assert found(inventory, "total_rows")["severity"].tolist() == ["warning"]


def test_a_second_table_with_other_years_is_refused(write):
    block = "município;combustível;unidade;{}\nCampinas, SP;diesel_oil;l;10\n"
    with pytest.raises(InputError, match=r'row 3: the header comes again with "2023" in the column of 2022'):
        run(write("a.csv", block.format(2022) + block.format(2023)))


@pytest.mark.parametrize(
    "row", [";;;;;;120", ";;SP Total;;;;120", "2023 Total;;;;;;120", "2023;REGIÃO SUDESTE;SP;ASFALTO;35;SÃO PAULO;120"]
)
def test_sums_that_a_user_added_to_anps_file_do_not_count(write, row):
    inventory = run(write("a.csv", anp(*ANP_ROWS) + row + "\n"))
    assert (total(inventory), found(inventory, "total_rows")["row"].tolist()) == (120, [4])


def test_a_last_figure_that_is_no_sum_is_refused(write):
    with pytest.raises(InputError, match="row 4"):
        run(write("a.csv", anp(*ANP_ROWS) + ";;;;;;121\n"))


def test_months_in_anps_municipal_layout_need_a_unit(write):
    with pytest.raises(InputError, match="Add a column UNIDADE"):
        run(write("a.csv", "MÊS;" + ANP_HEADER + "JAN;2023;SUDESTE;SP;ASFALTO;3509502;CAMPINAS;100\n"))


def test_sheets_that_overlap_or_are_not_read_are_named(folder):
    with pd.ExcelWriter("a.xlsx") as book:
        sales().to_excel(book, sheet_name="first", index=False)
        sales(quantity=900).to_excel(book, sheet_name="revised", index=False)
        sales().rename(columns={"fuel": "fule"}).to_excel(book, sheet_name="mistyped", index=False)
    inventory = run("a.xlsx")
    assert found(inventory, "repeated_row")["source"].tolist() == ["a.xlsx [revised]"]
    assert found(inventory, "sheet_unread")["source"].tolist() == ["a.xlsx [mistyped]"]


def test_one_series_that_lacks_months_is_a_part_year():
    rows = [{"sector": "industrial", "month": month} for month in range(1, 13)] + [{"sector": "public", "month": 1}]
    assert "only 1 month(s)" in found(run(sales(*rows)), "part_year")["message"].item()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ano;Mês;Consumo\n2023;1;5\n2023;2;5\n", 'add month = "Mês"'),
        ("Ano;Tipo;Consumo\n2023;Consumo;5\n2023;Consumidores;900\n", "counts customers"),
        ("Ano;Local;Consumo\n2023;Campinas;5\n2023;Limeira;5\n", 'add municipality = "Local"'),
        ("Consumo em kWh\nAno;Consumo\n2023;5\n", "says kWh, but the rows would be read in MWh"),
    ],
)
def test_a_described_table_is_guarded_too(write, text, message):
    write("e.csv", text)
    region = write(
        "region.toml",
        'municipalities = [3509502]\n[[tables]]\npath = "e.csv"\ncolumns = { year = "Ano", quantity = "Consumo" }\n'
        'values = { ibge_code = "3509502", fuel = "electricity", sector = "residential", unit = "MWh" }\n',
    )
    with pytest.raises(InputError, match=message):
        run(region=region)


def test_a_negative_weight_is_noted():
    assert found(run(sales(), population({CAMPINAS: -5, LIMEIRA: 5})), "weight_negative")["row"].tolist() == [2]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"ibge_code": "", "municipality": "Campinsa"}, 'Did you mean "Campinas, SP"'),
        ({"ibge_code": "", "municipality": "SP"}, "is a state"),
        ({"fuel": "carvão"}, "several fuels: .*Carvão vegetal"),
    ],
)
def test_near_matches(row, message):
    with pytest.raises(InputError, match=message):
        run(sales(row))


def test_a_unit_column_in_anps_state_layout_is_not_passed_over(write):
    text = "ANO;MÊS;UNIDADE DA FEDERAÇÃO;PRODUTO;VENDAS;UNIDADE\n2023;JAN;SÃO PAULO;ÓLEO DIESEL;5;litros\n"
    with pytest.raises(InputError, match="row 2: ANP's state series are in m3"):
        run(write("a.csv", text), year=2023)


def test_remarks_beside_factors_or_a_balance_are_passed_over(write):
    factors = write("f.csv", "fuel,carbon_tc_tj,Remarks\ndiesel_oil,40.4,checked\n")
    assert only_year(run(sales(), factors=str(factors)))["co2_fossil_t"] == pytest.approx(2000 * DIESEL_T_PER_L)
    balance = regionco2.reference(write("b.csv", "year,fuel,production,Remarks\n2020,crude_oil,1000,checked\n"))
    assert balance.summary()["years"]["2020"]["co2_fossil_gg"] == pytest.approx(41.868 * 20 * 44 / 12)


def test_months_in_several_sheets_and_grades_make_a_whole_year(folder):
    with pd.ExcelWriter("a.xlsx") as book:
        for grade, months in (("Diesel S500", range(1, 4)), ("Diesel S10", range(4, 13))):
            sales(*({"month": month} for month in months), fuel=grade).to_excel(book, sheet_name=grade, index=False)
        pd.DataFrame({"year": [2023], "fuel": "diesel", "price": 6, "unit": "l"}).to_excel(book, sheet_name="prices")
    inventory = run("a.xlsx")
    assert total(inventory) == pytest.approx(12_000)
    assert set(inventory.checks["code"]) & {"part_year", "repeated_row", "sheet_unread"} == {"sheet_unread"}


def test_a_column_of_dates_gives_the_months():
    half = sales(*({"Competência": f"0{month}/2023"} for month in range(1, 7)))
    assert only_year(run(half, year=2023))["part_year_fuels"] == ["diesel_oil"]
    assert only_year(run(half.drop(columns="year"), year=2023))["part_year_fuels"] == ["diesel_oil"]


def test_harmless_columns_and_names_change_nothing(write):
    members = write("r.csv", "ibge_code;IDH;Urbanização (%);note\n3509502;0,805;98,3;0,5\n")
    rules = write("s.csv", "fuel,sector,share,reason,Atualizado em\ndiesel_oil,industrial,1,Total das fábricas,2024\n")
    bought = sales({"Nota fiscal": 1}, {"Nota fiscal": 2}, fornecedor="Total Distribuidora Ltda")
    inventory = run(bought, rules, region=members)
    assert summed(inventory, "sector") == pytest.approx({"industrial": 2000})
    assert found(inventory, "repeated_row").empty
