"""The report in real Chromium."""

import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

import regionco2
from helpers import (
    ASPHALT,
    CAMPINAS,
    DIESEL,
    DIESEL_T_PER_L,
    JET,
    LIMEIRA,
    PAULINIA,
    POPULATION,
    SEGMENTS,
    SORRISO,
    VALUE_ADDED,
    found,
    run,
    sales,
)

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture
def show(browser, folder):
    """Open an inventory's report; give the page and its scope 1 rows from emissions.csv."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))

    def open_report(inventory, lang="en"):
        inventory.write("o", "csv,html", lang)
        page.goto((folder / "o/report.html").as_uri())
        page.wait_for_selector("#towns tbody tr", state="attached")
        return page, pd.read_csv("o/emissions.csv").query("reporting == 'scope1'")

    yield open_report
    page.close()
    assert faults == []


def shown(page, selector):
    """Figures have three significant digits, or all their whole ones."""
    value = float(re.search(r"-?[\d,.]+", page.text_content(selector))[0].replace(",", ""))
    return pytest.approx(value, abs=0.5 if value >= 100 else value * 0.005)


def click_town(page, ibge_code):
    page.locator(f'#map path[data-code="{ibge_code}"]').dispatch_event("click")


def test_the_demo(show):
    page, rows = show(regionco2.run("rbpc-1995"))
    assert (shown(page, "#total"), shown(page, "#without-aviation")) == (6841, 6450)
    assert rows["co2_fossil_t"].sum() == shown(page, "#selected-total")
    page.select_option("#sector", "industrial")
    assert rows.query("sector == 'industrial' and fuel == 'lpg'")["co2_fossil_t"].sum() == shown(
        page, "#by-fuel [data-key=lpg]"
    )
    page.select_option("#fuel", "fuel_oil")
    page.select_option("#measure", "per_head")
    rows = rows.query("sector == 'industrial' and fuel == 'fuel_oil'")
    assert rows["co2_fossil_t"].sum() == shown(page, "#selected-total")
    town = page.locator(f'#map path[data-code="{CAMPINAS}"]')
    town.hover(force=True)
    assert "Campinas, SP" in page.inner_text("#tip")
    town.click(force=True)
    expected = rows.query("ibge_code == @CAMPINAS")["co2_fossil_t"].sum()
    assert expected == shown(page, "#town-total")
    assert expected == shown(page, "#detail details tbody tr:last-child td:last-child")
    assert "sales.csv, row 6" in page.inner_text("#detail")


def test_the_table_sorts_and_searches_and_the_map_takes_keys(show):
    page, rows = show(regionco2.run("rbpc-1995"))
    page.press("#towns th[data-key=rank] button", "Enter")
    assert rows.groupby("ibge_code")["co2_fossil_t"].sum().min() == shown(
        page, "#towns tbody tr:first-child td:nth-child(3)"
    )
    page.fill("#search", "paulinia")
    assert page.locator("#towns tbody button").all_inner_texts() == ["Paulínia, SP"]
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.press("#map", key)
    assert page.inner_text("#detail h2") == "Piracicaba, SP"


def test_one_municipality_over_the_years(show, sample):
    page, rows = show(run(sample(DIESEL), sample(JET), region=CAMPINAS, year="2020-2024"))
    page.select_option("#year", "2021")
    click_town(page, CAMPINAS)
    assert rows.query("year == 2021")["co2_fossil_t"].sum() == shown(page, "#town-total")
    assert page.locator("#series svg rect").count() == 10


def test_all_brazil(show, sample, folder):
    page, rows = show(run(*map(sample, (DIESEL, JET, SEGMENTS, VALUE_ADDED, POPULATION)), region="brazil", year=2024))
    assert (folder / "o/report.html").stat().st_size < 15e6
    assert rows["co2_fossil_t"].sum() == shown(page, "#selected-total")
    page.select_option("#fuel", "diesel_oil")
    assert "no data (60)" in page.inner_text("#legend")
    page.select_option("#sector", "rural")
    click_town(page, SORRISO)
    assert rows.query("ibge_code == @SORRISO and sector == 'agriculture'")["co2_fossil_t"].sum() == shown(
        page, "#town-total"
    )


def test_portuguese_on_a_phone(show):
    page, _ = show(regionco2.run("rbpc-1995"), "pt")
    page.set_viewport_size({"width": 360, "height": 740})
    click_town(page, CAMPINAS)
    assert page.inner_text("#total").startswith("6.841")
    assert "De onde vem o valor" in page.inner_text("#detail")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_users_text_stays_text(show, write):
    name = "</script><b>x"
    sales(category=name).to_csv("<b>x.csv", index=False)
    page, _ = show(run("<b>x.csv", region=write("r.toml", f'name = "{name}"\nmunicipalities = [{CAMPINAS}]')))
    assert (page.inner_text("h1"), page.locator("b").count()) == (name, 0)
    assert name in page.text_content("#detail")


def test_a_region_with_no_data(show):
    page, _ = show(run(sales(), region="Limeira, SP"))
    assert page.inner_text("#total") == page.text_content("#selected-total") == "no data"


WIDTHS = pytest.mark.parametrize("width", [1280, 360])
MOGI_MIRIM, SANTA_BARBARA, ITU, ITAITUBA = 3530805, 3545803, 3523909, 1503606


def two_years():
    """2020 has nine months of LPG, and the only electricity."""
    lpg = [{"year": 2020, "fuel": "lpg", "unit": "kg", "month": month} for month in range(1, 10)]
    rest = sales(
        {"year": 2020}, {"quantity": 3000}, {"ibge_code": LIMEIRA}, {"year": 2020, "fuel": "electricity", "unit": "MWh"}
    )
    sales(*lpg).to_csv("lpg.csv", index=False)
    return run("lpg.csv", rest, region=[CAMPINAS, LIMEIRA], year="2020,2023")


def printed(page):
    if not shutil.which("pdftotext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pdftotext is not on PATH")
    page.pdf(path="page.pdf")
    return subprocess.run(["pdftotext", "-layout", "page.pdf", "-"], capture_output=True, text=True, check=True).stdout


def is_in_view(page, selector):
    """It is whole on the screen, and nothing lies over it."""
    return page.eval_on_selector(
        selector,
        """(element) => { const box = element.getBoundingClientRect();
        return box.right <= innerWidth && element.contains(document.elementFromPoint(box.left + 2, box.top + 2)); }""",
    )


@WIDTHS
def test_everything_follows_the_year_and_a_reload_keeps_the_filters(show, width):
    page, _ = show(two_years())
    page.set_viewport_size({"width": width, "height": 740})
    assert shown(page, "#total") == 4000 * DIESEL_T_PER_L
    assert "Part year" not in page.inner_text(".caveats")
    page.select_option("#year", "2020")
    page.select_option("#fuel", "lpg")
    page.reload()
    page.wait_for_selector("#towns tbody tr")
    assert "Fewer than twelve months of: LPG" in page.inner_text(".caveats")
    assert "1,000 MWh" in page.inner_text("[data-of-year=details]")
    for heading in ("#selection", "#towns-selection", "#by-sector figcaption", "#flow figcaption"):
        assert "2020 · LPG" in page.inner_text(heading)
    assert "By sector, 2020 · LPG" in printed(page)
    page.select_option("#year", "2023")
    assert shown(page, "#total") == 4000 * DIESEL_T_PER_L
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_trace_says_which_rows_count_and_that_sectors_are_modelled(show):
    page, _ = show(two_years())
    page.select_option("#year", "2020")
    page.select_option("#sector", "transport")
    assert "reported, sector modelled" in page.inner_text("#towns")
    page.select_option("#sector", "")
    click_town(page, CAMPINAS)
    assert "rows 2 to 10: of these, the rows of LPG, Campinas, SP, 2020" in page.text_content("#detail")


@WIDTHS
def test_search_opens_the_town_and_escape_closes_it(show, width):
    towns = {
        "Sorriso MT": SORRISO,
        "Sorriso/MT": SORRISO,
        "Mogi-Mirim": MOGI_MIRIM,
        "d’Oeste": SANTA_BARBARA,
        "Itu": ITU,
    }
    rows = sales({"ibge_code": ITAITUBA, "quantity": 1e6}, *({"ibge_code": code} for code in set(towns.values())))
    page, _ = show(run(rows, region=list(rows["ibge_code"])))
    page.set_viewport_size({"width": width, "height": 640})
    whole = page.get_attribute("#map", "viewBox")
    for text, code in towns.items():
        page.fill("#search", text)
        page.press("#search", "Enter")
        assert f"town={code}" in page.url
        assert page.get_attribute("#map", "viewBox") != whole
        assert is_in_view(page, "#detail h2") and is_in_view(page, "#town-total")
        page.keyboard.press("Escape")
        assert page.is_hidden("#detail") and is_in_view(page, "input:focus")


def test_in_print_tables_keep_their_headers_and_traces_are_open(show, sample):
    page, _ = show(run(sample(DIESEL), sample(JET), region="SP", year=2023))
    click_town(page, CAMPINAS)
    pages = printed(page).split("\f")
    with_towns = [text for text in pages if re.search(r"^ *\d+ +\S.*, SP +[\d,]+ +[\d,]+ ", text, re.M)]
    assert len(with_towns) > 1 and all("Population" in text for text in with_towns)
    assert "".join(pages).count("CO2 per carbon") == page.locator("#detail details").count() > 1
    assert re.search(r"\d+ km", "".join(pages)) and "1. Guarulhos, SP: " in "".join(pages)


def test_a_depot_is_marked_and_readers_are_shown_no_flags(show, sample):
    inventory = run(sample(DIESEL), sample(JET), region="SP", year=2023)
    page, _ = show(inventory)
    click_town(page, PAULINIA)
    assert "likely burnt elsewhere" in page.inner_text("#detail")
    assert "possible depot" in page.locator("#towns tr", has_text="Paulínia").inner_text()
    text = page.eval_on_selector_all("section", "(all) => all.map((each) => each.textContent).join()")
    assert not re.search(r" --[a-z]|ben_road_fraction|\[\[", text) and "is scope 3 in the GPC" in text
    assert "--coverage full" in found(inventory, "large_sites")["message"].item()


def test_the_script_agrees_with_the_program_under_every_step(show, sample, write):
    text = f'boundary = "{sample("geo/pcj_basins.gpkg").as_posix()}"\nrule = "people"\ncoverage = "full"\n'
    text += "[bunkers]\njet_kerosene = 0.3\n[stored_carbon]\ndiesel_oil = 0.1\n"
    inventory = run(*map(sample, (DIESEL, JET, ASPHALT)), region=write("r.toml", text), year=2023)
    page, rows = show(inventory)
    assert rows["co2_fossil_t"].sum() == shown(page, "#selected-total")
    assert (
        page.locator("#map .site").count() == len(inventory.result.sites.dropna(subset="latitude")["site"].unique()) > 0
    )
    drawn = [text.get_text() for text in inventory.plot(lang="en").legends[0].texts]
    assert page.locator("#legend div").all_inner_texts()[:6] == drawn[:6]


def test_a_chart_is_saved_with_its_title_unit_and_legend(show):
    page, _ = show(two_years())
    with page.expect_download() as saved:
        page.click("#series >> text=Save as SVG")
    assert all(text in saved.value.path().read_text("utf-8") for text in ("Over time", "t CO2", "LPG"))
    with page.expect_download() as saved:
        page.click("#map-tools >> text=Save as PNG")
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
    assert page.locator("figure").count() == page.locator("figure details table").count() == 5
