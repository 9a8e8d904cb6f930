from functools import partial

import pandas as pd
import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, run, sales, state_population
from regionco2.analyses.gpc import key_findings

read_excel = partial(pd.read_excel, engine="openpyxl")
STATE_TOTAL = {"ibge_code": "", "uf": "SP"}


def keyed_region(write):
    keys = {"II.3.1": "C", "I.4.4": "NO", "I.7.1": "NO"}
    lines = [f'"{reference}" = {{ key = "{key}", explanation = "Ours." }}' for reference, key in keys.items()]
    return write("r.toml", "\n".join([f"municipalities = [{CAMPINAS}]", "[gpc.notation_keys]", *lines]))


def ecrf_summary(inventory):
    inventory.write("o", "ecrf")
    return read_excel("o/ecrf.xlsx", "eCRF_2", header=None, skiprows=3).set_index(0)


def test_a_notation_key_that_meets_a_figure_is_a_warning(write):
    table = sales({"sector": "transport_water"}, {"sector": "power_generation", "quantity": 5000})
    result = run(table, region=keyed_region(write)).result
    found = key_findings(result.emissions, result.settings)
    assert found[["severity", "code"]].to_numpy().tolist() == [["warning", "notation_key"]] * 2
    assert found["co2_at_stake_t"].tolist() == pytest.approx([5000 * DIESEL_T_PER_L, 1000 * DIESEL_T_PER_L], abs=1e-3)
    assert "the key is ignored" in found["message"][0]
    assert "BASIC" in found["message"][1]


def test_the_ecrf_summary_names_what_it_leaves_out(folder):
    diesel = STATE_TOTAL | {"sector": "transport_road", "quantity": 645_000}
    table = sales(diesel, STATE_TOTAL | {"fuel": "jet_kerosene"}, {"fuel": "motor_gasoline"})
    summary = ecrf_summary(run(table, state_population("SP"), region=CAMPINAS))
    # One of 645 equal towns. CH4 and N2O are 3.9 kg/TJ each, at 28 and 265.
    co2e_t = 1000 * DIESEL_T_PER_L + 0.848 * 41.868e-3 * 3.9e-3 * (28 + 265)
    for label in ("Transportation > On-road", "Transportation > Total", summary.index[-1]):
        assert f"Diesel (fossil part) in II.1.1, {co2e_t:.3f} t CO2e" in summary.at[label, 7]
    assert "II.4.3 NE: Only a downscaled or estimated figure exists." in summary.at["Transportation > Aviation", 7]
    assert summary[7][summary[[2, 4, 6]].notna().any(axis=1)].notna().all()


def test_the_ecrf_summary_gives_no_confidential_figure(write):
    table = sales({"sector": "transport_water"}, {"sector": "transport_road"})
    summary = ecrf_summary(run(table, region=keyed_region(write)))
    assert "Left out as confidential: II.3.1. " in summary.iloc[-1][7]
