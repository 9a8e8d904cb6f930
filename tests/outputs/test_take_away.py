"""The document, the figures, the towns' pages, a city's GPC figures, and the parts in their parent."""

import docx
import geopandas
import openpyxl
import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, only_year, run, sales
from regionco2.analyses.gpc import references
from shown import page_lines

TABLE = sales({"year": 2022}, {"quantity": 2000}, {"ibge_code": LIMEIRA}, {"fuel": "electricity", "unit": "MWh"})


@pytest.fixture
def basin(folder):
    halves = [shapely.box(-47.7, -23.2, -47.1, -22.3), shapely.box(-47.1, -23.2, -46.7, -22.3)]
    geopandas.GeoDataFrame({"side": ["West", "East"]}, geometry=halves, crs=4674).to_file("final_v2.gpkg")
    return run(TABLE, region="final_v2.gpkg", by="side", year="2022-2023")


def test_the_parts_are_in_the_parent_and_no_file_is_its_title(basin, folder):
    basin.write("o", "json")
    regionco2.open_run("o").write("p", "html,xlsx,gpkg,docx", "en")
    lines = page_lines(folder / "p/report.html")
    assert {"West", "East"} <= set(lines) and lines[0].startswith("Campinas, SP and ")
    assert set(pd.read_excel("p/inventory.xlsx", "Parts", header=2, engine="openpyxl")["Part"]) == {"West", "East"}
    layers = {
        name: geopandas.read_file("p/municipalities.gpkg", layer=name) for name in ("parts", "clipped", "outline")
    }
    assert layers["parts"]["co2_fossil_t"].sum() == pytest.approx(3000 * DIESEL_T_PER_L)
    areas = {name: shapely.area(layer.geometry.to_numpy()).sum() for name, layer in layers.items()}
    assert areas == pytest.approx(dict.fromkeys(layers, 0.9), rel=0.002)
    campinas = layers["clipped"].set_index("ibge_code").loc[CAMPINAS]
    assert (campinas["diesel_oil"], campinas["electricity_mwh"]) == pytest.approx((2000 * DIESEL_T_PER_L, 1000))
    document = docx.Document("p/report.docx")
    assert {"Title", "Heading 1"} <= {paragraph.style.name for paragraph in document.paragraphs}
    assert "7.89 tonnes" in [cell.text for cell in document.tables[0].column_cells(1)]


def test_the_workbooks_totals_are_formulas_with_their_values(folder):
    run(TABLE, year="2022-2023").write("o", "xlsx,svg,pdf", "en")
    formulas, values = (openpyxl.load_workbook("o/inventory.xlsx", data_only=flag) for flag in (False, True))
    assert [formulas["Sector by fuel"][cell].value for cell in ("J5", "J6")] == ["=SUM(C5:I5)", "=SUM(J5)"]
    assert values["Sector by fuel"]["J6"].value == pytest.approx(3000 * DIESEL_T_PER_L)
    assert len(formulas["By sector"]._charts) == 1
    assert {"map.svg", "map.pdf", "chart_change.svg", "chart_years.pdf"} <= {path.name for path in folder.glob("o/*")}


def test_plot_takes_axes_colours_and_limits():
    axes = Figure().subplots()
    figure = run(TABLE, region=[CAMPINAS, LIMEIRA]).plot(ax=axes, cmap="Greys", breaks=[3, 100], title="$1 $2")
    assert (figure, axes.get_title()) == (axes.figure, "$1 $2")
    assert [text.get_text() for text in axes.get_legend().texts] == ["100 – ∞", "3 – 100", "2.63 – 3"]
    assert all(red == green == blue for red, green, blue, _ in axes.collections[0].get_facecolors())


def test_every_member_has_a_page(folder):
    run(TABLE, region=[CAMPINAS, LIMEIRA, "Paulínia, SP"], year="2022-2023").write("o", "towns", "en")
    pages = {path.stem: page_lines(path) for path in folder.glob("o/towns/*.html")}
    assert (len(pages), "5.26" in pages["3509502-campinas-sp"], "no data" in pages["3536505-paulinia-sp"]) == (
        4,
        True,
        True,
    )


def test_figures_from_elsewhere_complete_basic(write, folder):
    others = references().query("basic").index.drop(["II.1.1", "III.1.1"])
    text = f"municipalities = [{CAMPINAS}]\n[gpc.notation_keys]\n"
    text += "".join(f'"{reference}" = {{ key = "NO", explanation = "None here" }}\n' for reference in others)
    for reference in ("III.1.1", "III.1.3"):
        text += f'[[gpc.figures]]\nreference = "{reference}"\nyear = 2023\nco2e_t = 50\nsource = "Landfill study"\n'
    inventory = run(sales(sector="transport_road"), region=write("r.toml", text))
    assert only_year(inventory)["gpc_basic_co2e_t"] == pytest.approx(only_year(inventory)["co2e_t"] + 50)
    inventory.write("o", "json")
    regionco2.open_run("o").write("o", "html,ecrf,docx", "en")
    lines = page_lines(folder / "o/report.html")
    assert "Landfill study" in " ".join(lines) and "not estimated;" not in " ".join(lines)
    assert any(line.startswith("Incomplete: there is no data on") for line in lines)
    summary = pd.read_excel("o/ecrf.xlsx", "eCRF_2", header=None, engine="openpyxl").set_index(0)
    assert summary.at["Waste > Total", 1] == 100


def test_an_ecrf_row_cites_its_own_files(folder):
    for name in ("residential", "industrial"):
        sales(sector=name).to_csv(f"{name}.csv", index=False)
    run("residential.csv", "industrial.csv", region=CAMPINAS).write("o", "ecrf")
    rows = pd.read_excel("o/ecrf.xlsx", "eCRF_3", engine="openpyxl").set_index("GPC ref. no.")
    assert "residential.csv" in rows.loc["I.1.1"].tolist() and "II.5.3" not in rows.index
