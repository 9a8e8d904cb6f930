"""The findings as people read them."""

import pandas as pd

from regionco2.factors.balance_terms import balance_fuel_name
from regionco2.frames import recode
from regionco2.geography.registry import describe_all
from regionco2.language import Language
from regionco2.outputs.words import check_title


def readable_checks(checks: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Add ``title``, ``severity_name``, ``place`` and ``fuel_name``, translated. Messages stay in English."""
    return checks.assign(
        title=recode(checks["code"], lambda code: check_title(code, language)),
        severity_name=checks["severity"].map({"warning": language("warning"), "note": language("note")}),
        place=describe_all(checks["ibge_code"].fillna(0).astype(int)).where(checks["ibge_code"].notna(), checks["uf"]),
        fuel_name=recode(checks["fuel"], lambda fuel: balance_fuel_name(fuel, language.code)),
    )
