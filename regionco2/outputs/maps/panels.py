"""Choose what the maps of an inventory show."""

from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from regionco2.analyses.summary import summarise_year
from regionco2.config.settings import Years, parse_years
from regionco2.factors.fuels import ELECTRICITY, fuels, holds_any, parts_of
from regionco2.factors.sectors import choice_name, in_sector, panel_choices, sector_choice
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.outputs.maps.drawing import Captions, Panel, draw_map
from regionco2.outputs.maps.neighbours import own_neighbourhood
from regionco2.outputs.maps.shapes import result_shapes
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import (
    Scale,
    basis_word,
    citations,
    downscaled_fuels,
    fuel_list,
    mesh_credit,
    region_name,
)
from regionco2.regional.checks.coverage import missing_fuels
from regionco2.regional.row import in_total, is_modelled
from regionco2.results.completeness import part_year_fuels
from regionco2.results.result import NOT_YET_EXISTING, Result
from regionco2.results.selection import fuel_choice
from regionco2.text import year_spans

MOST_PANELS = 36
_YEARS_WRITTEN = 6
_DIVISORS = {"total": "", "per_head": "population", "per_km2": "area_km2"}


def write_maps(result: Result, path: Path, language: Language) -> None:
    """Write the last year's map and, for several towns, small maps by sector and of up to six years."""
    around = own_neighbourhood(result, result.last_year, language)
    (around.draw() if around else inventory_map(result, language)).savefig(path)
    burnt = result.fossil_totals
    years, last = sorted(set(burnt["year"])), burnt[burnt["year"] == result.last_year]
    groups = [choice for choice in panel_choices(last) if in_sector(last, choice).any()]
    if len(result.region.shares) > 1 and len(groups) > 1:
        inventory_map(result, language, sector=groups).savefig(path.with_stem(f"{path.stem}_sectors"))
    if len(result.region.shares) > 1 and len(years) > 1:
        spaced = [years[round(at)] for at in np.linspace(0, len(years) - 1, _YEARS_WRITTEN)]
        inventory_map(result, language, year=spaced).savefig(path.with_stem(f"{path.stem}_years"))


def inventory_map(
    result: Result,
    language: Language,
    year: Years | None = None,
    sector: "str | Iterable[str] | None" = None,
    fuel: "str | Iterable[str] | None" = None,
    measure: str = "total",
    **style: Any,
) -> Figure:
    """Map scope 1 fossil CO2, with a panel for each year, fuel and sector chosen."""
    years = (result.last_year,) if year is None else parse_years(year)
    if absent := set(years) - set(result.years):
        raise InputError(
            Message(
                "The inventory has no year {absent}. It covers {years}.",
                absent=year_spans(absent),
                years=year_spans(result.years),
            )
        )
    if measure not in _DIVISORS:
        raise InputError(Message('Unknown measure "{measure}". Use {known}.', measure=measure, known=list(_DIVISORS)))
    if measure == "per_head" and not all(map(result.weights.people, years)):
        raise InputError(Message("A map per head needs population. Add its file to the data, or use --fetch."))
    names = (
        panel_choices(result.fossil_totals)
        if sector == "all"
        else [sector]
        if isinstance(sector, str)
        else sector or ()
    )
    sectors = [sector_choice(name) for name in names] or [""]
    fuel_names = [fuel] if isinstance(fuel, str) else fuel or ()
    fuel_ids = list(dict.fromkeys(fuel_choice(name) for name in fuel_names if name)) or [""]
    if len(years) * len(fuel_ids) * len(sectors) > MOST_PANELS:
        raise InputError(
            Message(
                "That is more than {most} maps on one page. Choose fewer years, sectors or fuels.", most=MOST_PANELS
            )
        )
    rows = result.emissions[result.emissions["year"].isin(years) & in_total(result.emissions)]
    rows = _of_fuels(rows, fuel_ids)
    panels = [
        _panel(result, rows, panel_year, name, fuel_id, measure, language)
        for panel_year, fuel_id, name in product(years, fuel_ids, sectors)
    ]
    about = [language.name("fuel", fuel_id) for fuel_id in fuel_ids if fuel_id]
    about += [choice_name(sectors[0], language.code)] if len(sectors) == 1 and sectors[0] else []
    shown = rows[in_sector(rows, sectors[0])] if len(sectors) == 1 else rows
    captions = _captions(result, shown, years, about, measure, language)
    columns = len(fuel_ids) * len(sectors) if len(years) > 1 else 0
    return draw_map(result_shapes(result), panels, captions, language, columns, **style)


def _of_fuels(rows: pd.DataFrame, fuel_ids: list[str]) -> pd.DataFrame:
    return (
        rows[rows["fuel"].isin([part for fuel_id in fuel_ids for part in parts_of(fuel_id)])] if any(fuel_ids) else rows
    )


def _panel(
    result: Result, rows: pd.DataFrame, year: int, sector: str, fuel: str, measure: str, language: Language
) -> Panel:
    towns = result.municipal[result.municipal["year"] == year].set_index("ibge_code")
    rows = _of_fuels(rows[(rows["year"] == year) & in_sector(rows, sector)], [fuel])
    # Biofuels alone say nothing of a town's fossil fuels, unless they are what was asked for.
    rows = rows if fuel else rows[~result.is_biofuel(rows)]
    values = rows["co2_fossil_t"].groupby(rows["ibge_code"]).sum().reindex(towns.index)
    if divisor := _DIVISORS[measure]:
        values /= towns[divisor].where(towns[divisor] > 0)
    title = ", ".join(
        filter(None, [fuel and language.name("fuel", fuel), sector and choice_name(sector, language.code), str(year)])
    )
    sites = result.trace.sites[result.trace.sites["site"].isin(rows["site"].unique())].dropna()
    return Panel(title, values, towns.index[towns["status"] == NOT_YET_EXISTING], sites)


def _captions(
    result: Result, rows: pd.DataFrame, years: tuple[int, ...], about: list[str], measure: str, language: Language
) -> Captions:
    subtitle = [language("Fossil CO2 from fuels, by municipality"), *about]
    scale = Scale.suiting(tonnes := rows["co2_fossil_t"].sum(), language)
    if len(years) == 1 and len(rows):
        subtitle.append(language("total {value}", value=f"{scale(tonnes)} {scale.long_unit}"))
    notes, activity, shown = [], result.trace.activity, set(rows["fuel"].unique())
    drawn = activity[["source", "weight", "basis"]][activity["year"].isin(years) & holds_any(activity["fuel"], shown)]
    subtitle += [basis_word(rows, language)] * bool(is_modelled(rows).any())
    if len(years) == 1 and (estimated_t := rows["co2_fossil_t"][rows["basis"] == "estimated"].sum()):
        notes.append(
            language("{value} is estimated: the national balance, placed by keys.", value=scale.with_unit(estimated_t))
        )
    if len(years) == 1 and not about and (process_t := summarise_year(result, years[0])["process_co2_t"]):
        notes.append(
            language("{value} from coke and coal that reduce ore, outside the total.", value=scale.with_unit(process_t))
        )
    if downscaled := downscaled_fuels(rows, language):
        weights = citations(sorted(drawn["weight"][drawn["basis"] == "downscaled"].unique()), language)
        notes.append(
            language("Downscaled, not measured in each town: {fuels}; by {weights}.", fuels=downscaled, weights=weights)
        )
    for year in years:
        if part := sorted(shown & set(part_year_fuels(result.completeness_in(year)))):
            subtitle += [] if language("a part year") in subtitle else [language("a part year")]
            notes.append(
                f"{year}. " + language("Fewer than twelve months of: {fuels}.", fuels=fuel_list(part, language))
            )
    if unplaced := rows["co2_fossil_t"][rows["ibge_code"].isna()].sum():
        notes.append(language("{value} t have no municipality and are not drawn.", value=language.number(unplaced)))
    if (result.region.shares < 1).any():
        notes.append(language("A municipality that the boundary cuts shows only its share."))
    by_year = result.totals[result.totals["year"].isin(years)].groupby("year")["fuel"]
    if len({frozenset(present) - {ELECTRICITY} for _, present in by_year}) > 1:
        notes.append(language("The years do not all have the same fuels, so compare them with care."))
    missing = {fuel for _, present in by_year for fuel in missing_fuels(set(present))}
    if missing:
        notes.append(
            language(
                "Missing (not zero): {fuels}", fuels=fuel_list(fuels().index[fuels().index.isin(missing)], language)
            )
            + "."
        )
    sources = list(dict.fromkeys(language.say(source).split(" [")[0] for source in drawn["source"].unique())) or ["–"]
    credit = language(
        "Data: {sources}. Factors: {factors}. Boundaries: {mesh}. Made with regionco2.",
        sources=", ".join(sources) if len(sources) <= 3 else language("{count} files", count=len(sources)),
        factors=result.factor_set.name,
        mesh=mesh_credit(result),
    )
    unit = {"total": "t CO2", "per_head": language("t CO2 per head"), "per_km2": language("t CO2 per km²")}[measure]
    return Captions(
        f"{region_name(result, language)}, {year_spans(range(years[0], years[-1] + 1))}",
        " · ".join(subtitle),
        unit,
        notes,
        credit,
    )
