"""A workbook's cells keep their type, and a sheet is as large as what it holds."""

import openpyxl
import pytest
import xlwt

from helpers import CAMPINAS, LIMEIRA, run, sales, summed
from regionco2 import InputError

HEADER = ["ano", "código IBGE", "combustível", "quantidade", "unidade"]


def saved(folder, rows, **cells):
    """``cells`` gives a number format, or a value, by address."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, setting in cells.items():
        setattr(book.active[address], "number_format" if "%" in setting else "value", setting)
    book.save(folder / "a.xlsx")
    return folder / "a.xlsx"


@pytest.mark.parametrize("shown", ["0%", "0.0%"])
def test_a_cell_shown_as_percent_is_that_share(folder, shown):
    towns = saved(folder, [["ibge_code", "percentual"], [CAMPINAS, 1], [LIMEIRA, 1 / 3]], B2=shown, B3=shown)
    litres = summed(run(sales({}, {"ibge_code": LIMEIRA}), region=towns), "ibge_code")
    assert litres == pytest.approx({CAMPINAS: 1000, LIMEIRA: 1000 / 3})


def test_fractions_under_a_percent_header_are_ambiguous(folder):
    with pytest.raises(InputError, match=r"may be 50% or 0\.5%"):
        run(sales(), region=saved(folder, [["ibge_code", "percentual"], [CAMPINAS, 0.5]]))


@pytest.mark.parametrize("address", ["B2", "D2"])
def test_an_error_value_is_refused_and_never_a_blank(folder, address):
    with pytest.raises(InputError, match=r"row 2.*#N/A"):
        run(saved(folder, [HEADER, [2023, CAMPINAS, "diesel", 5, "l"]], **{address: "#N/A"}))


def saved_as_xls(folder, shares, shown="General"):
    book = xlwt.Workbook()
    sheet = book.add_sheet("towns")
    for at, (town, share) in enumerate({"ibge_code": "percentual", **shares}.items()):
        sheet.write(at, 0, town)
        if share is None:
            sheet.row(at).set_cell_error(1, "#N/A!")
        else:
            sheet.write(at, 1, share, xlwt.easyxf(num_format_str=shown))
    book.save(folder / "a.xls")
    return folder / "a.xls"


@pytest.mark.parametrize(("shown", "whole"), [("0%", 1), ("0.0%", 1), ('0"%"', 100)])
def test_an_xls_keeps_its_percentages(folder, shown, whole):
    towns = saved_as_xls(folder, {CAMPINAS: whole, LIMEIRA: whole / 4}, shown)
    litres = summed(run(sales({}, {"ibge_code": LIMEIRA}), region=towns), "ibge_code")
    assert litres == pytest.approx({CAMPINAS: 1000, LIMEIRA: 250})


def test_a_failed_lookup_in_an_xls_does_not_count_a_town_whole(folder):
    with pytest.raises(InputError, match=r"row 3.*#N/A"):
        run(sales(), region=saved_as_xls(folder, {CAMPINAS: 50, LIMEIRA: None}))


def test_fractions_beside_text_with_thousands_marks_are_refused(folder):
    rows = [HEADER, [2023, CAMPINAS, "diesel", "2.500.100", "l"], [2023, LIMEIRA, "diesel", 310.25, "l"]]
    with pytest.raises(InputError, match=r"row 3.*310\.25.*thousands mark"):
        run(saved(folder, rows))


def test_a_stray_far_cell_is_named(folder):
    with pytest.raises(InputError, match="reaches CL1048576"):
        run(saved(folder, [HEADER, [2023, CAMPINAS, "diesel", 5, "l"]], CL1048576="x"))
