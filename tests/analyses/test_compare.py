"""A run against another, or against an outside inventory."""

import json

import pytest

from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, JET, LIMEIRA, run, sales
from regionco2 import InputError, compare

TABLE = sales(
    {"fuel": "diesel_b"}, {"fuel": "diesel_b", "ibge_code": LIMEIRA}, {"fuel": "lpg", "unit": "m3", "quantity": 1}
)
BOTH = f"municipalities = [{CAMPINAS}, {LIMEIRA}]\n"


@pytest.mark.parametrize(
    ("cause", "region", "table"),
    [
        ("factors", BOTH + 'factors = "pinto1999"', TABLE),
        ("region", f"municipalities = [{CAMPINAS}]", TABLE),
        ("region", f"municipalities = [{CAMPINAS}, {{ code = {LIMEIRA}, share = 0.3 }}]", TABLE),
        ("blends", BOTH + "[blends]\ndiesel_b = 0.5", TABLE),
        ("activity", BOTH, TABLE.assign(quantity=TABLE["quantity"] * 2)),
        ("activity", BOTH, TABLE.iloc[:1]),
    ],
)
def test_one_difference_has_one_cause(write, cause, region, table):
    a, b = run(TABLE, region=write("a.toml", BOTH)), run(table, region=write("b.toml", region))
    for found in (compare(a, b), compare(b, a)):
        assert abs(found["difference_t"]) > 0.01
        assert found["causes"] == pytest.approx(dict.fromkeys(found["causes"], 0) | {cause: found["difference_t"]})


def test_the_causes_sum_when_everything_differs(command):
    run(TABLE).write("a", "json")
    run(TABLE.assign(quantity=[5, 7, 9]), region=CAMPINAS, factors="ipcc2006", coverage="full").write("b", "json")
    found = json.loads(command("compare", "a", "b", "--json").out)
    assert sum(found["causes"].values()) == pytest.approx(found["b_t"] - found["a_t"])
    assert "Os fatores" in command("compare", "a", "b", "--lang", "pt").out


def test_a_plain_table_sets_apart_what_one_side_counts(write):
    other = write(
        "o.csv",
        "ano;setor;combustível;t "
        "CO2\n2023;Transportes;Diesel;3,5\n2023;Industrial;Pneus;2\n2023;Transportes;Etanol;9\n",
    )
    found = compare(run(sales({}, {"fuel": "lpg", "unit": "kg"})), other)
    assert found["by_fuel"]["diesel_oil"]["difference_t"] == pytest.approx(3.5 - 1000 * DIESEL_T_PER_L)
    assert (list(found["only_in_a_t"]), found["only_in_b_t"], found["b_t"]) == (["lpg"], {"Pneus": 2}, 5.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("year,fuel,co2_t,town\n2023,diesel,1,A\n", "columns town"),
        ("year,fuel,co2_t\n1999,diesel,1\n", "B has 1999"),
        ("a,b\n1,2\n", "no inventory"),
    ],
)
def test_a_table_that_cannot_be_compared_is_refused(write, text, words):
    with pytest.raises(InputError, match=words):
        compare(run(sales()), write("o.csv", text))


def test_seegs_file_by_municipality(sample):
    seeg = sample("local/seeg12_df_gases_excerpt.csv")
    found = compare(run(sample(JET), region="DF", year=2019), seeg)
    assert found["b_t"] == pytest.approx(3_914_242, abs=1)
    assert found["by_fuel"]["jet_kerosene"]["b_t"] == pytest.approx(923_302 + 46_512, abs=1)
    assert "petroleum_coke" in found["only_in_b_t"]
    with pytest.raises(InputError, match="none of the region's"):
        compare(run(sample(JET), region=CAMPINAS, year=2019), seeg)


def test_the_portals_export_needs_its_gas_named(sample):
    brazil, export = run(sample(DIESEL), region="brazil", year=2024), sample("local/seeg_portal_brazil_by_sector.csv")
    with pytest.raises(InputError, match="--gas"):
        compare(brazil, export)
    found = compare(brazil, export, gas="co2e")
    assert (found["b_t"], found["by_fuel"]) == (pytest.approx(423_666_229, abs=1), {})
    town = run(sample(DIESEL), region="Eunápolis, BA", year=2022)
    assert "energy alone" in compare(town, sample("local/seeg_portal_bahia_by_town.csv"), gas="co2e").to_text()
