"""Text as people type it, and as spreadsheets must not run it."""

import re
import unicodedata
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
