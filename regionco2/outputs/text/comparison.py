"""The parts of a region, side by side."""

from collections.abc import Iterable, Mapping

import pandas as pd

from regionco2.analyses.summary import summarise_year
from regionco2.factors.sectors import sector_groups
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.table import text_table
from regionco2.outputs.text.words import Scale
from regionco2.results.result import Result
from regionco2.results.trace import TRACE_FOLDER
from regionco2.text import slug

_FIGURES = ["co2_fossil_t", "co2_biogenic_t", "co2e_t", "scope2_co2_t", "population", "co2_fossil_t_per_head"]
# Windows keeps some names for devices.
_RESERVED = {TRACE_FOLDER, "con", "prn", "aux", "nul"}


def part_folders(names: Iterable[str]) -> dict[str, str]:
    """Return a subfolder name for each part, all different."""
    folders: dict[str, str] = {}
    for name in names:
        folder = slug(name)
        while folder in _RESERVED or folder in folders.values():
            folder += "-2"
        folders[name] = folder
    return folders


def comparison(parts: Mapping[str, Result]) -> pd.DataFrame:
    """Return a row for each part and year."""
    rows, folders = [], part_folders(parts)
    for name, part in parts.items():
        for year in part.years:
            summary = summarise_year(part, year)
            low, high = summary["boundary_range_t"] or (None, None)
            rows.append(
                {"part": name, "folder": folders[name], "year": year, "municipalities": len(part.region.shares)}
                | {figure: summary[figure] for figure in _FIGURES}
                | {"boundary_low_t": low, "boundary_high_t": high}
                | {group: summary["by_sector_group"].get(group) for group in sector_groups().index}
            )
    table = pd.DataFrame(rows)
    return table.astype(dict.fromkeys(table.columns[4:], "float64"))


def comparison_text(parts: Mapping[str, Result], year: int, language: Language) -> str:
    """Return one year of the comparison for the terminal."""
    table = comparison(parts)
    table = table[table["year"] == year]
    scale = Scale.suiting(table["co2_fossil_t"].sum(), language)
    lines = [
        [
            row.part,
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
