"""The sheets that give the figures."""

import pandas as pd

from regionco2.analyses.change import change
from regionco2.analyses.gpc_table import gpc_rows, gpc_table
from regionco2.analyses.summary import as_shown, summarise, summarise_year
from regionco2.factors.sectors import shown_groups
from regionco2.frames import recode
from regionco2.outputs.colours import SERIES, fuel_colours
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import fuel_list, fuels_by_size, gpc_omission, region_name, shortfall_lines
from regionco2.outputs.workbooks.naming import amount_columns, group_columns, named
from regionco2.outputs.workbooks.sheets import FACTOR, MOST_DETAIL_ROWS, TEXT, TONNES, WHOLE, YEAR, Sum, Workbook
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
        "gpc_basic_co2e_t": language("GPC BASIC, with the figures entered (t CO2e)"),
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
    table = named(with_totals(table).reset_index(), language).astype({"fuel": object})
    by_year = rows.groupby("year")
    sums = rows.pivot_table("co2_fossil_t", "year", "shown_group", "sum").assign(total=by_year["co2_fossil_t"].sum())
    counts = by_year["fuel"].nunique()
    sums = sums.apply(lambda year: year.map(lambda co2_t: Sum(co2_t, counts[year.name]), na_action="ignore"), axis=1)
    table = pd.concat([table, sums.reset_index().assign(fuel="Total")]).sort_values("year", kind="stable")
    columns = {
        "year": (language("Year"), YEAR),
        "fuel": (language("Fuel"), TEXT),
        **group_columns(language),
        "total": ("Total (t CO2)", TONNES),
    }
    book.add_table(language("Sector by fuel"), table, columns, [language("Fossil CO2, scope 1")], frozen=2)


def with_totals(table: pd.DataFrame) -> pd.DataFrame:
    """Add a ``total`` that is a formula of each row's cells."""
    return table.assign(total=[Sum(value, table.shape[1], is_across=True) for value in table.sum(axis=1)])


def add_series(book: Workbook, result: Result, language: Language) -> None:
    """Two sheets of a row for each year, each with its chart."""
    rows = result.fossil_totals
    groups = dict(zip(shown_groups().index, SERIES, strict=False))
    for key, kind, title, colours in (
        (
            ("shown_group", "group", language("By sector"), groups),
            ("fuel", "fuel", language("By fuel"), fuel_colours(fuels_by_size(rows))),
        )
        if len(rows)
        else ()
    ):
        table = rows.pivot_table("co2_fossil_t", "year", key, "sum")
        table = table[[name for name in colours if name in table]]
        columns = {"year": (language("Year"), YEAR), **{name: (language.name(kind, name), TONNES) for name in table}}
        titles = [f"{language('Fossil CO2, scope 1')} (t)"]
        book.add_table(title, with_totals(table).reset_index(), columns | {"total": ("Total", TONNES)}, titles)
        book.add_chart(
            title, "t CO2", 1, len(table), dict(enumerate(map(colours.__getitem__, table), start=1)), "column"
        )


def add_change(book: Workbook, result: Result, language: Language) -> None:
    if why := change(result):
        names = [*(language.name("effect", effect) for effect in why["effects"]), "Total"]
        table = pd.DataFrame(
            {"cause": names, "co2_t": [*why["effects"].values(), Sum(why["co2_fossil_t"], len(names) - 1)]}
        )
        titles = [language("Causes of the change, {first} to {last}", first=why["from"], last=why["to"])]
        if not why["population_years"]:
            table.at[0, "co2_t"] = None
            titles.append(
                language(
                    "The population of two different years is not at hand, so its effect is inside that of energy."
                )
            )
        book.add_table(
            language("Change"), table, {"cause": (language("Cause"), TEXT), "co2_t": ("t CO2", TONNES)}, titles
        )


def add_parts(book: Workbook, result: Result, language: Language) -> None:
    columns = {
        "part": (language("Part"), TEXT),
        "year": (language("Year"), YEAR),
        "municipalities": (language("Municipalities"), WHOLE),
        "population": (language("Population"), WHOLE),
        "co2_fossil_t": (language("Fossil CO2 (t)"), TONNES),
        "co2_fossil_t_per_head": (language("t CO2 per head"), TONNES),
        **{group: column for group, column in group_columns(language).items() if group in result.parts},
        "co2e_t": ("CO2e (t)", TONNES),
        "scope2_co2_t": (language("Scope 2 (t CO2)"), TONNES),
    }
    if len(table := result.parts):
        table = table if len(table) <= MOST_DETAIL_ROWS else table[table["year"] == result.last_year]
        titles = [language("Parts of the region"), language("The energy industries are under Other.")]
        book.add_table(language("Parts"), table.assign(part=recode(table["part"], language.say)), columns, titles)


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
        "population": (language("Population"), WHOLE),
        "status": (language("Basis of the quantity"), TEXT),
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
    if result.has_sites:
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
    table = gpc_table(gpc_rows(result, result.last_year), result, result.last_year).drop(
        columns=["sector", "basis", "allocation"]
    )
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
    note = language(
        "I.4.4 and the scope 3 of energy are outside BASIC. The pairing and the grades are our assumptions."
    )
    figures = summarise_year(result, result.last_year)
    remarks = [gpc_omission(figures, language), *shortfall_lines(figures, len(result.region.shares), language)]
    book.add_table("GPC", named(table, language), columns, [f"GPC, {result.last_year}", note, *filter(None, remarks)])
