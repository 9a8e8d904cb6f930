"""Merged cells, joined files, footnoted years and rows that say "total"."""

import openpyxl
import pytest

from helpers import CAMPINAS, LIMEIRA, anp, found, run, summed
from regionco2.messages.errors import InputError

HEADER = ["ano", "município", "uf", "combustível", "quantidade", "unidade"]


def workbook(folder, rows, *merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "merged.xlsx")
    return folder / "merged.xlsx"


def test_names_and_years_merged_down_apply_to_each_row(folder):
    rows = [
        ["Vendas"],
        HEADER,
        [2023, "Campinas", "SP", "diesel_oil", 100, "l"],
        [None, None, None, "jet fuel", 200, "l"],
        [None, "Limeira", None, "diesel_oil", 400, "l"],
        [None, None, None, "jet fuel", 50, "l"],
        [None, "Total", None, "diesel_oil", 500, "l"],
        [None, None, None, "jet fuel", 250, "l"],
    ]
    path = workbook(folder, rows, "A3:A8", "B3:B4", "B5:B6", "B7:B8", "C3:C8")
    assert summed(run(path), "ibge_code") == pytest.approx({CAMPINAS: 100 + 200, LIMEIRA: 400 + 50})


def test_a_code_merged_down_applies_to_each_row(folder):
    rows = [["ibge_code", "fuel", "unit", 2023], [CAMPINAS, "diesel_oil", "l", 100], [None, "jet fuel", "l", 20]]
    assert summed(run(workbook(folder, rows, "A2:A3")), "ibge_code") == pytest.approx({CAMPINAS: 120})


def test_a_row_merged_whole_counts_once(folder):
    rows = [HEADER, [2023, "Campinas", "SP", "diesel_oil", 100, "l"], [], [2023, "Limeira", "SP", "diesel_oil", 7, "l"]]
    path = workbook(folder, rows, *(f"{column}2:{column}3" for column in "ABCDEF"))
    assert summed(run(path), "ibge_code") == pytest.approx({CAMPINAS: 100, LIMEIRA: 7})


def test_an_amount_merged_over_two_towns_is_refused(folder):
    rows = [HEADER, [2023, "Campinas", "SP", "diesel", 100, "l"], [2023, "Limeira", "SP", "diesel", None, "l"]]
    with pytest.raises(InputError, match=r"row 3.*empty"):
        run(workbook(folder, rows, "E2:E3"))


@pytest.mark.parametrize("year", ["ANO", '"ANO"'])
def test_a_repeated_header_with_a_byte_order_mark_is_skipped(write, year):
    files = [anp("2023;SP;ASFALTO;3509502;CAMPINAS;100"), anp("2023;SP;ASFALTO;3526902;LIMEIRA;200")]
    path = write("joined.csv", "".join("\ufeff" + text.replace("ANO", year) for text in files))
    assert summed(run(path), "ibge_code") == pytest.approx({CAMPINAS: 100, LIMEIRA: 200})


@pytest.mark.parametrize("header", ["2024 (1)", "2024¹", "2024**", "2024(1)(2)", "2024 (*)"])
def test_a_year_with_a_footnote_mark_is_read(write, header):
    path = write("wide.csv", f"ibge_code;fuel;unit;2023;{header}\n{CAMPINAS};diesel_oil;l;200;300\n")
    assert summed(run(path, year=[2023, 2024]), "year") == pytest.approx({2023: 200, 2024: 300})


def test_two_columns_of_one_year_are_refused(write):
    path = write("wide.csv", f"ibge_code;fuel;unit;2024;2024 (1)\n{CAMPINAS};diesel_oil;l;200;300\n")
    with pytest.raises(InputError, match="both 2024"):
        run(path)


def by_column(write, column, name):
    rows = "".join(f"2023,{CAMPINAS},diesel_oil,l,{row}\n" for row in (f"{name},100", "Shell,50"))
    return run(write("sales.csv", f"year,ibge_code,fuel,unit,{column},quantity\n{rows}"))


def test_a_provider_named_total_is_left_out_with_a_warning_whose_cure_works(write):
    inventory = by_column(write, "provider", "Total")
    assert summed(inventory, "year") == pytest.approx({2023: 50})
    (warning,) = found(inventory, "total_rows").itertuples()
    assert (warning.severity, warning.row) == ("warning", 2)
    assert "TotalEnergies" in warning.message
    assert summed(by_column(write, "provider", "TotalEnergies"), "year") == pytest.approx({2023: 150})


@pytest.mark.parametrize("name", ["Consumo Total", "Total geral"])
def test_other_words_for_a_total_mark_a_total_row(write, name):
    inventory = by_column(write, "category", name)
    assert summed(inventory, "year") == pytest.approx({2023: 50})
    assert list(found(inventory, "total_rows")["severity"]) == ["note"]
