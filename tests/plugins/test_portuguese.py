"""The bundled plugins' errors, findings and descriptions reach callers as messages, and so come in Portuguese."""

import pytest

from helpers import anp, found, run
from regionco2.messages.errors import InputError
from regionco2.outputs.text.language import Language
from regionco2.sources.host import plugin_host

say = Language("pt").say
ACTIVITY = "ano;município;uf;combustível;quantidade;unidade\n"


def campinas(*sales):
    return anp(*(f"2023;SP;ASFALTO;3509502;CAMPINAS;{kg}" for kg in sales))


@pytest.mark.parametrize(
    ("text", "code", "expected"),
    [
        (campinas(5, 5), "duplicate_rows", "1 linha(s) de SP em 2023 são duplicatas exatas"),
        (campinas(5, 6, 7), "repeated_row", "revisão da outra. O mesmo vale para mais 1 linha(s)"),
        (campinas(5, "NA"), "no_figure", "linha 3: CAMPINAS tem NA nas vendas"),
        (campinas(100_000) + campinas(100_100), "overlap_revision", "com 100.100 kg. A diferença é de no máximo 1%"),
        (ACTIVITY + "2023;Campinas;SP;GLP;5;t\n" * 2, "repeated_row", "linha 3 repete uma linha anterior"),
    ],
)
def test_a_finding(write, text, code, expected):
    (message,) = found(run(write("a.csv", text)), code)["message"]
    assert expected in say(message)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (campinas(1000) + campinas(2000), "com 2.000 kg. A diferença passa de 1%"),
        ("ano;combustível;quantidade\n2023;GLP;5\n", 'linha 1: nenhuma coluna tem o cabeçalho "unidade"'),
    ],
)
def test_an_error(write, text, expected):
    with pytest.raises(InputError) as raised:
        run(write("a.csv", text))
    assert expected in say(raised.value.message)


def test_every_adapter_is_described_in_portuguese():
    descriptions = [adapter.description for _, adapter in plugin_host().adapters()]
    assert descriptions
    assert [text for text in descriptions if say(text) == text] == []
