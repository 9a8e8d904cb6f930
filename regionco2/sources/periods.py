"""Months and dates as people type them."""

import re
from collections.abc import Collection

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.tables.years import year_in
from regionco2.text import fold

_NAMES = [
    ("janeiro", "january"), ("fevereiro", "february"), ("marco", "march"), ("abril", "april"), ("maio", "may"),
    ("junho", "june"), ("julho", "july"), ("agosto", "august"), ("setembro", "september"), ("outubro", "october"),
    ("novembro", "november"), ("dezembro", "december"),
]  # fmt: skip
_BY_NAME = {
    name[:length]: number for number, names in enumerate(_NAMES, start=1) for name in names for length in range(3, 10)
}
_IN_NUMBER = re.compile(r"\d{4}[-/](\d\d?)(?:[-/ T].*)?|(?:\d\d?[-/.])?(\d\d?)[-/.]\d{4}(?: .*)?|(\d\d?)(?:\.0)?")
_IN_WORDS = re.compile(r"([a-z]+) ?(?:de )?(\d\d|\d{4})?")
_RUN_TOGETHER = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(?:[0-3]\d)?")
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d{4}(?: .*)?")
_DATE = re.compile(r"(?i)\b(?:(?:\d\d?/){1,2}\d{4}|\d{4}-\d\d(?:-\d\d)?|[a-zç]{3,9}(?: de |/| )\d{4})\b")
# Two digits are a year of this century up to here.
_LAST_SHORT_YEAR = 69


def month_in(text: str) -> int:
    """Return the month in ``FEV``, ``fev/23``, ``202302``, ``2023-02-01`` or ``01/02/2023`` (day first), or 0."""
    return _period(text)[1]


def dates_in(text: str) -> list[tuple[int, int]]:
    """Return the year and month of each date in a sentence, earliest first."""
    return sorted(period for period in map(_period, _DATE.findall(text)) if all(period))


def _period(text: str) -> tuple[int, int]:
    if match := _RUN_TOGETHER.fullmatch(text):
        return int(match[1]), int(match[2])
    if match := _IN_NUMBER.fullmatch(text):
        month = int(match[1] or match[2] or match[3])
        return year_in(text), month if month <= 12 else 0
    if (match := _IN_WORDS.fullmatch(fold(text))) and match[1] in _BY_NAME:
        year = int(match[2] or 0)
        century = 0 if len(match[2] or "") != 2 else 2000 if year <= _LAST_SHORT_YEAR else 1900
        return year + century, _BY_NAME[match[1]]
    return year_in(text), 0


def periods_in(texts: Collection[str], source: str) -> dict[str, tuple[int, int]]:
    """Return the year and month of each text, 0 where it has none. The dates together show which number is the day."""
    pairs = {text: (int(m[1]), int(m[2])) for text in texts if (m := _DAY_AND_MONTH.fullmatch(text))}
    firsts, seconds = ({pair[at] for pair in pairs.values()} for at in (0, 1))
    day_first, month_first = max(firsts, default=0) > 12, max(seconds, default=0) > 12
    # 1/1, 2/1 and 3/1 are days of January here, and months in a spreadsheet that is set to English.
    if (day_first and month_first) or (not day_first and seconds == {1} and len(firsts) > 1):
        message = Message(
            '{source}: dates such as "{date}" may be day-first or month-first. Write them all as 2023-12-31.'
        )
        raise InputError(message.format(source=source, date=max(pairs, key=pairs.__getitem__)))
    swapped = {text: (year_in(text), month) for text, (month, _) in pairs.items() if month_first}
    return {text: _period(text) for text in texts} | swapped
