"""The dirt in ANP's real files. Rows are given by their line in the file."""

import pandas as pd
import pytest

import regionco2
from helpers import ASPHALT, DIESEL, GRADES, JET, SEGMENTS, anp, found, run, summed
from regionco2.config.resolve import resolve_region
from regionco2.inputs.files import load_inputs


@pytest.fixture(scope="module")
def placed(sample):
    return {name: load_inputs([sample(name)]).activity().set_index("row") for name in (JET, ASPHALT, DIESEL)}


@pytest.mark.parametrize(
    ("name", "row", "ibge_code", "uf"),
    [
        (JET, 524, 3550308, "SP"),  # An old code.
        (ASPHALT, 5022, 5105259, "MT"),  # An old code that is another town's today.
        (ASPHALT, 15367, 1721000, "TO"),  # Right code, wrong name.
        (ASPHALT, 25360, 5002704, "MS"),
        (ASPHALT, 11748, 2307650, "CE"),  # A code that does not exist.
        (ASPHALT, 65, 0, "SP"),  # The name "*".
        (ASPHALT, 3533, 0, "SP"),  # The name "*" with a real code.
        (ASPHALT, 12251, 0, "SP"),  # A pseudo-code under the state's name.
        (ASPHALT, 12604, 3550308, "SP"),
        (ASPHALT, 14553, 0, "PR"),
        (ASPHALT, 3793, 0, ""),  # The state "NA".
        (JET, 14, 1303809, "AM"),  # A cut name.
        (DIESEL, 25693, 2405306, "RN"),  # An old name.
        (JET, 2181, 5300108, "DF"),
        (ASPHALT, 22696, 0, "GO"),  # A town under the wrong state.
        (JET, 8282, 1100106, "RO"),  # Negative sales.
    ],
)
def test_each_example_lands_where_it_should(placed, name, row, ibge_code, uf):
    assert placed[name].loc[row, ["ibge_code", "uf"]].tolist() == [ibge_code, uf]


@pytest.mark.parametrize(("name", "total"), [(JET, 181_362_227_792), (ASPHALT, 62_351_525_464)])
def test_placed_plus_listed_is_the_files_total_in_every_year(sample, name, total):
    raw = pd.read_csv(sample(name), sep=";", keep_default_na=False).drop_duplicates()
    inventory = run(sample(name), region="brazil", year="1990-2024")
    in_towns = inventory.emissions.dropna(subset="ibge_code").groupby("year")["quantity"].sum()
    listed = found(inventory, "unplaced").astype({"year": int}).groupby("year")["quantity"].sum()
    assert in_towns.add(listed, fill_value=0).to_dict() == raw.groupby("ANO")["VENDAS"].sum().to_dict()
    assert inventory.emissions["quantity"].sum() == total
    named = raw[(raw["MUNICÍPIO"].str.strip() != "*") & (raw["CÓDIGO IBGE"] // 10 % 10_000 != 0)]
    assert (in_towns / named.groupby("ANO")["VENDAS"].sum()).min() >= 0.999


def test_doubled_rows_count_once(sample):
    inventory = run(sample(JET), region="brazil", year=1990)
    assert summed(inventory, "year") == {1990: 3_436_019_973}
    assert found(inventory, "duplicate_rows")["quantity"].sum() == 3_436_019_973


def test_the_raw_file_gives_pintos_jet_fuel(sample):
    members = resolve_region("rbpc-1995").region.shares.index.tolist()
    assert summed(run(sample(JET), region=members, year=1995), "fuel") == {"jet_kerosene": 160_002_384}


def test_in_the_ethanol_of_2015_the_name_decides(write):
    table = regionco2.read(write("a.csv", anp("2015;PR;ETANOL;4107009;CURITIBA;900")))
    assert table["ibge_code"].tolist() == [4106902]


@pytest.mark.parametrize(("litres", "ibge_code"), [(900_000, 4106902), (1100, 4107009)])
def test_elsewhere_the_neighbouring_years_decide(write, litres, ibge_code):
    around = [
        f"{year};PR;GASOLINA C;{town}"
        for year in (2010, 2012)
        for town in ("4106902;CURITIBA;1000000", "4107009;CURIUVA;1000")
    ]
    inventory = run(
        write("a.csv", anp(*around, f"2011;PR;GASOLINA C;4107009;CURITIBA;{litres}")), region="PR", year=2011
    )
    assert summed(inventory, "ibge_code") == pytest.approx({ibge_code: litres})
    assert found(inventory, "place_conflict")["row"].tolist() == [6]


def test_a_likeness_never_decides(write):
    table = regionco2.read(write("a.csv", anp("2005;SP;ASFALTO;3599999;CAMPINAZ;900")))
    assert table[["uf", "level"]].to_numpy().tolist() == [["SP", "unplaced"]]


@pytest.mark.parametrize(("years", "breaks"), [("2005-2008", [2007]), ("2007-2010", []), ("2006-2018", [2007, 2018])])
def test_a_series_break_is_a_warning_only_when_crossed(sample, years, breaks):
    assert sorted(found(run(sample(JET), year=years), "series_break")["year"]) == breaks


@pytest.mark.parametrize(
    ("name", "year", "fuel", "category", "m3"),
    [
        (SEGMENTS, 2024, "gasoline_c", None, 44_405_318.037),
        (SEGMENTS, 2024, "diesel_b", "TRR", 10_992_704.705),
        (GRADES, 2024, "diesel_b", None, 67_421_677.564),
        (GRADES, 2024, "diesel_b", "MARITIMO", 1_351_376.838),
        ("anp/state_pivot_workbook_2000-2020_resaved.xlsx", 2019, "diesel_b", None, 57_298_447.724),
        ("anp/state_pivot_workbook_2000-2020_resaved.xlsx", 2019, "fuel_oil", None, 1_890_611.063),
        ("anp/state_pivot_workbook_2000-2020_resaved.xlsx", 2019, "lpg", "P13", 9_526_596.707),
    ],
)
def test_state_series(sample, name, year, fuel, category, m3):
    table = regionco2.read(sample(name))
    rows = table[(table["year"] == year) & (table["fuel"] == fuel) & ((table["category"] == category) | (not category))]
    assert rows["quantity"].sum() / 1000 == pytest.approx(m3, abs=0.01)
    assert set(rows["level"]) == {"state"}


def test_state_lpg_is_in_cubic_metres(write):
    header = "ANO;MÊS;GRANDE REGIÃO;UNIDADE DA FEDERAÇÃO;VASILHAME;VENDAS\n"
    inventory = run(write("a.csv", header + "2020;JAN;NORTE;ACRE;GLP - Até P13;1,5\n"), region="AC", year=2020)
    assert summed(inventory, "sector") == pytest.approx({"residential": 1.5 * 552})
    assert "only 1 month" in found(inventory, "part_year")["message"].item()


def test_a_part_year_is_not_the_default(sample):
    assert run(sample(SEGMENTS)).years == (2025,)


def test_municipal_and_state_files_count_once(sample):
    inventory = run(sample(DIESEL), sample(SEGMENTS), sample(GRADES), sample(DIESEL), region="brazil")
    litres = summed(inventory, "fuel")
    assert litres["diesel_oil"] + litres["biodiesel"] == pytest.approx(67_421_677_564, abs=1)
