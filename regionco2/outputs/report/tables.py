"""The tables of one year."""

from collections.abc import Iterator

import numpy as np

from regionco2.analyses.context import Beside, Context
from regionco2.frames import total
from regionco2.geography.registry import describe
from regionco2.outputs.report.blocks import Block, Heading, Table, Text
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.terminal import sector_by_fuel
from regionco2.outputs.text.words import basis_word, fuel_list, gpc_omission
from regionco2.regional.row import bases, in_total, status_of

_MOST_PARTS, _MOST_SITES = 100, 15


def sectors_and_fuels(at: Year) -> Iterator[Block]:
    language, scale, figures = at.language, at.scale, at.figures
    if not (table := sector_by_fuel(at.totals, scale, language)):
        return
    # The total comes second, so that a phone shows it without scrolling.
    header, *rows = ([row[0], row[-4], *row[1:-4], *row[-2:]] for row in table)
    yield Heading(f"{language('Sector by fuel')}, {at.year} ({scale.unit} CO2)")
    yield Table(header, rows, (0, len(header) - 2, len(header) - 1), has_total=True)
    notes = [language("With CH4 and N2O: {value} CO2e", value=scale.with_unit(figures["co2e_t"])) + "."]
    if (basic_t := figures["gpc_basic_energy_co2e_t"]) is not None:
        notes.append(language("GPC BASIC, energy only: {value} CO2e", value=scale.with_unit(basic_t)) + ".")
    yield Text(" ".join([*notes, gpc_omission(figures, language, scale)]), is_aside=True)


def parts(at: Year) -> Iterator[Block]:
    if at.result.parts.empty:
        return
    language, scale, whole_t = at.language, at.scale, at.figures["co2_fossil_t"]
    table = at.result.parts[at.result.parts["year"] == at.year].sort_values("co2_fossil_t", ascending=False)
    header = [
        language("Part"),
        f"{scale.unit} CO2",
        language("Share"),
        language("Municipalities"),
        language("Population"),
    ]
    rows = [
        [
            language.say(part.part),
            scale(part.co2_fossil_t),
            language.percent(part.co2_fossil_t / whole_t if whole_t else None),
            language.number(part.municipalities),
            language.number(part.population),
            language.digits(part.co2_fossil_t_per_head, 3),
        ]
        for part in table.head(_MOST_PARTS).itertuples()
    ]
    yield Heading(f"{language('Parts of the region')}, {at.year}")
    yield Table([*header, language("t CO2 per head")], rows)
    yield from shown_of(len(rows), len(table), language)


def shown_of(count: int, whole: int, language: Language) -> Iterator[Block]:
    if count < whole:
        yield Text(
            language("The {count:,} largest of {total:,}. The workbook has them all.", count=count, total=whole), True
        )


def sites(at: Year) -> Iterator[Block]:
    if not len(at.result.sites) or (table := at.result.sites_in(at.year)).empty:
        return
    language, scale = at.language, at.scale
    rows = [
        [
            site.site,
            scale(site.co2_fossil_t),
            scale(site.process_co2_t or None),
            describe(site.ibge_code),
            language.name("basis", site.basis),
        ]
        for site in table.head(_MOST_SITES).itertuples()
    ]
    yield Heading(f"{language('Sites')}, {at.year} ({scale.unit} CO2)")
    header = [
        language("Site"),
        language("In the total"),
        language("Reductants"),
        language("Municipality"),
        language("Basis of the quantity"),
    ]
    yield Table(header, rows, (0, 3, 4))
    yield from shown_of(len(rows), len(table), language)


def ranking(at: Year, most: int) -> Iterator[Block]:
    """The page's script has a table of its own, which sorts and filters."""
    language = at.language
    table = at.towns.dropna(subset="co2_fossil_t").sort_values("co2_fossil_t", ascending=False, kind="stable")
    is_cut = bool((table["share"] < 1).any())
    depots, statuses = set(at.depots["ibge_code"]), fossil_status(at)
    rows = [
        [
            str(rank),
            describe(town.Index),
            language.digits(town.co2_fossil_t, 3),
            language.number(town.population),
            language.digits(town.co2_fossil_t_per_head, 3),
            *[language.percent(town.share)] * is_cut,
            ", ".join(
                [statuses.get(town.Index, language("no data")), *[language("possible depot")] * (town.Index in depots)]
            ),
        ]
        for rank, town in enumerate(table.head(most).itertuples(), start=1)
    ]
    header = [language("Rank"), language("Municipality"), "t CO2", language("Population")]
    yield Heading(f"{language('Municipalities')}, {at.year}")
    header += [
        language("t CO2 per head"),
        *[language("Share in the region")] * is_cut,
        language("Basis of the quantity"),
    ]
    yield Table(header, rows, (1, len(header) - 1))
    yield from shown_of(len(rows), len(table), language)


def fossil_status(at: Year) -> dict[int, str]:
    """Name each town's basis by its fossil fuels alone, which are what its figure is of."""
    rows = at.result.trace.fossil_sales(at.year).query("burnt != 0")
    codes, town = np.unique(rows["ibge_code"], return_inverse=True)
    has = {basis: np.bincount(town, rows["basis"] == basis, len(codes)) > 0 for basis in bases().index}
    return {
        code: at.language.name("status", status)
        for code, status in zip(codes.tolist(), status_of(has).tolist(), strict=True)
    }


def context(at: Year) -> Iterator[Block]:
    if at.result.trace.peers["year"].eq(at.year).any() and not at.result.region.is_brazil:
        others = Context(at.result, at.year)
        yield from context_blocks(others.beside(), others.gdp_year, at.year, at.language)


def context_blocks(found: list[Beside], gdp_year: int, year: int, language: Language) -> Iterator[Block]:
    if not found:
        return
    has_gdp = any(not np.isnan(row.per_gdp).any() for row in found)
    header = [language("Compared with"), language("t per head here"), language("t per head there")]
    header += [language("t per R$ million here"), language("t per R$ million there")] * has_gdp
    rows = [
        [
            language.say(row.area),
            *(language.digits(value, 3) for value in (*row.per_head, *row.per_gdp * has_gdp)),
            fuel_list(row.fuels, language) + f" ({language('partly downscaled here')})" * row.is_modelled,
        ]
        for row in found
    ]
    yield Heading(f"{language('In context')}, {year}")
    yield Table([*header, language("Fuels compared")], rows, (0, len(header)))
    notes = [
        language(
            "Fossil CO2 of the fuel sales that both sides have, bunkers included, so it can differ from the total."
        )
    ]
    notes += [language("GDP is that of {year}, in reais at that year's prices.", year=gdp_year)] * has_gdp
    yield Text(" ".join(notes), is_aside=True)


def annexes(at: Year) -> Iterator[Block]:
    language, rows, reporting = at.language, at.totals, at.totals["reporting"]
    kinds = [
        (language("Biogenic CO2"), rows[in_total(rows) & rows["biogenic"]], "co2_biogenic_t"),
        (language("Electricity (scope 2)"), rows[reporting == "scope2"], "co2_fossil_t"),
        (language("International bunkers"), rows[reporting == "bunker"], "co2_fossil_t"),
        (language("Reductants"), rows[reporting == "process"], "co2_fossil_t"),
        (language("Non-energy use"), rows[reporting == "non_energy"], "co2_fossil_t"),
    ]
    lines = [
        [
            f"{title}: {fuel_list([fuel], language)}",
            at.scale(total(of_fuel[column])),
            f"{language.number(of_fuel['quantity'].sum())} {unit}",
            basis_word(of_fuel, language),
        ]
        for title, chosen, column in kinds
        if len(chosen)
        for (fuel, unit), of_fuel in chosen.groupby(["fuel", "unit"])
    ]
    yield Heading(f"{language('Outside the total')}, {at.year}")
    if lines:
        yield Table([language("Annex"), f"{at.scale.unit} CO2", language("Quantity"), language("Basis")], lines, (0, 3))
    if absent := [title for title, chosen, _ in kinds if chosen.empty]:
        yield Text(language("Not in the data: {annexes}.", annexes="; ".join(absent)), is_aside=True)
