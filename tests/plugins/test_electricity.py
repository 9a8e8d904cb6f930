"""EPE's and Florianópolis's totals are the published ones; the other layouts are filled with made-up figures."""

import datetime
import re

import pandas as pd
import pytest

import regionco2
from helpers import CAMPINAS, FLEET, YEARBOOK, found, only_year, run, sales, state_population, summed
from regionco2 import InputError
from regionco2.inputs.files import load_inputs

SOUND, FAULTY = "energy/epe_monthly_2023_07.xls", "energy/epe_monthly_2023_10_bad_states.xls"
OPEN_DATA, FLORIANOPOLIS = "energy/epe_open_data_2024_06.xlsx", 4205407


@pytest.mark.parametrize(
    ("name", "region", "year", "mwh", "grid", "within"),
    [
        (YEARBOOK, "brazil", 2022, 509_364_100, 0.0426, 200),
        (YEARBOOK, "SP", 2022, 138_022_590, 0.0426, 50),
        (SOUND, "brazil", 2022, 509_441_006, 0.0426, 1),
        (SOUND, "SP", 2018, 132_435_031, 0.0740, 1),
        (FAULTY, "SP", 2018, 73_424_710, 0.0740, 1),
        (OPEN_DATA, "brazil", 2023, 531_900_336, 0.0385, 1),
    ],
)
def test_epe_control_totals(sample, name, region, year, mwh, grid, within):
    inventory = run(sample(name), region=region, year=year)
    figures = only_year(inventory)
    assert figures["electricity_mwh"] == pytest.approx(mwh, abs=within)
    assert figures["scope2_co2_t"] == pytest.approx(figures["electricity_mwh"] * grid)
    assert figures["co2_fossil_t"] is None
    assert len(found(inventory, "faulty_release")) == (name == FAULTY)


def test_the_two_releases_are_refused_only_where_they_disagree(sample):
    with pytest.raises(InputError, match=r"differ by over 1% in .*RJ.*SP"):
        run(sample(SOUND), sample(FAULTY), region="brazil", year=2018)
    assert only_year(run(sample(SOUND), sample(FAULTY), year=2022))["electricity_mwh"] == pytest.approx(
        138_022_590, abs=1
    )


def test_a_national_total_is_not_added_to_the_states(sample):
    inventory = run(sample(SOUND), sample(OPEN_DATA), region="brazil", year=2022)
    assert only_year(inventory)["electricity_mwh"] == pytest.approx(509_441_006, abs=1)


@pytest.fixture
def florianopolis(sample, write):
    classes = {"res": "Residencial", "com": "Comercial", "ind": "Industrial", "rur": "Rural", "pub": "Poder Público",
               "ilu": "Iluminação Pública", "ser": "Serviço Público", "pro": "Próprio"}  # fmt: skip
    tables = "".join(
        f"[[tables]]\npath = '{sample(f'energy/celesc_florianopolis_{short}.csv')}'\n"
        'columns = { year = "Datetime", quantity = "MWh" }\n'
        f'values = {{ municipality = "Florianópolis, SC", fuel = "electricity", category = "{name}", unit = "MWh" }}\n'
        for short, name in classes.items()
    )
    return write("r.toml", f"municipalities = [{FLORIANOPOLIS}]\n{tables}")


def test_described_tables(florianopolis):
    inventory = regionco2.run(florianopolis)
    mwh = summed(inventory, "sector")
    assert inventory.years == (2021,)
    assert (sum(mwh.values()), mwh["residential"], mwh["industrial"]) == pytest.approx(
        (1_329_824.744, 644_870.260, 42_389.770)
    )
    assert len(found(regionco2.run(florianopolis, 2022), "part_year")) == 8


def test_metered_rows_stand_beside_a_states_total(florianopolis, sample):
    inventory = regionco2.run(florianopolis, 2021, [sample(YEARBOOK), state_population("SC")])
    assert summed(inventory, "basis") == pytest.approx({"reported": 1_329_824.744})


def test_before_2006_scope_2_needs_the_users_factor(write):
    use = sales(fuel="electricity", unit="MWh", year=2000)
    assert only_year(run(use))["scope2_co2_t"] is None
    region = write("r.toml", "municipalities = [3509502]\n[grid_factors]\n2000 = 0.05")
    assert only_year(run(use, region=region))["scope2_co2_t"] == pytest.approx(50)


def test_celesc(folder):
    months = [datetime.datetime(2023, month, 1) for month in range(1, 13)] + [datetime.datetime(2024, 1, 1)]
    columns = ["tipo", "cod_muni", "agência", "núcleo", "unidade", "município", "cod_classe", "classe", *months]
    lines = [("Cativo", "Florianópolis", "Industrial", 1), ("Livre", "Florianópolis", "Industrial", 2.5),
             ("Cativo", "Florianópolis", "Revenda", 50), ("Cativo", "Piçarras", "Próprio", 1)]  # fmt: skip
    rows = [[market, 1101, "a", "n", "u", town, 1, name, *[mwh] * 13] for market, town, name, mwh in lines]
    rows[1][10], rows[3][9] = "2,5", None
    with pd.ExcelWriter("c.xlsx") as book:
        for sheet in ("Número de UC", "Consumo MWh"):
            pd.DataFrame(rows, columns=columns).to_excel(book, sheet_name=sheet, index=False)
    cooperative = sales(ibge_code=FLORIANOPOLIS, fuel="electricity", unit="MWh", sector="industrial", provider="Coop")
    inventory = run("c.xlsx", cooperative, region="SC")
    assert summed(inventory, ["ibge_code", "sector"]) == {
        (FLORIANOPOLIS, "industrial"): 1042,
        (4212809, "energy_sector"): 11,
    }


def test_alagoas(write):
    rows = [
        ("Consumo", "Residencial", 100.5),
        ("Consumo", "Poder Público", 7),
        ("Consumo", "Total", 107.5),
        ("Consumidores", "Rural", 9),
    ]
    text = "co_mun,no_mun,ano,variavel,inf_categoria,inf_subcategoria,valor\n"
    text += "".join(f"2704302,Maceió,2022,Energia,{measure},{name},{value}\n" for measure, name, value in rows)
    assert summed(run(write("a.csv", text), region="AL"), "sector") == {"residential": 100.5, "public": 7}


@pytest.mark.parametrize("separator", [";", " "])
def test_sao_paulo_electricity_with_a_wrapped_name(write, separator):
    classes = "Residencial;;Comercial;;Rural;;Industrial;;Iluminação Pública;;Poder Público;;Serviço Público;;"
    classes += "Consumo Próprio;;Total;"
    numbers = "10;1.267.000" + ";1;1.000" * 7 + ";17;1.274.000"
    text = f"Anuário 2023, ano base 2022\nMunicípio;{classes}\n{';N°;kWh' * 9}\n"
    text += f"Campinas;{numbers}\nEspírito Santo do\nPinhal;{numbers}\n"
    inventory = run(write("sp.csv", f"{text}Moji Mirim;{numbers}\nTotal do Estado;{numbers}\n".replace(";", separator)))
    assert summed(inventory, "ibge_code") == pytest.approx({CAMPINAS: 1274, 3515186: 1274, 3530805: 1274})
    assert summed(inventory, ["year", "sector"])[2022, "public"] == pytest.approx(9)


def test_sao_paulo_gas(write):
    header = "2022\nMunicípio;Residencial;;Comercial;;Industrial;;Automotivo;;Cogeração;;Termogeração;;Total;\n"
    inventory = run(write("gas.csv", header + "Campinas;5;100;-;-;1;2.000;1;30;;;1;400;8;2.530\n"))
    m3 = {sector: amount for sector, amount in summed(inventory, "sector").items() if amount}
    assert m3 == {"residential": 100, "industrial": 2000, "transport_road": 30, "power_generation": 400}
    assert set(inventory.emissions["fuel"]) == {"natural_gas"}


def test_senatran(sample):
    inputs = load_inputs([sample(FLEET)])
    by_fuel = inputs.weights.table.query("weight == 'fleet'").set_index("ibge_code")["value"]
    unplaced = re.search(r"([\d,]+) vehicles", inputs.findings().query("code == 'weight_unplaced'")["message"].item())
    assert (by_fuel.sum() + int(unplaced[1].replace(",", "")), by_fuel[CAMPINAS]) == (121_479_884, 966_097)
    assert len(by_fuel) >= 0.999 * 5570
    by_type = load_inputs([sample("energy/senatran_fleet_type_2012_12.xls")]).weights.table
    assert (set(by_type["year"]), by_type["value"].sum()) == ({2012}, pytest.approx(76_137_191, rel=1e-3))
