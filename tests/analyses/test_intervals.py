import math

import pytest

from helpers import CAMPINAS, only_year, run, sales, state_population
from regionco2.geography.registry import municipalities


def relative(figures, interval=None, central=None):
    return [end / (central or figures["co2_fossil_t"]) for end in interval or figures["interval_95_t"]]


def test_the_interval_of_diesel_from_the_ipcc_ranges():
    low, high = (
        math.hypot(72_600 / 74_100 - 1, 41.4 / 43 - 1, 0.05),
        math.hypot(74_800 / 74_100 - 1, 43.3 / 43 - 1, 0.05),
    )
    assert relative(only_year(run(sales()))) == pytest.approx([1 - low, 1 + high])


def test_it_does_not_shrink_as_towns_are_summed():
    towns = sales(*({"ibge_code": code} for code in municipalities().query("uf == 'SP'").index))
    assert relative(only_year(run(towns))) == pytest.approx(relative(only_year(run(sales()))))


def test_a_downscaled_town_is_wide_and_its_whole_state_is_not():
    data = sales(ibge_code="", uf="SP"), state_population("SP")
    low, high = relative(only_year(run(*data, region=CAMPINAS)))
    # docs/evidence.md: diesel by population, for a million people, is 0.20 to 2.88 of the estimate.
    assert (low, high) == pytest.approx((0.20, 2.88), rel=0.1)
    assert relative(only_year(run(*data))) == pytest.approx(relative(only_year(run(sales()))))


def test_a_modelled_sector_is_wider_than_a_given_one():
    def rural(figures):
        return relative(figures, figures["interval_95_by_sector_group_t"]["rural"], figures["by_sector_group"]["rural"])

    given, modelled = (rural(only_year(run(table, region=CAMPINAS))) for table in (sales(sector="rural"), sales()))
    assert modelled[0] < 0.5 < 0.9 < given[0] < given[1] < 1.1 < 2 < modelled[1]
