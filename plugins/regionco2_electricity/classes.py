"""Consumer classes and their sectors."""

import re
from functools import cache

import pandas as pd

from regionco2.plugin import InputError, finding, fold, read_bundled, recode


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
        raise InputError(
            f'{first["source"]}, row {first["row"]}: unknown consumer class "{first["category"]}". Rename it to one of '
            f"{', '.join(classes().index)}, or describe the file under [[tables]]."
        )
    rows = rows.assign(category=category, sector=recode(category, lambda name: classes()["sector"].get(name, "")))
    resale = rows["sector"] == ""
    for (source, year), quantity in rows[resale].groupby(["source", "year"], observed=True)["quantity"].sum().items():
        message = f"{source}: {quantity:,.0f} MWh of resale in {year} are not final consumption, and are left out."
        findings.append(finding("note", "not_consumption", message, source=source, year=year))
    return rows[~resale]
