"""Faults in a region reach the reader whole, in Portuguese."""

import re
import tomllib

import pytest

from regionco2.config.resolve import resolve_region
from regionco2.config.template import start_region
from regionco2.messages.errors import InputError
from regionco2.outputs.text.language import Language

TOWN = 'municipalities = ["Campinas, SP"]\n'


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('municipalities = ["Campinaz, SP"]', 'município nº 1: nenhum município se chama "Campinaz" em SP. Confira'),
        (TOWN + 'year = "ontem"', 'year: "ontem" não é um ano.'),
        (TOWN + "name = Campinas", "TOML inválido na linha 2, coluna 8. Ponha"),
        (TOWN + "[bunkers]\njet_kerosene = 30", "deve ser um número de 0 a 1, com ponto decimal e sem aspas. Escreva"),
        (TOWN + "[bunkers]\nxyzzy = 0.3", 'bunkers: combustível desconhecido: "xyzzy".'),
        (TOWN + "[[adjustments]]\nyear = 2020", '[[adjustments]] nº 1: falta a chave "municipality".'),
    ],
)
def test_a_fault_in_a_region_file(tmp_path, text, said):
    path = tmp_path / "region.toml"
    path.write_text(text + "\n", encoding="utf-8")
    with pytest.raises(InputError) as raised:
        resolve_region(path)
    assert said in Language("pt").say(raised.value.message)


def test_a_fault_that_stands_alone_opens_with_a_capital():
    with pytest.raises(InputError, match=r"^Several states have") as raised:
        resolve_region("Bom Jesus")
    assert Language("pt").say(raised.value.message).startswith('Há um município "Bom Jesus" em vários estados')


def test_both_templates_offer_the_same_keys(tmp_path):
    def keys(code):
        text = start_region(tmp_path / code, code).read_text(encoding="utf-8")
        offered = tomllib.loads(re.sub(r"(?m)^# (?=\w+ = |\[)", "", text))
        return list(offered), list(offered["adjustments"][0])

    assert keys("pt") == keys("en")
    assert "Ponha aqui" in (tmp_path / "pt/region.toml").read_text(encoding="utf-8")
    assert resolve_region(tmp_path / "pt").region.shares.to_dict() == {3509502: 1.0}
