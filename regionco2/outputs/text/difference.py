"""A comparison as text."""

import textwrap

import pandas as pd

from regionco2.analyses.compare import Difference
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table


def difference_text(difference: Difference, language: Language) -> str:
    figures, fuels = difference.summary(), difference.by("fuel")
    decimals = 0 if abs(figures["a_t"]) >= 1000 else 2

    def line(name: str, row: "dict[str, float] | pd.Series") -> list[str]:
        relative = row["difference_t"] / row["a_t"] if row["a_t"] and pd.notna(row["b_t"]) else None
        return [
            name,
            *(language.number(row[key], decimals) for key in ("a_t", "b_t", "difference_t")),
            language.change(relative),
        ]

    def lines(kind: str, table: pd.DataFrame) -> list[list[str]]:
        return [line(language.name(kind, name) or "–", row) for name, row in table.to_dict("index").items()]

    columns, apart = ["A", "B", "B − A", "%"], fuels[fuels.isna().any(axis=1)]
    gas = language("fossil CO2") if difference.gas == "co2" else "CO2e"
    parts = [
        language("{year}: {gas} in tonnes, scope 1", year=difference.year, gas=gas)
        + "".join(f"\n{side}: {language.say(name)}" for side, name in zip("AB", difference.names, strict=True)),
        text_table(["", *columns], [line("Total", figures)]),
    ]
    if difference.causes:
        causes = [
            [language.name("cause", name), language.number(co2_t, decimals)]
            for name, co2_t in difference.causes.items()
        ]
        parts.append(text_table([language("Cause"), "B − A"], causes))
    if len(fuels.dropna()):
        both = [*lines("fuel", fuels.dropna()), line("Total", figures["in_both"])]
        parts.append(text_table([language("Fuels that both count"), *columns], both, foot=1))
    if len(apart):
        parts.append(text_table([language("Only one side counts"), *columns], lines("fuel", apart)))
    if len(groups := difference.by("sector_group")):
        parts.append(text_table([language("Sector"), *columns], lines("group", groups)))
    return "\n\n".join([*parts, *(textwrap.fill(language.say(note), 118) for note in difference.notes)])
