import pytest

from helpers import JET, LIMEIRA, run, sales, state_population
from regionco2.analyses.trend import trend


def test_a_trend_keeps_only_fuels_measured_alike():
    table = sales(
        {"year": 2022}, {"quantity": 1100},
        {"fuel": "lpg"},
        {"fuel": "fuel_oil", "year": 2022}, {"fuel": "fuel_oil"}, {"fuel": "fuel_oil", "ibge_code": LIMEIRA},
        {"fuel": "gasolina", "year": 2022}, {"fuel": "gasolina", "ibge_code": "", "uf": "SP"},
    )  # fmt: skip
    over_time = trend(run(table, state_population("SP"), year="2022-2023").result)
    assert over_time.left_out == {"lpg": "years", "fuel_oil": "coverage", "motor_gasoline": "basis"}
    assert over_time.change == pytest.approx(0.1)


def test_a_trend_marks_series_breaks(sample):
    assert trend(run(sample(JET), year="2000-2024").result).breaks == [2007, 2018]
