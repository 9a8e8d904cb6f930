import csv
import json
from functools import partial

import openpyxl
import pandas as pd
import pyogrio
import pytest

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, GASOLINE_T_PER_L, LIMEIRA, only_year, run, sales, state_population
from regionco2.outputs import workbooks as workbook

read_excel = partial(pd.read_excel, engine="openpyxl")
CO2, TOTAL = "GHGs (metric tonnes CO2e) - CO2", "GHGs (metric tonnes CO2e) - Total CO2e"


def ecrf(inventory):
    inventory.write("o", "ecrf")
    sheets = read_excel("o/ecrf.xlsx", sheet_name=None, header=None)
    data = read_excel("o/ecrf.xlsx", "eCRF_3").set_index("GPC ref. no.")
    assert [(name, sheet.shape[0]) for name, sheet in sheets.items()][:2] == [("eCRF_1", 34), ("eCRF_2", 34)]
    assert (len(sheets), sheets["eCRF_3"].shape[1]) == (3, 33)
    assert (data["Notation key"].isna() != data[TOTAL].isna()).all()
    assert data["Notation key"].isna().groupby(level=0).nunique().max() == 1
    return sheets["eCRF_2"].set_index(0), data


def test_road_fuels_are_two_rows_and_one_sum(folder):
    diesel, gasoline = {"quantity": 70 / DIESEL_T_PER_L}, {"fuel": "motor_gasoline", "quantity": 30 / GASOLINE_T_PER_L}
    summary, data = ecrf(run(sales(diesel, gasoline, sector="transport_road")))
    road = data.loc["II.1.1"]
    assert road[CO2].tolist() == pytest.approx([70, 30])
    assert road.iloc[:, 23:26].sum(axis=1).tolist() == pytest.approx(road[TOTAL].tolist())
    assert summary.at["Transportation > On-road", 1] == pytest.approx(road[TOTAL].sum())
    assert data.loc[["II.1.3", "I.1.1"], "Notation key"].tolist() == ["IE", "NE"]


def test_power_generation_and_jet_fuel_are_outside_basic(folder):
    homes, grid = {"sector": "residential"}, {"sector": "residential", "fuel": "electricity", "unit": "MWh"}
    inventory = run(sales(homes, grid, {"sector": "power_generation"}, {"fuel": "jet_kerosene"}))
    co2e = inventory.emissions.groupby("sector", observed=True)["co2e_t"].sum()
    summary, data = ecrf(inventory)
    assert only_year(inventory)["gpc_basic_energy_co2e_t"] == pytest.approx(co2e["residential"])
    assert data.loc[["I.4.4", "II.4.3"], TOTAL].tolist() == pytest.approx(
        co2e[["power_generation", "transport_air"]].tolist()
    )
    assert summary.iloc[-1][[1, 3]].sum() == pytest.approx(co2e["residential"])


def test_the_gpc_table_of_a_region_file(write):
    text = 'municipalities = [3509502]\n[gpc]\nlocal_aviation_share = 0.1\ncompiler = "Secretaria"\n'
    text += '[gpc.notation_keys]\n"II.2.1" = { key = "NO", explanation = "No railway" }\n'
    _, data = ecrf(run(sales(fuel="jet_kerosene"), region=write("r.toml", text)))
    assert data.loc[["II.4.1", "II.4.3"], "Activity data - Amount"].tolist() == pytest.approx([100, 900])
    assert data.at["II.2.1", "Notation key"] == "NO"


@pytest.mark.parametrize("opts_in", [False, True])
def test_downscaled_rows_are_not_estimated_unless_asked(folder, opts_in):
    inventory = run(
        sales(ibge_code="", uf="SP", sector="industrial"),
        state_population("SP"),
        region=CAMPINAS,
        include_downscaled=opts_in,
    )
    row = ecrf(inventory)[1].loc["I.3.1"]
    assert (row["Activity data - Data Quality"] == "L", row["Notation key"] == "NE") == (opts_in, not opts_in)
    assert (only_year(inventory)["gpc_basic_energy_co2e_t"] is not None) == opts_in


def test_a_cubic_metre_of_diesel_is_tonnes_in_every_format(folder):
    run(sales(sector="transport_road"), region=CAMPINAS).write("o", "csv,parquet,json,gpkg,html,xlsx,ecrf")
    figures = [
        pd.read_csv("o/emissions.csv")["co2_fossil_t"].sum(),
        pd.read_parquet("o/emissions.parquet")["co2_fossil_t"].sum(),
        json.loads((folder / "o/summary.json").read_bytes())["years"]["2023"]["co2_fossil_t"],
        pyogrio.read_dataframe("o/municipalities.gpkg", layer="municipalities")["co2_fossil_t"].sum(),
        read_excel("o/inventory.xlsx", header=2)["Fossil CO2 (t)"].sum(),
        read_excel("o/ecrf.xlsx", "eCRF_3")[CO2].sum(),
    ]
    assert figures == pytest.approx([2.63] * 6, abs=0.001)
    assert "2.63 <span>tonnes" in (folder / "o/report.html").read_text(encoding="utf-8")


def test_the_worksheet_has_pintos_figures_and_frozen_headers(folder):
    regionco2.run("rbpc-1995").write("o", "xlsx")
    diesel = read_excel("o/inventory.xlsx", "IPCC worksheet", header=1).set_index("Fuel").loc["Diesel (fossil part)"]
    assert (
        diesel[["Total carbon (t C)", "Emitted carbon (t C)", "CO2 (t)"]].astype(float) / 1000
    ).round().tolist() == [633, 627, 2298]
    book = openpyxl.load_workbook("o/inventory.xlsx")
    assert all(sheet.freeze_panes for sheet in book)
    assert book["Summary"]["B4"].number_format == "#,##0.00"


def test_past_the_row_limit_it_aggregates_and_says_so(folder, monkeypatch):
    monkeypatch.setattr(workbook.results, "MOST_DETAIL_ROWS", 4)
    run(sales({}, {"ibge_code": LIMEIRA})).write("o", "xlsx")
    assert "aggregated" in openpyxl.load_workbook("o/inventory.xlsx")["Emissions"]["A2"].value
    assert read_excel("o/inventory.xlsx", "Emissions", header=2)["Quantity"].sum() == pytest.approx(2000)


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "@SUM(1)"])
def test_users_text_is_no_formula(write, folder, command, name):
    sales(category=name).to_csv(f"{name}.csv", index=False)
    table = write(f"{name} shares.csv", "category,sector,share\n*,public,1\n")
    run(f"{name}.csv", table, region=write("r.toml", f'name = "{name}"\nmunicipalities = [3509502]')).write(
        "o", "csv,xlsx,ecrf,png"
    )
    for path in folder.glob("o/*.xlsx"):
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert name in [cell.value for cell in cells]
        assert all(cell.value.startswith("=SUM(") for cell in cells if cell.data_type == "f")
    texts = [(folder / "o" / name).read_text(encoding="utf-8") for name in ("emissions.csv", "checks.csv")]
    cells = [
        cell
        for text in [*texts, command("read", f"{name}.csv").out]
        for row in csv.reader(text.splitlines())
        for cell in row
    ]
    assert not [cell for cell in cells if cell.startswith(("=", "@"))]
