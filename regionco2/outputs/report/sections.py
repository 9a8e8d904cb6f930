"""The parts of the report that are written once, not by its script."""

from typing import Any

import pandas as pd

from regionco2.analyses.summary import as_shown
from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import ELECTRICITY, fuel_name, fuels
from regionco2.factors.sectors import sector_groups
from regionco2.frames import total
from regionco2.outputs.report.method import factor_rows, method_paragraphs
from regionco2.outputs.text.digest import affected_co2, digest
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.terminal import sector_by_fuel
from regionco2.outputs.text.words import (
    Scale,
    basis_word,
    fuel_list,
    gpc_omission,
    region_name,
    shortfalls,
    towns_left_out,
)
from regionco2.outputs.workbooks.checks import readable_checks
from regionco2.results.result import Result
from regionco2.text import year_spans
from regionco2.version import VERSION

_FINDINGS_SHOWN = 8


def sections(result: Result, summary: dict[str, Any], trend: Trend, language: Language) -> dict[str, Any]:
    """Return the template's variables. The headline is of the last year with data."""
    figures = as_shown(summary["years"][str(result.last_year)])
    rows = result.totals[result.totals["year"] == result.last_year]
    scale = Scale.suiting(figures["co2_fossil_t"], language)
    people = result.weights.vector("population", result.last_year)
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
    if missing := figures["missing_fuels"]:
        partial = any(fuels().at[fuel, "expected"] == "balance" and fuel != ELECTRICITY for fuel in missing)
        text = fuel_list(missing, language) + "." + f" {language('So industry is partial.')}" * partial
        caveats.append((language("Missing, not zero"), text))
    burnt = rows[rows["reporting"] == "scope1"]
    if len(downscaled := burnt["fuel"][burnt["basis"] == "downscaled"].unique()):
        share = language.percent(
            figures["downscaled_co2_t"] / figures["co2_fossil_t"] if figures["co2_fossil_t"] else None
        )
        which = language("all fuels") if (burnt["basis"] == "downscaled").all() else fuel_list(downscaled, language)
        text = language(
            "{share} of the total is spread from a larger area, not measured in each town: {fuels}.",
            share=share,
            fuels=which,
        )
        caveats.append((language("Downscaled"), text))
    if figures["boundary_widest"] and (ends := figures["boundary_range_t"]):
        names = "; ".join(own["municipality"] for own in figures["boundary_widest"][:3])
        text = language(
            "{low} to {high}, apart from the interval. Widened most by {names}.",
            low=scale(ends[0]),
            high=scale.with_unit(ends[1]),
            names=names,
        )
        caveats.append((language("Boundary range"), text))
    towns = result.municipal[result.municipal["year"] == result.last_year]
    no_fossil = towns[sector_groups().index].isna().all(axis=1)
    if lacking := int((no_fossil & (towns["status"] != "not yet existing")).sum()):
        caveats.append((language("No fossil fuel data"), towns_left_out(lacking, len(towns), language)))
    for own in figures["adjustments"]:
        caveats.append(
            (language("Adjusted"), f"{own['municipality']}, {fuel_list([own['fuel']], language)}: {own['reason']}")
        )
    return caveats


def _trend(trend: Trend, language: Language) -> dict[str, Any]:
    reasons = {
        "years": language("absent in some years"),
        "part_year": language("a part year"),
        "basis": language("downscaled in some years only"),
        "sectors": language("its sectors change"),
        "coverage": language("its municipalities change"),
    }
    left_out = "; ".join(f"{fuel_list([fuel], language)} ({reasons[why]})" for fuel, why in trend.left_out.items())
    return {
        "change": None if trend.change is None else "+" * bool(trend.change > 0) + language.percent(trend.change, 1),
        "since": trend.since,
        "fuels": fuel_list(trend.fuels, language),
        "left_out": left_out,
        "breaks": ", ".join(map(str, trend.breaks)),
    }


def _annexes(rows: pd.DataFrame, scale: Scale, language: Language) -> list[dict[str, Any]]:
    reporting = rows["reporting"]
    annexes = [
        (language("Biogenic CO2"), rows[(reporting == "scope1") & rows["biogenic"]], "co2_biogenic_t"),
        (language("Electricity (scope 2)"), rows[reporting == "scope2"], "co2_fossil_t"),
        (language("International bunkers"), rows[reporting == "bunker"], "co2_fossil_t"),
        (language("Non-energy use"), rows[reporting == "non_energy"], "co2_fossil_t"),
    ]
    return [
        {
            "title": title,
            "rows": [
                [
                    f"{fuel_name(fuel, language.code)} ({basis_word(own['basis'], language)})",
                    f"{language.number(own['quantity'].sum())} {unit}",
                    scale(total(own[column])),
                ]
                for (fuel, unit), own in chosen.groupby(["fuel", "unit"])
            ],
        }
        for title, chosen, column in annexes
    ]


def _checks(checks: pd.DataFrame, language: Language) -> list[dict[str, Any]]:
    kinds = []
    for kind in digest(checks).itertuples():
        own = checks[(checks["severity"] == kind.severity) & (checks["code"] == kind.code)]
        shown = readable_checks(own.head(_FINDINGS_SHOWN), language)
        about = shown[["place", "fuel_name", "year"]].to_numpy(dtype=object, na_value="")
        kinds.append(
            {
                "severity": kind.severity,
                "severity_name": shown["severity_name"].iloc[0],
                "title": shown["title"].iloc[0],
                "count": kind.count,
                "stake": language.say(affected_co2(kind.co2_at_stake_t, kind.years)),
                "findings": list(
                    zip((" · ".join(map(str, filter(None, row))) for row in about), shown["message"], strict=True)
                ),
            }
        )
    return kinds
