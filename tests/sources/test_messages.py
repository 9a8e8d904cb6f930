"""What the readers find and refuse reaches the caller as a message, which can be said in Portuguese."""

import numpy as np
import pytest

from helpers import CAMPINAS, anp
from regionco2 import InputError
from regionco2.inputs import files
from regionco2.inputs.weights import Vector
from regionco2.messages.message import Message
from regionco2.outputs.text.language import Language
from regionco2.tables import SourceFile

PT = Language("pt")
HEADER = "ano;município;combustível;quantidade;unidade\n"
ROW = "2023;Campinas, SP;diesel_oil;100;l\n"


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (ROW.replace("100", "cem"), 'a.csv, linha 2, coluna "quantidade": "cem" não é um número.'),
        (
            ROW.replace("100", "1.234"),
            'a.csv, linha 2, coluna "quantidade": "1.234" é ambíguo: pode ser 1234 ou 1,234,',
        ),
        (ROW.replace("2023", "ontem"), 'a.csv, linha 2: "ontem" não é um ano.'),
        (ROW.replace("100", "1" + "0" * 20) * 1201, "remova a linha.\nHá mais 1.191 linha(s)"),
        (ROW.replace("Campinas", '"Campinas') + ROW * 2, "a.csv, linha 2: há aspas que abrem e não fecham"),
        ("", "a.csv tem cabeçalho, mas nenhum valor"),
    ],
    ids=["word", "ambiguous", "year", "huge", "quote", "empty"],
)
def test_a_refusal_is_said_in_portuguese(write, rows, said):
    with pytest.raises(InputError) as refusal:
        files.load_inputs([write("a.csv", HEADER + rows)])
    assert said in PT.say(refusal.value.message)


@pytest.mark.parametrize(("reason", "said"), [(Message("month"), "mês"), ("a plugin's {words}", "a plugin's {words}")])
def test_a_table_keeps_the_reason_that_it_is_given(reason, said):
    table = SourceFile("a.csv", (HEADER + ROW).encode()).find_table({"year": ["ano"]}, ["year"])
    assert PT.say(table.error(0, reason).message) == f"a.csv, linha 2: {said}"


def test_findings_come_back_from_the_parse_cache_as_messages(write, monkeypatch):
    rows = [f"2023;SP;ASFALTO;{CAMPINAS};CAMPINAS;100"] * 2500
    path = write("big.csv", anp(*rows, "2023;SP;ASFALTO;9999999;LUGAR NENHUM;1234") + "Fonte: ANP\n")
    assert path.stat().st_size > 100_000
    parsed = files.load_inputs([path]).findings()
    monkeypatch.setattr(files, "parse", lambda *_: pytest.fail("the file was parsed again"))
    cached = files.load_inputs([path]).findings()
    said = dict(zip(cached["code"], map(PT.say, cached["message"]), strict=True))
    assert said["text_rows"] == "big.csv: linhas de texto sem valores são lidas como notas: linha 2503."
    assert "não corresponde a nenhum município do seu estado: seus 1.234 kg" in said["unplaced"]
    assert list(map(PT.say, cached["message"])) == list(map(PT.say, parsed["message"]))


def test_a_weight_is_cited_by_its_name():
    weight = Vector("population", 2022, "censo.csv", np.ones(1))
    assert weight.title == "population 2022 (censo.csv)"
    assert PT.say(weight.title).lower() == "população 2022 (censo.csv)"
