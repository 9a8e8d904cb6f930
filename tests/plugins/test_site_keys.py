import pandas as pd
import pytest

from helpers import PAULINIA, found, run, sales
from regionco2.inputs.files import load_inputs


def keys(path):
    return load_inputs([path]).keys()


def test_refining(sample):
    assert keys(sample("sites/anp_refining_2023_transcribed.csv"))["value"].sum() == pytest.approx(113_823.422)


def test_siga(sample):
    plants = keys(sample("sites/siga_2022_06_resaved.xlsx")).set_index("site_id")
    assert plants.loc["ceg29767", ["value", "ibge_code", "year", "fuel"]].tolist() == [350, 4304358, 2011, "steam_coal"]
    assert "ceg19" not in plants.index


def test_ons(sample):
    assert keys(sample("sites/ons_generation_2024_01_excerpt.csv")).set_index("site_id")["value"][
        "ceg29276"
    ] == pytest.approx(0.063539)
    inventory = run(sales(), sample("sites/ons_generation_2024_01_excerpt.csv"), coverage="full", year=2023)
    assert inventory.emissions["energy_tj"].sum() == pytest.approx(
        run(sales(), coverage="full").emissions["energy_tj"].sum()
    )


def test_gas_by_distributor(sample):
    without = keys(sample("sites/gas_by_distributor_no_power_2010_2023.csv")).query("year == 2022")
    assert (set(without["measure"]), without["value"].sum() / 12) == ({"gas_sales"}, pytest.approx(43.42, abs=0.02))
    inventory = run(sales(), sample("sites/gas_by_distributor_with_power_2010_2023.csv"))
    assert len(found(inventory, "key_not_used")) == 2


@pytest.mark.parametrize(("months", "share"), [(12, 0.25), (11, 23_094.5 / 113_802.2)])
def test_a_whole_year_of_the_users_crude_is_the_key(write, months, share):
    rows = [
        (2024, m, "SP", name, "PETRÓLEO NACIONAL", m3)
        for m in range(1, months + 1)
        for name, m3 in (("REPLAN", 1), ("RLAM", 3))
    ]
    header = ["ANO", "MÊS", "UNIDADE DA FEDERAÇÃO", "REFINARIA", "MATÉRIA PRIMA", "PROCESSADO"]
    crude = write("crude.csv", pd.DataFrame(rows, columns=header).to_csv(sep=";", index=False))
    gas = run(sales(year=2024), crude, region="brazil", coverage="full").emissions
    gas = gas.query("fuel == 'refinery_gas' and sector == 'energy_sector'")
    assert gas.query(f"ibge_code == {PAULINIA}")["quantity"].sum() / gas["quantity"].sum() == pytest.approx(share)
