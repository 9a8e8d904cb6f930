"""The year and the unit in the titles of São Paulo's tables."""

import pytest

import regionco2
from regionco2 import InputError

GAS = "Município Residencial Comercial Industrial Automotivo Cogeração Termogeração Total"
POWER = "Município Residencial Comercial Rural Industrial Iluminação Pública Poder Público Total"


def table(title, header=GAS, town="Campinas"):
    """Six classes of 1,000 each."""
    return f"{title}\n{header}\n{town}{' 10 1.000' * 6} 60 6.000\n"


def read(write, text):
    """Save as a spreadsheet does: a word a cell, and rows of one width."""
    rows = (line.replace(" ", ";") + ";" * (14 - line.count(" ")) for line in text.splitlines())
    return regionco2.read(write("sp.csv", "\n".join(rows)))


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (table("Gás 2022"), table("Gás 2023"), "row 4: its year"),
        (table("Energia 2022", POWER), table("Energia 2023", POWER, "Limeira"), "row 4: its year"),
        (table("Gás 2022"), table("2023", "", "Limeira"), "row 4: its year"),
        (table("Gás 2022"), table("Gás 2022 (mil m³)", town="Limeira"), "row 4: its unit"),
        (table("Energia 2022", POWER), table("Gás 2022", town="Limeira"), "row 5: its header"),
        (table("Gás 2022"), table("Ano seguinte"), "row 6: Campinas comes again"),
    ],
)
def test_a_second_table_on_a_sheet_is_refused(write, first, second, message):
    with pytest.raises(InputError, match=f"sp.csv, {message}.*sheet of its own"):
        read(write, first + second)


def test_the_pages_of_one_table_are_read_together(write):
    title = "Anuário 2023\nGás ano base 2022"
    rows = read(write, table(title) + table(title, town="Limeira") + "Fonte: ARSESP 2024\n")
    assert rows.groupby("year")["quantity"].sum().to_dict() == {2022: 12_000}


@pytest.mark.parametrize(
    ("unit", "header", "expected"),
    [
        ("m³", GAS, 6e3),
        ("mil m³", GAS, 6e6),
        ("10³ m³", GAS, 6e6),
        ("1.000 m3", GAS, 6e6),
        ("milhões de m³", GAS, 6e9),
        ("10⁶m³", GAS, 6e9),
        ("kWh", POWER, 6),
        ("mil kWh", POWER, 6e3),
        ("MWh", POWER, 6e3),
    ],
)
def test_the_unit_in_the_title_counts(write, unit, header, expected):
    assert read(write, table(f"Consumo 2022 ({unit})", header))["quantity"].sum() == pytest.approx(expected)


@pytest.mark.parametrize("unit", ["Mm³", "MMBtu", "m³ x 1000", "mil m³/dia", "em milhares", "MWh"])
def test_an_unknown_unit_is_refused(write, unit):
    with pytest.raises(InputError, match=r"sp\.csv, above row 3: cannot tell the unit.*mil m³"):
        read(write, table(f"Gás 2022 ({unit})"))


def test_a_possible_fraction_of_thousands_is_not_guessed(write):
    with pytest.raises(InputError, match=r"row 3.*ambiguous"):
        read(write, table("Gás 2022 (mil m³)").replace(".", ","))
