"""No data is shown as unknown, never as zero."""

from functools import partial

import pandas as pd
import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, only_year, run, sales

read_excel = partial(pd.read_excel, engine="openpyxl")
STATE_TOTAL = {"ibge_code": "", "uf": "SP"}


def test_a_sector_with_no_data_is_an_empty_cell(folder):
    run(sales(sector="transport_road"), region=CAMPINAS).write("o", "xlsx")
    groups = read_excel("o/inventory.xlsx", "Municipalities", header=1).filter(like="(t CO2)").iloc[0]
    assert groups.dropna().to_dict() == pytest.approx({"Transport (t CO2)": 1000 * DIESEL_T_PER_L})


@pytest.mark.parametrize("row", [{"fuel": "etanol"}, {"fuel": "electricity", "unit": "MWh"}])
def test_no_fossil_fuel_is_no_data_and_has_no_interval(folder, row):
    inventory = run(sales(row), region=CAMPINAS)
    inventory.write("o", "html,xlsx")
    page = (folder / "o/report.html").read_text(encoding="utf-8")
    assert 'id="total">no data<' in page
    assert "<dt>No fossil fuel data</dt><dd>In 1 of 1" in page
    assert "95% interval:" not in inventory.to_text()
    assert ("Biogenic CO2" in inventory.to_text()) == (row["fuel"] == "etanol")
    assert only_year(inventory)["interval_95_t"] is None
    assert read_excel("o/inventory.xlsx", header=2)["Fossil CO2 (t)"].isna().all()
