"""Add one thing with meaning to a valid table of each reader: the result is right, refused or warned of."""

import io
from dataclasses import dataclass

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from regionco2 import InputError
from regionco2.inputs.files import read_file
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile

MONTHS = ";".join(f"2023-{month:02}-01" for month in range(1, 13))


@dataclass(frozen=True)
class Layout:
    """A header, a row with room for a label and a figure, and three labels."""

    header: str
    row: str
    labels: tuple[str, str, str]
    titles: str = ""
    sheet: str = "Plan1"


TOWNS = ("3509502;Campinas", "3526902;Limeira", "3536505;Paulínia")
CLASSES = ("Residencial", "Comercial", "Industrial")
LAYOUTS = {
    "activity": Layout("codigo ibge;município;ano;combustível;quantidade;unidade", "{label};2023;diesel;{n};l", TOWNS),
    "activity of the region": Layout("ano;combustível;setor;quantidade;unidade", "2023;diesel;{label};{n};l", CLASSES),
    "weights": Layout("codigo ibge;município;ano;população", "{label};2023;{n}", TOWNS),
    "balance": Layout("year;account;fuel;ktoe", "2023;{label};diesel;{n}", ("road", "rail", "agriculture")),
    "anp-municipal": Layout(
        "ANO;GRANDE REGIÃO;UF;PRODUTO;CÓDIGO IBGE;MUNICÍPIO;VENDAS",
        "2023;REGIÃO SUDESTE;SP;GASOLINA C;{label};{n}",
        TOWNS,
    ),
    "anp-state": Layout(
        "ANO;MÊS;UNIDADE DA FEDERAÇÃO;PRODUTO;SEGMENTO;VENDAS",
        "2023;JAN;{label};GASOLINA C;POSTO REVENDEDOR;{n}",
        ("ACRE", "BAHIA", "GOIÁS"),
    ),
    "alagoas": Layout(
        "co_mun;no_mun;ano;variavel;inf_categoria;inf_subcategoria;valor",
        "2704302;Maceió;2022;Energia;Consumo;{label};{n}",
        CLASSES,
    ),
    "celesc": Layout(
        f"tipo;cod_muni;agência;núcleo;unidade;município;cod_classe;classe;{MONTHS}",
        "Cativo;1101;a;n;u;Florianópolis;1;{label}" + ";{n}" * 12,
        CLASSES,
        sheet="Consumo MWh",
    ),
    "epe-open-data": Layout(
        "Data;DataExcel;UF;Regiao;Sistema;Classe;TipoConsumidor;Consumo;Consumidores",
        "20230101;2023-01-01;SP;Sudeste;SUDESTE / CENTRO - OESTE;{label};Cativo;{n};7",
        CLASSES,
    ),
    "ibge-estimates": Layout(
        "UF;COD. UF;COD. MUNIC;NOME DO MUNICÍPIO;POPULAÇÃO ESTIMADA",
        "SP;35;{label};{n}",
        ("09502;Campinas", "26902;Limeira", "36505;Paulínia"),
        "ESTIMATIVAS DA POPULAÇÃO RESIDENTE NOS MUNICÍPIOS BRASILEIROS EM 1º DE JULHO DE 2024",
    ),
    "ibge-sidra": Layout(
        "Cód.;Município;Ano\nCód.;Município;2025",
        "{label} (SP);{n}",
        TOWNS,
        "Tabela 6579 - População residente estimada\nVariável - População residente estimada (Pessoas)",
    ),
    "senatran-fleet": Layout(
        "UF;Município;Combustível Veículo;Qtd. Veículos",
        "SAO PAULO;{label};GASOLINA;{n}",
        ("CAMPINAS", "LIMEIRA", "ITU"),
    ),
}
SCALES = {"Valores em milhares": 1e3, "Dados anuais (10³)": 1e3, "Números x 1000": 1e3, "Em milhões": 1e6}
FIGURES = {"activity": "quantity", "weights": "value", "balance": "energy_ktoe"}


def lines(layout, figures, labels, title=""):
    rows = [layout.row.format(label=label, n=figure) for label, figure in zip(labels, figures, strict=True)]
    return [
        line.split(";") for line in "\n".join(filter(None, [title, layout.titles, layout.header, *rows])).split("\n")
    ]


def read(sheets):
    """Return the tables of a workbook with these sheets, or None if it is refused."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    try:
        parsed = read_file(SourceFile("table.xlsx", content.getvalue()), plugin_host())
    except InputError:
        return None
    return parsed and parsed.tables


def total(tables):
    return sum(tables[name][column].sum() for name, column in FIGURES.items() if name in tables)


def warnings(tables):
    return set(tables["findings"].query("severity == 'warning'")["code"]) if "findings" in tables else set()


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@settings(max_examples=12)
@given(data=st.data(), figures=st.lists(st.integers(1, 900), min_size=3, max_size=3))
def test_an_added_meaning_is_never_lost_in_silence(layout, data, figures):
    two = lines(layout, figures[:2], layout.labels[:2])
    clean = read({layout.sheet: two})
    per_figure = total(clean) / sum(figures[:2])
    head = len(two) - 2
    addition = data.draw(st.sampled_from(["scale", "sheet", "total row", "column of places"]))
    if addition == "scale":
        title = data.draw(st.sampled_from(list(SCALES)))
        sheets, right = (
            {layout.sheet: lines(layout, figures[:2], layout.labels[:2], title)},
            total(clean) * SCALES[title],
        )
    elif addition == "sheet":
        sheets = {layout.sheet: two, layout.sheet + " (2)": lines(layout, figures[2:], layout.labels[2:])}
        right = per_figure * sum(figures)
    elif addition == "total row":
        # One thing in two parts, and their sum, told apart only by a column that no reader knows.
        parts = lines(layout, [*figures[:2], sum(figures[:2])], layout.labels[:1] * 3)
        names = [
            *[""] * (head - 1),
            "Secretaria",
            "Saúde",
            "Obras",
            data.draw(st.sampled_from(["Total", "TOTAL GERAL"])),
        ]
        sheets = {layout.sheet: [[*row, name] for row, name in zip(parts, names, strict=True)]}
        right = total(clean)
    else:
        names = [*[""] * (head - 1), "Onde", "Sorriso", "Manaus"]
        sheets, right = {layout.sheet: [[*row, name] for row, name in zip(two, names, strict=True)]}, total(clean)
    changed = read(sheets)
    if changed is not None and not warnings(changed) - warnings(clean):
        assert total(changed) == pytest.approx(right)
        if addition == "column of places" and "activity" in changed:
            assert "region" not in set(changed["activity"]["level"])
