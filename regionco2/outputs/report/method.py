"""The report's account of method and sources, written from what the run used."""

import pandas as pd

from regionco2.analyses.intervals import activity_half_width
from regionco2.analyses.summary import summarise_year
from regionco2.factors.fuels import ELECTRICITY
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import citations, mesh_credit, methods_used
from regionco2.results.result import Result


def method_paragraphs(result: Result, rows: pd.DataFrame, language: Language) -> list[tuple[str, str]]:
    """Return (heading, text) pairs for the last year; ``rows`` are its totals."""
    trace, year = result.trace, result.last_year
    blends = [
        f"{language.name('fuel', row.fuel)}: {language.percent(row.biofuel_fraction, 2)} ({language.say(row.source)})"
        for row in trace.blends[trace.blends["year"] == year].itertuples()
    ]
    weights = trace.activity["weight"][trace.activity["year"] == year].unique()
    paragraphs = [
        (
            language("Approach"),
            language(
                "Fuel sold in the region's municipalities is taken as burnt there, after Pinto (1999). "
                "CO2 = quantity × net energy × carbon × (1 − stored fraction) × oxidised fraction × 44/12."
            ),
        ),
        (language("Region"), _region(result, language)),
        (language("Biofuel in the blends"), "; ".join(blends)),
        (language("Sectors"), methods_used(summarise_year(result, year), language)),
        (language("Weights for downscaling"), citations(weights, language)),
        (
            language("Other gases"),
            language(
                "CH4 and N2O follow IPCC (2006), Tier 1, with the warming potentials of {gwp}. "
                "The choice of technology is our assumption.",
                gwp=result.settings.gwp.upper(),
            ),
        ),
        (
            language("Uncertainty"),
            language(
                "The 95% interval joins the IPCC's ranges of each factor, {activity} on sales (our assumption), "
                "and the errors measured for downscaling and for modelled sectors. "
                "It does not cover missing fuels, or fuel burnt far from where it was sold.",
                activity=language.percent(activity_half_width()),
            ),
        ),
    ]
    return [(heading, text) for heading, text in paragraphs if text]


def _region(result: Result, language: Language) -> str:
    region, options = result.region, result.settings.boundary
    text = language(
        "Municipalities: {count}. Boundaries: {mesh}.",
        count=language.number(len(region.shares)),
        mesh=mesh_credit(result),
    )
    if not (region.members["inside"] < 1).any():
        return text
    if options.rule == "majority":
        return f"{text} {language('A cut municipality counts whole if over half is inside.')}"
    basis = (
        options.density.name
        if options.density
        else language("where people live (farm fuel: area)")
        if "area_share" in region.members
        else language("area")
        if region.outline
        else language("the shares given")
    )
    return f"{text} {language('Cut municipalities count in proportion to: {basis}.', basis=basis)}"


def factor_rows(result: Result, language: Language) -> list[list[str]]:
    """Return the last year's factors: fuel, energy, carbon, oxidation, and their citations."""
    table, rows = result.trace.factors.fuels, []
    for row in table[table["year"] == result.last_year].itertuples():
        is_grid = row.fuel == ELECTRICITY
        parts = [row.grid_source] if is_grid else [row.energy_source, row.carbon_source, row.oxidised_source]
        rows.append(
            [
                language.name("fuel", row.fuel),
                f"{language.digits(row.energy_tj_per_unit * 1e6, 5)} MJ/{row.unit}",
                f"{language.digits(row.grid_co2_t_per_mwh)} t CO2/MWh"
                if is_grid
                else f"{language.digits(row.carbon_tc_per_tj, 4)} t C/TJ",
                language.digits(row.oxidised_fraction),
                citations(parts, language),
            ]
        )
    return rows
