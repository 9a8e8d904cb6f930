"""The top of a report: the main figures, a written summary, and what the year lacks."""

from collections.abc import Iterator
from typing import Any

from regionco2.analyses.change import change, years_with_fossil
from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sectors import sector_groups
from regionco2.geography.registry import describe
from regionco2.messages.errors import listing
from regionco2.messages.message import Message
from regionco2.outputs.report.blocks import Block, Card, Cards, Facts, Text
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.words import (
    by_area_sentence,
    downscaled_fuels,
    estimate_lines,
    fuel_list,
    lower_first,
    region_name,
    shortfalls,
    towns_left_out,
)
from regionco2.regional.row import in_total
from regionco2.results.completeness import part_year_fuels
from regionco2.results.result import NOT_YET_EXISTING


def headline(at: Year, trend: Trend, first_cards: list[Card]) -> Iterator[Block]:
    yield Cards([*first_cards, *_cards(at), *_change_card(at, trend)])
    if sentences := list(_summary(at, trend)):
        yield Text(" ".join(sentences))
    if items := caveats(at):
        yield Facts(items, is_caution=True)


def _cards(at: Year) -> Iterator[Card]:
    figures, language, scale = at.figures, at.language, at.scale
    title = f"{language('Fossil CO2')}, {at.year}"
    if (total_t := figures["co2_fossil_t"]) is None:
        yield Card(title, language("no data"), id="total")
        return
    low, high = figures["interval_95_t"]
    interval = language("95% interval: {low} to {high}", low=scale(low), high=scale.with_unit(high))
    yield Card(title, scale(total_t), scale.long_unit, interval * (low != high), "total")
    note = (
        language("No aviation fuel is in the data.")
        if figures["aviation_co2_t"] is None
        else language("Jet fuel moves between towns with its invoices.")
    )
    without = scale(total_t - (figures["aviation_co2_t"] or 0))
    yield Card(language("Without aviation"), without, scale.unit, note, "without-aviation")
    if figures["co2_fossil_t_per_head"] is None:
        yield Card(language("Per head"), "–", note=language("Needs the population of every member."))
        return
    note = language("{count} people", count=language.number(figures["population_with_data"]))
    note += f" ({figures['population_year']})" * bool(figures["population_year"])
    note += f", {language('only of the towns with data')}" * bool(figures["municipalities_without_fuel"])
    yield Card(language("Per head"), language.digits(figures["co2_fossil_t_per_head"], 3), "t", note)


def _growth(at: Year, trend: Trend) -> tuple[int, float] | None:
    """Return the first year, and the relative change since."""
    years = years_with_fossil(at.result)
    if at.year not in years[1:]:
        return None
    return years[0], trend.total_t[at.year] / trend.total_t[years[0]] - 1


def _change_card(at: Year, trend: Trend) -> Iterator[Card]:
    if not (growth := _growth(at, trend)):
        return
    language, unlike = at.language, fuel_list(trend.left_out, at.language)
    notes = [
        language("Not measured alike in every year: {fuels}.", fuels=unlike)
        if unlike
        else language("Of all fossil fuels in the data.")
    ]
    if breaks := [year for year in trend.breaks if year <= at.year]:
        notes.append(language("Series break: {years}.", years=breaks))
    if trend.change is not None and (unlike or breaks) and at.year == trend.co2_t.index[-1]:
        values = {"change": language.change(trend.change), "share": language.percent(trend.share_covered)}
        notes.append(
            language("Like for like since {year}: {change}, for {share} of the total.", year=trend.since, **values)
        )
    yield Card(
        language("Change since {year}", year=growth[0]), language.change(growth[1]), "", " ".join(notes), "change"
    )


def _summary(at: Year, trend: Trend) -> Iterator[str]:
    figures, language, scale, total_t = at.figures, at.language, at.scale, at.figures["co2_fossil_t"]
    if not total_t or total_t < 0:
        return
    name, amount = region_name(at.result, language), f"{scale(total_t)} {scale.long_unit}"
    yield language(
        "{region}: in {year}, the fuels in this inventory gave {amount} of fossil CO2.",
        region=name,
        year=at.year,
        amount=amount,
    )
    by_group, by_fuel = (at.fossil.groupby(key)["co2_fossil_t"].sum() for key in ("shown_group", "fuel"))
    yield language(
        "The largest sector is {sector}, with {sector_share} of the total, "
        "and the largest fuel is {fuel}, with {fuel_share}.",
        sector=lower_first(language.name("group", by_group.idxmax())),
        sector_share=language.percent(by_group.max() / total_t),
        fuel=fuel_list([by_fuel.idxmax()], language),
        fuel_share=language.percent(by_fuel.max() / total_t),
    )
    if not at.is_one_town and (by_town := at.towns["co2_fossil_t"]).max() > 0:
        town, share = describe(by_town.idxmax()), language.percent(by_town.max() / total_t)
        yield language("The municipality with the most is {town}, with {share}.", town=town, share=share)
    if at.is_one_town and figures["gpc_basic_co2e_t"] is not None:
        yield language(
            "The GPC's BASIC total is {amount} CO2e: it adds electricity, the other gases and any waste entered, and "
            "leaves out flights that depart.",
            amount=scale.with_unit(figures["gpc_basic_co2e_t"]),
        )
    if (growth := _growth(at, trend)) and (why := change(at.result, at.year)):
        yield from _change_sentences(at, why, growth[1])
    if len(missing := figures["missing_fuels"]) > 3:
        yield language("The inventory has no data on {count} sources of energy, listed below.", count=len(missing))
    elif missing:
        yield language("The inventory has no data on: {fuels}.", fuels=fuel_list(missing, language))


def _change_sentences(at: Year, why: dict[str, Any], growth: float) -> Iterator[str]:
    """A gap in the data is no cause, so where there is one it comes first."""
    language, scale, effects, ends = at.language, at.scale, why["effects"], [why["from"], at.year]
    yield language("Since {year} the total has changed by {change}.", year=ends[0], change=language.change(growth))
    rows = at.result.fossil_totals[at.result.fossil_totals["year"].isin(ends)]
    first, last = (rows[rows["year"] == year].groupby("fuel")["co2_fossil_t"].sum() for year in ends)
    partial = {fuel for year in ends for fuel in part_year_fuels(at.result.completeness_in(year))}
    if uneven := sorted({*first.index.symmetric_difference(last.index), *(partial & set(first.index))}):
        yield language(
            "But {amount} of those {whole} come from fuels that one of the two years lacks, wholly or for some "
            "months: {fuels}.",
            amount=f"{scale.signed(last.sub(first, fill_value=0)[uneven].sum())} {scale.unit}",
            whole=f"{scale.signed(why['co2_fossil_t'])} {scale.unit}",
            fuels=fuel_list(uneven, language),
        )
    main = max(effects, key=lambda effect: effects[effect] * (1 if growth >= 0 else -1))
    cause = lower_first(effect_name(main, bool(why["population_years"]), at))
    sentence = (
        Message("With that gap in it, the largest cause is {cause} ({amount}).")
        if uneven
        else Message("The largest cause is {cause} ({amount}).")
    )
    yield language.say(sentence.format(cause=cause, amount=f"{scale.signed(effects[main])} {scale.unit}"))


def effect_name(effect: str, knows_people: bool, at: Year) -> str:
    if effect == "energy_per_head" and not knows_people:
        return at.language("Fuel energy used")
    return at.language.name("effect", effect)


def caveats(at: Year) -> list[tuple[str, str]]:
    figures, language, scale = at.figures, at.language, at.scale
    items = shortfalls(figures | {"municipalities_without_fuel": 0}, len(at.towns), language)
    if len(failed := at.result.checks["source"][at.result.checks["code"] == "download_failed"]):
        text = language(
            "These files could not be had: {files}. A fuel that lacks its municipal file is spread from its state's "
            "total, or is missing.",
            files=listing(failed, 9),
        )
        items.insert(0, (language("Not downloaded"), text))
    items += estimate_lines(figures, scale, language)
    if missing := figures["missing_fuels"]:
        partial = any(fuels().at[fuel, "expected"] == "balance" and fuel != ELECTRICITY for fuel in missing)
        text = fuel_list(missing, language) + "." + f" {language('So industry is partial.')}" * partial
        items.append((language("Missing, not zero"), text))
    if downscaled := downscaled_fuels(at.fossil, language):
        share = language.percent(
            figures["downscaled_co2_t"] / figures["co2_fossil_t"] if figures["co2_fossil_t"] else None
        )
        text = language(
            "{share} of the total is spread from a larger area, not measured in each town: {fuels}.",
            share=share,
            fuels=downscaled,
        )
        items.append((language("Downscaled"), text))
    elif downscaled := downscaled_fuels(at.totals[in_total(at.totals)], language):
        items.append(
            (language("Downscaled"), language("Only biofuels, which are outside the total: {fuels}.", fuels=downscaled))
        )
    if len(at.depots):
        text = language(
            "{towns}: sales per head are several times the state's, so some of that fuel is likely burnt elsewhere.",
            towns=listing(at.depots["ibge_code"].unique(), 6, lambda code: describe(code).replace(", ", "/")),
        )
        items.append((language("Possible depots"), text))
    if figures["boundary_widest"] and (ends := figures["boundary_range_t"]):
        names = "; ".join(member["municipality"] for member in figures["boundary_widest"][:3])
        text = language(
            "{low} to {high}, apart from the interval. Widened most by {names}.",
            low=scale(ends[0]),
            high=scale.with_unit(ends[1]),
            names=names,
        )
        items.append((language("Boundary range"), text))
    if figures["co2_fossil_by_area_t"] is not None:
        items.append((language("Boundary rule"), by_area_sentence(figures, scale, language)))
    no_fossil = at.towns[sector_groups().index].isna().all(axis=1)
    if lacking := int((no_fossil & (at.towns["status"] != NOT_YET_EXISTING)).sum()):
        items.append((language("No fossil fuel data"), towns_left_out(lacking, len(at.towns), language)))
    for adjustment in figures["adjustments"]:
        text = f"{adjustment['municipality']}, {fuel_list([adjustment['fuel']], language)}: {adjustment['reason']}"
        items.append((language("Adjusted"), text))
    return items
