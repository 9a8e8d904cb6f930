"""Words and number formats for the outputs that people read.

English text is its own key. ``translations/<code>/*.toml`` map it to another language.
"""

import locale
import math
import os
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import resources

from regionco2.messages.errors import InputError

LANGUAGES = ("en", "pt")
_SWAP_MARKS = str.maketrans(",.", ".,")


@dataclass(frozen=True)
class Language:
    """Translates a template when called: ``language("{count} towns", count=3)``."""

    code: str = "en"

    def __call__(self, template: str, /, **values: object) -> str:
        translated = catalogue(self.code).get(template, template)
        return translated.format(**values) if values else translated

    def number(self, value: float | None, decimals: int = 0) -> str:
        """Format a number with this language's marks; an unknown value is a dash, never 0."""
        if value is None or math.isnan(value):
            return "–"
        text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
        return text.translate(_SWAP_MARKS) if self.code == "pt" else text

    def digits(self, value: float | None, significant: int = 10) -> str:
        """Format a number with so many significant digits, or all its whole ones, and no trailing zeros."""
        if not value or math.isnan(value):
            return self.number(value)
        decimals = min(15, max(0, significant - 1 - math.floor(math.log10(abs(value)))))
        text = self.number(value, decimals)
        return text.rstrip("0").rstrip(".,") if decimals else text

    def percent(self, fraction: float | None, decimals: int = 0) -> str:
        """Format a fraction [0-1] as a percentage."""
        if fraction is None or math.isnan(fraction):
            return "–"
        return f"{self.number(100 * fraction, decimals)}%"


@cache
def catalogue(code: str) -> dict[str, str]:
    """Return every translation into a language, by its English text."""
    entries: dict[str, str] = {}
    if code != "en":
        for file in sorted(resources.files("regionco2").joinpath("translations", code).iterdir(), key=str):
            entries |= tomllib.loads(file.read_text(encoding="utf-8"))
    return entries


def choose_language(code: str | None = None) -> Language:
    """Return the language asked for, or that of the user's locale."""
    if code is None:
        variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
        name = next(filter(None, variables), None) or locale.getlocale()[0] or ""
        return Language("pt" if name.lower().startswith(("pt", "portuguese")) else "en")
    if code.lower()[:2] not in LANGUAGES or code[2:3] not in ("", "-", "_"):
        raise InputError(f'Unknown language "{code}". Use --lang en or --lang pt.')
    return Language(code.lower()[:2])
