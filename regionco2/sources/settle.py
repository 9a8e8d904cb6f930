"""Settle what a reader left unread in a file."""

import pandas as pd

from regionco2.messages.findings import combine
from regionco2.tables import SourceFile
from regionco2.tables.ledger import ledger_of


def settle(file: SourceFile, rows: pd.DataFrame | None = None, *, strict: bool = True) -> pd.DataFrame:
    """Return the findings of a file's tables, and those on what was left unread."""
    tables = [table for sheet in file.sheets for table in ledger_of(sheet).tables.values()]
    return combine(found for table in tables for found in table.findings).drop_duplicates(ignore_index=True)
