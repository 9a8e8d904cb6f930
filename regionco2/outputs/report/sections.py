"""The parts of the report that are written once, not by its script."""

from typing import Any

import pandas as pd

from regionco2.analyses.summary import as_shown
from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sectors import sector_groups
from regionco2.frames import total
from regionco2.outputs.report.method import factor_rows, method_paragraphs
from regionco2.outputs.text.digest import SEVERITY_NAMES, affected_co2, digest
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.terminal import sector_by_fuel
from regionco2.outputs.text.words import (
    Scale,
    basis_word,
    downscaled_fuels,
    estimate_lines,
    fuel_list,
    gpc_omission,
    region_name,
    shortfalls,
    towns_left_out,
)
from regionco2.regional.row import in_total
from regionco2.results.result import NOT_YET_EXISTING, Result
from regionco2.text import year_spans
from regionco2.version import VERSION

_FINDINGS_SHOWN = 8


def sections(result: Result, summary: dict[str, Any], trend: Trend, language: Language) -> dict[str, Any]:
    """Return the template's variables. The headline is of the last year with data."""
    figures = as_shown(summary["years"][str(result.last_year)])
    rows = result.totals[result.totals["year"] == result.last_year]
    scale = Scale.suiting(figures["co2_fossil_t"], language)
    people = result.weights.people(result.last_year)
    return {
        "lang": "pt-BR" if language.code == "pt" else "en",
        "region": region_name(result, language),
        "year": result.last_year,
        "years": year_spans(result.years),
        "several_years": len(result.years) > 1,
        "figures": figures,
        "population_year": people.year if people else 0,
        "scale": scale,
        "aviation_free_t": None
        if figures["co2_fossil_t"] is None
        else figures["co2_fossil_t"] - (figures["aviation_co2_t"] or 0),
        "caveats": _caveats(result, figures, rows, scale, language),
        "trend": _trend(trend, language),
        # The total comes second, so that a phone shows it without scrolling.
        "sector_by_fuel": [[row[0], row[-3], *row[1:-3], *row[-2:]] for row in sector_by_fuel(rows, scale, language)],
        "gpc_omission": gpc_omission(figures, language),
        "annexes": _annexes(rows, scale, language),
        "checks": _checks(result.checks, language),
        "method": method_paragraphs(result, rows, language),
        "factors": factor_rows(result, language),
        "inputs": result.inputs,
        "version": VERSION,
    }


def _caveats(
    result: Result, figures: dict[str, Any], rows: pd.DataFrame, scale: Scale, language: Language
) -> list[tuple[str, str]]:
    caveats = shortfalls(figures | {"municipalities_without_fuel": 0}, len(result.region.shares), language)
    caveats += estimate_lines(figures, scale, language)
    if missing := figures["missing_fuels"]:
        partial = any(fuels().at[fuel, "expected"] == "balance" and fuel != ELECTRICITY for fuel in missing)
        text = fuel_list(missing, language) + "." + f" {language('So industry is partial.')}" * partial
        caveats.append((language("Missing, not zero"), text))
    if downscaled := downscaled_fuels(rows[in_total(rows)], language):
        share = language.percent(
            figures["downscaled_co2_t"] / figures["co2_fossil_t"] if figures["co2_fossil_t"] else None
        )
        text = language(
            "{share} of the total is spread from a larger area, not measured in each town: {fuels}.",
            share=share,
            fuels=downscaled,
        )
        caveats.append((language("Downscaled"), text))
    if figures["boundary_widest"] and (ends := figures["boundary_range_t"]):
        names = "; ".join(member["municipality"] for member in figures["boundary_widest"][:3])
        text = language(
            "{low} to {high}, apart from the interval. Widened most by {names}.",
            low=scale(ends[0]),
            high=scale.with_unit(ends[1]),
            names=names,
        )
        caveats.append((language("Boundary range"), text))
    towns = result.municipal[result.municipal["year"] == result.last_year]
    no_fossil = towns[sector_groups().index].isna().all(axis=1)
    if lacking := int((no_fossil & (towns["status"] != NOT_YET_EXISTING)).sum()):
        caveats.append((language("No fossil fuel data"), towns_left_out(lacking, len(towns), language)))
    for adjustment in figures["adjustments"]:
        text = f"{adjustment['municipality']}, {fuel_list([adjustment['fuel']], language)}: {adjustment['reason']}"
        caveats.append((language("Adjusted"), text))
    return caveats


def _trend(trend: Trend, language: Language) -> dict[str, Any]:
    left_out = "; ".join(
        f"{fuel_list([fuel], language)} ({language.name('trend_gap', why)})" for fuel, why in trend.left_out.items()
    )
    return {
        "change": _signed(trend.change, language),
        "total_change": _signed(trend.total_change, language),
        "first_year": min(trend.total_t.index, default=0),
        "share_covered": language.percent(trend.share_covered),
        "since": trend.since,
        "fuels": fuel_list(trend.fuels, language),
        "left_out": left_out,
        "breaks": ", ".join(map(str, trend.breaks)),
    }


def _signed(change: float | None, language: Language) -> str | None:
    return None if change is None else "+" * bool(change > 0) + language.percent(change, 1)


def _annexes(rows: pd.DataFrame, scale: Scale, language: Language) -> list[dict[str, Any]]:
    reporting = rows["reporting"]
    annexes = [
        (language("Biogenic CO2"), rows[in_total(rows) & rows["biogenic"]], "co2_biogenic_t"),
        (language("Electricity (scope 2)"), rows[reporting == "scope2"], "co2_fossil_t"),
        (language("International bunkers"), rows[reporting == "bunker"], "co2_fossil_t"),
        (language("Reductants"), rows[reporting == "process"], "co2_fossil_t"),
        (language("Non-energy use"), rows[reporting == "non_energy"], "co2_fossil_t"),
    ]
    return [
        {
            "title": title,
            "rows": [
                [
                    f"{language.name('fuel', fuel)} ({basis_word(of_fuel, language)})",
                    f"{language.number(of_fuel['quantity'].sum())} {unit}",
                    scale(total(of_fuel[column])),
                ]
                for (fuel, unit), of_fuel in chosen.groupby(["fuel", "unit"])
            ],
        }
        for title, chosen, column in annexes
    ]


def _checks(checks: pd.DataFrame, language: Language) -> list[dict[str, Any]]:
    messages = checks.groupby(["severity", "code"])["message"]
    return [
        {
            "severity": first.severity,
            "severity_name": SEVERITY_NAMES[first.severity],
            "title": language.name("finding", first.code),
            "count": first.count,
            "affected_co2": affected_co2(first.co2_at_stake_t, first.years),
            "messages": messages.get_group((first.severity, first.code)).head(_FINDINGS_SHOWN).tolist(),
        }
        for first in digest(checks).itertuples()
    ]
