import contextlib
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regionco2
from helpers import CAMPINAS, SAO_PAULO, anp, run
from regionco2 import InputError
from regionco2.config.resolve import resolve_region
from regionco2.tables import SourceFile, limits, parse_numbers

HEADER = "ano;município;uf;combustível;quantidade;unidade\n"
ROWS = "2023;Campinas;SP;diesel;1500,5;l\n2023;São Paulo;SP;diesel;20;l\n"
CLEAN = HEADER + ROWS
FRAME = pd.read_csv(io.StringIO(CLEAN), sep=";", decimal=",")


def litres(path, **options):
    return regionco2.read(path, **options).set_index("ibge_code")["quantity"].to_dict()


def workbook_bytes():
    stream = io.BytesIO()
    FRAME.to_excel(stream, index=False, startrow=2, startcol=1)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def ods_bytes():
    cells = [line.split(";") for line in CLEAN.splitlines()]
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in cells)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    table = f'<table:table table:name="a">{rows}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<m/>",
            "content.xml": content,
        }
    )


SAVED = {
    "tabs in UTF-16": CLEAN.replace(";", "\t").encode("utf-16"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "commas and quotes": CLEAN.replace("1500,5", '"1,500.5"').replace(";", ","),
    "thousands marks": CLEAN.replace("1500,5", "1.500,5"),
    "spaced thousands": CLEAN.replace("1500,5", "1\u00a0500,5"),
    "titles and notes": f"sep=;\nVendas, 2023\n\n{HEADER}\n{ROWS};;;;;\nFonte: postos; prefeitura\n* provisório\n",
    "total rows": CLEAN + "2023;Total;SP;diesel;1520,5;l\nTOTAL GERAL;;;;1520,5;\n",
    "a repeated header": HEADER + ROWS.replace("\n", "\n" + HEADER, 1),
    "upper case and padding": CLEAN.upper().replace(";", " ; "),
    "years across": "ibge_code;fuel;unit;2022;2023\n350950;diesel;l;;1500,5\n3550308.0;diesel;l;;20\n",
    "unit in the header": "year,ibge_code,fuel,Quantidade (m³)\n2023,3509502,diesel,1.5005\n2023,3550308,diesel,0.02\n",
    "xlsx": workbook_bytes(),
    "ods": ods_bytes(),
    "zip": zipped({"a/vendas.csv": CLEAN, "__MACOSX/a/._vendas.csv": b"\0\5"}),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(write, way):
    assert litres(write("anything.dat", SAVED[way])) == pytest.approx({CAMPINAS: 1500.5, SAO_PAULO: 20})


def test_a_column_that_reads_two_ways_needs_the_option(write):
    path = write("a.csv", CLEAN.replace("1500,5", "1.234"))
    with pytest.raises(InputError, match=r"row 2.*ambiguous.*--decimal comma for 1234"):
        litres(path)
    assert (litres(path, decimal="comma")[CAMPINAS], litres(path, decimal="point")[CAMPINAS]) == (1234, 1.234)


def test_a_known_source_or_a_typed_cell_settles_it(write):
    assert litres(write("a.csv", anp("2023;SP;ETANOL;3509502;CAMPINAS;1.234"))) == {CAMPINAS: 1234}
    assert litres(FRAME.assign(quantidade=1.234))[CAMPINAS] == 1.234


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(";20;", ";2.5;"), "row 3.*different decimal marks"),
        (CLEAN.replace(";", ","), "row 2: more cells than the header"),
        (CLEAN.replace("Campinas", '"Campinas'), "row 2: a quote opens"),
        (CLEAN + "2023;Limeira;SP", "row 4.*empty"),
        (CLEAN + "2023\n", "row 4"),
        (CLEAN.replace("unidade", "unidade;quantidade"), "two columns are headed"),
        (CLEAN.replace("município", "munic"), "looks like each row's municipality"),
        (CLEAN + "2023;Total;SP;GLP;5;kg\n", "row 4.*no other row has its fuel"),
        (CLEAN.encode().decode("cp1252").encode(), "converted twice.*CSV UTF-8"),
        (HEADER.encode() + ROWS.encode("cp1252"), "mixes encodings.*CSV UTF-8"),
        (CLEAN.encode("utf-16-le"), "binary bytes"),
        (workbook_bytes()[:2000], "cut short or damaged"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        litres(write("a.csv", text))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_FILE_BYTES", CLEAN),
        ("MAX_ROWS", CLEAN),
        ("MAX_UNZIPPED_BYTES", SAVED["zip"]),
        ("MAX_CELLS", SAVED["xlsx"]),
    ],
    ids=lambda value: value if str(value).startswith("MAX") else "",
)
def test_limits(write, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="past the limit of 2"):
        litres(write("a", content))


def test_an_edited_file_gives_the_new_result_despite_the_cache(write):
    for quantity in (20, 20, 30):
        path = write("a.csv", HEADER + f"2023;Campinas;SP;diesel;{quantity};l\n" * 4000)
        assert run(path).emissions["quantity"].sum() == pytest.approx(4000 * quantity)


@given(st.lists(st.integers(-(10**12), 10**12), min_size=1), st.sampled_from(["{:,.2f}", "{:.2f}"]), st.booleans())
def test_numbers_read_back_in_either_convention(cents, layout, brazilian):
    texts = [layout.format(amount / 100).translate(str.maketrans(",.", ".,") if brazilian else {}) for amount in cents]
    assert parse_numbers(texts) == pytest.approx(np.array(cents) / 100)


FUZZED = [
    CLEAN.encode(),
    SAVED["years across"].encode(),
    SAVED["xlsx"],
    SAVED["zip"],
    anp("1995;SP;ASFALTO;3509502;CAMPINAS;10", "2020;SP;GLP;3509502;LIMEIRA;5").encode(),
    "ANO;MÊS;UNIDADE DA FEDERAÇÃO;PRODUTO;SEGMENTO;VENDAS\n2020;JAN;ACRE;GASOLINA C;TRR;1,5\n".encode(),
    b"fuel,category,sector,share\ndiesel,*,rural,0.4\ndiesel,*,transport,0.6\n",
    b"category;industrial;rural\nTRR;40%;60%\n",
    b"ibge_code,population\n3509502,10\n",
    "Variável - População residente\nCód.;Município;2020\n3509502;Campinas (SP);10\n".encode(),
    b'municipalities = ["Campinas, SP", { code = 3526902, share = 0.5 }]\nyear = 2020\n[blends]\ndiesel_b = 0.1\n',
]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(FUZZED))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(content)))
        new = draw(
            st.binary(max_size=3) | st.sampled_from([b";", b",", b'"', b"\n", b"\r", b"9" * 30, b"\\E", b"-", b"\0"])
        )
        content = content[:at] + new + content[at + draw(st.sampled_from([0, 1, 5, 10**6])) :]
    return content


@settings(max_examples=300)
@given(content=damaged())
def test_a_damaged_file_raises_nothing_but_input_error(tmp_path_factory, content):
    try:
        assert "severity" in regionco2.check(SourceFile("fuzzed", content))
    except InputError as error:
        # An adapter's own crash is wrapped, and would hide here.
        assert "of the plugin" not in str(error)
    for name in ("fuzzed.toml", "fuzzed.csv"):
        path = tmp_path_factory.getbasetemp() / name
        path.write_bytes(content)
        with contextlib.suppress(InputError):
            assert len(resolve_region(path).region.members)
