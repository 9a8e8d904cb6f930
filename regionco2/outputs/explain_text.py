"""An explanation as text."""

import textwrap

from regionco2.factors.fuels import fuel_name
from regionco2.factors.sectors import sector_name
from regionco2.language import Language
from regionco2.outputs.words import cited, cited_adjustments, cited_rows, reporting_name
from regionco2.regional.explain import Chains, Step
from regionco2.regional.selection import choice_name

_INDENT = " " * 6


def step_names(language: Language) -> dict[str, str]:
    return {
        "input": language("as given"),
        "unit": language("change of unit"),
        "remainder": language("part of the total that no town's row holds"),
        "spread": language("downscaled by weight"),
        "portion": language("after adjustments and bunkers"),
        "region_share": language("share inside the region"),
        "blend": language("share of the blend"),
        "allocation": language("share of the sector"),
        "grid": language("grid factor"),
        "energy": language("net energy"),
        "carbon": language("carbon content"),
        "not_stored": language("carbon not stored"),
        "oxidised": language("oxidised fraction"),
        "co2": language("CO2 per carbon"),
        "biogenic": language("biogenic, so outside the fossil total"),
    }


def explanation_text(explanation: Chains, language: Language) -> str:
    selection, figures = explanation.selection, explanation.figures
    about = [selection["municipality"] or explanation.region, str(selection["year"])]
    about += [choice_name(selection["sector"], language.code)] if selection["sector"] else []
    about += [fuel_name(selection["fuel"], language.code)] if selection["fuel"] else []
    parts = [" · ".join([*about, reporting_name(selection["reporting"], language)])]
    for chain in explanation.chains:
        sold = (
            language("sold as {fuel}", fuel=fuel_name(chain["sold_as"], language.code))
            if chain["sold_as"] != chain["fuel"]
            else ""
        )
        title = ", ".join(
            filter(None, [fuel_name(chain["fuel"], language.code), sold, chain["category"], chain["municipality"]])
        )
        steps = [_step_text(step, language) for step in explanation.steps if step.chain == chain["chain"]]
        sectors = "; ".join(
            f"{sector_name(name, language.code)} {language.digits(amount, 6)}"
            for name, amount in chain["sectors"].items()
        )
        by_sector = [
            textwrap.fill(
                language("Fuel by sector: {sectors}", sectors=sectors),
                116,
                initial_indent="  ",
                subsequent_indent=_INDENT,
            )
        ]
        parts.append("\n".join([f"{chain['chain']}. {title}", *steps, *by_sector * (len(chain["sectors"]) > 1)]))
    sums = {name: language.digits(value) for name, value in figures.items()}
    lines = [
        language(
            "Fossil CO2: {co2_fossil_t} t. Biogenic CO2: {co2_biogenic_t} t. With CH4 and N2O: {co2e_t} t CO2e.", **sums
        )
    ]
    lines += [
        language(
            "Not included: {reporting}, {value} t.",
            reporting=reporting_name(name, language),
            value=language.digits(value),
        )
        for name, value in explanation.elsewhere.items()
    ]
    return "\n\n".join([*parts, "\n".join(lines)])


def _step_text(step: Step, language: Language) -> str:
    factor = "" if step.step == "input" else f"× {language.digits(step.value, 7)}"
    name = step_names(language)[step.step] + (f" ({language('weighted mean')})" if step.is_mean else "")
    line = f"  {factor:<18} = {language.digits(step.result) + ' ' + step.unit:<24} {name}"
    cite = {"input": cited_rows, "portion": cited_adjustments}.get(step.step, cited)
    source = textwrap.fill(
        cite(step.source, language),
        116,
        initial_indent=_INDENT,
        subsequent_indent=_INDENT,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return f"{line}\n{source}" if source else line
