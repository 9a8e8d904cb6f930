"""A projection as blocks: for its own page, and for the report of a region that holds a plan."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import pandas as pd

from regionco2.analyses.scenario.projection import OTHER_GASES, Projection, own_plan, project
from regionco2.analyses.summary import summarise_year
from regionco2.config.plan import DEFAULT, Measure
from regionco2.factors.fuels import fuels, parts_of
from regionco2.factors.sectors import choice_name
from regionco2.geography.registry import describe
from regionco2.outputs.colours import NEUTRAL, SERIES
from regionco2.outputs.report.blocks import Block, Card, Cards, Facts, Heading, Picture, Table, Text
from regionco2.outputs.report.tables import shown_of
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import Scale, fuel_list, region_name, sector_word
from regionco2.regional.checks.coverage import missing_fuels
from regionco2.results.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_TOWNS = 30


def plan_section(result: Result, language: Language) -> Iterator[Block]:
    if plan := own_plan(result):
        projection = project(result, plan)
        yield Heading(scenario_title(projection, language))
        yield from scenario_blocks(projection, language, 3)


def scenario_title(projection: Projection, language: Language) -> str:
    title = language("Projection, {first} to {last}", first=projection.plan.base_year, last=projection.plan.end_year)
    return " · ".join(filter(None, [title, projection.plan.name]))


def scale_of(projection: Projection, language: Language) -> Scale:
    return Scale.suiting(projection.years["baseline_t"].iloc[0], language)


def scenario_blocks(projection: Projection, language: Language, level: int = 2) -> Iterator[Block]:
    plan, scale, last = projection.plan, scale_of(projection, language), projection.years.iloc[-1]
    yield Cards(list(_cards(projection, scale, language)))
    cautions = [
        (
            language("Not a measurement"),
            language(
                "These figures follow from the plan's assumptions. They are fossil CO2 of scopes 1 and 2 together."
            ),
        )
    ]
    cautions += [(language("The plan's note"), plan.note)] * bool(plan.note)
    yield Facts([*cautions, *((language("Check"), language.say(text)) for text in projection.checks["message"])], True)
    if len(projection.years) > 1:
        yield Picture("wedges", scenario_title(projection, language), partial(draw_wedges, projection, language))
    yield Heading(f"{language('Year by year')} ({scale.unit} CO2)", level)
    yield years_table(projection, language)
    if plan.measures:
        yield Heading(f"{language('Saved by each measure')} ({scale.unit} CO2)", level)
        rows = [
            [str(year), scale(sum(saved_t)), *map(scale, saved_t)] for year, *saved_t in projection.saved_t.itertuples()
        ]
        yield Table([language("Year"), "Total", *projection.saved_t.columns], rows)
        yield Text(language("Each acts on what the ones before leave. A negative saving is a rise."), is_aside=True)
        yield from _by_town(projection, language, level)
    yield Heading(language("Other gases in {year}, in tonnes", year=plan.end_year), level)
    names = [language("Biogenic CO2"), "CH4", "N2O", "CO2e"]
    rows = [
        [name, *(language.digits(last[key], 4) for key in (f"baseline_{gas}", gas))]
        for name, gas in zip(names, OTHER_GASES, strict=True)
    ]
    yield Table([language("Gas"), language("Baseline"), language("With the measures")], rows)
    yield Heading(language("Assumptions"), level)
    yield Facts(list(assumptions(projection, language)))


def _cards(projection: Projection, scale: Scale, language: Language) -> Iterator[Card]:
    plan, years = projection.plan, projection.years
    year, base_t = plan.end_year if plan.reduction is None else plan.target_year, years["baseline_t"].iloc[0]

    def card(title: str, column: str) -> Card:
        change = language.change(years.at[year, column] / base_t - 1 if base_t else None)
        return Card(
            f"{title}, {year}",
            scale(years.at[year, column]),
            scale.unit,
            language("{change} on {year}", change=change, year=plan.base_year),
        )

    yield card(language("Projected with the measures"), "scenario_t")
    yield card(language("Baseline"), "baseline_t")
    if plan.reduction is not None:
        yield card(language("Target"), "target_t")
        gap_t = years.at[year, "gap_t"]
        note = (
            language("Still to be cut, to meet the target.") if gap_t > 0 else language("The measures meet the target.")
        )
        yield Card(f"{language('Gap to the target')}, {year}", scale(max(gap_t, 0)), scale.unit, note)


def figure_titles(language: Language) -> dict[str, str]:
    return {
        "baseline_t": language("Baseline"),
        "scenario_t": language("With the measures"),
        "scope2_t": language("Of which scope 2"),
        "target_t": language("Target"),
        "gap_t": language("Gap to the target"),
        "actual_t": language("Inventory"),
    }


def years_table(projection: Projection, language: Language) -> Table:
    years, scale = projection.years, scale_of(projection, language)
    years = years.assign(actual_gap_t=(years["actual_t"] - years["target_t"]).iloc[1:])
    titles = figure_titles(language) | {"actual_gap_t": language("Inventory less target")}
    shown = years[list(titles)].dropna(axis=1, how="all")
    rows = [[str(year), *map(scale, figures)] for year, *figures in shown.itertuples()]
    return Table([language("Year"), *(titles[name] for name in shown)], rows)


def _by_town(projection: Projection, language: Language, level: int) -> Iterator[Block]:
    rows = projection.savings[projection.savings["year"] == projection.plan.end_year]
    if rows["ibge_code"].nunique() < 2:
        return
    table = rows.pivot(index="ibge_code", columns="measure", values="saved_t").reindex(
        columns=projection.saved_t.columns
    )
    totals = table.sum(axis=1).nlargest(_MOST_TOWNS)
    lines = [
        [
            describe(code) if code else language("(no municipality)"),
            *(language.digits(co2_t, 3) for co2_t in (total_t, *table.loc[code])),
        ]
        for code, total_t in totals.items()
    ]
    yield Heading(language("Saved by municipality in {year}, in t CO2", year=projection.plan.end_year), level)
    yield Table([language("Municipality"), "Total", *table.columns], lines)
    yield from shown_of(len(lines), len(table), language)


def _percent(fraction: float, language: Language) -> str:
    return f"{language.digits(100 * fraction, 4)}%"


def assumptions(projection: Projection, language: Language) -> Iterator[tuple[str, str]]:
    plan, result = projection.plan, projection.result
    base = result.totals[result.totals["year"] == plan.base_year]
    text = language(
        "The inventory of {year}, without bunkers, reductants and non-energy use. Factors: {factors}, held as they "
        "are.",
        year=plan.base_year,
        factors=result.factor_set.name,
    )
    yield language("Base year"), text
    figures = summarise_year(result, plan.base_year)
    modelled_t = sum(figures["by_basis"][basis] or 0 for basis in ("downscaled", "estimated"))
    yield (
        language("Its limits"),
        language(
            "{share} of its scope 1 is downscaled or estimated, and its sectors are {sectors}. Its own report has "
            "the rest.",
            share=language.percent(modelled_t / figures["co2_fossil_t"] if figures["co2_fossil_t"] else 0),
            sectors=sector_word(base, language),
        ),
    )
    for message in result.checks["message"][result.checks["code"] == "large_sites"]:
        yield language("Large sites"), replace(language, gives_hints=False).say(message)
    if missing := missing_fuels(base["fuel"].unique()):
        yield language("Missing, not zero"), fuel_list(missing, language) + "."
    rule = language("It compounds. A fuel's rate beats a sector's, and a sector's its group's.")
    names = {key: language.name("fuel", key) if key in fuels().index else "" for key in plan.growth if key != DEFAULT}
    rates = [
        f"{name or choice_name(key, language.code)}: {_percent(plan.growth[key], language)}"
        for key, name in names.items()
    ]
    rates.append(
        f"{language('the rest') if rates else language('all fuels')}: {_percent(plan.growth.get(DEFAULT, 0), language)}"
    )
    yield (
        language("Growth a year"),
        "; ".join(rates) + ". " + rule,
    )
    factors = projection.years["grid_co2_t_per_mwh"].dropna()
    if len(factors):
        points = sorted({plan.base_year, plan.end_year, *plan.grid_factors} & set(factors.index))
        text = "; ".join(f"{year}: {language.digits(factors[year], 4)}" for year in points)
        yield (
            language("Grid factor"),
            language("{factors} t CO2/MWh, in straight lines, in the baseline too.", factors=text),
        )
    if ((base["sector"] == "power_generation") & (base["reporting"] == "scope1")).any() and len(factors):
        yield (
            language("Counted twice"),
            language("Power stations in the region are in scope 1, and also in the grid's factor."),
        )
    if plan.reduction is not None:
        yield (
            language("Target"),
            language(
                "{share} below {first} by {last}, along a straight line, and level after. Later inventories count "
                "only the base year's fuels.",
                share=_percent(plan.reduction, language),
                first=plan.base_year,
                last=plan.target_year,
            ),
        )
    for number, measure in enumerate(plan.measures, start=1):
        yield f"{number}. {measure.name}", _described(measure, base, language)


def _described(measure: Measure, base: pd.DataFrame, language: Language) -> str:
    fuel = fuel_list([measure.fuel], language) if measure.fuel else language("all fuels and electricity")
    values = {"share": _percent(measure.share, language), "fuel": fuel}
    if measure.kind == "save":
        what = language("Cuts the use of {fuel} by {share}.", **values)
    elif measure.kind == "switch":
        more = {"to": fuel_list([measure.to], language), "ratio": _percent(measure.energy_ratio, language)}
        what = language("Moves {share} of {fuel} to {to}, which takes {ratio} of the energy.", **values, **more)
    else:
        fossil, bio = (base["quantity"][base["fuel"] == part].sum() for part in parts_of(measure.fuel))
        before = language.percent(bio / (fossil + bio) if fossil + bio else None, 1)
        kept = language("the same energy used") if measure.keeps_energy else language("the same litres sold")
        what = language(
            "Takes the biofuel in {fuel} from {before} to {share} by volume, with {kept}.",
            **values,
            before=before,
            kept=kept,
        )
    where = [
        choice_name(measure.sector, language.code) if measure.sector else language("All sectors"),
        *map(describe, measure.towns),
    ]
    when = (
        language(
            "Its effect grows from nothing in {start} to the whole in {full}.", start=measure.start, full=measure.full
        )
        if measure.start < measure.full
        else language("Whole from {full}.", full=measure.full)
    )
    return " ".join(
        [what, "; ".join(where) + ".", when, *[f"{language('Source')}: {measure.source}"] * bool(measure.source)]
    )


def draw_wedges(projection: Projection, language: Language) -> "Figure":
    from regionco2.outputs.report.charts import label_axes, new_chart

    years, scale, ink = projection.years, scale_of(projection, language), "#1f2933"
    title = f"{region_name(projection.result, language)}. {scenario_title(projection, language)}"
    figure, axes = new_chart(
        title, language("{unit} CO2, scopes 1 and 2", unit=scale.unit), 4.4 + 0.12 * len(projection.plan.measures)
    )
    axes.fill_between(years.index, years["scenario_t"], color=NEUTRAL, alpha=0.18, linewidth=0)
    keys = {language("Baseline"): axes.plot(years["baseline_t"], color=ink, linestyle=":")[0]}
    level, wedges = years["baseline_t"], []
    # Rises go first, so that no wedge dips under the scenario's line.
    measures = sorted(
        zip(projection.saved_t.items(), cycle(SERIES), strict=False), key=lambda each: each[0][1].sum() >= 0
    )
    for (name, saved_t), colour in measures:
        rises = saved_t.sum() < 0
        style: dict[str, Any] = (
            {"facecolor": "none", "edgecolor": colour, "hatch": "////", "zorder": 1.5} if rises else {"color": colour}
        )
        label = textwrap.shorten(name, 45, placeholder="…") + f" ({language('a rise')})" * bool(rises)
        wedges.append((label, axes.fill_between(years.index, level, level - saved_t, linewidth=0, **style)))
        level = level - saved_t
    keys[language("With the measures")] = axes.plot(years["scenario_t"], color=ink, linewidth=2)[0]
    if years["target_t"].notna().any():
        keys[language("Target")] = axes.plot(years["target_t"], color="#b00020", linestyle="--", linewidth=2)[0]
    keys[language("Inventory")] = axes.plot(years["actual_t"], "o", color=ink, markerfacecolor="white", clip_on=False)[
        0
    ]
    axes.set(ylim=(0, None), xlim=years.index[[0, -1]])
    label_axes(axes, scale)
    names, marks = zip(*keys.items(), *wedges, strict=True)
    legend = figure.legend(
        marks, [f" {name}" for name in names], loc="outside lower left", ncols=2, frameon=False, fontsize=9
    )
    for text in legend.texts:
        text.set_parse_math(False)
    return figure
