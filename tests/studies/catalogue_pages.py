"""Write the pages that come from the bundled catalogues: docs/findings.md and docs/trace.md."""

from pathlib import Path

from tabulate import tabulate

from regionco2.bundled import read_bundled
from regionco2.outputs.text.names import findings_catalogue

DOCS = Path(__file__).resolve().parents[2] / "docs"
_MADE = "<!-- Made by `make messages`, with tests/studies/catalogue_pages.py. -->"
_FINDINGS = """# Findings

A finding is a row of `checks.csv`. It flags, and never changes a figure by itself. A **warning** needs a decision
before you sign, and `--strict` stops at one; a **note** records what was done. A code can be either. The report
groups them by code, in order of the CO2 at stake. The
[thresholds](../regionco2/regional/data/audit_thresholds.csv) are our assumptions."""
_TRACE = """# The trace

A run's `trace/` folder holds every figure that its result was multiplied from, as Parquet.

| Table | Holds |
|---|---|
| `activity` | Each sale as sold, with its file, row and shares: the columns below |
| `allocation` | The `share` of each `sector` in each `profile`, and its method |
| `blends` | Each blend's biofuel fraction, by year |
| `factors`, `gases`, `gwp`, `user_factors` | Every factor with its source; the warming potentials; your own table |
| `members`, `cut_towns` | Each member's share; the whole CO2 of those that the outline cuts |
| `weights`, `sites` | The members' population and other weights; the sites' points |
| `states`, `peers` | Other places' sales, for context |
| `parts`, `part_members` | With `--by`, the parts' figures and members |
| `checks`, `inputs` | The findings and the input files |

Beside them are the stored summary, the messages in a form that can be translated, and your outline or mesh.

## Columns of `activity`

"Step" is the step of [the method](method.md) that sets the column."""


def _page(opening, table, headers):
    lines = tabulate(table, headers, "github", showindex=False).splitlines()
    rows = [" ".join(line.split()) for line in lines]
    return "\n".join([opening, "", rows[0], "|---" * len(headers) + "|", *rows[2:], "", _MADE, ""])


def pages():
    findings = findings_catalogue().reset_index()
    findings["code"] = "`" + findings["code"] + "`"
    columns = read_bundled("regionco2.regional", "row_columns.csv").query("traced == 1")
    columns = columns.assign(column="`" + columns["column"] + "`")
    return {
        "findings.md": _page(_FINDINGS, findings[["code", "title", "cure"]], ["Code", "Says", "What to do"]),
        "trace.md": _page(_TRACE, columns[["column", "step", "meaning"]], ["Column", "Step", "Meaning"]),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8")
