"""The report in real Chromium."""

import os
import re
import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import regionco2
from helpers import CAMPINAS, DIESEL, JET, POPULATION, SEGMENTS, SORRISO, VALUE_ADDED, run, sales

pytestmark = pytest.mark.xdist_group("browser")
NO_NETWORK = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=NO_NETWORK)


@pytest.fixture
def show(browser, folder):
    """Open an inventory's report; give the page and its scope 1 rows from emissions.csv."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.endswith("/o/report.html") or faults.append(request.url))

    def open_report(inventory, lang="en"):
        inventory.write("o", "csv,html", lang)
        page.goto((folder / "o/report.html").as_uri())
        page.wait_for_selector("#towns tbody tr")
        return page, pd.read_csv("o/emissions.csv").query("reporting == 'scope1'")

    yield open_report
    page.close()
    assert faults == []


def shown(page, selector):
    """Figures have three significant digits, or all their whole ones."""
    value = float(re.search(r"-?[\d,.]+", page.inner_text(selector))[0].replace(",", ""))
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
    town.hover()
    assert "Campinas, SP" in page.inner_text("#tip")
    town.click()
    expected = rows.query("ibge_code == @CAMPINAS")["co2_fossil_t"].sum()
    assert expected == shown(page, "#town-total")
    assert expected == shown(page, "#detail details tbody tr:last-child td:last-child")
    assert "sales.csv, row 6" in page.inner_text("#detail")


def test_the_table_sorts_and_searches_and_the_map_takes_keys(show):
    page, rows = show(regionco2.run("rbpc-1995"))
    page.press("#towns th[data-key=total] button", "Enter")
    assert rows.groupby("ibge_code")["co2_fossil_t"].sum().min() == shown(
        page, "#towns tbody tr:first-child td:nth-child(2)"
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
    assert page.locator("#series rect").count() == 10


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
    assert name in page.inner_text("#detail")


def test_a_region_with_no_data(show):
    page, _ = show(run(sales(), region="Limeira, SP"))
    assert page.inner_text("#total") == page.inner_text("#selected-total") == "no data"
