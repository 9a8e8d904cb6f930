"""Outputs say what is unknown or left out, and leave the user's words alone."""

import math
from functools import partial

import pandas as pd
import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, GASOLINE_T_PER_L, LIMEIRA, only_year, run, sales, state_population
from regionco2.language import Language
from regionco2.outputs.words import cited
from regionco2.regional.gpc import key_findings

read_excel = partial(pd.read_excel, engine="openpyxl")
STATE_TOTAL = {"ibge_code": "", "uf": "SP"}


def test_a_sector_never_falls_below_its_reported_part():
    table = sales(STATE_TOTAL | {"quantity": 1e10}, {"fuel": "motor_gasoline"})
    figures = only_year(run(table, state_population("SP"), region=CAMPINAS))
    # IPCC (2006), Vol. 2, Tables 1.2 and 1.4, and 5% on sales. The diesel may be nothing at all.
    gasoline_low = 1000 * GASOLINE_T_PER_L * (1 - math.hypot(67_500 / 69_300 - 1, 42.5 / 44.3 - 1, 0.05))
    assert figures["interval_95_by_sector_t"]["transport_road"][0] == pytest.approx(gasoline_low)


def test_explain_keeps_file_names_and_reasons(write):
    reason = "Table 3 of the national fleet report, population given"
    sales().to_csv("national fleet.csv", index=False)
    region = write(
        "r.toml",
        f'municipalities = [{CAMPINAS}]\n[[adjustments]]\nmunicipality = {CAMPINAS}\nfuel = "diesel_oil"\nyear = 2023\n'
        f'assign = {{ sector = "public", quantity = 100, unit = "l" }}\nreason = "{reason}"\n',
    )
    text = run("national fleet.csv", region=region).explain(sector="public").to_text("pt")
    assert "national fleet.csv, linha 2" in text
    assert f"atribuição: {reason}" in text


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("population 2023 (national population (1).csv)", "população 2023 (national population (1).csv)"),
        (
            "fleet (my fleet a.xlsx [Table 1]), gdp 2021 (gdp b.csv)",
            "frota (my fleet a.xlsx [Table 1]), PIB 2021 (gdp b.csv)",
        ),
        ("national (1).csv, row 2, area, given.csv, row 3", "national (1).csv, linha 2, area, given.csv, linha 3"),
        ("given: national f.csv, row 2: Table 1; Table 8", "informado: national f.csv, linha 2: Table 1; Tabela 8"),
    ],
)
def test_citations_keep_file_names(source, expected):
    assert cited(source, Language("pt")) == expected


def keyed_region(write):
    keys = {"II.3.1": "C", "I.4.4": "NO", "I.7.1": "NO"}
    lines = [f'"{reference}" = {{ key = "{key}", explanation = "Ours." }}' for reference, key in keys.items()]
    return write("r.toml", "\n".join([f"municipalities = [{CAMPINAS}]", "[gpc.notation_keys]", *lines]))


def test_a_notation_key_that_meets_a_figure_is_a_warning(write):
    table = sales({"sector": "transport_water"}, {"sector": "power_generation", "quantity": 5000})
    result = run(table, region=keyed_region(write)).result
    found = key_findings(result.emissions, result.settings)
    assert found[["severity", "code"]].to_numpy().tolist() == [["warning", "notation_key"]] * 2
    assert found["co2_at_stake_t"].tolist() == pytest.approx([5000 * DIESEL_T_PER_L, 1000 * DIESEL_T_PER_L], abs=1e-3)
    assert "the key is ignored" in found["message"][0]
    assert "BASIC" in found["message"][1]


def test_a_sector_with_no_data_is_an_empty_cell(folder):
    run(sales(sector="transport_road"), region=CAMPINAS).write("o", "xlsx")
    groups = read_excel("o/inventory.xlsx", "Municipalities", header=1).filter(like="(t CO2)").iloc[0]
    assert groups.dropna().to_dict() == pytest.approx({"Transport (t CO2)": 1000 * DIESEL_T_PER_L})


def ecrf_summary(inventory):
    inventory.write("o", "ecrf")
    return read_excel("o/ecrf.xlsx", "eCRF_2", header=None, skiprows=3).set_index(0)


def test_the_ecrf_summary_names_what_it_leaves_out(folder):
    diesel = STATE_TOTAL | {"sector": "transport_road", "quantity": 645_000}
    table = sales(diesel, STATE_TOTAL | {"fuel": "jet_kerosene"}, {"fuel": "motor_gasoline"})
    summary = ecrf_summary(run(table, state_population("SP"), region=CAMPINAS))
    # One of 645 equal towns. CH4 and N2O are 3.9 kg/TJ each, at 28 and 265.
    co2e_t = 1000 * DIESEL_T_PER_L + 0.848 * 41.868e-3 * 3.9e-3 * (28 + 265)
    for label in ("Transportation > On-road", "Transportation > Total", summary.index[-1]):
        assert f"Diesel (fossil part) in II.1.1, {co2e_t:.3f} t CO2e" in summary.at[label, 7]
    assert "II.4.3 NE: Only a downscaled figure exists." in summary.at["Transportation > Aviation", 7]
    assert summary[7][summary[[2, 4, 6]].notna().any(axis=1)].notna().all()


def test_the_ecrf_summary_gives_no_confidential_figure(write):
    table = sales({"sector": "transport_water"}, {"sector": "transport_road"})
    summary = ecrf_summary(run(table, region=keyed_region(write)))
    assert "Left out as confidential: II.3.1. " in summary.iloc[-1][7]


@pytest.mark.parametrize("row", [{"fuel": "etanol"}, {"fuel": "electricity", "unit": "MWh"}])
def test_no_fossil_fuel_is_no_data_and_has_no_interval(folder, row):
    inventory = run(sales(row), region=CAMPINAS)
    inventory.write("o", "html,xlsx")
    page = (folder / "o/report.html").read_text(encoding="utf-8")
    assert 'id="total">no data<' in page
    assert "<dt>No fossil fuel data</dt><dd>In 1 of 1" in page
    assert "95% interval" not in inventory.to_text()
    assert ("Biogenic CO2" in inventory.to_text()) == (row["fuel"] == "etanol")
    assert only_year(inventory)["interval_95_t"] is None
    assert read_excel("o/inventory.xlsx", header=2)["Fossil CO2 (t)"].isna().all()


def test_several_fuels_are_a_map_each(monkeypatch):
    inventory = run(sales({}, {"fuel": "motor_gasoline", "ibge_code": LIMEIRA}, {"fuel": "lpg"}))
    assert inventory.plot(fuel=["diesel_oil", "motor_gasoline"]).axes
    monkeypatch.setattr("regionco2.outputs.maps.panels.draw_map", lambda _, panels, *rest: panels)
    diesel, gasoline = inventory.plot(fuel=["diesel_oil", "motor_gasoline"])
    assert diesel.title == "Diesel (fossil part), 2023"
    assert diesel.values.dropna().to_dict() == pytest.approx({CAMPINAS: 1000 * DIESEL_T_PER_L})
    assert gasoline.values.dropna().to_dict() == pytest.approx({LIMEIRA: 1000 * GASOLINE_T_PER_L})
