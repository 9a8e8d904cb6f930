"""A user's file names and reasons are never translated, however much they look like our own phrases."""

import pytest

from helpers import CAMPINAS, run, sales, state_population
from shown import page_lines, payload_lines, workbook_lines

REASON = "Table 3 of the national fleet report, population given"
REGION = f"""municipalities = [{CAMPINAS}]
[[adjustments]]
municipality = {CAMPINAS}
fuel = "diesel_oil"
year = 2023
assign = {{ sector = "public", quantity = 100, unit = "l" }}
reason = "{REASON}"
"""


@pytest.mark.parametrize("name", ["national fleet.csv", "area, row 2, given (1).csv"])
def test_explain_and_the_report_keep_file_names_and_reasons(name, write, folder):
    sales().to_csv(name, index=False)
    inventory = run(name, region=write("r.toml", REGION))
    text = inventory.explain(sector="public").to_text("pt")
    assert f"{name}, linha 2" in text
    assert f"atribuição: {REASON}" in text
    inventory.write("o", "html", "pt")
    assert {name, f"atribuição: {REASON}"} <= set(payload_lines(folder / "o/report.html"))


def test_a_weight_is_named_in_portuguese_and_its_file_is_not(folder):
    state_population("SP").to_csv("national population (1).csv", index=False)
    inventory = run(sales(ibge_code="", uf="SP"), "national population (1).csv", region=[CAMPINAS])
    title = "população 2023 (national population (1).csv)"
    inventory.write("o", "html", "pt")
    assert title in inventory.explain().to_text("pt")
    assert title in page_lines(folder / "o/report.html")
    assert title in payload_lines(folder / "o/report.html")


def test_the_gpc_sheet_keeps_an_explanation_that_is_also_a_phrase_of_ours(write, folder):
    keys = '[gpc.notation_keys]\n"I.3.1" = { key = "NO", explanation = "Not in the data." }\n'
    region = write("r.toml", f"municipalities = [{CAMPINAS}]\n{keys}")
    run(sales(sector="transport_road"), region=region).write("o", "xlsx", "pt")
    assert "Not in the data." in workbook_lines(folder / "o/inventory.xlsx")
