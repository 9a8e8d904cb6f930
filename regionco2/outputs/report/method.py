"""The report's account of its checks, method and sources, written from what the run used."""

from collections.abc import Iterator

from regionco2.analyses.intervals import activity_half_width
from regionco2.analyses.summary import summarise_year
from regionco2.factors.fuels import ELECTRICITY
from regionco2.outputs.report.blocks import Block, Facts, Finding, Heading, Table
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.digest import SEVERITY_NAMES, affected_co2, digest
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import citations, mesh_credit, methods_used
from regionco2.results.result import Result

_MOST_NOTES = 3


def checks(result: Result, language: Language, most_warnings: int) -> Iterator[Block]:
    """List the first findings of each kind, and say how many more there are."""
    yield Heading(language("Checks"))
    messages = result.checks.groupby(["severity", "code"])["message"]
    for first in digest(result.checks).itertuples():
        most = most_warnings if first.severity == "warning" else _MOST_NOTES
        texts = messages.get_group((first.severity, first.code)).unique()
        lines = list(map(language.say, texts[:most]))
        lines += [language("And {count:,} more, in the workbook.", count=len(texts) - most)] * (len(texts) > most)
        extent = [
            f"× {language.number(first.count)}" * (first.count > 1),
            affected_co2(first.co2_at_stake_t, first.years),
        ]
        badge, title = language.say(SEVERITY_NAMES[first.severity]), language.name("finding", first.code)
        yield Finding(first.severity, badge, title, " · ".join(map(language.say, filter(None, extent))), lines)


def method(at: Year) -> Iterator[Block]:
    language = at.language
    yield Heading(f"{language('Method and sources')}, {at.year}")
    yield Facts(_paragraphs(at.result, at.year, language))
    yield Heading(language("Factors"), 3)
    header = [
        language("Fuel"),
        language("Energy"),
        language("Carbon"),
        language("Oxidised fraction"),
        language("Source"),
    ]
    yield Table(header, _factor_rows(at.result, at.year, language), (0, 4))


def input_files(result: Result, language: Language) -> Iterator[Block]:
    yield Heading(language("Input files"), 3)
    yield Table(
        [language("File"), "SHA-256"], [[file["name"], f"{file['sha256'][:16]}…"] for file in result.inputs], (0, 1)
    )


def _paragraphs(result: Result, year: int, language: Language) -> list[tuple[str, str]]:
    trace = result.trace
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
                "and the measured error of downscaling. A sector's also has the spread between models, which is not a "
                "measured error: no town's true sectors are known. "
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


def _factor_rows(result: Result, year: int, language: Language) -> list[list[str]]:
    table, rows = result.trace.factors.fuels, []
    for row in table[table["year"] == year].itertuples():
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
