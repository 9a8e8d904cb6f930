import json

import pandas as pd
import pyogrio
import pytest

from regionco2.regional.emissions.emit import EMISSION_COLUMNS

HEADER = "year,municipality,uf,fuel,quantity,unit\n"
GOOD = HEADER + "2023,Campinas,SP,diesel,1000,l\n"


def test_the_demo_writes_every_file(command, folder):
    done = command("run", "rbpc-1995", "--out", "o")
    assert done.code == 0
    assert "6,841" in done.out
    assert "downscaled" in done.out
    assert list(pd.read_csv("o/emissions.csv")) == list(pd.read_parquet("o/emissions.parquet")) == EMISSION_COLUMNS
    total = json.loads((folder / "o/summary.json").read_bytes())["years"]["1995"]["co2_fossil_t"]
    towns = pyogrio.read_dataframe("o/municipalities.gpkg", layer="municipalities")
    assert (len(towns), towns["co2_fossil_t"].sum()) == (56, pytest.approx(total))
    assert (folder / "o/map.png").read_bytes().startswith(b"\x89PNG")
    inputs = json.loads((folder / "o/manifest.json").read_bytes())["inputs"]
    assert [own["name"] for own in inputs] == ["region.toml", "sales.csv", "population.csv"]


def test_equal_inputs_give_equal_bytes(command, folder):
    for out in "ab":
        command("run", "--out", out, "--formats", "csv,json")
    for name in ("emissions.csv", "summary.json", "checks.csv", "manifest.json"):
        assert (folder / "a" / name).read_bytes() == (folder / "b" / name).read_bytes()


@pytest.mark.parametrize(
    ("table", "arguments", "words"),
    [
        (GOOD.replace("diesel", "deisel"), ["SP"], ["s.csv, row 2", 'Did you mean "diesel"']),
        (GOOD.replace(",l\n", ",galões\n"), ["SP"], ["row 2", "unknown unit", "m3"]),
        (GOOD.replace("Campinas", "Campinaz"), ["SP"], ["row 2", '"Campinas, SP"']),
        (GOOD.replace("Campinas,SP", "Bom Jesus,"), ["SP"], ["row 2", "several states", "uf column"]),
        (GOOD + "2023,Limeira,SP,diesel,NA,l\n", ["SP"], ["row 3", '"NA" is not a number']),
        (GOOD, ["SP", "--year", "2019"], ["2019", "cover 2023"]),
        (GOOD, ["SP", "--year", "23"], ["not a year"]),
        (GOOD, ["SP", "--data", "t.csv"], ["t.csv", "no such file"]),
        (GOOD, ["Campinaz, SP"], ['"Campinas, SP"']),
        (GOOD, ["São Paulo"], ["ambiguous", '"São Paulo, SP"']),
        (GOOD, ["rbpc-1996"], ["rbpc-1995"]),
        (GOOD, ["SP", "--factors", "mcti2021"], ["mcti2020"]),
        (GOOD, ["SP", "--formats", "cvs"], ["Unknown format"]),
        (GOOD, ["SP", "--weight", "fleet"], ["No file gives the weight"]),
        (GOOD, ["SP", "--strict"], ["national_shares"]),
        ("a,b\n1,2\n", ["SP"], ["s.csv", "no adapter knows"]),
        (HEADER, ["SP"], ["no figures"]),
    ],
)
def test_bad_input_exits_2_with_the_cure_and_no_output(command, write, folder, table, arguments, words):
    done = command("run", *arguments, "--data", write("s.csv", table).name, "--out", "o")
    assert (done.code, done.out) == (2, "")
    assert [word for word in words if word not in done.err] == []
    assert not (folder / "o").exists()


def test_read_prints_the_same_bytes_in_any_encoding(command, write):
    text = "ano;município;uf;combustível;quantidade;unidade\n2023;São Paulo;SP;óleo diesel;1,5;m³\n"
    outputs = {command("read", write("a.csv", text, own)).out for own in ("utf-8", "utf-8-sig", "cp1252", "utf-16")}
    assert outputs == {
        "year,ibge_code,municipality,uf,fuel,category,sector,quantity,unit,level\n"
        "2023,3550308,São Paulo,SP,diesel_b,,,1500,l,municipality\n"
    }


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (["regions"], "rbpc-1995"),
        (["plugins"], "anp-municipal"),
        (["factors"], "coppe2002"),
        (["factors", "pinto1999"], "Annex III"),
    ],
)
def test_listings(command, arguments, word):
    assert word in command(*arguments).out
