"""IBGE's variables, places and symbols."""

import re
from functools import cache

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Convention,
    InputError,
    Message,
    Reading,
    at_row,
    code_digits,
    find_code,
    find_name,
    finding,
    fold,
    listing,
    lookup,
    parse_numbers,
    read_bundled,
    split_place,
)

# Withheld, not applicable and not available. Only "-" is a true zero.
_UNKNOWN = ("", "X", "..", "...", "…")
_FOOTNOTE_MARK = r"\s*(\(\d+\)|\(?\*+\)?)+$"


@cache
def _variables() -> list[tuple[str, str, str]]:
    return list(read_bundled("regionco2_ibge", "variables.csv").itertuples(index=False, name=None))


def weight_of(variable: str) -> str:
    """Return the weight that a variable's name stands for, or ""."""
    return next((weight for pattern, weight, _ in _variables() if re.search(pattern, fold(variable))), "")


def _code_of(place: str) -> int:
    code, name, uf = split_place(place)
    return find_code(code) if code else find_name(name, uf) if uf else 0


def as_reading(cells: pd.DataFrame, decimal: str, mark: Convention, dash_is_zero: bool = True) -> Reading:
    """Turn cells (``source``, ``row``, ``place``, ``weight``, ``year``, ``text``) into weights.

    ``decimal`` is the mark that the user named, and ``mark`` the one that the source uses.
    """
    cells = cells.assign(ibge_code=lookup(cells["place"], _code_of, np.int32))
    text = cells["text"].astype("string[pyarrow]").str.strip().str.replace(_FOOTNOTE_MARK, "", regex=True)
    cells = cells.assign(text=text.mask(text == "-", "0" if dash_is_zero else ""))
    cells = cells[~cells["text"].isin(_UNKNOWN)]
    counts = [weight for _, weight, convention in _variables() if convention == "integer"]
    parts = [
        _with_values(group, "integer" if weight in counts else mark, decimal)
        for weight, group in cells.groupby("weight")
    ]
    if not parts:
        return Reading()
    weights = pd.concat(parts)
    unknown = weights[weights["ibge_code"] == 0].drop_duplicates("place")
    # States and regions have short codes, and sit among the municipalities in some exports.
    unknown = unknown[[not 0 < code_digits(place) < 100_000 for place in unknown["place"]]]
    findings = []
    if len(unknown):
        first = unknown.iloc[0]
        message = Message(
            "{source}: {count:,} place(s) are no municipality today: {places}.",
            source=first["source"],
            count=len(unknown),
            places=listing(unknown["place"], 3),
        )
        findings.append(finding("note", "weight_unplaced", message, source=first["source"], row=first["row"]))
    return Reading(weights=weights[weights["ibge_code"] > 0].drop(columns=["place", "text"]), findings=findings)


def _with_values(cells: pd.DataFrame, convention: Convention, decimal: str) -> pd.DataFrame:
    def where(position: int) -> str:
        return Message("{source}, row {row}", source=cells["source"].iloc[position], row=cells["row"].iloc[position])

    values = parse_numbers(cells["text"].tolist(), convention, decimal, where)
    if np.isnan(values).any():
        faulty = cells[np.isnan(values)].iloc[0]
        reason = Message('"{text}" is not a number. Export the table again.', text=faulty["text"])
        raise InputError(at_row(faulty["source"], faulty["row"], reason))
    return cells.assign(value=values)
