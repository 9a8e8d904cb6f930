"""The inventory as a workbook."""

from pathlib import Path

from regionco2.outputs.text.language import Language
from regionco2.outputs.workbooks import results, workings
from regionco2.outputs.workbooks.checks import add_checks
from regionco2.outputs.workbooks.sheets import new_workbook
from regionco2.results.result import Result

_SHEETS = (
    results.add_summary,
    results.add_sector_by_fuel,
    results.add_series,
    results.add_change,
    results.add_parts,
    results.add_intervals,
    results.add_municipalities,
    results.add_sites,
    workings.add_worksheet,
    results.add_emissions,
    results.add_gpc,
    workings.add_factors,
)


def write_workbook(result: Result, path: Path, language: Language) -> None:
    with new_workbook(path) as book:
        for add_sheet in _SHEETS:
            add_sheet(book, result, language)
        add_checks(book, result.checks, language)
