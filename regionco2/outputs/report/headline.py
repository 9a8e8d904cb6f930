"""The top of a report: the main figures, a written summary, and what the year lacks."""

from collections.abc import Iterator

from regionco2.analyses.change import change, years_with_fossil
from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sectors import sector_groups
from regionco2.geography.registry import describe
from regionco2.messages.errors import listing
from regionco2.outputs.report.blocks import Block, Card, Cards, Facts, Text
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.words import (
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
    if (growth := _growth(at, trend)) and (why := change(at.result, at.year)):
        effects, sign = why["effects"], 1 if why["co2_fossil_t"] >= 0 else -1
        main = max(effects, key=lambda effect: sign * effects[effect])
        yield language(
            "Since {year} the total has changed by {change}; the largest cause is {cause} ({amount}).",
            year=growth[0],
            change=language.change(growth[1]),
            cause=lower_first(effect_name(main, bool(why["population_years"]), at)),
            amount=f"{scale.signed(effects[main])} {scale.unit}",
        )
        every = at.result.fossil_totals
        ends = [set(every["fuel"][every["year"] == year]) for year in (why["from"], at.year)]
        partial = {fuel for year in (why["from"], at.year) for fuel in part_year_fuels(at.result.completeness_in(year))}
        if uneven := sorted((ends[0] ^ ends[1]) | (partial & ends[0])):
            yield language(
                "Part of that is a gap in the data, since one of the two years lacks all or some of: {fuels}.",
                fuels=fuel_list(uneven, language),
            )
    if missing := [fuel for fuel in figures["missing_fuels"] if fuel != ELECTRICITY]:
        yield (
            language("The inventory has no data on {count} other fuels, listed below.", count=len(missing))
            if len(missing) > 3
            else language("The inventory has no data on: {fuels}.", fuels=fuel_list(missing, language))
        )


def effect_name(effect: str, knows_people: bool, at: Year) -> str:
    if effect == "energy_per_head" and not knows_people:
        return at.language("Fuel energy used")
    return at.language.name("effect", effect)


def caveats(at: Year) -> list[tuple[str, str]]:
    figures, language, scale = at.figures, at.language, at.scale
    items = shortfalls(figures | {"municipalities_without_fuel": 0}, len(at.towns), language)
    if len(failed := at.result.checks["source"][at.result.checks["code"] == "download_failed"]):
        text = language(
            "The inventory goes without these files, which could not be had: {files}.", files=listing(failed, 20)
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
            towns=listing(map(describe, at.depots["ibge_code"].unique()), 6),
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
    no_fossil = at.towns[sector_groups().index].isna().all(axis=1)
    if lacking := int((no_fossil & (at.towns["status"] != NOT_YET_EXISTING)).sum()):
        items.append((language("No fossil fuel data"), towns_left_out(lacking, len(at.towns), language)))
    for adjustment in figures["adjustments"]:
        text = f"{adjustment['municipality']}, {fuel_list([adjustment['fuel']], language)}: {adjustment['reason']}"
        items.append((language("Adjusted"), text))
    return items
