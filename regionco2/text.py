"""Text as people type it, and as spreadsheets must not run it."""

import itertools
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_NOT_ALPHANUMERIC = re.compile(r"[^a-z0-9]+")
_COMBINING_MARKS = re.compile("[\u0300-\u036f\u00ad\u200b\ufeff]")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """Drop case, accents and punctuation: ``"Santa Bárbara d'Oeste"`` gives ``"santa barbara d oeste"``."""
    if not text.isascii():
        text = _COMBINING_MARKS.sub("", unicodedata.normalize("NFKD", text))
    return _NOT_ALPHANUMERIC.sub(" ", text.lower()).strip()


def squash(text: str) -> str:
    """Fold, then drop spaces too, so that ``D'OESTE``, ``D OESTE`` and ``DOESTE`` agree."""
    return fold(text).replace(" ", "")


def defuse_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula when it opens a CSV file."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def year_spans(years: Iterable[int]) -> str:
    """Return ``"1995, 2020-2024"`` for those six years."""
    ordered = sorted(set(map(int, years)))
    runs = [[year for _, year in run] for _, run in itertools.groupby(enumerate(ordered), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def slug(text: str) -> str:
    """Return a name that is safe for a folder on any system."""
    return fold(text).replace(" ", "-")[:80] or "region"
