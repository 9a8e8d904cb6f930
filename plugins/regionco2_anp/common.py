"""What ANP's municipal and state files have in common."""

from functools import cache

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Message,
    Table,
    distinct_rows,
    finding,
    findings_for,
    near_matches,
    read_bundled,
    recode,
    squash,
)

PUBLISHER = "ANP"


@cache
def products() -> pd.DataFrame:
    """Return ``fuel``, ``municipal_unit`` and the download ``slug``, by ANP's product name."""
    return read_bundled("regionco2_anp", "products.csv").set_index("product")


@cache
def _fuels() -> dict[str, str]:
    return {squash(product): fuel for product, fuel in products()["fuel"].items()}


def fuel_of(product: str) -> str:
    """Return the fuel id of an ANP product, or ""."""
    return _fuels().get(squash(product), "")


def require_fuels(table: Table, names: pd.Series) -> pd.Series:
    """Return each row's fuel id, refusing a product that is not ANP's."""
    fuels = recode(names, fuel_of)
    if (unknown := (fuels == "").to_numpy()).any():
        name = names[unknown].iloc[0]
        near = near_matches(name, products().index)
        cure = Message("Correct it, or give its rows in an activity table, with a unit column.")
        if "\ufffd" in name or "Ã" in name.replace("ÃO", ""):
            cure = Message("Its accents were damaged by saving in the wrong encoding: get the file again.")
        reason = Message('"{name}" is not one of ANP\'s products, so its unit is unknown. {cure}', name=name, cure=cure)
        raise table.error(int(unknown.argmax()), reason + near)
    return fuels


def drop_repeats(rows: pd.DataFrame, repeated: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Drop the rows marked as exact copies of earlier ones, with a finding for each year, fuel and state."""
    if not repeated.any():
        return rows, pd.DataFrame()
    grouped = rows[repeated].groupby(["source", "year", "fuel", "unit", "uf"], as_index=False, observed=True)
    copies = grouped.agg(row=("row", "min"), count=("row", "size"), quantity=("quantity", "sum"))
    message = Message(
        "{source}: {count} row(s) of {uf} in {year} are exact duplicates and count once, such as row {row}."
    ).each(copies)
    return rows[~repeated], findings_for(copies, "warning", "duplicate_rows", message)


def with_series_breaks(rows: pd.DataFrame, municipal: bool) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """Give the rows their ``series_from``, with a warning for each change of method that the file's years cross."""
    series, position = distinct_rows(rows, ["fuel", "year"])
    series_from, findings = np.zeros(len(series), dtype=np.int16), []
    for change in read_bundled("regionco2_anp", "series_breaks.csv").sort_values("year").itertuples():
        affected = (change.fuel == "*") | ((series["fuel"] == change.fuel) & municipal)
        after = affected & (series["year"] >= change.year)
        series_from[after] = change.year
        for fuel in sorted(set(series["fuel"][after]) & set(series["fuel"][affected & ~after])):
            message = Message(
                "{fuel:fuel} breaks in {year}: {reason}.", fuel=fuel, year=change.year, reason=change.reason
            )
            findings.append(finding("warning", "series_break", message, fuel=fuel, year=change.year))
    return rows.assign(series_from=series_from[position]), findings
