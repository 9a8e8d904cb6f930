"""Control totals are those of the published files; the other rows are made up."""

import pytest

import regionco2
from helpers import ASPHALT, CAMPINAS, DIESEL, JET, anp, found, only_year, run, summed


@pytest.mark.parametrize(
    ("region", "litres"), [("brazil", 67_421_677_564), ("SP", 13_736_349_583), ("Campinas, SP", 189_402_084)]
)
def test_every_litre_of_diesel_is_accounted_for(sample, region, litres):
    inventory = run(sample(DIESEL), region=region, year=2024)
    assert summed(inventory, "fuel") == pytest.approx({"diesel_oil": litres * 0.8633, "biodiesel": litres * 0.1367})
    assert {"lpg", "motor_gasoline", "natural_gas"} <= set(only_year(inventory)["missing_fuels"])


def test_towns_with_no_row_have_no_data(sample):
    towns = run(sample(DIESEL), region="brazil").to_geodataframe()
    assert towns["status"].value_counts().to_dict() == {"reported": 5510, "no data": 60, "not yet existing": 1}
    assert towns["co2_fossil_t"].isna().sum() == 61


def test_jet_fuel_and_asphalt_together(sample):
    inventory = run(sample(JET), sample(ASPHALT), region="brazil", year=2024)
    assert summed(inventory, ["fuel", "reporting"]) == {
        ("jet_kerosene", "scope1"): 6_974_553_012,
        ("bitumen", "non_energy"): 3_188_542_474,
    }


@pytest.mark.parametrize(
    ("product", "fuel", "unit"),
    [
        ("GASOLINA C", "gasoline_c", "l"),
        ("ETANOL", "hydrous_ethanol", "l"),
        ("OLEO DIESEL", "diesel_b", "l"),
        ("QUEROSENE DE AVIAÇÃO", "jet_kerosene", "l"),
        ("ASFALTO", "bitumen", "kg"),
        ("GLP", "lpg", "kg"),
        ("Óleo Combustível", "fuel_oil", "kg"),
        ("GASOLINA DE AVIAÇÃO", "aviation_gasoline", "l"),
        ("QUEROSENE ILUMINANTE", "other_kerosene", "l"),
    ],
)
def test_the_product_gives_the_unit(write, product, fuel, unit):
    table = regionco2.read(write("a.csv", anp(f"2023;SP;{product};3509502;CAMPINAS;1200")))
    assert table[["ibge_code", "fuel", "quantity", "unit"]].to_numpy().tolist() == [[CAMPINAS, fuel, 1200, unit]]


def test_lpg_containers_add_up_and_p13_is_residential(write):
    text = "ANO;GRANDE REGIÃO;UF;PRODUTO;CÓDIGO IBGE;MUNICÍPIO;P13;OUTROS\n2023;S;SP;GLP;3509502;CAMPINAS;700;0\n"
    inventory = run(write("glp.csv", text + "2023;S;SP;GLP;3526902;LIMEIRA;0;300\n"))
    assert summed(inventory, "fuel") == pytest.approx({"lpg": 1000})
    assert summed(inventory, ["ibge_code", "sector"])[CAMPINAS, "residential"] == 700


def test_a_row_with_na_is_named(write):
    rows = ["3509502;CAMPINAS;10", "3526902;LIMEIRA;NA", "3536505;PAULINIA;5"]
    inventory = run(write("a.csv", anp(*(f"2023;SP;ETANOL;{row}" for row in rows))))
    assert found(inventory, "no_figure")[["severity", "row"]].to_numpy().tolist() == [["warning", 3]]
