"""An explanation as text."""

import textwrap
from typing import Any

from regionco2.factors.fuels import fuel_name
from regionco2.factors.sectors import sector_name
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import cited, cited_adjustments, cited_rows, reporting_name
from regionco2.results.explain import Chains, Step
from regionco2.results.selection import choice_name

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
        sectors = {sector_name(name, language.code): amount for name, amount in chain["sectors"].items()}
        own = [fuel_name(chain["fuel"], language.code), sold, chain["category"], chain["municipality"]]
        lines = [f"{chain['chain']}. " + ", ".join(filter(None, [*own, *(sectors if len(sectors) == 1 else ())]))]
        lines += [_step_text(step, language) for step in explanation.steps if step.chain == chain["chain"]]
        amounts = "; ".join(f"{name} {language.digits(amount, 6)} {chain['unit']}" for name, amount in sectors.items())
        notes = [language("Fuel by sector: {sectors}", sectors=amounts)] * (len(sectors) > 1)
        notes += [_gas_text(gases, language) for gases in chain["gases"]]
        lines += [textwrap.fill(note, 116, initial_indent="  ", subsequent_indent=_INDENT) for note in notes]
        parts.append("\n".join(lines))
    sums = {name: language.digits(value) for name, value in figures.items()}
    if selection["reporting"] == "scope2":
        lines = [language("CO2 of grid electricity (scope 2): {co2_fossil_t} t.", **sums)]
    else:
        potentials = {gas.lower(): language.digits(value) for gas, value in explanation.gwp.items()}
        lines = [
            language("Fossil CO2: {co2_fossil_t} t. Biogenic CO2: {co2_biogenic_t} t.", **sums),
            language(
                "CO2e: {co2_fossil_t} + {ch4_t} t CH4 × {ch4} + {n2o_t} t N2O × {n2o} = {co2e_t} t.",
                **sums,
                **potentials,
            ),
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


def _gas_text(gases: dict[str, Any], language: Language) -> str:
    own = {name: language.digits(value, 6) for name, value in gases.items() if name != "gas_source"}
    results = [f"× {own[f'{gas}_kg_per_tj']} kg/TJ = {own[f'{gas}_t']} t {gas.upper()}" for gas in ("ch4", "n2o")]
    return f"{own['energy_tj']} TJ {'; '.join(results)}. {cited(gases['gas_source'], language)}"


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
