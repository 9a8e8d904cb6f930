"""Turn messages and numbers into one language's words."""

import math
from dataclasses import dataclass
from typing import Any

from regionco2.messages.catalogue import catalogue, language_code, number_marks
from regionco2.messages.message import HINT, ID_KINDS, Message, fill
from regionco2.outputs.text.names import name_of


@dataclass(frozen=True)
class Language:
    """Says a template when called: ``language("{count:,} towns", count=3)``."""

    code: str = "en"
    gives_hints: bool = True

    def __call__(self, template: str, /, **values: Any) -> str:
        return self.say(Message(template, **values))

    def say(self, text: str) -> str:
        """Return a message in this language, with names in place of ids. Plain text is returned as it is."""
        if not isinstance(text, Message):
            return text
        if text.template == HINT and not self.gives_hints:
            return ""
        return fill(catalogue(self.code).get(text.template, text.template), text.values, self._show)

    def name(self, id_kind: str, id_: str) -> str:
        """Return the name of a fuel, sector, weight or other id. One that has no name stands for itself."""
        return self.say(name_of(id_kind, id_, self.code))

    def _show(self, value: Any, spec: str) -> str:
        if spec in ID_KINDS:
            return self.name(spec, value)
        if isinstance(value, str):
            return format(self.say(value), spec)
        return format(value, spec).translate(number_marks(self.code))

    def number(self, value: float | None, decimals: int = 0) -> str:
        """Format a number with this language's marks; an unknown value is a dash, never 0."""
        if value is None or math.isnan(value):
            return "–"
        return self._show(round(value, decimals) + 0.0, f",.{decimals}f")

    def digits(self, value: float | None, significant: int = 10) -> str:
        """Format a number with so many significant digits, or all its whole ones, and no trailing zeros."""
        if not value or math.isnan(value):
            return self.number(value)
        decimals = min(15, max(0, significant - 1 - math.floor(math.log10(abs(value)))))
        text = self.number(value, decimals)
        return text.rstrip("0").rstrip(".,") if decimals else text

    def percent(self, fraction: float | None, decimals: int = 0) -> str:
        """Format a fraction [0-1] as a percentage. A part never rounds to nothing, or to the whole."""
        if fraction is None or math.isnan(fraction):
            return "–"
        step = 10.0**-decimals
        if 1e-7 < 100 * fraction < step / 2:
            return f"< {self.number(step, decimals)}%"
        if 1e-7 < 100 - 100 * fraction < step / 2:
            return f"> {self.number(100 - step, decimals)}%"
        return f"{self.number(100 * fraction, decimals)}%"

    def change(self, fraction: float | None) -> str:
        """Format a relative change, with its sign."""
        if fraction is None or not math.isfinite(fraction):
            return "–"
        return f"{'+' * bool(fraction >= 5e-4)}{self.number(100 * fraction, 1)}%"


def choose_language(code: str | None = None) -> Language:
    """Return the language asked for, or the user's."""
    return Language(language_code(code))
