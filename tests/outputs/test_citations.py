from functools import partial

import pandas as pd
import pytest

from helpers import CAMPINAS, run, sales
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import cited

read_excel = partial(pd.read_excel, engine="openpyxl")
STATE_TOTAL = {"ibge_code": "", "uf": "SP"}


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
