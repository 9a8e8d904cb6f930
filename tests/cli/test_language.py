import subprocess
import sys

import pytest

from regionco2.cli import app, main


def said(capsys, line):
    with pytest.raises(SystemExit) as stop:
        main(line.split())
    return stop.value.code, " ".join("".join(capsys.readouterr()).split())


@pytest.mark.parametrize("command", ["", *(command.callback.__name__ for command in app.registered_commands)])
def test_every_help_comes_in_portuguese(capsys, command):
    code, text = said(capsys, f"{command} --help --lang pt")
    assert code == 0
    assert all(word in text for word in ("Uso:", "Opções:", "--lang", "Mostra esta mensagem"))
    assert not any(word in text for word in (" the ", "default", "required", "Arguments", "Commands"))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--lang pt rum", "Comando desconhecido: rum. Você quis dizer run?"),
        ("run --lang=pt --yaer 1", "Opção desconhecida: --yaer. Você quis dizer"),
        ("--lang pt run --year", "A opção --year precisa de um valor."),
        ("--lang pt run --strict=1", "A opção --strict não aceita valor."),
        ("--lang pt explain", "Falta PASTA."),
        ("--lang pt run a b", "Argumentos demais."),
        ("--lang pt", "Falta um comando."),
        ("--lang pt carbon lpg --lhv x", "O valor de --lhv não é válido."),
        ("--lang pt reference coppe2002 --year 2020", "erro: coppe2002 não tem 2020."),
        ("regions --lang fr", 'error: Unknown language "fr"'),
    ],
)
def test_a_fault_is_told_in_the_chosen_language(capsys, line, expected):
    code, text = said(capsys, line)
    assert code == 2
    assert expected in text


def test_the_flag_wins_over_the_environment(capsys, monkeypatch):
    monkeypatch.setenv("REGIONCO2_LANG", "pt")
    assert "Uso:" in said(capsys, "--help")[1]
    assert "Usage:" in said(capsys, "--help --lang en")[1]


@pytest.mark.parametrize(("lang", "unwanted"), [("en", "pandas rich babel"), ("pt", "pandas rich")])
def test_help_loads_no_heavy_library(lang, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "regionco2", "--lang", lang, "run", "--help"]
    imports = subprocess.run(command, capture_output=True, check=True).stderr.decode().split()
    assert not set(unwanted.split()) & set(imports)
