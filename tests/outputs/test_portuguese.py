"""In Portuguese, no output shows an English sentence, or an id in place of a name."""

import re

from helpers import CAMPINAS, LIMEIRA, PAULINIA, run, sales, state_population
from regionco2.outputs.text.digest import digest_messages
from regionco2.outputs.text.language import Language
from shown import page_lines, payload_lines, workbook_lines

# Words that Portuguese lacks, unlike "a", "as", "no" and "for". A key or a flag, such as --by, is not a word.
ENGLISH = re.compile(
    r"(?i)(?<![\w{-])(the|of|and|or|is|are|was|has|have|with|from|not|by|in|to|on|at|it|its|than|that|this|our|only"
    r"|rows?|tables?|balance|assumption|given|population)(?![\w}-])"
)
FUEL_ID = re.compile(r"\b(diesel_oil|diesel_b|gasoline_c|motor_gasoline|jet_kerosene|fuel_oil|natural_gas|lpg)\b")
REGION = f"""municipalities = [{CAMPINAS}, {LIMEIRA}, {PAULINIA}]
[bunkers]
jet_kerosene = 0.25
[[adjustments]]
municipality = {CAMPINAS}
fuel = "diesel_b"
year = 2023
assign = {{ sector = "public", quantity = 100, unit = "l" }}
reason = "Frota da prefeitura"
"""


def test_a_run_with_warnings_shows_no_english(write, folder):
    sales(
        {"fuel": "diesel_b", "quantity": 9e6},
        {"fuel": "diesel_b", "quantity": 1e5, "year": 2022},
        {"fuel": "diesel_b", "ibge_code": LIMEIRA, "quantity": -500},
        {"fuel": "jet_kerosene", "quantity": 4e6},
        {"fuel": "asphalt", "unit": "kg"},
        {"fuel": "gasoline_c", "ibge_code": "", "uf": "SP", "quantity": 5e8},
        {"fuel": "lpg", "ibge_code": "", "uf": "SP", "quantity": 5e7, "unit": "kg", "year": 2022},
        {"fuel": "electricity", "unit": "MWh", "quantity": 3e5},
    ).to_csv("vendas.csv", index=False)
    state_population("SP", 2021).to_csv("habitantes.csv", index=False)
    inventory = run("vendas.csv", "habitantes.csv", region=write("r.toml", REGION))
    assert inventory.checks.query("severity == 'warning'")["code"].nunique() >= 3
    assert set(inventory.emissions["basis"]) == {"reported", "downscaled"}
    inventory.write("o", "html,xlsx", "pt")
    explained = [inventory.explain(reporting=name) for name in ("scope1", "scope2", "bunker", "non_energy")]
    shown = {
        "digest": list(map(Language("pt").say, digest_messages(inventory.checks, most=100))),
        "terminal": inventory.to_text("pt").splitlines(),
        "explain": [line for explanation in explained for line in explanation.to_text("pt").splitlines()],
        "map": [text.get_text() for text in inventory.plot(lang="pt").texts],
        "page": page_lines(folder / "o/report.html"),
        # A single word there may be an id, which the script looks up.
        "payload": [text for text in payload_lines(folder / "o/report.html") if " " in text],
        "workbook": workbook_lines(folder / "o/inventory.xlsx"),
    }
    assert all(shown.values())
    english = {
        f"{output}: {line}"
        for output, lines in shown.items()
        for line in lines
        if ENGLISH.search(line) or FUEL_ID.search(line)
    }
    assert not english, "\n".join(sorted(english))
