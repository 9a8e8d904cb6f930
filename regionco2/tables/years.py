"""Years as people type them in cells and headers."""

import re

FIRST_YEAR, LAST_YEAR = 1900, 2100
_FOOTNOTE_MARKS = r"(?:\s*(?:[*¹²³⁴-⁹⁽⁾]|\((?:\d\d?|\*+|[¹²³⁴-⁹])\)))*"
_YEAR = re.compile(r"'?([12])[., \u00a0]?(\d{3})([.,]0+|0*[eE]\+?0?3)?" + _FOOTNOTE_MARKS)
_DATE = re.compile(r"(\d{4})[-/]\d\d?([-/]\d\d?)?([ T].*)?|(?:\d\d?[-/.]){1,2}(\d{4})( .*)?")


def year_in(text: str) -> int:
    """Return the year in a cell (``2023``, ``2023.0``, ``2023-05-01``, ``01/05/2023``), or 0."""
    if plain := _YEAR.fullmatch(text):
        year = int(plain[1] + plain[2])
    else:
        year = int(date[1] or date[4]) if (date := _DATE.fullmatch(text)) else 0
    return year if FIRST_YEAR <= year <= LAST_YEAR else 0


def year_heading(text: str) -> int:
    """Return the year that heads a column, or 0. A date heads no year's column."""
    return year_in(text) if _YEAR.fullmatch(text) else 0
