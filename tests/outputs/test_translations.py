import ast
import re
import string

import pandas as pd

from helpers import ROOT, run, sales
from regionco2.outputs.report.page import SCRIPT_TEXT
from regionco2.outputs.text.language import Language, catalogue, choose_language

SOURCES = [*(ROOT / "regionco2").rglob("*.py"), *(ROOT / "plugins").rglob("*.py")]


def calls(name):
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == name:
                yield [argument.value if isinstance(argument, ast.Constant) else None for argument in node.args]


def texts_for_people():
    page = ROOT / "regionco2/outputs/report/data"
    texts = {arguments[0] for arguments in calls("language")} - {None}
    texts |= set(re.findall(r'\b_\("([^"]+)"', (page / "report.html").read_text(encoding="utf-8")))
    return texts | {
        text for path in page.glob("*.js") for text in SCRIPT_TEXT.findall(path.read_text(encoding="utf-8"))
    }


def test_every_text_has_its_portuguese():
    assert texts_for_people() - set(catalogue("pt")) == set()


def test_translations_keep_their_fields():
    def fields(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    assert [text for text, own in catalogue("pt").items() if fields(text) != fields(own)] == []


def test_every_kind_of_finding_has_a_title():
    codes = {own[1] for own in calls("finding")} | {own[2] for own in calls("findings_for")}
    assert codes - {None} - set(pd.read_csv(ROOT / "regionco2/outputs/data/check_titles.csv")["code"]) == set()


def test_brazilian_numbers_and_the_locale(monkeypatch):
    assert (Language("pt").number(1234567.891, 2), Language("pt").digits(1500.0)) == ("1.234.567,89", "1.500")
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    assert (choose_language().code, choose_language("en").code) == ("pt", "en")


def test_the_language_changes_no_machine_readable_file(folder):
    inventory = run(sales(quantity=1e9))
    for lang in ("en", "pt"):
        inventory.write(lang, "csv,json", lang)
    for name in ("emissions.csv", "summary.json", "checks.csv"):
        assert (folder / "en" / name).read_bytes() == (folder / "pt" / name).read_bytes()
    assert "2.630" in inventory.to_text("pt")
    assert "Transportes" in inventory.to_text("pt")
