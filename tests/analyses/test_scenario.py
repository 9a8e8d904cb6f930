"""Scenarios, against arithmetic on the sources' own factors."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import regionco2
from helpers import CAMPINAS, DIESEL_T_PER_L, LIMEIRA, found, run, sales
from regionco2 import InputError, scenario
from shown import page_lines

# MCTI (2020), Table 8, and MCTI's grid factor of 2023.
DIESEL_GJ, BIODIESEL_GJ, GRID_T_PER_MWH = 0.848 * 41.868e-3, 0.792 * 41.868e-3, 0.0385
BASE_T = 2000 * DIESEL_T_PER_L + 10 * GRID_T_PER_MWH
BUSES = {"name": "Buses", "kind": "switch", "fuel": "diesel_b", "share": 0.1, "to": "electricity", "energy_ratio": 0.3}


@pytest.fixture(scope="module")
def base():
    road, homes = (
        {"sector": "transport_road"},
        {"sector": "residential", "fuel": "electricity", "unit": "MWh", "quantity": 10},
    )
    return run(sales(road, {"sector": "industrial", "ibge_code": LIMEIRA}, homes), region=[CAMPINAS, LIMEIRA])


def in_2030(base, *measures, **plan):
    return scenario(base, {"end_year": 2030, "measures": list(measures)} | plan)["years"]["2030"]


@pytest.mark.parametrize(
    ("measure", "saved_t"),
    [
        ({"kind": "save", "share": 0.1, "municipality": "Limeira, SP"}, 100 * DIESEL_T_PER_L),
        ({"kind": "save", "share": 0.1, "start": 2029, "full": 2033}, BASE_T * 0.1 / 4),
        (BUSES | {"sector": "transport"}, 100 * DIESEL_T_PER_L - 100 * DIESEL_GJ * 0.3 / 3.6 * GRID_T_PER_MWH),
        ({"kind": "blend", "fuel": "diesel", "share": 0.2}, 400 * DIESEL_T_PER_L),
        (
            {"kind": "blend", "fuel": "diesel", "share": 0.2, "keep": "energy"},
            2000 * DIESEL_T_PER_L * 0.2 * BIODIESEL_GJ / (0.8 * DIESEL_GJ + 0.2 * BIODIESEL_GJ),
        ),
    ],
)
def test_each_kind_by_hand(base, measure, saved_t):
    assert in_2030(base, measure | {"name": "M"})["saved_t"] == {"M": pytest.approx(saved_t, rel=1e-4)}


def test_growth_the_grid_and_the_target_by_hand(base):
    growth = {"transport_road": 0.02, "transport": 0.3, "default": 0.01, "residential": 0.3, "electricity": 0}
    year = in_2030(base, growth=growth, grid_factors={2037: 0.1}, target={"year": 2030, "reduction": 0.3})
    baseline_t = 1000 * DIESEL_T_PER_L * (1.02**7 + 1.01**7) + 10 * (GRID_T_PER_MWH + 0.1) / 2
    assert (year["baseline_t"], year["gap_t"]) == pytest.approx((baseline_t, baseline_t - 0.7 * BASE_T))


SHARES = st.floats(0, 1)
MEASURES = st.one_of(
    st.fixed_dictionaries({"kind": st.just("save"), "share": SHARES}, optional={"sector": st.just("transport")}),
    st.fixed_dictionaries({"kind": st.just("blend"), "fuel": st.just("diesel_b"), "share": SHARES}),
    st.builds(
        lambda to, share: BUSES | {"to": to, "share": share},
        st.sampled_from(["electricity", "GNV", "gasolina"]),
        SHARES,
    ),
)


@given(st.lists(MEASURES, max_size=4), st.floats(-0.1, 0.1))
def test_savings_sum_to_baseline_less_scenario(base, measures, rate):
    named = [measure | {"name": f"M{at}"} for at, measure in enumerate(measures)]
    projected = scenario(base, {"end_year": 2026, "growth": {"default": rate}, "measures": named})
    for year, figures in projected["years"].items():
        saved_t = pytest.approx(figures["baseline_t"] - figures["scenario_t"], abs=1e-9)
        assert (
            sum(figures["saved_t"].values()) == saved_t == projected.savings.query(f"year == {year}")["saved_t"].sum()
        )


@given(st.integers(2023, 2050))
def test_an_empty_plan_returns_the_base_year(base, end_year):
    years = scenario(base, {"end_year": end_year}).years
    assert years["scenario_t"].tolist() == pytest.approx([BASE_T] * len(years))
    assert years["co2e_t"].iloc[-1] == pytest.approx(base.emissions["co2e_t"].sum())


def test_a_plan_gives_the_co2_that_ethanol_avoids():
    inventory = regionco2.run("rbpc-1995")
    back = {"kind": "switch", "share": 1, "to": "motor_gasoline", "energy_ratio": 1}
    measures = [back | {"name": fuel, "fuel": fuel} for fuel in ("hydrous_ethanol", "anhydrous_ethanol")]
    avoided_t = inventory.avoided().set_index("fuel")["avoided_co2_t"]
    assert in_2030(inventory, *measures)["saved_t"] == pytest.approx(
        (-avoided_t[[m["fuel"] for m in measures]]).to_dict()
    )


@pytest.mark.parametrize(
    "fault", [{"share": 10}, {"to": "plutonium"}, {"to": "cane_straw"}, {"start": 2010}, {"kind": "ban"}]
)
def test_a_fault_names_its_measure(base, fault):
    with pytest.raises(InputError, match="Buses"):
        in_2030(base, BUSES | fault)


def test_warnings_name_the_measure_and_a_part_year():
    measures = [BUSES | {"fuel": "lpg"}, BUSES | {"name": "A", "share": 0.7}, BUSES | {"name": "B", "share": 0.7}]
    text = " ".join(
        scenario(run(sales(month=1), year=2023), {"end_year": 2030, "measures": measures}).checks["message"]
    )
    assert all(words in text for words in ('"Buses" matches no', 'With "B"', "fewer than twelve months"))


def test_the_example_runs_and_says_that_it_is_made_up(base, command, folder):
    base.write("o", "csv")
    before = (folder / "o/emissions.csv").read_bytes()
    assert (
        command("init", "--plan", "--lang", "pt").code
        == command("scenario", "o", "plan.toml", "--lang", "pt").code
        == 0
    )
    page = " ".join(page_lines(folder / "o/scenario-plan/scenario.html"))
    assert all(words in page for words in ("fictícias", "Ônibus elétricos", "30% da energia", "Não é uma medição"))
    assert json.loads(command("scenario", "o", "plan.toml", "--json").out)["years"]["2030"][
        "target_t"
    ] == pytest.approx(0.7 * BASE_T)
    assert (folder / "o/emissions.csv").read_bytes() == before


def test_a_region_files_plan_is_in_the_report_with_the_actual_years(write, folder):
    text = f"municipalities = [{CAMPINAS}]\n[plan]\nbase_year = 2022\n[plan.target]\nyear = 2026\nreduction = 0.4\n"
    table, region = sales({"year": 2022}, {"quantity": 950}), write("r.toml", text)
    run(table, region=region, year="2022-2023").write("o", "html,docx", "en")
    year = scenario("o")["years"]["2023"]
    assert year["actual_t"] - year["target_t"] == pytest.approx(50 * DIESEL_T_PER_L)
    assert "Projection, 2022 to 2026" in page_lines(folder / "o/report.html")
    assert "lacks its base year" in found(run(table, region=region, year=2023), "plan")["message"].item()


def test_neat_biodiesel_stays_out_of_the_blend(base):
    neat = BUSES | {"to": "biodiesel", "share": 0.5, "energy_ratio": 1}
    saved_t = in_2030(base, neat, {"name": "B20", "kind": "blend", "fuel": "diesel_b", "share": 0.2})["saved_t"]
    assert saved_t == pytest.approx({"Buses": 1000 * DIESEL_T_PER_L, "B20": 200 * DIESEL_T_PER_L})


def test_actual_years_count_only_the_base_years_fuels():
    lpg = {"fuel": "lpg", "unit": "kg"}
    inventory = run(sales({"year": 2021}, {"year": 2022}, lpg | {"year": 2022}, lpg), year="2021-2023")
    years = scenario(inventory, {"base_year": 2021, "end_year": 2023})["years"]
    assert (years["2022"]["actual_t"], years["2023"]["actual_t"]) == (pytest.approx(1000 * DIESEL_T_PER_L), None)
