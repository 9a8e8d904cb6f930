"""The parts of a region, side by side."""

import pandas as pd

from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table
from regionco2.outputs.text.words import Scale


def parts_text(table: pd.DataFrame, year: int, language: Language) -> str:
    """Return one year of ``comparison.csv`` for the terminal."""
    table = table[table["year"] == year]
    scale = Scale.suiting(table["co2_fossil_t"].sum(), language)
    lines = [
        [
            language.say(row.part),
            str(row.municipalities),
            scale(row.co2_fossil_t),
            f"{scale(row.boundary_low_t)} – {scale(row.boundary_high_t)}",
        ]
        for row in table.itertuples()
    ]
    header = [
        language("Part"),
        language("Municipalities"),
        f"{language('Fossil CO2')} ({scale.unit})",
        language("Boundary range"),
    ]
    return text_table(header, lines)
