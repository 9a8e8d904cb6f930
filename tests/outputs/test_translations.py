from helpers import run, sales
from regionco2.outputs.text.language import Language, choose_language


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
