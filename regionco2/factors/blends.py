"""The biofuel in gasoline C and diesel B, year by year."""

from collections.abc import Iterable, Mapping
from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message


@cache
def _mandates() -> dict[str, dict[int, tuple[float, str, str]]]:
    mandates: dict[str, dict[int, tuple[float, str, str]]] = {}
    for row in read_bundled("regionco2.factors", "blends.csv").itertuples():
        mandates.setdefault(row.blend, {})[row.year] = (row.bio_fraction, row.confidence, row.source)
    return mandates


def blend_table(wanted: Iterable[tuple[int, str]], overrides: Mapping[str, float]) -> pd.DataFrame:
    """Return ``biofuel_fraction`` [0-1, by volume], ``confidence`` and ``source`` for each (year, blend).

    ``overrides`` are the user's fractions. A year past the last one bundled keeps that year's mandate.

    References
    ----------
    The laws and resolutions of each year, cited on each row of ``data/blends.csv``.
    """
    rows = [(year, blend, *_fraction(year, blend, overrides)) for year, blend in sorted(set(wanted))]
    table = pd.DataFrame(rows, columns=["year", "fuel", "biofuel_fraction", "confidence", "source"], dtype=object)
    return table.astype({"year": "int16", "biofuel_fraction": "float64"})


def _fraction(year: int, blend: str, overrides: Mapping[str, float]) -> tuple[float, str, str]:
    if blend in overrides:
        return overrides[blend], "user", Message("the region file")
    by_year = _mandates()[blend]
    first, last = min(by_year), max(by_year)
    if year > last:
        source = Message("our assumption: the mandate of {year}, the last one bundled", year=last)
        return by_year[last][0], "extended", source
    if year < first and by_year[first][0] > 0:
        raise InputError(
            Message(
                "The biofuel share of {blend:fuel} is bundled from {first}, not for {year}. "
                "Give it in the region file: [blends] {blend} = <fraction by volume>.",
                blend=blend,
                first=first,
                year=year,
            )
        )
    return by_year[max(year, first)]
