"""The report's account of why the total changed."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from regionco2.analyses.change import change, movers
from regionco2.geography.registry import describe
from regionco2.outputs.colours import FALL, NEUTRAL, RISE
from regionco2.outputs.report.blocks import Bar, Bars, Block, Heading, Table, Text
from regionco2.outputs.report.headline import effect_name
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.words import fuel_list

_MOVERS_NAMED = 6


def why_it_changed(at: Year) -> Iterator[Block]:
    if not (why := change(at.result, at.year)):
        return
    language, scale, first, last = at.language, at.scale, why["from"], why["to"]
    moved, people = movers(at.result, first, last), why["population_years"]
    yield Heading(language("Why it changed, {first} to {last}", first=first, last=last))
    level, bars = 0.0, []
    for effect, co2_t in why["effects"].items():
        if people or effect != "population":
            name = effect_name(effect, bool(people), at)
            bars.append(Bar(name, level, level + co2_t, RISE if co2_t > 0 else FALL, scale.signed(co2_t)))
        level += co2_t
    title = language("Causes of the change, {first} to {last}", first=first, last=last)
    yield Bars(
        "change", title, f"{scale.unit} CO2", [*bars, Bar(language("Change"), 0, level, NEUTRAL, scale.signed(level))]
    )
    notes = [
        language(
            "The causes sum to the change (additive LMDI). "
            "A fall under biofuels means that their share of the energy rose."
        ),
        language("The population is that of {first} and {last}.", first=people[0], last=people[1])
        if people
        else language("The population of two different years is not at hand, so its effect is inside that of energy."),
    ]
    yield Text(" ".join(notes), is_aside=True)
    parts = [
        (language("rests on downscaled or estimated figures"), moved.modelled_t),
        (
            language("is of fuels that one year lacks ({fuels})", fuels=fuel_list(moved.one_year_t, language)),
            sum(moved.one_year_t.values()),
        ),
        (
            language("is of fuels with a part year ({fuels})", fuels=fuel_list(moved.part_year_t, language)),
            sum(moved.part_year_t.values()),
        ),
    ]
    doubts = "; ".join(f"{scale.signed(co2_t)} {scale.unit} {text}" for text, co2_t in parts if co2_t)
    whole = f"{scale.signed(why['co2_fossil_t'])} {scale.unit}"
    yield Text(
        language("Of the change of {change}, {doubts}.", change=whole, doubts=doubts)
        if doubts
        else language("All of the change of {change} rests on reported quantities of the same fuels.", change=whole)
    )
    is_alike = not moved.one_year_t
    yield Heading(language("By sector and by fuel"), 3)
    yield _two_years(at, language("Sector"), moved.by["shown_group"], partial(language.name, "group"), True, is_alike)
    yield _two_years(at, language("Fuel"), moved.by["fuel"], partial(language.name, "fuel"), True)
    places = [(language("Municipality"), "ibge_code", describe)] * (not at.is_one_town) + [
        (language("Site"), "site", str)
    ]
    if tables := [
        _two_years(at, title, moved.by[key].head(_MOVERS_NAMED), name, False, is_alike)
        for title, key, name in places
        if len(moved.by[key])
    ]:
        yield Heading(language("Where it moved most"), 3)
        yield from tables


def _two_years(
    at: Year, title: str, table: pd.DataFrame, name: Callable[..., str], has_total: bool, is_alike: bool = True
) -> Table:
    """Where the two years have different fuels, a percentage would mislead."""
    language, scale = at.language, at.scale
    lines = [
        *zip(map(name, table.index), table.to_numpy(), strict=True),
        *[("Total", table.sum().to_numpy())] * has_total,
    ]
    rows = [
        [
            label,
            scale(old),
            scale(new),
            scale.signed(moved),
            language.change(new / old - 1 if old > 0 and is_alike else None),
        ]
        for label, (old, new, moved) in lines
    ]
    header = [f"{title} ({scale.unit} CO2)", *map(str, table.columns[:2]), language("Change"), "%"]
    return Table(header, rows, has_total=has_total)
