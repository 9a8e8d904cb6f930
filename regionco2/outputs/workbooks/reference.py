"""The reference approach as files: the IPCC worksheet, and a plot of the series."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from regionco2.factors.balance_terms import balance_fuel_name
from regionco2.frames import total
from regionco2.national.reference import ReferenceApproach
from regionco2.outputs.files.folder import files_under, staged, write_manifest
from regionco2.outputs.files.tables import write_json
from regionco2.outputs.maps.figures import MUTED, new_figure
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.national import fuel_group_name, series_columns, series_table
from regionco2.outputs.workbooks.checks import add_checks
from regionco2.outputs.workbooks.sheets import Columns, new_workbook

# Okabe and Ito's palette, which reads with any colour vision.
_COLOURS = {
    "liquid_fossil": "#E69F00",
    "solid_fossil": "#3d4852",
    "gaseous_fossil": "#56B4E9",
    "other_fossil": "#CC79A7",
}


def _worksheet_columns(language: Language) -> Columns:
    whole, tenths, fraction = "#,##0", "#,##0.0", "0.000"
    return {
        "year": (language("Year"), "0"),
        "fuel": (language("Fuel"), ""),
        "fuel_group": (language("Group"), ""),
        "production_ktoe": (language("A Production (ktoe)"), tenths),
        "imports_ktoe": (language("B Imports (ktoe)"), tenths),
        "exports_ktoe": (language("C Exports (ktoe)"), tenths),
        "bunkers_ktoe": (language("D Bunkers (ktoe)"), tenths),
        "stock_change_ktoe": (language("E Stock build (ktoe)"), tenths),
        "apparent_consumption_ktoe": (language("F Apparent consumption (ktoe)"), tenths),
        "tj_per_ktoe": (language("G Conversion (TJ/ktoe)"), fraction),
        "apparent_consumption_tj": (language("H Apparent consumption (TJ)"), whole),
        "carbon_tc_per_tj": (language("I Carbon content (t C/TJ)"), "0.00"),
        "carbon_t": (language("J Carbon (t C)"), whole),
        "carbon_gg": (language("K Carbon (Gg C)"), tenths),
        "excluded_carbon_gg": (language("L Stored or excluded (Gg C)"), tenths),
        "net_carbon_gg": (language("M Net carbon (Gg C)"), tenths),
        "oxidised_fraction": (language("N Oxidised fraction"), fraction),
        "emitted_carbon_gg": (language("O Emitted carbon (Gg C)"), tenths),
        "co2_gg": ("P CO2 (Gg)", tenths),
        "non_energy_ktoe": (language("Non-energy use (ktoe)"), tenths),
        "stored_fraction": (language("Stored fraction"), fraction),
        "reductant_tj": (language("Reductant (TJ)"), whole),
        "bunker_co2_gg": (language("Bunker CO2 (Gg)"), tenths),
    }


def _with_totals(sheet: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Put each year's fossil fuels and their total first, then its biomass and that total."""
    rows = sheet.assign(
        fuel=[balance_fuel_name(fuel, language.code) for fuel in sheet["fuel"]],
        carbon_t=sheet["carbon_gg"] * 1000,
        is_biomass=sheet["fuel_group"].str.endswith("biomass"),
    )
    amounts = [name for name in rows if name.endswith(("_ktoe", "_tj", "_gg", "_t")) and "_per_" not in name]
    totals = rows.groupby(["year", "is_biomass"])[amounts].agg(total).astype(float).reset_index()
    names = {False: language("Total fossil"), True: language("Biomass (outside the total)")}
    totals = totals.assign(fuel=totals["is_biomass"].map(names), fuel_group="total")
    return pd.concat([rows, totals]).sort_values(["year", "is_biomass"], kind="stable")


def plot_series(approach: ReferenceApproach, language: Language) -> Figure:
    """Return fossil CO2 by year as stacked bars, with biomass as a line. A year with no total has no bar."""
    groups = approach.by_group()
    totals = series_table(approach).set_index("year")
    fossil = groups[[name for name in _COLOURS if name in groups]].loc[totals["co2_fossil_gg"].notna()].fillna(0)
    figure = new_figure(9, 5, layout="constrained")
    axes, above, below = figure.add_subplot(), pd.Series(0.0, fossil.index), pd.Series(0.0, fossil.index)
    for group, values in fossil.items():
        base = above.where(values >= 0, below)
        axes.bar(fossil.index, values, bottom=base, color=_COLOURS[group], label=fuel_group_name(group, language))
        above, below = above + values.clip(lower=0), below + values.clip(upper=0)
    if totals["co2_biomass_gg"].notna().any():
        axes.plot(
            totals["co2_biomass_gg"],
            color="#009E73",
            marker="o",
            markersize=3,
            label=language("Biomass (outside the total)"),
        )
    for year in totals.index[totals["co2_fossil_gg"].isna()]:
        axes.annotate(
            language("no data"),
            (year, 0),
            (0, 4),
            textcoords="offset points",
            rotation=90,
            ha="center",
            size=8,
            color=MUTED,
        )
    axes.set_title(
        language("Reference approach: {source} (factors: {factors})", source=approach.source, factors=approach.factors),
        loc="left",
        weight="bold",
        size=11,
        parse_math=False,
    )
    axes.set_ylabel("Gg CO2")
    axes.set_xlim(totals.index.min() - 1, totals.index.max() + 1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda value, _: language.number(value, 0 if above.max() >= 10 else 2))
    )
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=5, frameon=False, fontsize=9)
    return figure


def write_reference(approach: ReferenceApproach, folder: Path, language: Language) -> list[Path]:
    """Write ``reference.xlsx``, ``reference.png`` and ``reference.json``, and return their paths."""
    titles = [
        language("Reference approach: {source} (factors: {factors})", source=approach.source, factors=approach.factors),
        language("Reductants: {basis}", basis=approach.reductants),
    ]
    series = {"year": (language("Year"), "0")} | {
        name: (f"{text} (Gg)", "#,##0") for name, text in series_columns(language).items()
    }
    with staged(folder) as new:
        with new_workbook(new / "reference.xlsx") as book:
            book.add_table(language("Summary"), series_table(approach), series, titles)
            sheet = _with_totals(approach.worksheet, language)
            book.add_table(language("Worksheet"), sheet, _worksheet_columns(language), titles, frozen=2)
            add_checks(book, approach.checks, language)
        plot_series(approach, language).savefig(new / "reference.png")
        write_json(approach.summary(), new / "reference.json")
        write_manifest(new, {"options": {"source": approach.source, "factors": approach.factors}}, command="reference")
        return [folder / name for name in files_under(new)]
