"""The sheets that show how the figures were worked out."""

import pandas as pd

from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import citations
from regionco2.outputs.workbooks.naming import named
from regionco2.outputs.workbooks.sheets import FACTOR, TEXT, TONNES, WHOLE, YEAR, Workbook
from regionco2.results.result import Result


def add_worksheet(book: Workbook, result: Result, language: Language) -> None:
    """The columns of Pinto (1999), Table 6.3."""
    key = [
        "year",
        "reporting",
        "biogenic",
        "fuel",
        "unit",
        "energy_tj_per_unit",
        "carbon_tc_per_tj",
        "stored_fraction",
        "oxidised_fraction",
    ]
    table = (
        result.totals[result.totals["reporting"] != "scope2"]
        .groupby(key, as_index=False)[["quantity", "energy_tj"]]
        .sum()
    )
    table = table.sort_values(
        ["year", "reporting"], key=lambda column: column if column.name == "year" else column != "scope1", kind="stable"
    )
    table["carbon_t"] = table["energy_tj"] * table["carbon_tc_per_tj"]
    table["stored_t"] = table["carbon_t"] * table["stored_fraction"]
    table["net_t"] = table["carbon_t"] - table["stored_t"]
    table["emitted_t"] = table["net_t"] * table["oxidised_fraction"]
    table["co2_t"] = table["emitted_t"] * CO2_PER_CARBON
    table["origin"] = table["biogenic"].map({True: language("biogenic"), False: language("fossil")})
    columns = {
        "year": (language("Year"), YEAR),
        "fuel": (language("Fuel"), TEXT),
        "reporting": (language("Reported in"), TEXT),
        "origin": (language("Origin"), TEXT),
        "quantity": (language("Quantity"), WHOLE),
        "unit": (language("Unit"), TEXT),
        "energy_tj_per_unit": (language("Conversion (TJ/unit)"), "0.0000E+00"),
        "energy_tj": (language("Energy (TJ)"), "#,##0.000"),
        "carbon_tc_per_tj": (language("Carbon content (t C/TJ)"), "0.00"),
        "carbon_t": (language("Total carbon (t C)"), TONNES),
        "stored_t": (language("Stored carbon (t C)"), TONNES),
        "net_t": (language("Net carbon (t C)"), TONNES),
        "oxidised_fraction": (language("Oxidised fraction"), FACTOR),
        "emitted_t": (language("Emitted carbon (t C)"), TONNES),
        "co2_t": ("CO2 (t)", TONNES),
    }
    book.add_table(language("IPCC worksheet"), named(table, language), columns, [language("IPCC worksheet")], frozen=2)


def add_factors(book: Workbook, result: Result, language: Language) -> None:
    key = {"year": (language("Year"), YEAR), "fuel": (language("Fuel"), TEXT)}
    columns = key | {
        "unit": (language("Unit"), TEXT),
        "energy_tj_per_unit": (language("Conversion (TJ/unit)"), "0.0000E+00"),
        "carbon_tc_per_tj": (language("Carbon content (t C/TJ)"), "0.00"),
        "stored_fraction": (language("Stored fraction"), FACTOR),
        "oxidised_fraction": (language("Oxidised fraction"), FACTOR),
        "grid_co2_t_per_mwh": (language("Grid (t CO2/MWh)"), "0.0000"),
        "biofuel_fraction": (language("Biofuel share"), "0.0000"),
        "citations": (language("Source"), TEXT),
    }
    by_fuel = result.trace.factors.fuels
    sources = [citations(row, language) for row in by_fuel.filter(like="_source").to_numpy()]
    blends = result.trace.blends.assign(citations=list(map(language.say, result.trace.blends["source"])))
    table = pd.concat(
        [by_fuel.assign(citations=sources).reindex(columns=list(columns)), blends.reindex(columns=list(columns))]
    )
    book.add_table(
        language("Factors"),
        named(table.sort_values("year", kind="stable"), language),
        columns,
        [language.say(result.factor_set.name)],
        frozen=2,
    )
    used = result.totals.dropna(subset="ch4_kg_per_tj")[["fuel", "sector"]].drop_duplicates()
    gases = used.merge(result.trace.factors.gases, on=["fuel", "sector"], how="left", validate="one_to_one")
    columns = {
        "fuel": key["fuel"],
        "sector": (language("Sector"), TEXT),
        "ch4_kg_per_tj": ("CH4 (kg/TJ)", "0.00"),
        "n2o_kg_per_tj": ("N2O (kg/TJ)", "0.00"),
        "technology": (language("Technology"), TEXT),
        "gas_source": (language("Source"), TEXT),
    }
    book.add_table(language("CH4 and N2O"), named(gases[list(columns)], language), columns, [language("CH4 and N2O")])
