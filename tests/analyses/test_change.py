"""Why a total changed, and how it compares."""

from math import log

import pytest

import regionco2
from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, JET, LIMEIRA, POPULATION, SEGMENTS, population, run, sales
from regionco2.analyses.change import movers
from regionco2.analyses.context import Context

# MCTI (2020), Table 8, in toe/m3.
DIESEL_TOE, ETHANOL_TOE = 0.848, 0.510


def test_each_effect_by_hand():
    table = sales({"year": 2022}, {"quantity": 1500}, {"fuel": "hydrous_ethanol"})
    people = population({CAMPINAS: 100}, 2022), population({CAMPINAS: 110})
    change = run(table, *people, region=CAMPINAS, year="2022-2023").summary()["change"]
    mean_t, energy = 500 * DIESEL_T_PER_L / log(1.5), 1.5 * DIESEL_TOE + ETHANOL_TOE
    assert change["effects"] == pytest.approx(
        {
            "population": mean_t * log(1.1),
            "energy_per_head": mean_t * log(energy / DIESEL_TOE / 1.1),
            "biofuel_share": mean_t * log(1.5 * DIESEL_TOE / energy),
            "fossil_mix": 0,
        }
    )


def test_the_mix_of_fossil_fuels_by_hand():
    table = sales({"year": 2022}, {"fuel": "motor_gasoline"}, unit="TJ", quantity=1)
    change = run(table, region=CAMPINAS, year="2022-2023").summary()["change"]
    assert change["effects"]["fossil_mix"] == pytest.approx((18.9 - 20.2) * 44 / 12)
    assert (change["population_years"], run(sales()).summary()["change"]) == (None, None)


def test_the_effects_sum_to_the_change_in_the_pcj(sample):
    files = map(sample, (DIESEL, JET, SEGMENTS, POPULATION, "geo/estimativa_dou_2021.xls"))
    summary = run(*files, region=sample("geo/pcj_basins.gpkg"), year="2020-2024").summary()
    first, last = (summary["years"][year]["co2_fossil_t"] for year in ("2020", "2024"))
    assert sum(summary["change"]["effects"].values()) == pytest.approx(last - first, rel=1e-9)


def test_the_doubtful_parts_of_a_change():
    later = {"ibge_code": "", "quantity": 1500}
    moved = movers(run(sales({"year": 2022}, later), region=CAMPINAS, year="2022-2023").result, 2022, 2023)
    assert (moved.modelled_t, moved.one_year_t) == (pytest.approx(500 * DIESEL_T_PER_L), {})
    table = sales({"year": 2022, "fuel": "lpg", "unit": "kg"}, {"ibge_code": LIMEIRA})
    moved = movers(run(table, year="2022-2023").result, 2022, 2023)
    assert moved.one_year_t["diesel_oil"] == pytest.approx(1000 * DIESEL_T_PER_L)


def test_a_town_beside_its_state_by_the_files_own_rows(sample):
    litres = regionco2.read(sample(DIESEL)).query("year == 2023")
    result = run(sample(DIESEL), region=CAMPINAS, year=2023).result
    state, nation, size = Context(result, 2023).beside()
    town_l, state_l = (
        litres.query("ibge_code == @CAMPINAS")["quantity"].sum(),
        litres.query("uf == 'SP'")["quantity"].sum(),
    )
    # People of the census of 2022.
    assert state.per_head[0] / state.per_head[1] == pytest.approx(town_l / 1_139_047 / (state_l / 44_411_238))
    assert nation.per_head[0] / nation.per_head[1] == pytest.approx(
        town_l / 1_139_047 / (litres["quantity"].sum() / 203_080_756)
    )
    assert "41 municipalities of 500,000" in size.area
