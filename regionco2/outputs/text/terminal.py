"""An inventory as text."""

import textwrap
from typing import Any

import pandas as pd

from regionco2.analyses.summary import as_shown, summarise_year
from regionco2.factors.sectors import sector_groups, shown_groups
from regionco2.frames import total
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table
from regionco2.outputs.text.words import (
    Scale,
    basis_word,
    by_area_sentence,
    estimate_lines,
    fuel_list,
    fuels_by_size,
    methods_used,
    region_name,
    sector_word,
    shortfall_lines,
)
from regionco2.regional.row import in_total
from regionco2.results.result import Result

_WIDTH = 118


def inventory_text(result: Result, language: Language) -> str:
    """Return the last year's sector-by-fuel table with its annexes, and the series if there are several years."""
    title, table, notes = inventory_parts(result, language)
    body = [text_table(table[0], table[1:], left=(0, len(table[0]) - 2, len(table[0]) - 1), foot=1)] if table else []
    wrapped = "\n".join(textwrap.fill(line, _WIDTH, subsequent_indent="  ") for line in notes)
    return "\n\n".join([title, *body, wrapped, *([_series(result, language)] if len(result.years) > 1 else [])])


def inventory_parts(result: Result, language: Language) -> tuple[str, list[list[str]], list[str]]:
    """Return the last year's title, its table with the header first, and its notes."""
    year = result.last_year
    summary, rows = as_shown(summarise_year(result, year)), result.totals[result.totals["year"] == year]
    scale = Scale.suiting(summary["co2_fossil_t"], language)
    title = language(
        "{region}, {year}: fossil CO2 in {unit}, scope 1 (factors: {factors})",
        region=region_name(result, language),
        year=year,
        unit=scale.long_unit,
        factors=result.factor_set.name,
    )
    table = sector_by_fuel(rows, scale, language)
    nothing = [] if table else [language("No data on fossil fuels burnt here.")]
    short = shortfall_lines(summary, len(result.region.shares), language)
    return title, table, [*nothing, *short, *_notes(summary, rows, scale, language)]


def sector_by_fuel(totals: pd.DataFrame, scale: Scale, language: Language) -> list[list[str]]:
    """Return one year's fossil CO2 as a header, a row for each fuel, and the total; nothing if there is none."""
    rows = totals[in_total(totals) & ~totals["biogenic"]]
    if rows.empty:
        return []
    groups = [
        group for group in shown_groups().index if group in sector_groups().index or group in set(rows["shown_group"])
    ]

    def line(name: str, part: pd.DataFrame) -> list[str]:
        co2_t, group = part["co2_fossil_t"].to_numpy(), part["shown_group"].to_numpy()
        cells = [scale(co2_t[group == one].sum() if one in group else None) for one in groups]
        energy = language.number(part["energy_tj"].sum(), 0 if abs(rows["energy_tj"].sum()) >= 100 else 3)
        return [name, *cells, scale(co2_t.sum()), energy, basis_word(part, language), sector_word(part, language)]

    lines = [line(language.name("fuel", fuel), rows[rows["fuel"] == fuel]) for fuel in fuels_by_size(rows)]
    header = [
        language("Fuel"),
        *(language.name("group", group) for group in groups),
        "Total",
        "TJ",
        language("Basis of the quantity"),
        language("Sectors"),
    ]
    return [header, *lines, line("Total", rows)]


def _notes(summary: dict[str, Any], rows: pd.DataFrame, scale: Scale, language: Language) -> list[str]:
    notes = []
    low, high = summary["interval_95_t"] or (None, None)
    if low != high:
        notes.append(language("95% interval: {low} to {high}", low=scale(low), high=scale.with_unit(high)))
    notes += [f"{heading}: {text}" for heading, text in estimate_lines(summary, scale, language)]
    if summary["co2_biogenic_t"] is not None:
        notes.append(
            language("Biogenic CO2, outside the total: {value}", value=scale.with_unit(summary["co2_biogenic_t"]))
        )
        notes.append(language("With CH4 and N2O: {value} CO2e", value=scale.with_unit(summary["co2e_t"])))
    if (bounds := summary["boundary_range_t"]) and bounds[0] != bounds[1]:
        widest = "; ".join(member["municipality"] for member in summary["boundary_widest"][:3])
        ends = {"low": scale(bounds[0]), "high": scale.with_unit(bounds[1])}
        notes.append(language("Boundary range: {low} to {high}, widened most by {names}", names=widest, **ends))
    if summary["co2_fossil_by_area_t"] is not None:
        notes.append(by_area_sentence(summary, scale, language))
    if summary["electricity_mwh"] is not None:
        co2 = summary["scope2_co2_t"]
        notes.append(
            language(
                "Electricity (scope 2), outside the total: {mwh} MWh, {basis}; CO2: {value}",
                mwh=language.number(summary["electricity_mwh"]),
                basis=basis_word(rows[rows["reporting"] == "scope2"], language),
                value=language("no grid factor") if co2 is None else scale.with_unit(co2),
            )
        )
    if ends := summary["scope2_interval_95_t"]:
        notes.append(
            language("95% interval of scope 2: {low} to {high}", low=scale(ends[0]), high=scale.with_unit(ends[1]))
        )
    if summary["bunker_co2_t"] is not None:
        notes.append(
            language(
                "International bunkers, outside the total: {value}", value=scale.with_unit(summary["bunker_co2_t"])
            )
        )
    for (fuel, unit), quantity in (
        rows[rows["reporting"] == "non_energy"].groupby(["fuel", "unit"])["quantity"].sum().items()
    ):
        amount = f"{language.number(quantity)} {unit}"
        notes.append(language("Not burnt: {fuel}, {amount}", fuel=fuel_list([fuel], language), amount=amount))
    if summary["non_energy_co2_t"]:
        emitted = scale.with_unit(summary["non_energy_co2_t"])
        notes.append(language("CO2 of non-energy use, outside the total: {value}", value=emitted))
    if len(rows):
        notes.append(language("Sectors by: {methods}", methods=methods_used(summary, language)))
    for adjustment in summary["adjustments"]:
        town, fuel, reason = adjustment["municipality"], fuel_list([adjustment["fuel"]], language), adjustment["reason"]
        notes.append(language("Adjusted: {town}, {fuel}: {reason}", town=town, fuel=fuel, reason=reason))
    if summary["missing_fuels"]:
        notes.append(language("Missing (not zero): {fuels}", fuels=fuel_list(summary["missing_fuels"], language)))
    return notes


def _series(result: Result, language: Language) -> str:
    scope1 = result.totals[in_total(result.totals)]
    scale, lines = Scale.suiting(scope1.groupby("year")["co2_fossil_t"].sum().max(), language), []
    activity = result.trace.activity
    part_years = set(activity["year"][activity["months"] - activity["months_lacking"] < WHOLE_YEAR].unique())
    for year in result.years:
        rows = scope1[scope1["year"] == year]
        columns = rows["co2_fossil_t"][~rows["biogenic"]], rows["co2_biogenic_t"], rows["co2e_t"]
        sums = [scale(total(column)) for column in columns]
        basis = [basis_word(rows, language)] if len(rows) else []
        basis += [language("a part year")] * (year in part_years)
        lines.append([str(year), *sums, str(rows["fuel"][~rows["biogenic"]].nunique()), ", ".join(basis)])
    header = [language("Year"), language("Fossil CO2"), language("Biogenic CO2"), "CO2e"]
    header += [language("Fossil fuels"), language("Basis")]
    note = language("In {unit}. Years with different fuels or bases cannot be compared.", unit=scale.unit)
    return f"{text_table(header, lines, left=(0, 5))}\n{note}"
