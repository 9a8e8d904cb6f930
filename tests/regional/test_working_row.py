"""The steps hand on the declared row, and what they say of it can be said in Portuguese."""

import pytest

from helpers import CAMPINAS, run, sales, state_population
from regionco2.factors.conversion import PUBLICATION_YEARS
from regionco2.factors.sets import set_table
from regionco2.outputs.text.language import Language
from regionco2.pipeline import regional
from regionco2.regional.emissions.rates import REPORTING
from regionco2.regional.row import reportings, row_columns

say = Language("pt").say
STEP_OF = {
    "convert": "activity",
    "count_once": "activity",
    "spread": "downscale",
    "adjust": "adjustments",
    "split_bunkers": "adjustments",
    "allocate": "allocation",
    "clip": "emissions",
}
STEPS = ["inputs", *dict.fromkeys(STEP_OF.values())]
ENTRY = f'[[adjustments]]\nmunicipality = {CAMPINAS}\nyear = 2023\nreason = "the region"\n'
REGION = f"""municipalities = [{CAMPINAS}]
[bunkers]
diesel_oil = 0.1
{ENTRY}fuel = "lpg"
replace = {{ quantity = 50, unit = "kg" }}
{ENTRY}fuel = "lpg"
assign = {{ quantity = 20, unit = "kg", sector = "public" }}
"""


@pytest.fixture
def every_step(write):
    """Give a run in which a total is spread, a figure is replaced and assigned, and bunkers are split."""
    state = sales({"ibge_code": "", "uf": "SP", "quantity": 645_000}, sector="")
    return lambda: run(state, state_population("SP"), region=write("r.toml", REGION))


@pytest.fixture
def handed_on(monkeypatch):
    """Keep what each step of the pipeline returns."""
    outcomes = {}

    def watch(name, step):
        def watched(*arguments):
            outcomes[name] = step(*arguments)
            return outcomes[name]

        monkeypatch.setattr(regional, name, watched)

    for name in [*STEP_OF, "factors_for"]:
        watch(name, getattr(regional, name))
    return outcomes


def test_each_step_hands_on_the_declared_columns_and_types(every_step, handed_on):
    every_step()
    for name, step in STEP_OF.items():
        rows = handed_on[name]
        while isinstance(rows, tuple):
            rows = rows[0]
        declared = row_columns()["dtype"].replace("text", "category")
        so_far = declared[row_columns()["step"].isin(STEPS[: STEPS.index(step) + 1])]
        assert {column: str(rows[column].dtype) for column in declared.index if column in rows} == dict(so_far), name


def test_the_trace_translates_an_action_and_never_its_reason(every_step, handed_on):
    every_step()
    (rows, profiles), findings = handed_on["allocate"]
    assert set(map(say, rows["adjustment"])) == {
        "",
        "substituição: the region; atribuição: the region",
        "substituição: the region; menos o que foi atribuído a um setor ou empreendimento",
    }
    assert "national" in set(profiles["allocation"])
    assert all(say(text) != text for text in profiles["source"])
    assert {say(message) != message for message in findings["message"]} == {True}


def test_the_weight_in_the_trace_is_a_message(handed_on):
    run(sales({"ibge_code": ""}), region=str(CAMPINAS))
    assert [say(weight) for weight in handed_on["clip"][0]["weight"]] == ["o único município restante"]


def test_the_factors_name_their_sets(handed_on):
    run(sales({}, {"fuel": "electricity", "unit": "MWh"}), region=str(CAMPINAS), factors="ipcc2006")
    (_, factors), _ = handed_on["factors_for"]
    assert factors.fuels[["fuel", "carbon_set", "carbon_year", "grid_set"]].to_numpy().tolist() == [
        ["diesel_oil", "ipcc2006", 2006, ""],
        ["electricity", "", 0, "grid"],
    ]


@pytest.mark.parametrize(("name", "year"), PUBLICATION_YEARS.items())
def test_a_sets_year_is_that_of_its_citations(name, year):
    carbon = set_table(name).query("parameter in ('carbon_tc_tj', 'co2_kg_tj')")
    assert {f"({year})" in source for source in carbon["source"]} == {True}


def test_the_reportings_are_those_declared():
    assert reportings().index.tolist() == REPORTING
