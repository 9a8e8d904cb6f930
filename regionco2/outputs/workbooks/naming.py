"""Names for people, and the columns that several sheets share."""

from collections.abc import Callable

import pandas as pd

from regionco2.factors.fuels import fuel_name
from regionco2.factors.sectors import group_name, sector_groups, sector_name
from regionco2.frames import recode
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import cited, method_words, reporting_name, status_names
from regionco2.outputs.workbooks.sheets import TEXT, TONNES, WHOLE


def named(table: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Put names for people in place of ids."""
    names: dict[str, Callable[[str], str]] = {
        "fuel": lambda fuel: fuel and fuel_name(fuel, language.code),
        "sector": lambda sector: sector_name(sector, language.code),
        "reporting": lambda reporting: reporting_name(reporting, language),
        "basis": status_names(language).__getitem__,
        "status": status_names(language).__getitem__,
        "allocation": lambda method: method_words([method], language),
    } | {
        column: lambda source: cited(source, language) for column in table if column.endswith(("_source", "technology"))
    }
    return table.assign(**{column: recode(table[column], name) for column, name in names.items() if column in table})


def group_columns(language: Language) -> dict[str, tuple[str, str]]:
    return {group: (f"{group_name(group, language.code)} (t CO2)", TONNES) for group in sector_groups().index}


def amount_columns(language: Language) -> dict[str, tuple[str, str]]:
    return {
        "quantity": (language("Quantity"), WHOLE),
        "unit": (language("Unit"), TEXT),
        "co2_fossil_t": (language("Fossil CO2 (t)"), TONNES),
        "co2_biogenic_t": (language("Biogenic CO2 (t)"), TONNES),
        "ch4_t": ("CH4 (t)", "#,##0.0000"),
        "n2o_t": ("N2O (t)", "#,##0.0000"),
        "co2e_t": ("CO2e (t)", TONNES),
    }
