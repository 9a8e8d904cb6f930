import json

import openpyxl
import pandas as pd
import pytest

import regionco2
from helpers import DIESEL, JET, ROOT, run, sales, summed
from regionco2 import InputError
from regionco2.pipeline.national import load_balance

BEN = "energy/ben_consolidated_1970_2022.xls"
GG_PER_KTOE_AND_TC_TJ = 41.868 * 44 / 12 / 1000


def fossil_gg(outcome):
    return pd.Series({int(year): own["co2_fossil_gg"] for year, own in outcome.summary()["years"].items()})


@pytest.mark.parametrize(
    ("reductants", "low", "high"), [("mcti2020", -0.02, 0.02), (None, -0.03, 0.03), ("none", 0.09, 0.16)]
)
def test_bens_workbook_against_mctis_totals(sample, reductants, low, high):
    printed = pd.read_csv(ROOT / "tests/studies/printed/mcti2020_worksheet_totals.csv").query(
        "aggregate == 'total_fossil'"
    )
    gap = (
        fossil_gg(regionco2.reference(sample(BEN), "1990-2016", reductants=reductants))
        / printed.set_index("year")["co2_gg"]
        - 1
    )
    assert (len(gap), gap.between(low, high).all()) == (27, True)


def test_the_default_runs_to_the_workbooks_last_year_and_is_labelled(sample):
    approach = regionco2.reference(sample(BEN))
    assert fossil_gg(approach).dropna().index.tolist() == list(range(1970, 2023))
    assert approach.reductants.startswith("our assumption")
    with pytest.raises(InputError, match="no reductants for 2020"):
        regionco2.reference(sample(BEN), 2020, reductants="mcti2020")


@pytest.mark.parametrize(
    ("name", "year", "ktoe"),
    [(BEN, 1990, 127_558.40), (BEN, 2022, 271_317.40), ("energy/ben_matrix_2021.xlsx", 2021, 262_237.22),
     ("energy/ben_matrix_2023.xlsx", 2023, 282_463.16), ("energy/ben_matrix_2024.xlsx", 2024, 288_255.58)],
)  # fmt: skip
def test_final_consumption_sums_to_the_workbooks_total(sample, name, year, ktoe):
    from regionco2.factors.balance_terms import accounts_of

    cells = load_balance(sample(name))[1]
    assert cells.query("year == @year").query(f"account in {accounts_of('use')}")["energy_ktoe"].sum() == pytest.approx(
        ktoe, abs=0.5
    )


@pytest.mark.parametrize(
    "text",
    [
        "year,fuel,production,imports,exports,stock_change,non_energy_use\n2020,crude_oil,100,50,20,10,\n2020,naphtha,,5,,,4\n",
        "ano;conta;fonte;ktep\n2020;Produção;Petróleo;100\n2020;Importação;Petróleo;50\n2020;Exportação;Petróleo;-20\n"
        "2020;Variação de estoques;Petróleo;-10\n2020;Oferta interna bruta;Petróleo;120\n2020;Importação;Nafta;5\n"
        "2020;Consumo final não energético;Nafta;4\n",
    ],
)
def test_a_states_own_balance_in_either_convention_and_both_guidelines(write, text):
    path = write("own.csv", text)
    assert fossil_gg(regionco2.reference(path))[2020] == pytest.approx((120 + 5 - 4) * 20 * GG_PER_KTOE_AND_TC_TJ)
    earlier = fossil_gg(regionco2.reference(path, factors="coppe2002"))[2020]
    assert earlier == pytest.approx((120 + 5 - 0.8 * 4) * 20 * 0.99 * GG_PER_KTOE_AND_TC_TJ)


def cells(*rows):
    return pd.DataFrame([(2030, *row) for row in rows], columns=["year", "account", "fuel", "ktoe"])


def test_a_new_balance_gives_new_sector_shares():
    balance = cells(("road", "diesel", 60), ("agriculture", "diesel", 30), ("public_power_plants", "diesel", -10))
    assert summed(run(sales(year=2030), balance), "sector") == pytest.approx(
        {"transport_road": 600, "agriculture": 300, "other": 100}
    )


def test_the_carbon_balance_by_sector_and_a_refinery_that_does_not_close():
    balance = regionco2.balance(
        cells(
            ("imports", "crude_oil", 100),
            ("refineries", "crude_oil", -100),
            ("refineries", "diesel", 90),
            ("road", "diesel", 90),
        )
    )
    year = balance.summary()["years"]["2030"]
    assert year["co2_fossil_gg"] == pytest.approx(100 * 20 * 0.99 * GG_PER_KTOE_AND_TC_TJ)
    assert year["by_sector"] == pytest.approx({"transport_road": 90 * 20.2 * 0.99 * GG_PER_KTOE_AND_TC_TJ})
    assert balance.checks["code"].tolist() == ["imbalance"]


def test_diesel_and_jet_fuel_reconcile_with_ben(sample, command):
    run(sample(DIESEL), sample(JET), region="brazil", year=2022).write("o", "json")
    year = json.loads(command("reconcile", "o", "--balance", sample(BEN), "--json").out)["years"]["2022"]
    diesel, jet = year["by_fuel"]["diesel_oil"], year["by_fuel"]["jet_kerosene"]
    assert diesel["run_tj"] == pytest.approx(63_226_940.140 * 0.9 * 0.848 * 0.041868)
    assert abs(diesel["rest_tj"]) < 0.03 * diesel["balance_tj"]
    assert abs(jet["rest_tj"]) < 0.01 * jet["balance_tj"] < -jet["bunkers_tj"]
    parts = sum(year[f"{part}_co2_gg"] for part in ("not_sold", "not_in_run", "non_energy", "bunkers", "rest"))
    assert parts == pytest.approx(year["balance_co2_gg"] - year["run_co2_gg"])


def test_a_towns_share_of_state_and_nation(sample):
    outcome = regionco2.reconcile(run(sample(DIESEL), region="Campinas, SP"), sample("energy/ben_matrix_2024.xlsx"))
    diesel = outcome.summary()["years"]["2024"]["by_fuel"]["diesel_oil"]
    assert diesel["share_of_state"] == pytest.approx(189_402_084 / 13_736_349_583)
    assert diesel["share_of_nation"] == pytest.approx(189_402_084 / 67_421_677_564, rel=0.05)


def test_the_workbook_and_plot(command, folder):
    assert "202,911" in command("reference", "coppe2002", "--out", "o").out
    rows = list(openpyxl.load_workbook("o/reference.xlsx")["Worksheet"].values)
    assert dict(zip(rows[2], rows[3], strict=True))["P CO2 (Gg)"] == pytest.approx(184_823, abs=1)
    assert (folder / "o/reference.png").stat().st_size > 10_000
    assert "another command" in command("run", "--out", "o", "--formats", "json").err


@pytest.mark.parametrize(
    "arguments",
    [
        ["reference", "coppe2003"],
        ["balance", "ee2005", "--year", "1995"],
        ["reconcile", ".", "--balance", "x"],
        ["cane", "SP"],
    ],
)
def test_bad_input_exits_2(command, arguments):
    assert command(*arguments).code == 2
