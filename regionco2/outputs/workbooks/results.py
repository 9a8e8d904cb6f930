"""The sheets that give the figures."""

import pandas as pd

from regionco2.analyses.gpc_table import gpc_rows, gpc_table
from regionco2.analyses.summary import as_shown, summarise, summarise_year
from regionco2.factors.sectors import shown_groups
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import fuel_list, gpc_omission, region_name, shortfall_lines
from regionco2.outputs.workbooks.naming import amount_columns, group_columns, named
from regionco2.outputs.workbooks.sheets import FACTOR, MOST_DETAIL_ROWS, TEXT, TONNES, YEAR, Workbook
from regionco2.results.result import Result


def add_summary(book: Workbook, result: Result, language: Language) -> None:
    rows = []
    for year, figures in summarise(result)["years"].items():
        shown = as_shown(figures)
        ends = [*(shown["interval_95_t"] or [None] * 2), *(shown["boundary_range_t"] or [None] * 2)]
        bounds = dict(zip(["low", "high", "boundary_low", "boundary_high"], ends, strict=True))
        remarks = [*shortfall_lines(shown, len(result.region.shares), language), gpc_omission(shown, language)]
        texts = {"missing": fuel_list(shown["missing_fuels"], language), "remarks": " ".join(remarks).strip()}
        rows.append(shown | shown["by_basis"] | bounds | texts | {"year": int(year)})
    tonnes = {
        "co2_fossil_t": language("Fossil CO2 (t)"),
        "low": language("95% interval, low (t)"),
        "high": language("95% interval, high (t)"),
        "boundary_low": language("Boundary range, low (t)"),
        "boundary_high": language("Boundary range, high (t)"),
        "aviation_co2_t": language("Of which aviation (t)"),
        "downscaled_co2_t": language("Of which downscaled (t)"),
        "estimated": language("Of which estimated (t)"),
        "local_co2_t": language("Without large sites and aviation (t)"),
        "process_co2_t": language("Reductants (t CO2)"),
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
        "remarks": (language("Remarks"), TEXT),
    }
    note = language(
        "Factors: {factors}; warming potentials: {gwp}. An empty cell is unknown, not zero.",
        factors=result.factor_set.name,
        gwp=result.settings.gwp.upper(),
    )
    book.add_table(language("Summary"), pd.DataFrame(rows), columns, [region_name(result, language), note])


def add_sector_by_fuel(book: Workbook, result: Result, language: Language) -> None:
    rows = result.fossil_totals
    table = (
        rows.groupby(["year", "fuel", "shown_group"])["co2_fossil_t"]
        .sum()
        .unstack()
        .reindex(columns=shown_groups().index)
    )
    table = table.assign(total=table.sum(axis=1))
    sums = table.groupby("year").sum(min_count=1).reset_index().assign(fuel="Total")
    table = pd.concat([named(table.reset_index(), language).astype({"fuel": object}), sums]).sort_values(
        "year", kind="stable"
    )
    columns = {
        "year": (language("Year"), YEAR),
        "fuel": (language("Fuel"), TEXT),
        **group_columns(language),
        "total": ("Total (t CO2)", TONNES),
    }
    book.add_table(language("Sector by fuel"), table, columns, [language("Fossil CO2, scope 1")], frozen=2)


def add_intervals(book: Workbook, result: Result, language: Language) -> None:
    rows = [
        (int(year), language.name(id_kind, key), figures[f"by_{breakdown}"][key], *ends)
        for year, figures in summarise(result)["years"].items()
        for breakdown, id_kind in (("shown_group", "group"), ("fuel", "fuel"))
        for key, ends in figures[f"interval_95_by_{breakdown}_t"].items()
    ]
    columns = {
        "year": (language("Year"), YEAR),
        "name": (language("Sector or fuel"), TEXT),
        "co2_fossil_t": (language("Fossil CO2 (t)"), TONNES),
        "low": (language("95% interval, low (t)"), TONNES),
        "high": (language("95% interval, high (t)"), TONNES),
    }
    table = pd.DataFrame(rows, columns=list(columns))
    book.add_table(language("Intervals"), table, columns, [language("Fossil CO2, scope 1")], frozen=2)


def add_municipalities(book: Workbook, result: Result, language: Language) -> None:
    table, titles = result.municipal_as_shown, [language("Fossil CO2, scope 1")]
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
        **group_columns(language),
        "estimated_co2_t": (language("Of which estimated (t)"), TONNES),
        "process_co2_t": (language("Reductants (t CO2)"), TONNES),
        "co2_fossil_t_per_head": (language("t CO2 per head"), TONNES),
        "co2_fossil_t_per_km2": (language("t CO2 per km²"), TONNES),
    }
    if len(table) <= MOST_DETAIL_ROWS:
        book.add_table(language("Municipalities"), named(table, language), columns, titles)
        return
    note = language("Too many rows for a sheet: this one has the last year, and the next has each year's total.")
    book.add_table(
        language("Municipalities"), named(table[table["year"] == result.last_year], language), columns, [*titles, note]
    )
    wide = table.pivot(index=list(place), columns="year", values="co2_fossil_t").rename(columns=str).reset_index()
    years = {str(year): (f"{year} (t CO2)", TONNES) for year in result.years}
    book.add_table(language("Municipalities by year"), wide, place | years, titles)


def add_sites(book: Workbook, result: Result, language: Language) -> None:
    columns = {
        "site": (language("Site"), TEXT),
        "municipality": (language("Municipality"), TEXT),
        "uf": ("UF", TEXT),
        "year": (language("Year"), YEAR),
        "sector": (language("Sector"), TEXT),
        "fuel": (language("Fuel"), TEXT),
        "reporting": (language("Reported in"), TEXT),
        "basis": (language("Basis"), TEXT),
        **amount_columns(language),
        "latitude": ("Latitude", "0.0000"),
        "longitude": ("Longitude", "0.0000"),
    }
    if len(result.sites):
        book.add_table(language("Sites"), named(result.sites, language), columns, [language("Sites")])


def add_emissions(book: Workbook, result: Result, language: Language) -> None:
    fits = len(result.emissions) <= MOST_DETAIL_ROWS
    labels = {
        "sector": language("Sector"),
        "fuel": language("Fuel"),
        "reporting": language("Reported in"),
        "basis": language("Basis"),
        "allocation": language("Allocation"),
    }
    columns = {"year": (language("Year"), YEAR)} | (
        {"municipality": (language("Municipality"), TEXT), "uf": ("UF", TEXT)} if fits else {}
    )
    columns |= {name: (text, TEXT) for name, text in labels.items()} | amount_columns(language)
    note = language(
        "Too many rows for a sheet ({count}): aggregated over municipalities. emissions.parquet has them all.",
        count=language.number(len(result.emissions)),
    )
    table = result.emissions if fits else result.totals[list(columns)]
    book.add_table(
        language("Emissions"), named(table, language), columns, [language("Emissions"), *[note] * (not fits)]
    )


def add_gpc(book: Workbook, result: Result, language: Language) -> None:
    table = gpc_table(gpc_rows(result, result.last_year), result).drop(columns=["sector", "basis", "allocation"])
    columns = {
        "reference": ("GPC", TEXT),
        "scope": (language("Scope"), YEAR),
        "ipcc": ("IPCC", TEXT),
        "fuel": (language("Fuel"), TEXT),
        **amount_columns(language),
        "activity_quality": (language("Activity quality"), TEXT),
        "factor_quality": (language("Factor quality"), TEXT),
        "key": (language("Notation key"), TEXT),
        "explanation": (language("Explanation"), TEXT),
    }
    note = language("Energy only. I.4.4 and scope 3 are outside BASIC. The pairing and the grades are our assumptions.")
    figures = summarise_year(result, result.last_year)
    remarks = [gpc_omission(figures, language), *shortfall_lines(figures, len(result.region.shares), language)]
    book.add_table("GPC", named(table, language), columns, [f"GPC, {result.last_year}", note, *filter(None, remarks)])
