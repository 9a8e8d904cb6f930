"""The host settles what any reader leaves: here, one with no guard of its own."""

import pandas as pd
import pytest

from regionco2 import InputError
from regionco2.inputs.parse import read_settled
from regionco2.plugin import Adapter, Reading, SourceFile
from regionco2.tables import open_files

COLUMNS = {"year": ["Ano"], "litres": ["Litros", "Volume"]}
LOG = "Ano;Litros\n2023;5\n"


def read(file):
    table = file.find_table(COLUMNS, COLUMNS)
    table.ignore("Placa", "one row for each bus")
    rows = table.origin().assign(year=table.years("year"), quantity=table.numbers("litres"), fuel="diesel_b", unit="l")
    return Reading(activity=rows)


def settled(file, strict=True):
    file = SourceFile("log.csv", file.encode()) if isinstance(file, str) else file
    return read_settled(file, Adapter("log", "", bool, read), strict)


def warnings(file, strict=True):
    return settled(file, strict).findings[0].query("severity == 'warning'")["code"].tolist()


@pytest.mark.parametrize(
    "title", ["Uso (10³ litros)", "Em milhares", "Uso (x 1000)", "Uso em m³", "1º semestre", "Campinas - SP"]
)
def test_a_title_that_changes_the_figures_is_refused_or_for_a_third_party_warned_of(title):
    with pytest.raises(InputError, match="the title"):
        settled(f"{title}\n{LOG}")
    assert warnings(f"{title}\n{LOG}", strict=False) == ["meaning_unread"]


@pytest.mark.parametrize("title", ["Uso em litros", "Tanques de 15 mil litros", "De janeiro a dezembro", "Tabela 10.3"])
def test_a_harmless_title_passes(title):
    assert warnings(f"{title}\n{LOG}") == []


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Ano;Litros;Volume\n2023;3;1500\n", ["figures_unread"]),
        ("Ano;Litros;Vale\n2022;3;Sim\n2023;4;Não\n", ["meaning_unread"]),
        ("Ano;Litros;Caso\n2023;3;Previsto\n2023;4;Realizado\n", ["rows_add_up"]),
        (LOG + "2023;5\n", ["repeated_row"]),
        ("Ano;Litros;Placa\n2023;5;A\n2023;5;B\n", []),
    ],
)
def test_columns_and_rows_left_over(text, codes):
    assert warnings(text) == codes


def test_a_total_under_an_unread_column_is_left_out_if_it_is_the_sum():
    text = "Pasta;Ano;Litros\nObras;2023;40\nFrota;2023;60\nTotal;2023;{}\n"
    assert settled(text.format(100)).activity["quantity"].sum() == 100
    assert "meaning_unread" in warnings(text.format(7))


def test_a_second_sheet_is_warned_of(folder):
    with pd.ExcelWriter("a.xlsx") as book:
        for name in ("one", "two"):
            pd.DataFrame({"Ano": [2023], "Litros": [5]}).to_excel(book, sheet_name=name, index=False)
    assert warnings(open_files(folder / "a.xlsx")[0]) == ["sheet_unread"]


def test_all_faulty_cells_are_listed():
    with pytest.raises(InputError, match=r"(?s)row 2.*row 3"):
        settled("Ano;Litros\n2022;a\n2023;b\n")


@pytest.mark.parametrize(
    "title",
    ["De 01/01/2023 a 30/06/2023", "De 07/2023 a 12/2023", "Março de 2023", "Em 9 meses", "Litros/mês", "Média diária"],
)
def test_a_title_that_hints_at_less_than_the_year_is_warned_of(title):
    assert warnings(f"{title}\n{LOG}") == ["meaning_unread"]


@pytest.mark.parametrize(
    "title", ["De 01/01/2023 a 31/12/2023", "Emitido em 15/03/2024", "Acumulado de 12 meses", "Tabela 2023"]
)
def test_dates_that_leave_the_year_whole_pass(title):
    assert warnings(f"{title}\n{LOG}") == []


@pytest.mark.parametrize(
    ("cell", "codes"), [("1º semestre", ["meaning_unread"]), ("01/2023 a 06/2023", ["meaning_unread"]), ("anual", [])]
)
def test_a_column_of_periods(cell, codes):
    assert warnings(f"Ano;Litros;Período\n2023;5;{cell}\n") == codes


@pytest.mark.parametrize(("year", "codes"), [(2023, ["rows_add_up"]), (2022, [])])
def test_a_second_table_that_covers_the_first_is_warned_of(year, codes):
    assert warnings(f"{LOG}Ano;Litros\n{year};6\n") == codes


def test_a_footnote_that_multiplies_is_refused():
    with pytest.raises(InputError, match=r"Multiplicar por 1\.000"):
        settled(f"{LOG}(1) Multiplicar por 1.000\n")


@pytest.mark.parametrize(
    ("remark", "codes"),
    [("Dados recebidos até março de 2024.", []), ("O teor de biodiesel foi de 10% até março.", ["meaning_unread"])],
)
def test_a_remark_on_months_refuses_nothing(remark, codes):
    assert warnings(f"Ano;Litros;Placa\n2023;5;A\n{remark}\n") == codes
