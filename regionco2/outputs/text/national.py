"""The national methods and the cane balance as text."""

import pandas as pd

from regionco2.analyses.cane import CaneBalance
from regionco2.factors.balance_terms import balance_fuel_name
from regionco2.factors.sectors import sector_name
from regionco2.national.carbon_balance import CarbonBalance
from regionco2.national.reconcile import GAP_PARTS, Reconciliation
from regionco2.national.reference import ReferenceApproach
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table
from regionco2.text import year_spans


def fuel_group_name(group: str, language: Language) -> str:
    names = {
        "liquid_fossil": language("Liquids"),
        "solid_fossil": language("Solids"),
        "gaseous_fossil": language("Gases"),
        "other_fossil": language("Other fossil"),
    }
    return names[group]


def series_columns(language: Language) -> dict[str, str]:
    return {
        "co2_fossil_gg": language("Fossil CO2"),
        **{
            group: fuel_group_name(group, language)
            for group in ("liquid_fossil", "solid_fossil", "gaseous_fossil", "other_fossil")
        },
        "co2_bunkers_gg": language("Bunkers"),
        "co2_biomass_gg": language("Biomass"),
        "co2_nonrenewable_biomass_gg": language("Non-renewable biomass"),
    }


def series_table(approach: ReferenceApproach) -> pd.DataFrame:
    """Return a row for each year, with the ``series_columns``."""
    rows = [
        {"year": int(year), **figures, **figures["by_group"]} for year, figures in approach.summary()["years"].items()
    ]
    names = list(series_columns(Language()))
    return pd.DataFrame(rows).reindex(columns=["year", *names]).astype(dict.fromkeys(names, float))


def _numbers(rows: pd.DataFrame, labels: list[str], header: list[str], language: Language, foot: int = 0) -> str:
    decimals = 0 if rows.astype(float).abs().max(axis=None) >= 100 else 3
    lines = [
        [label, *(language.number(value, decimals) for value in row)]
        for label, row in zip(labels, rows.to_numpy(float), strict=True)
    ]
    return text_table(header, lines, foot=foot)


def reference_text(approach: ReferenceApproach, language: Language) -> str:
    table, columns = series_table(approach), series_columns(language)
    title = language(
        "Reference approach: {source} (factors: {factors})", source=approach.source, factors=approach.factors
    )
    body = _numbers(
        table[list(columns)], list(map(str, table["year"])), [language("Year"), *columns.values()], language
    )
    notes = [
        language("Bunkers and biomass are outside the fossil total."),
        language("Reductants: {basis}", basis=approach.reductants),
    ]
    return "\n\n".join([f"{title}, Gg CO2", body, "\n".join(notes)])


def balance_text(balance: CarbonBalance, language: Language) -> str:
    years = balance.summary()["years"]
    columns = {
        "co2_fossil_gg": language("Fossil, from supply"),
        "co2_fossil_by_use_gg": language("Fossil, from use"),
        "top_less_bottom_gg": language("Gap"),
        "co2_biomass_gg": language("Biomass"),
    }
    series = pd.DataFrame(years).T[list(columns)]
    parts = [
        language("Carbon balance: {source}, Gg CO2", source=balance.source),
        _numbers(series, list(years), [language("Year"), *columns.values()], language),
    ]
    year, last = list(years.items())[-1]
    if by_sector := last["by_sector"]:
        names = [sector_name(sector, language.code) for sector in by_sector]
        parts.append(
            _numbers(
                pd.Series(by_sector).to_frame(),
                names,
                [f"{language('Sector')}, {year}", language("Fossil CO2")],
                language,
            )
        )
    if closure := last["closure"]:
        lines = [
            [
                language.name("account", centre),
                *(language.number(carbon[name]) for name in ("in_gg_c", "out_gg_c", "net_gg_c")),
                language("imbalance") * carbon["flagged"],
            ]
            for centre, carbon in closure.items()
        ]
        header = [f"{language('Centre')}, {year} (Gg C)", language("In"), language("Out"), language("Net"), ""]
        parts.append(text_table(header, lines, left=(0, 4)))
    return "\n\n".join(parts)


def reconciliation_text(comparison: Reconciliation, language: Language) -> str:
    year = comparison.table["year"].max()
    rows = comparison.table[comparison.table["year"] == year].sort_values(
        ["biogenic", "run_tj", "balance_tj"], ascending=[True, False, False]
    )
    names = [balance_fuel_name(row.fuel, language.code) + " *" * row.biogenic for row in rows.itertuples()]
    parts = [
        language("{region} against {balance}, {year}", region=comparison.region, balance=comparison.balance, year=year)
    ]
    if comparison.is_brazil:
        words = [
language("Balance"), language("Run"), language("Gap"), language("Not sold"),
            language("Not in run"), language("Non-energy"), language("Bunkers"), language("Rest"),
]  # fmt: skip
        for unit, suffix in (("TJ", "_tj"), ("Gg CO2", "_co2_gg")):
            table = rows[[name + suffix for name in ("balance", "run", "gap", *GAP_PARTS)]]
            table = pd.concat([table, table[~rows["biogenic"]].sum().to_frame().T])
            parts.append(_numbers(table, [*names, language("Total fossil")], [unit, *words], language, foot=1))
        parts.append(language("Gap = balance − run. The last five columns sum to it. * Biogenic."))
        if comparison.reference is not None:
            groups = comparison.reference.loc[year]
            labels = [*(fuel_group_name(group, language) for group in groups.index), "Total"]
            header = ["Gg CO2", language("Reference approach"), language("Run"), language("Gap")]
            parts.append(_numbers(pd.concat([groups, groups.sum().to_frame().T]), labels, header, language, foot=1))
    else:
        lines = [
            [
                name,
                language.number(row.run_tj),
                language.percent(row.share_of_state, 2),
                language.percent(row.share_of_nation, 2),
            ]
            for name, row in zip(names, rows.itertuples(), strict=True)
        ]
        parts.append(
            text_table([language("Fuel"), "TJ", language("Share of state"), language("Share of nation")], lines)
        )
        notes = [f"* {language('biogenic').capitalize()}."]
        if (rows["fuel"] == "jet_kerosene").any():
            notes.insert(0, language("The nation's jet fuel includes bunkers, as sales do."))
        parts.append(" ".join(notes))
    if others := set(comparison.table["year"]) - {year}:
        parts.append(language("This is {year}. --json has {others} too.", year=year, others=year_spans(others)))
    return "\n\n".join(parts)


def cane_text(cane: CaneBalance, language: Language) -> str:
    table = cane.table.assign(**{name: cane.table[name] / 1000 for name in ("emitted_t", "fixed_t", "balance_t")})
    header = ["", "TJ", language("Emitted"), language("Fixed"), language("Net")]
    today = pd.concat([table.iloc[:3], table.iloc[:3].sum(skipna=False).to_frame().T.assign(energy_tj=float("nan"))])
    labels = [language("Bagasse"), language("Ethanol"), language("Fossil input"), "Total"]
    figures = {name: language.number(value) for name, value in cane.figures.items()}
    notes = [
        language("Burning straw in place of fuel oil would avoid {straw_avoided_gg} Gg.", **figures),
        language(
            "Avoided: {anhydrous_avoided_gg} Gg by anhydrous ethanol, {hydrous_avoided_gg} by hydrous ethanol, "
            "{bagasse_avoided_gg} by bagasse.",
            **figures,
        ),
        language("Fixed and avoided carbon are in no inventory total."),
        *map(language.say, cane.assumptions),
    ]
    title = language(
        "{region}, {year}: {cane} t of cane; Gg CO2 (factors: {factors})",
        region=cane.region,
        year=cane.year,
        cane=figures["cane_t"],
        factors=cane.factors,
    )
    scenario = _numbers(table.iloc[3:], [language("Straw plant"), language("Fuel oil plant")], header, language)
    return "\n\n".join([title, _numbers(today, labels, header, language, foot=1), scenario, "\n".join(notes)])
