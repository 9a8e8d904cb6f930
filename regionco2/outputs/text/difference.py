"""A comparison, as tables of text."""

import textwrap
from collections.abc import Iterator

import pandas as pd

from regionco2.analyses.compare import Difference
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table


def difference_title(difference: Difference, language: Language) -> str:
    gas = language("fossil CO2") if difference.gas == "co2" else "CO2e"
    return language("{year}: {gas} in tonnes, scope 1", year=difference.year, gas=gas)


def difference_tables(difference: Difference, language: Language) -> Iterator[list[list[str]]]:
    """Yield each table, its header first."""
    figures, fuels, columns = difference.summary(), difference.by("fuel"), ["A", "B", "B − A", "%"]
    decimals = 0 if abs(figures["a_t"]) >= 1000 else 2

    def line(name: str, row: dict[str, float]) -> list[str]:
        relative = row["difference_t"] / row["a_t"] if row["a_t"] and pd.notna(row["b_t"]) else None
        amounts = (language.number(row[key], decimals) for key in ("a_t", "b_t", "difference_t"))
        return [name, *amounts, language.change(relative)]

    def lines(kind: str, table: pd.DataFrame) -> list[list[str]]:
        return [line(language.name(kind, name) or "–", row) for name, row in table.to_dict("index").items()]

    yield [["", *columns], line("Total", figures)]
    if causes := difference.causes.items():
        rows = [[language.name("cause", name), language.number(co2_t, decimals)] for name, co2_t in causes]
        yield [[language("Cause"), "B − A"], *rows]
    if len(both := fuels.dropna()):
        yield [[language("Fuels that both count"), *columns], *lines("fuel", both), line("Total", figures["in_both"])]
    if len(apart := fuels.drop(both.index)):
        yield [[language("Only one side counts"), *columns], *lines("fuel", apart)]
    if len(groups := difference.by("sector_group")):
        yield [[language("Sector"), *columns], *lines("group", groups)]


def difference_text(difference: Difference, language: Language) -> str:
    sides = "".join(f"\n{side}: {language.say(name)}" for side, name in zip("AB", difference.names, strict=True))
    tables = (text_table(header, rows) for header, *rows in difference_tables(difference, language))
    notes = (textwrap.fill(language.say(note), 118) for note in difference.notes)
    return "\n\n".join([difference_title(difference, language) + sides, *tables, *notes])
