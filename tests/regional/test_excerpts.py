"""ANP's file, filtered to a region's towns, is not the state's sales."""

import pytest

import regionco2
from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, LIMEIRA, only_year, run, sales
from regionco2.analyses.context import Context

FILTERED = """ANO;GRANDE REGIÃO;UF;PRODUTO;CÓDIGO IBGE;MUNICÍPIO;VENDAS
2023;REGIÃO SUDESTE;SP;ÓLEO DIESEL;3509502;CAMPINAS;1000
2023;REGIÃO SUDESTE;SP;ÓLEO DIESEL;3526902;LIMEIRA;1000
"""


def test_a_filtered_file_gives_no_context(write, sample):
    def areas(path):
        return [row.area for row in Context(run(path, region=[CAMPINAS], year=2023).result, 2023).beside()]

    assert areas(write("anp.csv", FILTERED)) == []
    assert areas(sample(DIESEL))[:2] == ["São Paulo (state)", "Brazil"]


def test_a_filtered_file_does_not_hand_its_towns_the_whole_state(write):
    total = sales(year=2024, fuel="diesel_b", quantity=1e6).drop(columns="ibge_code").assign(uf="SP")
    figures = only_year(run(write("anp.csv", FILTERED), total, region=[CAMPINAS], year=2024))
    # By the census of 2022, with the mean blend of 2024.
    litres = 1e6 * 1_139_047 / 44_411_238 * (1 - 0.1367)
    assert figures["co2_fossil_t"] == pytest.approx(litres * DIESEL_T_PER_L, rel=1e-3)


def test_a_town_given_again_by_the_user_stays_in_its_state_s_sales(sample):
    def state_litres(*data, **options):
        states = run(sample(DIESEL), *data, region=[LIMEIRA], year=2023, **options).result.trace.states
        return states["quantity"].item()

    published = regionco2.read(sample(DIESEL)).query("year == 2023 and uf == 'SP'")
    capital = published[published["ibge_code"] == 3550308]
    assert state_litres(capital) == pytest.approx(published["quantity"].sum())
    doubled = capital.assign(quantity=2 * capital["quantity"])
    assert state_litres(prefer=doubled) == pytest.approx(published["quantity"].sum() + capital["quantity"].sum())
