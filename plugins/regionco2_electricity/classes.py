"""Consumer classes and their sectors."""

import re
from functools import cache

import pandas as pd

from regionco2.plugin import InputError, Message, at_row, finding, fold, read_bundled, recode


@cache
def classes() -> pd.DataFrame:
    """Return ``pattern`` (on folded text) and ``sector``, by the class's usual name. Resale has no sector."""
    return read_bundled("regionco2_electricity", "classes.csv").set_index("category")


def class_in(text: str) -> str:
    """Return the usual name of the class that a label names, or ""."""
    return next(
        (name for name, pattern in classes()["pattern"].items() if re.search(rf"\b(?:{pattern})\b", fold(text))), ""
    )


def with_sectors(rows: pd.DataFrame, findings: list[pd.DataFrame]) -> pd.DataFrame:
    """Turn ``category`` into the usual class names and add ``sector``. Resale is left out, with a note."""
    category = recode(rows["category"], class_in)
    if (category == "").any():
        first = rows[(category == "").to_numpy()].iloc[0]
        reason = Message(
            'unknown consumer class "{text}". Rename it to one of {classes}, or describe the file under [[tables]].',
            text=first["category"],
            classes=list(classes().index),
        )
        raise InputError(at_row(first["source"], first["row"], reason))
    rows = rows.assign(category=category, sector=recode(category, lambda name: classes()["sector"].get(name, "")))
    resale = rows["sector"] == ""
    for (source, year), quantity in rows[resale].groupby(["source", "year"], observed=True)["quantity"].sum().items():
        message = Message(
            "{source}: {quantity:,.0f} MWh of resale in {year} are not final consumption, and are left out.",
            source=source,
            quantity=quantity,
            year=year,
        )
        findings.append(finding("note", "not_consumption", message, source=source, year=year))
    return rows[~resale]
