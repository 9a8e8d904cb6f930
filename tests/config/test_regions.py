import pytest

import regionco2
from helpers import CAMPINAS, LIMEIRA, PAULINIA, only_year, run, sales, summed
from regionco2 import InputError
from regionco2.config.resolve import resolve_region


def shares(spec):
    return resolve_region(spec).region.shares.to_dict()


@pytest.mark.parametrize("spec", ["Campinas, SP", "campinas-sp", "Campinas", "3509502", 3509502, "350950", "3509502.0"])
def test_one_municipality(spec):
    assert shares(spec) == {CAMPINAS: 1}


@pytest.mark.parametrize(("spec", "code"), [("Aracatu (BA)", 2902005), ("Aracatuba", 3502804), ("Sento Se", 2930204)])
def test_a_name_that_only_looks_like_another_with_its_state(spec, code):
    assert shares(spec) == {code: 1}


def test_a_code_that_fails_the_check_digit():
    assert shares("220191") == {2201919: 1}


def test_the_lagoons_are_not_municipalities():
    assert len(shares("RS")) == 497
    assert len(run(sales(ibge_code=4314902), region="RS").to_geodataframe()) == 497


def test_a_region_folder_with_shares_and_its_own_data(write, folder):
    write("r/region.toml", 'municipalities = ["Campinas, SP", { name = "Limeira, SP", share = 0.5 }]\ndata = ["s.csv"]')
    sales({}, {"ibge_code": LIMEIRA}, {"ibge_code": PAULINIA}).to_csv("r/s.csv", index=False)
    assert summed(regionco2.run("r"), "ibge_code") == pytest.approx({CAMPINAS: 1000, LIMEIRA: 500})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Campinas, SP\nLimeira, SP\n", {CAMPINAS: 1, LIMEIRA: 1}),
        ("município\nCampinas, SP\nLimeira, SP\n", {CAMPINAS: 1, LIMEIRA: 1}),
        ("ibge_code\n3509502\n\n352690\n", {CAMPINAS: 1, LIMEIRA: 1}),
        (
            "Membros\nNome;UF;Parcela\nCAMPINAS;SP;100%\nLimeira;SP;12,5%\nFonte: comitê\n",
            {CAMPINAS: 1, LIMEIRA: 0.125},
        ),
    ],
)
def test_a_list_of_municipalities(write, text, expected):
    assert shares(write("list.csv", text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('municipalities = ["Campinas, SP"]\nyaer = 2023', 'unknown key "yaer".*"year"'),
        ('municipalities = [{ name = "Campinas, SP", share = 50 }]', "from 0 to 1"),
        ("municipalities = [“Campinas”]", "straight quotes"),
        ('name = "x"', "no municipalities"),
        ("municipalities = [3509502]\n[bunkers]\njet_kerosene = 30", "0.3"),
        ("municipalities = [3509502]\n[blends]\nlpg = 0.1", "not a blend"),
        ("municipalities = [3509502]\n[blends]\nyear = 2023", "unknown fuel"),
    ],
)
def test_a_bad_region_file_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        resolve_region(write("r.toml", text))


def test_the_default_year_is_the_latest_that_the_files_share():
    diesel, lpg = sales({"year": 2022}, {"year": 2023}), sales(year=2022, fuel="lpg")
    assert run(diesel, lpg).years == (2022,)
    assert run(sales(year=2021), sales(year=2022)).years == (2022,)


def test_missing_is_not_zero():
    inventory = run(sales({"year": 2022}, {"year": 2023}, {"year": 2022, "fuel": "lpg"}), year="2022-2024")
    years = inventory.summary()["years"]
    assert ("lpg" in years["2022"]["missing_fuels"], "lpg" in years["2023"]["missing_fuels"]) == (False, True)
    assert (2023, "lpg") not in summed(inventory, ["year", "fuel"])
    assert years["2024"]["co2_fossil_t"] is None
    assert years["2023"]["scope2_co2_t"] is None


def test_a_region_with_no_rows_has_a_null_total_and_still_writes(folder):
    inventory = run(sales(), region="Limeira, SP")
    assert only_year(inventory)["co2_fossil_t"] is None
    assert (folder / "o/map.png").relative_to(folder) in inventory.write("o")
