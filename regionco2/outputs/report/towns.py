"""A page for every member, from one run. Everything is summed once for all towns, and then only sliced."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from regionco2.analyses.context import Context
from regionco2.factors.sectors import sectors, shown_groups
from regionco2.frames import nested
from regionco2.geography.registry import describe
from regionco2.outputs.colours import NEUTRAL
from regionco2.outputs.maps.neighbours import Neighbourhood
from regionco2.outputs.report.blocks import Bar, Bars, Block, Card, Cards, Facts, Heading, Picture, Table, Text
from regionco2.outputs.report.page import write_page
from regionco2.outputs.report.tables import context_blocks, fossil_status, ranking
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import Scale, fuel_list, region_name, shortfalls
from regionco2.regional.checks.coverage import missing_fuels
from regionco2.regional.row import in_total
from regionco2.results.result import Result
from regionco2.text import slug


def write_towns(result: Result, path: Path, language: Language) -> None:
    """``path`` is the index, in a folder of its own."""
    language = replace(language, gives_hints=False)
    pages, name = _Pages(Year(result, result.last_year, language)), region_name(result, language)
    kicker = f"{language('CO2 inventory')} · {name} · {result.last_year}"
    files = {describe(code): f"{code}-{slug(describe(code))}.html" for code in result.region.shares.index}
    path.parent.mkdir(exist_ok=True)
    for code, (town, file) in zip(result.region.shares.index, files.items(), strict=True):
        write_page(
            path.with_name(file), language, title=town, kicker=kicker, blocks=list(pages.blocks(code)), up=path.name
        )
    (ranked,) = (block for block in ranking(pages.at, len(files)) if isinstance(block, Table))
    rows = [[row[1], row[0], *row[2:]] for row in ranked.rows]
    listed = {row[0] for row in rows}
    rows += [[town, *"–" * (len(ranked.header) - 2), language("no data")] for town in files if town not in listed]
    header = [ranked.header[1], ranked.header[0], *ranked.header[2:]]
    index = Table(header, rows, (0, len(header) - 1), links=[files[row[0]] for row in rows])
    write_page(path, language, title=name, kicker=kicker, blocks=[index], up="")


class _Pages:
    def __init__(self, at: Year) -> None:
        result, self.at, self.language = at.result, at, at.language
        rows = result.emissions[result.emissions["year"] == at.year].dropna(subset="ibge_code")
        fossil = rows[result.in_fossil_total(rows)]
        group = fossil["sector"].astype(object).map(sectors()["shown_group"])
        self.cells = nested(
            fossil["co2_fossil_t"].groupby([fossil["ibge_code"], fossil["fuel"], group], observed=True).sum()
        )
        self.sites = nested(
            fossil[fossil["site"] != ""].groupby(["ibge_code", "site"], observed=True)["co2_fossil_t"].sum()
        )
        self.fuels = nested(rows.groupby(["ibge_code", "fuel"], observed=True)["quantity"].sum())
        outside = rows["co2_fossil_t"].mask(in_total(rows), rows["co2_biogenic_t"])
        self.outside = nested(outside.groupby([rows["ibge_code"], rows["reporting"]], observed=True).sum())
        self.series = nested(result.municipal.set_index(["ibge_code", "year"])["co2_fossil_t"].dropna())
        modelled = result.trace.fossil_sales(at.year).query("basis != 'reported'")
        self.modelled = nested(modelled.groupby(["ibge_code", "fossil"])["co2_fossil_t"].sum())
        self.towns = at.towns.assign(rank=at.towns["co2_fossil_t"].rank(ascending=False, method="min")).to_dict("index")
        self.status, self.context = fossil_status(at), Context(result, at.year)
        warnings = result.checks[
            (result.checks["severity"] == "warning") & (result.checks["year"].fillna(at.year) == at.year)
        ]
        self.warnings = {code: list(found["message"].head(8)) for code, found in warnings.groupby("ibge_code")}
        lacking = dict.fromkeys(["municipalities_without_fuel", "municipalities_without_electricity"], 0)
        self.part_year = shortfalls(at.figures | lacking, 0, self.language)

    def blocks(self, code: int) -> Iterator[Block]:
        language, year, town = self.language, self.at.year, self.towns[code]
        scale, title = Scale.suiting(town["co2_fossil_t"], language), f"{language('Fossil CO2')}, {year}"
        if cells := self.cells.get(code):
            people = language("{count} people", count=language.number(town["population"])) * (town["population"] > 0)
            yield Cards(
                [
                    Card(
                        title,
                        scale(town["co2_fossil_t"]),
                        scale.long_unit,
                        f"{language('Basis of the quantity')}: {self.status.get(code, '–')}",
                        "total",
                    ),
                    Card(language("Per head"), language.digits(town["co2_fossil_t_per_head"], 3), "t", people),
                    Card(
                        language("Rank"),
                        language.number(town["rank"]),
                        note=language("of {count:,} in the region", count=len(self.towns)),
                    ),
                ]
            )
        else:
            yield Cards([Card(title, language("no data"), id="total")])
        yield Facts(list(self._cautions(code, town, scale)), is_caution=True)
        if cells:
            yield from self._breakdown(cells, scale)
        if len(series := self.series.get(code, {})) > 1:
            bars = [Bar(str(each), 0, co2_t, NEUTRAL, scale(co2_t)) for each, co2_t in series.items()]
            yield Bars("years", language("Over time"), f"{scale.unit} CO2", bars)
            yield Text(
                language("In {unit}. Years with different fuels or bases cannot be compared.", unit=scale.unit), True
            )
        heading, note = (
            f"{language('Among its neighbours')}, {year}",
            language("Only the region's own municipalities have figures."),
        )
        per_head, mesh = self.at.towns["co2_fossil_t_per_head"], self.at.result.region.mesh
        if around := Neighbourhood.around(code, per_head, heading, note, language, mesh):
            yield from (Picture("neighbours", heading, around.draw, around.marks()), Text(note, is_aside=True))
        yield from context_blocks(self.context.beside(code), self.context.gdp_year, year, language)
        names = {"scope1": language("Biogenic CO2")}
        if outside := [
            (names.get(key) or language.name("reporting", key).capitalize(), co2_t)
            for key, co2_t in self.outside.get(code, {}).items()
            if co2_t
        ]:
            yield Heading(f"{language('Outside the total')}, {year}")
            yield Table([language("Annex"), f"{scale.unit} CO2"], [[name, scale(co2_t)] for name, co2_t in outside])
        yield Text(
            language("Fuel counts where it was sold. The region's report has the method, the factors and the sources."),
            True,
        )

    def _cautions(self, code: int, town: dict[str, Any], scale: Scale) -> Iterator[tuple[str, str]]:
        language = self.language
        if town["share"] < 1:
            yield (
                language("Share in the region"),
                language(
                    "Only the {share} of the municipality that is in the region counts here.",
                    share=language.percent(town["share"]),
                ),
            )
        yield from self.part_year
        yield (
            language("Missing, not zero"),
            (fuel_list(missing_fuels(list(self.fuels.get(code, {}))), language) or "–") + ".",
        )
        if modelled := self.modelled.get(code):
            amount = scale.with_unit(sum(modelled.values()))
            yield language("Downscaled or estimated"), f"{amount}: {fuel_list(modelled, language)}."
        if sites := self.sites.get(code):
            yield language("Sites"), "; ".join(f"{name} ({scale.with_unit(co2_t)})" for name, co2_t in sites.items())
        yield from ((language("Check"), language.say(message)) for message in self.warnings.get(code, ()))

    def _breakdown(self, cells: dict[Any, float], scale: Scale) -> Iterator[Block]:
        language, year = self.language, self.at.year
        sums: tuple[dict[str, float], dict[str, float]] = {}, {}
        for key, co2_t in cells.items():
            for by, name in zip(sums, key, strict=True):
                by[name] = by.get(name, 0) + co2_t
        fuels, groups = (dict(sorted(by.items(), key=lambda item: -item[1])) for by in sums)
        bars = [Bar(language.name("group", group), 0, co2_t, NEUTRAL, scale(co2_t)) for group, co2_t in groups.items()]
        yield Bars("sectors", f"{language('By sector')}, {year}", f"{scale.unit} CO2", bars)
        yield Text(language("Sectors are modelled, unless the data give them."), is_aside=True)
        columns = [group for group in shown_groups().index if group in groups]
        rows = [
            [language.name("fuel", fuel), scale(co2_t), *(scale(cells.get((fuel, group))) for group in columns)]
            for fuel, co2_t in fuels.items()
        ]
        rows.append(["Total", scale(sum(fuels.values())), *(scale(groups[group]) for group in columns)])
        yield Heading(f"{language('Sector by fuel')}, {year} ({scale.unit} CO2)")
        yield Table(
            [language("Fuel"), "Total", *(language.name("group", group) for group in columns)], rows, has_total=True
        )
