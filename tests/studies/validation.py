"""Write docs/validation.md. Usage: python tests/studies/validation.py"""

import math
from pathlib import Path

import pandas as pd

from comparisons import PRINTED, REPORTS, Comparison
from markdown_tables import markdown_table

PAGE = Path(__file__).parents[2] / "docs/validation.md"
TITLES = {"pinto1999": "Pinto (1999)", "coppe2002": "COPPE (2002)", "mcti2020": "MCTI (2020)", "ee2005": "e&e (2005)"}
MOST_ROWS_LISTED = 23
INTRODUCTION = """# Validation

`make validation` writes this page from the publications' printed inputs, and the tests check every figure on it. Where
the print is wrong, regionco2 gives the corrected figure, marked **misprint**. A long table shows its largest gap and
its misprints. The printed tables are model-transcribed from text editions, so an erratum may come from the edition.

Not recomputed, since their inputs are not printed: MCTI's liquids of 2005, 2006, 2009 and 2010; e&e's series outside
1994; COPPE's firewood by sector, whose non-renewable share is an input here; and the tables of context.
"""


def rows_of(comparison: Comparison) -> list[list[str]]:
    table, decimals = comparison.table(), max(0, 1 - math.floor(math.log10(comparison.tolerance)))
    rows = []
    if len(table) > MOST_ROWS_LISTED:
        rows.append([f"{len(table)} cells", "", "", f"largest gap {table['gap'].max():,.{decimals}f}"])
        table = table[table["misprint"]]
    for item, row in table.iterrows():
        name = ", ".join(map(str, item)) if isinstance(item, tuple) else str(item)
        rows.append([name, f"{row['printed']:,.10g}", f"{row['ours']:,.{decimals}f}", "**misprint**" * row["misprint"]])
    return [[f"{comparison.title}, ±{comparison.tolerance:g}" * (at == 0), *row] for at, row in enumerate(rows)]


def errata(report: str) -> list[list[str]]:
    rows = (
        pd.read_csv(PRINTED / "other_errata.csv", dtype=str).query("report == @report").iloc[:, 1:].to_numpy().tolist()
    )
    if report == "coppe2002":
        cells = pd.read_csv(PRINTED / "coppe2002_errata.csv", dtype=str).fillna("blank")
        where = (
            cells["file"].str.removesuffix(".csv")
            + ", "
            + cells["period"]
            + ", "
            + cells["item"]
            + ", "
            + cells["column"]
        )
        rows += cells.assign(where=where)[["where", "printed_value", "recomputed_value"]].to_numpy().tolist()
    return rows


def page() -> str:
    parts = [INTRODUCTION]
    for report, comparisons in REPORTS.items():
        results = markdown_table(
            ["Result, tolerance", "Item", "Printed", "Ours", ""], [row for own in comparisons() for row in rows_of(own)]
        )
        parts += [f"## {TITLES[report]}\n", results, markdown_table(["Erratum", "Printed", "Right"], errata(report))]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
