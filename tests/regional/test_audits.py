import io

import pandas as pd

import regionco2
from helpers import CAMPINAS, DIESEL, JET, LIMEIRA, PAULINIA, found, run, sales


def years_of(checks, code):
    return sorted(checks.loc[checks["code"] == code, "year"])


def test_a_copied_year():
    towns = [{"ibge_code": code, "quantity": code} for code in (CAMPINAS, LIMEIRA, PAULINIA)]
    table = pd.concat([sales(*towns, year=2017), sales(*towns, year=2018)])
    assert years_of(regionco2.check(table), "copied_year") == [2018]
    assert len(found(run(table, year=2018), "copied_year")) == 1


def test_a_slip_of_a_thousand_is_pinned_on_its_year():
    table = sales({"year": 2020}, {"year": 2021, "quantity": 1_100_000}, {"year": 2022, "quantity": 1200})
    assert years_of(regionco2.check(table), "unit_slip") == [2021]


def test_a_clean_file_has_no_warning():
    assert "warning" not in set(regionco2.check(sales({"year": 2020}, {"year": 2021, "quantity": 1100}))["severity"])


def test_negatives_repeats_gaps_and_disagreements():
    table = sales({"year": 2020, "quantity": -5}, {"year": 2022}, {"year": 2022})
    checks = regionco2.check([table, sales(year=2022)])
    expected = {"negative": [2020], "repeated_row": [2022], "missing_year": [2021], "overlap_conflict": [2022]}
    assert {code: years_of(checks, code) for code in expected} == expected


def test_barueri_jumps_and_the_digest_is_short(sample, command):
    done = command("check", sample(JET))
    checks = pd.read_csv(io.StringIO(done.out))
    assert {2023, 2024} <= set(years_of(checks[checks["ibge_code"] == 3505708], "jump"))
    assert checks.loc[checks["code"] == "jump", "co2_at_stake_t"].is_monotonic_decreasing
    assert done.code == 0
    assert len(done.err.strip().splitlines()) <= 11


def test_paulinia_looks_like_a_depot(sample):
    first = found(run(sample(DIESEL), sample("geo/estimativa_dou_2024.xls"), region="pcj"), "depot").iloc[0]
    assert first["ibge_code"] == PAULINIA
    assert "per head reaches 8." in first["message"] or "per head reaches 7." in first["message"]
