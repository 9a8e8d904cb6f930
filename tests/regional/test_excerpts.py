"""ANP's file, filtered to a region's towns, is not the state's sales."""

import pytest

from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, only_year, run, sales
from regionco2.analyses.context import Context

FILTERED = """ANO;GRANDE REGIÃO;UF;PRODUTO;CÓDIGO IBGE;MUNICÍPIO;VENDAS
2023;REGIÃO SUDESTE;SP;ÓLEO DIESEL;3509502;CAMPINAS;1000
2023;REGIÃO SUDESTE;SP;ÓLEO DIESEL;3526902;LIMEIRA;1000
"""


def test_a_filtered_file_gives_no_context(write, sample):
    def areas(path):
        return [row.area for row in Context(run(path, region=[CAMPINAS], year=2023).result, 2023).beside()]

    assert areas(write("anp.csv", FILTERED)) == []
    assert areas(sample(DIESEL))[:2] == ["State of SP", "Brazil"]


def test_a_filtered_file_does_not_hand_its_towns_the_whole_state(write):
    total = sales(year=2024, fuel="diesel_b", quantity=1e6).drop(columns="ibge_code").assign(uf="SP")
    figures = only_year(run(write("anp.csv", FILTERED), total, region=[CAMPINAS], year=2024))
    # By the census of 2022, with the mean blend of 2024.
    litres = 1e6 * 1_139_047 / 44_411_238 * (1 - 0.1367)
    assert figures["co2_fossil_t"] == pytest.approx(litres * DIESEL_T_PER_L, rel=1e-3)
