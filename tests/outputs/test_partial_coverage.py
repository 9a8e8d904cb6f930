"""A figure that covers part of the year or of the region says so wherever it is shown."""

import openpyxl
import pytest

from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, anp, only_year, population, run, sales
from regionco2.analyses.trend import trend
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.outputs.text.digest import digest_lines
from regionco2.outputs.text.language import Language


def cells(path, sheet):
    return " ".join(str(cell) for row in openpyxl.load_workbook(path)[sheet].values for cell in row if cell)


def test_a_part_year_and_towns_with_no_data_are_named_in_every_output(folder):
    grid = sales(fuel="electricity", unit="MWh", sector="residential")
    inventory = run(sales({"month": 1}, {"month": 2}, sector="public"), grid, region=[CAMPINAS, LIMEIRA], year=2023)
    figures = only_year(inventory)
    assert (figures["part_year_fuels"], figures["municipalities_without_electricity"]) == (["diesel_oil"], 1)
    inventory.write("o", "html,xlsx,ecrf", "en")
    texts = [
        inventory.to_text("en"),
        (folder / "o/report.html").read_text(encoding="utf-8"),
        *(cells("o/inventory.xlsx", sheet) for sheet in ("Summary", "GPC")),
        *(cells("o/ecrf.xlsx", sheet) for sheet in ("eCRF_2", "eCRF_3")),
    ]
    assert all("ewer than twelve months" in text and "1 of 2 municipalities" in text for text in texts)
    assert "twelve months" in " ".join(text.get_text() for text in inventory.plot(lang="en").texts)


def test_the_workbook_says_what_basic_leaves_out(folder):
    data = sales(ibge_code="", sector="public"), population({CAMPINAS: 1, LIMEIRA: 1})
    run(*data, region=[CAMPINAS, LIMEIRA]).write("o", "xlsx", "en")
    assert all("that is downscaled" in cells("o/inventory.xlsx", sheet) for sheet in ("Summary", "GPC"))


def test_a_sector_with_only_biofuel_has_no_fossil_figure():
    wood = {"fuel": "firewood", "unit": "t", "sector": "residential"}
    assert list(only_year(run(sales(wood, {"sector": "industrial"})))["by_sector_group"]) == ["industrial"]


def test_a_fuel_that_gains_a_sector_is_left_out_of_the_trend():
    rows = [{"year": 2022, "sector": "industrial"}, {"sector": "industrial"}, {"sector": "residential"}]
    assert trend(run(sales(*rows), year="2022-2023").result).left_out == {"diesel_oil": "sectors"}


def test_the_change_starts_after_a_series_break(write):
    litres = {2017: 10, 2018: 100, 2019: 150}
    text = anp(*(f"{year};SP;QUEROSENE DE AVIAÇÃO;3509502;CAMPINAS;{sold}" for year, sold in litres.items()))
    over_time = trend(run(write("a.csv", text), year="2017-2019").result)
    assert (over_time.since, over_time.change) == (2018, pytest.approx(0.5))


def test_explain_multiplies_out_the_other_gases():
    explanation = run(sales(sector="industrial")).explain()
    (gases,) = explanation["chains"][0]["gases"]
    # IPCC (2006), Vol. 2, Table 2.3: 3 and 0.6 kg/TJ. AR5: 28 and 265.
    energy_tj = 0.848 * 41.868 / 1000
    assert (gases["ch4_t"], gases["n2o_t"]) == pytest.approx((energy_tj * 3e-3, energy_tj * 0.6e-3))
    assert explanation["co2e_t"] == pytest.approx(1000 * DIESEL_T_PER_L + 28 * gases["ch4_t"] + 265 * gases["n2o_t"])
    assert "t CH4 × 28" in str(explanation)


def test_thousands_in_a_finding_do_not_read_as_decimals_in_portuguese():
    checks = combine([finding("note", "a", Message("{cell}: {litres:,} l", cell="1,234", litres=1311250))])
    assert digest_lines(checks, Language("pt")) == ["nota: [a] 1,234: 1.311.250 l"]


def test_one_towns_part_year_marks_its_fuel_and_leaves_the_trend():
    months = {(2022, CAMPINAS): 12, (2022, LIMEIRA): 12, (2023, CAMPINAS): 12, (2023, LIMEIRA): 3}
    rows = [
        {"year": year, "ibge_code": town, "month": month + 1}
        for (year, town), count in months.items()
        for month in range(count)
    ]
    both, whole = (run(sales(*rows), region=towns, year="2022-2023") for towns in ([CAMPINAS, LIMEIRA], [CAMPINAS]))
    assert both.summary()["years"]["2023"]["part_year_fuels"] == ["diesel_oil"]
    assert (trend(both.result).change, trend(whole.result).change) == (None, pytest.approx(0))
