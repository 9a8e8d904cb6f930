import json
import math
import shutil

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, LIMEIRA, PAULINIA, population, run, sales
from regionco2 import InputError

REGION = """
municipalities = [3509502, { code = 3526902, share = 0.4 }, 3536505]
[bunkers]
jet_kerosene = 0.3
[stored_carbon]
fuel_oil = 0.02
[[adjustments]]
municipality = 3509502
fuel = "diesel_b"
year = 2023
assign = { sector = "public", quantity = 100, unit = "l" }
reason = "City fleet"
"""
CELL = ["ibge_code", "sector", "fuel", "reporting"]
rows = st.fixed_dictionaries(
    {
        "ibge_code": st.sampled_from([CAMPINAS, LIMEIRA, ""]),
        "fuel": st.sampled_from(
            ["diesel_b", "gasoline_c", "jet_kerosene", "fuel_oil", "lpg", "bitumen", "electricity"]
        ),
        "quantity": st.floats(1, 1e6),
        "unit": st.sampled_from(["GJ", "toe"]),
    }
)


def product_of_steps(explanation):
    steps = pd.DataFrame(explanation["steps"])
    return sum(math.prod(chain["value"]) for _, chain in steps.groupby("chain"))


@given(st.lists(rows, max_size=16), st.integers(0, 10**6))
def test_the_trace_of_any_cell_multiplies_out_to_it(tmp_path_factory, rows, pick):
    region = tmp_path_factory.getbasetemp() / "explained.toml"
    region.write_text(REGION)
    inventory = run(
        sales({"fuel": "diesel_b"}, *rows), population({CAMPINAS: 9, LIMEIRA: 3, PAULINIA: 1}), region=region
    )
    cell = inventory.emissions.iloc[pick % len(inventory.emissions)]
    for columns in (CELL, ["fuel", "reporting"], ["reporting"]):
        chosen = inventory.emissions[(inventory.emissions[columns] == cell[columns]).all(axis=1)]
        explanation = inventory.explain(**{name.replace("ibge_code", "municipality"): cell[name] for name in columns})
        assert explanation["co2_fossil_t"] == pytest.approx(chosen["co2_fossil_t"].sum())
        assert product_of_steps(explanation) == pytest.approx(chosen["co2_fossil_t"].sum())


def test_explain_needs_only_the_output_folder(sample, command, folder):
    shutil.copy(sample(DIESEL), "diesel.csv")
    run("diesel.csv").write("o", "json")
    line = next(
        n
        for n, text in enumerate((folder / "diesel.csv").read_bytes().splitlines(), 1)
        if text.startswith(b"2024") and b"3509502" in text
    )
    (folder / "diesel.csv").unlink()
    arguments = ["explain", "o", "--municipality", "Campinas, SP", "--fuel", "diesel_oil", "--sector", "rural"]
    explanation = json.loads(command(*arguments, "--json").out)
    assert explanation["co2_fossil_t"] == pytest.approx(189_402_084 * 0.8633 * 0.134941 * DIESEL_T_PER_L, rel=1e-5)
    text = command(*arguments).out
    assert [
        word
        for word in (f"diesel.csv, row {line}", "189,402,084", "0.8633", "MCTI (2020), Table 9")
        if word not in text
    ] == []
    assert "189.402.084" in command(*arguments, "--lang", "pt").out


@pytest.mark.parametrize(
    "selection", [{"municipality": "Limeira, SP"}, {"fuel": "lpg"}, {"year": 2000}, {"sector": "residential"}]
)
def test_no_data_is_not_explained_as_zero(selection):
    with pytest.raises(InputError):
        run(sales()).explain(**selection)
