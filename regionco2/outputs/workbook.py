"""The inventory as a workbook."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.fuels import fuel_name
from regionco2.factors.sectors import group_name, sector_groups, sector_name
from regionco2.frames import recode
from regionco2.language import Language
from regionco2.outputs.check_table import add_checks
from regionco2.outputs.gpc_table import gpc_rows, gpc_table
from regionco2.outputs.sheets import FACTOR, MOST_DETAIL_ROWS, TEXT, TONNES, WHOLE, YEAR, Workbook, new_workbook
from regionco2.outputs.words import cited, fuel_list, method_words, region_name, reporting_name, status_names
from regionco2.regional.result import Result
from regionco2.regional.summary import as_shown, summarise


def write_workbook(result: Result, path: Path, language: Language) -> None:
    with new_workbook(path) as book:
        for add_sheet in (_summary, _sector_by_fuel, _municipalities, _worksheet, _emissions, _gpc, _factors, _checks):
            add_sheet(book, result, language)


def _named(table: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Put names for people in place of ids."""
    names: dict[str, Callable[[str], str]] = {
        "fuel": lambda fuel: fuel and fuel_name(fuel, language.code),
        "sector": lambda sector: sector_name(sector, language.code),
        "reporting": lambda reporting: reporting_name(reporting, language),
        "basis": status_names(language).__getitem__,
        "status": status_names(language).__getitem__,
        "allocation": lambda method: method_words([method], language),
    } | {column: lambda source: cited(source, language) for column in table if column.endswith("_source")}
    return table.assign(**{column: recode(table[column], name) for column, name in names.items() if column in table})


def _group_columns(language: Language) -> dict[str, tuple[str, str]]:
    return {group: (f"{group_name(group, language.code)} (t CO2)", TONNES) for group in sector_groups().index}


def _summary(book: Workbook, result: Result, language: Language) -> None:
    rows = []
    for year, figures in summarise(result)["years"].items():
        own = as_shown(figures)
        ends = [*(own["interval_95_t"] or [None] * 2), *(own["boundary_range_t"] or [None] * 2)]
        bounds = dict(zip(["low", "high", "boundary_low", "boundary_high"], ends, strict=True))
        rows.append(own | bounds | {"year": int(year), "missing": fuel_list(own["missing_fuels"], language)})
    tonnes = {
        "co2_fossil_t": language("Fossil CO2 (t)"),
        "low": language("95% interval, low (t)"),
        "high": language("95% interval, high (t)"),
        "boundary_low": language("Boundary range, low (t)"),
        "boundary_high": language("Boundary range, high (t)"),
        "aviation_co2_t": language("Of which aviation (t)"),
        "downscaled_co2_t": language("Of which downscaled (t)"),
        "co2_fossil_t_per_head": language("t CO2 per head"),
        "co2e_t": "CO2e (t)",
        "co2_biogenic_t": language("Biogenic CO2 (t)"),
        "scope2_co2_t": language("Scope 2 (t CO2)"),
        "bunker_co2_t": language("Bunkers (t CO2)"),
        "gpc_basic_energy_co2e_t": language("GPC BASIC, energy (t CO2e)"),
    }
    columns = {
        "year": (language("Year"), YEAR),
        **{name: (text, TONNES) for name, text in tonnes.items()},
        "missing": (language("Missing fuels"), TEXT),
    }
    note = language(
        "Factors: {factors}; warming potentials: {gwp}. An empty cell is unknown, not zero.",
        factors=result.factor_set.name,
        gwp=result.settings.gwp.upper(),
    )
    book.add_table(language("Summary"), pd.DataFrame(rows), columns, [region_name(result, language), note])


def _sector_by_fuel(book: Workbook, result: Result, language: Language) -> None:
    rows = result.totals[(result.totals["reporting"] == "scope1") & ~result.totals["biogenic"]]
    table = (
        rows.groupby(["year", "fuel", "sector_group"])["co2_fossil_t"]
        .sum()
        .unstack()
        .reindex(columns=sector_groups().index)
    )
    table = table.assign(total=table.sum(axis=1))
    sums = table.groupby("year").sum(min_count=1).reset_index().assign(fuel="Total")
    table = pd.concat([_named(table.reset_index(), language).astype({"fuel": object}), sums]).sort_values(
        "year", kind="stable"
    )
    columns = {
        "year": (language("Year"), YEAR),
        "fuel": (language("Fuel"), TEXT),
        **_group_columns(language),
        "total": ("Total (t CO2)", TONNES),
    }
    book.add_table(language("Sector by fuel"), table, columns, [language("Fossil CO2, scope 1")], frozen=2)


def _municipalities(book: Workbook, result: Result, language: Language) -> None:
    table, titles = result.municipal, [language("Fossil CO2, scope 1")]
    place = {
        "municipality": (language("Municipality"), TEXT),
        "uf": ("UF", TEXT),
        "ibge_code": (language("IBGE code"), YEAR),
    }
    columns = place | {
        "year": (language("Year"), YEAR),
        "share": (language("Share in the region"), FACTOR),
        "status": (language("Basis"), TEXT),
        "co2_fossil_t": (language("Fossil CO2 (t)"), TONNES),
        "co2e_t": ("CO2e (t)", TONNES),
        **_group_columns(language),
        "co2_fossil_t_per_head": (language("t CO2 per head"), TONNES),
        "co2_fossil_t_per_km2": (language("t CO2 per km²"), TONNES),
    }
    if len(table) <= MOST_DETAIL_ROWS:
        book.add_table(language("Municipalities"), _named(table, language), columns, titles)
        return
    note = language("Too many rows for a sheet: this one has the last year, and the next has each year's total.")
    book.add_table(
        language("Municipalities"), _named(table[table["year"] == result.last_year], language), columns, [*titles, note]
    )
    wide = table.pivot(index=list(place), columns="year", values="co2_fossil_t").rename(columns=str).reset_index()
    years = {str(year): (f"{year} (t CO2)", TONNES) for year in result.years}
    book.add_table(language("Municipalities by year"), wide, place | years, titles)


def _worksheet(book: Workbook, result: Result, language: Language) -> None:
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
        ["year", "reporting"], key=lambda own: own if own.name == "year" else own != "scope1", kind="stable"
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
    book.add_table(language("IPCC worksheet"), _named(table, language), columns, [language("IPCC worksheet")], frozen=2)


def _amount_columns(language: Language) -> dict[str, tuple[str, str]]:
    return {
        "quantity": (language("Quantity"), WHOLE),
        "unit": (language("Unit"), TEXT),
        "co2_fossil_t": (language("Fossil CO2 (t)"), TONNES),
        "co2_biogenic_t": (language("Biogenic CO2 (t)"), TONNES),
        "ch4_t": ("CH4 (t)", "#,##0.0000"),
        "n2o_t": ("N2O (t)", "#,##0.0000"),
        "co2e_t": ("CO2e (t)", TONNES),
    }


def _emissions(book: Workbook, result: Result, language: Language) -> None:
    fits = len(result.emissions) <= MOST_DETAIL_ROWS
    labels = {
        "sector": "Sector",
        "fuel": "Fuel",
        "reporting": "Reported in",
        "basis": "Basis",
        "allocation": "Allocation",
    }
    columns = {"year": (language("Year"), YEAR)} | (
        {"municipality": (language("Municipality"), TEXT), "uf": ("UF", TEXT)} if fits else {}
    )
    columns |= {name: (language(text), TEXT) for name, text in labels.items()} | _amount_columns(language)
    note = language(
        "Too many rows for a sheet ({count}): aggregated over municipalities. emissions.parquet has them all.",
        count=language.number(len(result.emissions)),
    )
    table = result.emissions if fits else result.totals[list(columns)]
    book.add_table(
        language("Emissions"), _named(table, language), columns, [language("Emissions"), *[note] * (not fits)]
    )


def _gpc(book: Workbook, result: Result, language: Language) -> None:
    table = gpc_table(gpc_rows(result, result.last_year), result).drop(columns=["sector", "basis", "allocation"])
    table["explanation"] = table["explanation"].map(language)
    columns = {
        "reference": ("GPC", TEXT),
        "scope": (language("Scope"), YEAR),
        "ipcc": ("IPCC", TEXT),
        "fuel": (language("Fuel"), TEXT),
        **_amount_columns(language),
        "activity_quality": (language("Activity quality"), TEXT),
        "factor_quality": (language("Factor quality"), TEXT),
        "key": (language("Notation key"), TEXT),
        "explanation": (language("Explanation"), TEXT),
    }
    note = language("Energy only. I.4.4 and scope 3 are outside BASIC. The pairing and the grades are our assumptions.")
    book.add_table("GPC", _named(table, language), columns, [f"GPC, {result.last_year}", note])


def _factors(book: Workbook, result: Result, language: Language) -> None:
    key = {"year": (language("Year"), YEAR), "fuel": (language("Fuel"), TEXT)}
    columns = key | {
        "unit": (language("Unit"), TEXT),
        "energy_tj_per_unit": (language("Conversion (TJ/unit)"), "0.0000E+00"),
        "carbon_tc_per_tj": (language("Carbon content (t C/TJ)"), "0.00"),
        "stored_fraction": (language("Stored fraction"), FACTOR),
        "oxidised_fraction": (language("Oxidised fraction"), FACTOR),
        "grid_co2_t_per_mwh": (language("Grid (t CO2/MWh)"), "0.0000"),
        "biofuel_fraction": (language("Biofuel share"), "0.0000"),
        "all_source": (language("Source"), TEXT),
    }
    by_fuel = result.trace.factors.fuels
    sources = ["; ".join(filter(None, own)) for own in by_fuel.filter(like="_source").to_numpy()]
    blends = result.trace.blends.rename(columns={"source": "all_source"})
    table = pd.concat(
        [by_fuel.assign(all_source=sources).reindex(columns=list(columns)), blends.reindex(columns=list(columns))]
    )
    book.add_table(
        language("Factors"),
        _named(table.sort_values("year", kind="stable"), language),
        columns,
        [result.factor_set.name],
        frozen=2,
    )
    gases = result.totals.dropna(subset="ch4_kg_per_tj").drop_duplicates(["fuel", "sector"])
    columns = {
        "fuel": key["fuel"],
        "sector": (language("Sector"), TEXT),
        "ch4_kg_per_tj": ("CH4 (kg/TJ)", "0.00"),
        "n2o_kg_per_tj": ("N2O (kg/TJ)", "0.00"),
        "technology": (language("Technology"), TEXT),
        "gas_source": (language("Source"), TEXT),
    }
    book.add_table(language("CH4 and N2O"), _named(gases[list(columns)], language), columns, [language("CH4 and N2O")])


def _checks(book: Workbook, result: Result, language: Language) -> None:
    add_checks(book, result.checks, language)
