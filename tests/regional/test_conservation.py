"""Properties: every step gives out what it takes in."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import only_year, population, run, sales, state_population, summed
from regionco2.factors.blends import blend_table
from regionco2.geography.registry import municipalities
from regionco2.inputs.place import place
from regionco2.regional.emissions.unblend import unblend
from regionco2.sources.activity import normalise

RORAIMA = municipalities().query("uf == 'RR'").index.tolist()
litres = st.floats(0.001, 1e9)
sold = st.lists(
    st.fixed_dictionaries(
        {
            "ibge_code": st.sampled_from(RORAIMA),
            "fuel": st.sampled_from(["diesel_b", "gasoline_c", "hydrous_ethanol", "jet_kerosene", "other_kerosene"]),
            "sector": st.sampled_from(["", "", "industrial"]),
            "quantity": litres,
        }
    ),
    min_size=1,
    max_size=12,
)


@given(sold, st.sampled_from(["code", "name", "neighbours", "none"]), st.sampled_from(["BOA VISTA", "NOWHERE"]))
def test_place_keeps_every_row_in_its_state(rows, trust, name):
    activity = normalise(sales(*rows, trust=trust, municipality=name, uf="RR"), "test")
    placed, _ = place(activity)
    assert placed["quantity"].tolist() == activity["quantity"].tolist()
    assert set(placed["uf"]) == {"RR"}


@given(sold, st.floats(0, 1))
def test_unblend_conserves_volume(rows, fraction):
    blends = blend_table([(2023, "diesel_b"), (2023, "gasoline_c")], {"gasoline_c": fraction})
    pure = unblend(sales(*rows), blends)
    assert pure["quantity"].sum() == pytest.approx(sum(row["quantity"] for row in rows))
    assert not {"diesel_b", "gasoline_c"} & set(pure["fuel"])


@given(sold, st.sampled_from(["national", "pinto1999", "auto"]))
def test_allocation_conserves_each_towns_volume(rows, allocation):
    inventory = run(sales(*rows), region="RR", allocation=allocation)
    assert summed(inventory, "ibge_code") == pytest.approx(
        sales(*rows).groupby("ibge_code")["quantity"].sum().to_dict()
    )
    assert not inventory.emissions.iloc[:, :10].duplicated().any()


@given(litres, st.lists(st.integers(1, 10**7), min_size=15, max_size=15), st.sampled_from(["RR", ""]))
def test_spreading_conserves_a_total(total, people, uf):
    data = sales(ibge_code="", uf=uf, quantity=total), population(dict(zip(RORAIMA, people, strict=True)))
    expected = {code: total * own / sum(people) for code, own in zip(RORAIMA, people, strict=True)}
    assert summed(run(*data, region="RR"), "ibge_code") == pytest.approx(expected)


@given(sold, st.sets(st.sampled_from(RORAIMA), min_size=1, max_size=14), litres)
def test_regions_that_partition_a_state_sum_to_it_less_its_unplaced_sales(rows, first, unplaced):
    loose = {"ibge_code": "", "level": "unplaced", "quantity": unplaced}
    lpg_total = {"ibge_code": "", "fuel": "lpg", "unit": "kg"}
    data = sales(*rows, loose, lpg_total, uf="RR"), state_population("RR")
    state = run(*data, region="RR").emissions
    parts = pd.concat(run(*data, region=part).emissions for part in (first, set(RORAIMA) - first))
    assert parts["quantity"].sum() == pytest.approx(state["quantity"].sum() - unplaced, rel=1e-6, abs=1e-3)
    assert parts["co2_fossil_t"].sum() == pytest.approx(state.dropna(subset="ibge_code")["co2_fossil_t"].sum())


@given(sold)
def test_the_order_of_rows_does_not_matter(rows):
    forwards, backwards = (run(sales(*own), region="RR") for own in (rows, rows[::-1]))
    assert forwards.emissions.iloc[:, :10].to_numpy().tolist() == backwards.emissions.iloc[:, :10].to_numpy().tolist()
    assert only_year(forwards)["by_fuel"] == pytest.approx(only_year(backwards)["by_fuel"])
