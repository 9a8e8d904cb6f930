"""Look up an id by any of the spellings that a bundled table gives it."""

import pandas as pd

from regionco2.text import squash


def spellings(table: pd.DataFrame) -> dict[str, str]:
    """Return the id (the table's index) for each id, name and alias, as written."""
    names = {}
    for key, row in zip(table.index, table.to_dict("records"), strict=True):
        for text in (key, row.get("name_en"), row.get("name_pt"), *row["aliases"].split("|")):
            if text:
                names[text] = key
    return names


def by_squashed_spelling(table: pd.DataFrame) -> dict[str, str]:
    """Return the same, keyed without case, accents, spaces or punctuation."""
    return {squash(text): key for text, key in spellings(table).items()}
