"""What a result rests on is data, apart from the findings."""

from dataclasses import replace

from helpers import CAMPINAS, LIMEIRA, anp, only_year, run, sales
from regionco2 import Inventory
from regionco2.analyses.trend import trend


def without_findings(inventory):
    return Inventory(replace(inventory.result, checks=inventory.checks.iloc[:0]))


def test_months_are_counted_for_each_place():
    months = [{"month": month} for month in range(1, 13)]
    inventory = without_findings(run(sales(*months)))
    assert only_year(inventory)["part_year_fuels"] == []
    inventory = without_findings(run(sales(*months, *(month | {"ibge_code": LIMEIRA} for month in months[:5]))))
    assert inventory.completeness.set_index("ibge_code")["months"].to_dict() == {CAMPINAS: 12, LIMEIRA: 5}
    assert only_year(inventory)["part_year_fuels"] == ["diesel_oil"]


def test_a_trend_starts_after_a_break_in_the_series(write):
    file = write("a.csv", anp(*(f"{year};SP;ÓLEO DIESEL;{CAMPINAS};CAMPINAS;1000" for year in (2006, 2007, 2008))))
    over_time = trend(without_findings(run(file, year="2006-2008")).result)
    assert (over_time.breaks, over_time.since) == ([2007], 2007)
    assert trend(run(file, year="2007-2008").result).breaks == []
