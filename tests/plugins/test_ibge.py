"""Expected figures are the totals that each file prints or that its publisher states."""

import json

import numpy as np
import pytest

from helpers import CAMPINAS
from regionco2 import InputError
from regionco2.inputs.files import load_inputs


def weights(path):
    return load_inputs([path]).weights.table


@pytest.mark.parametrize(
    ("name", "weight", "year", "towns", "total"),
    [
        ("geo/datasus_population.csv", "population", 1995, 4974, 155_822_296),
        ("geo/datasus_population.csv", "population", 2010, 5565, 190_755_799),
        ("geo/estimativa_dou_2012.xls", "population", 2012, 5570, 193_946_886),
        ("geo/estimativa_dou_2017.xls", "population", 2017, 5570, 207_660_929),
        ("geo/estimativa_dou_2021.xls", "population", 2021, 5570, 213_317_639),
        ("geo/estimativa_dou_2024.xls", "population", 2024, 5570, 212_583_750),
        ("geo/census_2022_first_results.xlsx", "population", 2022, 5570, 203_062_512),
        ("geo/sidra_1378_census_2010.xlsx", "population", 2010, 5565, 190_755_799),
        ("geo/sidra_6579_pop_2025.csv", "population", 2025, 5571, 213_421_037),
        ("geo/sidra_5938_gdp_2021.csv", "gdp", 2021, 5570, 9_012_142_002.82),
        ("geo/sidra_5938_gdp_2002_2017.csv", "gdp", 2002, 5560, 1_488_787_310),
        ("geo/sidra_5938_gdp_2002_2017.csv", "gdp", 2017, 5570, 6_583_318_973),
        ("geo/sidra_5938_sectors.csv", "value_added_agriculture", 0, 5570, 310_714_006),
        ("geo/sidra_5938_sectors.csv", "value_added_services", 0, 5570, 3_554_075_009),
        ("geo/sidra_5938_sectors.csv", "value_added_government", 0, 5570, 1_106_090_979),
        ("energy/pam_sugarcane_sp_2000_2020.csv", "cane_t", 2020, None, 431_525_560),
        ("energy/pam_sugarcane_sp_2000_2020.csv", "cane_area_ha", 2020, None, 5_512_045),
    ],
)
def test_control_totals(sample, name, weight, year, towns, total):
    table = weights(sample(name))
    rows = table[(table["weight"] == weight) & (table["year"] == year)]
    assert rows["value"].sum() == pytest.approx(total, abs=0.5)
    assert towns in (None, len(rows))


def test_a_reply_of_the_sidra_api(write):
    header = {"V": "Valor", "D1C": "Município (Código)", "D2N": "Variável", "D3N": "Ano"}
    variable = "Valor adicionado bruto a preços correntes da indústria"
    rows = [
        dict(zip(header, [value, code, variable, "2021"], strict=True))
        for value, code in [("1.250", "3509502"), ("X", "3526902")]
    ]
    table = weights(write("reply.json", json.dumps([header, *rows])))
    assert table[["weight", "year", "ibge_code", "value"]].to_numpy().tolist() == [
        ["value_added_industry", 2021, CAMPINAS, 1.25]
    ]


@pytest.mark.parametrize(
    "titles",
    [
        "Variável - População residente (Pessoas)\nCor ou raça - Parda",
        "População residente por Município\nSexo: Masculino",
        "Variável - População residente em favelas (Pessoas)",
    ],
)
def test_part_of_the_population_is_never_taken_for_all(write, titles):
    with pytest.raises(InputError, match=r"part of the population|not of population"):
        weights(write("a.csv", f"{titles}\nMunicípio;2022\n350950 Campinas;10\n"))


def test_a_sidra_reply_of_several_levels_and_classes_gives_each_towns_total(write):
    levels = "Brasil, Unidade da Federação e Município"
    header = {"V": "Valor", "D1C": f"{levels} (Código)", "D1N": levels, "D2N": "Variável", "D3N": "Ano", "D4N": "Sexo"}
    cells = [("9", "35", "Total"), ("7", "3509502", "Total"), ("3", "3509502", "Homens")]
    rows = [dict(zip(header, [n, code, "", "População residente", "2010", sex], strict=True)) for n, code, sex in cells]
    assert weights(write("reply.json", json.dumps([header, *rows])))["value"].tolist() == [7]


def test_fleets_take_their_year_from_the_files_name_or_ask_for_it(write):
    def fleets(*names):
        header = "UF;Município;Combustível Veículo;Qtd. Veículos\n"
        files = [write(name, f"{header}MINAS GERAIS;BARAO D0 MONTE ALTO;GASOLINA;{name.count('a')}") for name in names]
        return load_inputs(files).weights

    assert np.nansum(fleets("aa_2023.csv", "a_2013.csv").vector("fleet", 2022).values) == 2
    with pytest.raises(InputError, match="neither gives its year"):
        fleets("aa.csv", "a.csv")
