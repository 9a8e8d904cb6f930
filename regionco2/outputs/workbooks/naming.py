"""Names for people, and the columns that several sheets share."""

from functools import partial

import pandas as pd

from regionco2.factors.sectors import shown_groups
from regionco2.frames import recode
from regionco2.outputs.text.language import Language
from regionco2.outputs.workbooks.sheets import TEXT, TONNES, WHOLE

# The kind of id that each column holds.
_ID_COLUMNS = {name: name for name in ("fuel", "sector", "reporting", "basis", "status")} | {"allocation": "method"}


def named(table: pd.DataFrame, language: Language) -> pd.DataFrame:
    """Put names for people in place of ids, and words in place of messages."""
    words = {column: partial(language.name, id_kind) for column, id_kind in _ID_COLUMNS.items()}
    words |= {
        column: partial(language.say) for column in table if column.endswith(("_source", "technology", "explanation"))
    }
    return table.assign(**{column: recode(table[column], say) for column, say in words.items() if column in table})


def group_columns(language: Language) -> dict[str, tuple[str, str]]:
    return {group: (f"{language.name('group', group)} (t CO2)", TONNES) for group in shown_groups().index}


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
