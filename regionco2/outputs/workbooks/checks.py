"""The findings as people read them."""

import pandas as pd

from regionco2.frames import recode
from regionco2.geography.registry import describe_all
from regionco2.outputs.text.digest import SEVERITY_NAMES
from regionco2.outputs.text.language import Language
from regionco2.outputs.workbooks.sheets import MOST_DETAIL_ROWS, TEXT, WHOLE, YEAR, Workbook


def _in_words(checks: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Add ``title``, ``severity_name``, ``place`` and ``fuel_name``, and say each message."""
    return checks.assign(
        title=recode(checks["code"], lambda code: language.name("finding", code)),
        message=recode(checks["message"], language.say),
        source=recode(checks["source"], language.say),
        severity_name=recode(checks["severity"], lambda severity: language.say(SEVERITY_NAMES[severity])),
        place=describe_all(checks["ibge_code"].fillna(0).astype(int)).where(checks["ibge_code"].notna(), checks["uf"]),
        fuel_name=recode(checks["fuel"], lambda fuel: language.name("fuel", fuel)),
    )


def add_checks(book: Workbook, checks: pd.DataFrame, language: Language) -> None:
    """Add the sheet of findings."""
    titles = [language("Checks")]
    if len(checks) > MOST_DETAIL_ROWS // 4:
        checks = checks.groupby("code").head(500)
        titles.append(
            language("Too many rows for a sheet: the first of each kind are here, and all are in checks.csv.")
        )
    columns = {
        "severity_name": (language("Severity"), TEXT),
        "title": (language("Finding"), TEXT),
        "place": (language("Place"), TEXT),
        "year": (language("Year"), YEAR),
        "fuel_name": (language("Fuel"), TEXT),
        "quantity": (language("Quantity"), WHOLE),
        "unit": (language("Unit"), TEXT),
        "co2_at_stake_t": (language("CO2 at stake (t)"), WHOLE),
        "source": (language("File"), TEXT),
        "row": (language("Row"), YEAR),
        "message": (language("Details"), TEXT),
    }
    book.add_table(language("Checks"), _in_words(checks, language), columns, titles)
