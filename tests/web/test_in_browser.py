"""The app in real Chromium, from its first screen to a downloaded workbook."""

import json

import pandas as pd
import pytest
from playwright.sync_api import expect

from helpers import CAMPINAS

pytestmark = pytest.mark.xdist_group("browser")
expect.set_options(timeout=120_000)


@pytest.fixture
def page(browser, app):
    page, faults = browser.new_page(locale="pt-BR", viewport={"width": 1280, "height": 720}), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "request", lambda request: request.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(request.url)
    )
    page.goto(app.address)
    yield page
    page.close()
    assert faults == []


def create(page, name, found):
    page.fill("[name=name]", name)
    page.keyboard.press("Enter")
    page.fill("[name=q]", found)
    page.keyboard.press("Enter")
    page.locator("#found button").first.click()
    page.wait_for_selector("#members table")


def calculate(page):
    page.click("nav >> text=Inventário")
    page.click("button[value=run]")


def assert_workbook_equals_the_command_line(page, app, command, project):
    calculate(page)
    with page.expect_download() as saved:
        page.click("#get-xlsx")
    in_workbook = pd.read_excel(saved.value.path(), header=2, engine="openpyxl").iloc[-1, 1]
    assert command("run", app.home / project, "--formats", "json", "--out", "cli").code == 0
    *_, last = json.loads(app.home.with_name("cli").joinpath("summary.json").read_bytes())["years"].values()
    assert in_workbook == pytest.approx(last["co2_fossil_t"]) and in_workbook > 0


def test_a_named_basin(page, app, command):
    create(page, "Comitê <b>PCJ</b>", "pcj")
    count = int(page.inner_text("#count"))
    page.click("[aria-label='Remover Paulínia, SP']")
    expect(page.locator("#count")).to_have_text(str(count - 1))
    page.click("text=Próximo")
    page.click("button[value=fetch]")
    expect(page.locator("#coverage")).to_contain_text("2020-2024, por município")
    assert_workbook_equals_the_command_line(page, app, command, "comite-b-pcj-b")
    assert (
        page.inner_text("header strong")
        == page.frame_locator("iframe").locator("h1").inner_text()
        == "Comitê <b>PCJ</b>"
    )
    page.click("[name=format][value=docx]")
    page.wait_for_selector("#get-docx")


def test_clicked_towns_and_a_drawn_outline(page, app, command):
    create(page, "Desenho", "campinas sp")
    page.wait_for_selector("#map[data-ready]")
    page.click("#map", position={"x": 60, "y": 280})
    expect(page.locator("#count")).to_have_text("2")
    page.click("#draw")
    for x, y in ((150, 150), (450, 150), (450, 420), (150, 420)):
        page.click("#map", position={"x": x, "y": y})
    page.click("#finish")
    expect(page.locator("#members")).to_contain_text("Valinhos")
    assert_workbook_equals_the_command_line(page, app, command, "desenho")


def test_a_town_with_a_bad_file_and_a_table_of_its_own(page, app, command, write):
    create(page, "Cidade", "campinas sp")
    page.click("text=Próximo")
    bad = write("ruim.csv", f"ano;código IBGE;combustível;quantidade;unidade\n2023;{CAMPINAS};carvão de lua;5;t\n")
    own = write("luz.csv", "Exercício;Classe de consumo;Energia faturada\n2023;Residencial;1500,5\n")
    page.set_input_files("[data-upload$=data]", [bad, own])
    expect(page.locator(".file .error")).to_contain_text("ruim.csv, linha 2")
    for name, choice in {
        "column_quantity": "Energia faturada",
        "column_year": "Exercício",
        "column_category": "Classe de consumo",
        "value_fuel": "electricity",
        "value_unit": "MWh",
    }.items():
        page.select_option(f"[name={name}]", choice)
    page.fill("[name=value_municipality]", "Campinas, SP")
    page.click("button[value=describe]")
    expect(page.locator("#coverage tr", has_text="Eletricidade")).to_contain_text("2023")
    assert_workbook_equals_the_command_line(page, app, command, "cidade")
    assert pd.read_csv("cli/checks.csv")["source"].ne("ruim.csv").all()


def test_a_mirror_that_is_down_then_cancel_restart_and_compare(page, app, mirror):
    mirror.files = {"/": 404}
    create(page, "Sem rede", "itu sp")
    calculate(page)
    expect(page.locator(".error:visible")).to_contain_text("[ ]")
    page.click(".brand")
    page.click("button[value=rbpc-1995]")
    page.click("button[value=run]")
    page.click("button[value=cancel]")
    expect(page.locator(".note")).to_contain_text("Cancelado")
    for _ in range(2):
        calculate(page)
        assert round(int(page.inner_text("#total").removesuffix(" t").replace(".", "")) / 1000) == 6841
    app.stop()
    app.start()
    page.goto(app.address)
    page.click("text=Bacias dos rios")
    expect(page.locator("#runs li")).to_have_count(2)
    page.click("text=Comparar")
    expect(page.locator("main")).to_contain_text("Os fatores")
