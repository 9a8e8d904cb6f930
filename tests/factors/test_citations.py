"""Citations are for people, in their language. Code reads a value's other attributes."""

import pytest

from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import resolve_factors
from regionco2.factors.gases import gas_factors
from regionco2.factors.overlay import load_factor_set
from regionco2.outputs.text.language import Language

say = Language("pt").say


def test_citations_arrive_whole_in_their_tables():
    factors, _ = resolve_factors(load_factor_set("ipcc2006"), [(2020, "diesel_oil", "l")])
    assert "= 74100: IPCC (2006), Vol. 2, Tabela 1.4" in say(factors.at[0, "carbon_source"])
    assert say(blend_table([(2099, "diesel_b")], {}).at[0, "source"]).startswith("hipótese nossa")
    gases = gas_factors(["diesel_oil"]).set_index("sector")
    assert say(gases.at["energy_sector", "gas_source"]) == "IPCC (2006), Vol. 2, Tabela 2.2"
    assert say(gases.at["other", "technology"]).endswith("hipótese nossa)")


def test_a_value_says_where_it_comes_from(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("fuel,carbon_tc_tj,source\ndiesel_oil,20,IPCC Table {1}\n")
    factor_set = load_factor_set(f"ipcc2006+{path}")
    given = factor_set.find("diesel_oil", ["carbon_tc_tj"], 2020)
    assert (given.confidence, given.layer, given.year) == ("user", "mine.csv", None)
    assert say(given.source) == "mine.csv, linha 2: IPCC Table {1}"
    grid = factor_set.find("electricity", ["co2_t_mwh"], 2020)
    assert (grid.layer, grid.year) == ("grid", 2020)


@pytest.mark.parametrize(("fuel", "confidence"), [("steam_coal", "assumption"), ("diesel_oil", "model-transcribed")])
def test_our_assumptions_are_marked_for_code_and_for_people(fuel, confidence):
    carbon = load_factor_set("mcti2020").find(fuel, ["carbon_tc_tj"], 2020)
    assert carbon.confidence == confidence
    assert ("hipótese nossa" in say(carbon.source)) == (confidence == "assumption")
