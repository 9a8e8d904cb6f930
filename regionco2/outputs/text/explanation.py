"""An explanation as text."""

import textwrap
from typing import Any

from regionco2.factors.sectors import choice_name
from regionco2.outputs.text.language import Language
from regionco2.results.explain import Chains, Step

_INDENT = " " * 6


def explanation_text(explanation: Chains, language: Language) -> str:
    selection, figures = explanation.selection, explanation.figures
    region = language("Brazil") if explanation.region == "Brazil" else language.say(explanation.region)
    about = [selection["municipality"] or region, str(selection["year"])]
    about += [choice_name(selection["sector"], language.code)] if selection["sector"] else []
    about += [language.name("fuel", selection["fuel"])] if selection["fuel"] else []
    parts = [" · ".join([*about, language.name("reporting", selection["reporting"])])]
    for chain in explanation.chains:
        sold = language("sold as {fuel:fuel}", fuel=chain["sold_as"]) if chain["sold_as"] != chain["fuel"] else ""
        sectors = {language.name("sector", name): amount for name, amount in chain["sectors"].items()}
        heading = [
            language.name("fuel", chain["fuel"]),
            sold,
            language.say(chain["category"]),
            chain["site"],
            chain["municipality"],
        ]
        lines = [f"{chain['chain']}. " + ", ".join(filter(None, [*heading, *(sectors if len(sectors) == 1 else ())]))]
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
        language("Not included: {reporting:reporting}, {value} t.", reporting=name, value=language.digits(value))
        for name, value in explanation.elsewhere.items()
    ]
    return "\n\n".join([*parts, "\n".join(lines)])


def _gas_text(gases: dict[str, Any], language: Language) -> str:
    shown = {name: language.digits(value, 6) for name, value in gases.items() if name != "gas_source"}
    results = [f"× {shown[f'{gas}_kg_per_tj']} kg/TJ = {shown[f'{gas}_t']} t {gas.upper()}" for gas in ("ch4", "n2o")]
    return f"{shown['energy_tj']} TJ {'; '.join(results)}. {language.say(gases['gas_source'])}"


def _step_text(step: Step, language: Language) -> str:
    factor = "" if step.step == "input" else f"× {language.digits(step.value, 7)}"
    name = language.name("step", step.step) + (f" ({language('weighted mean')})" if step.is_mean else "")
    line = f"  {factor:<18} = {language.digits(step.result) + ' ' + step.unit:<24} {name}"
    source = textwrap.fill(
        language.say(step.source),
        116,
        initial_indent=_INDENT,
        subsequent_indent=_INDENT,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return f"{line}\n{source}" if source else line
