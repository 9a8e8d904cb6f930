"""One table of a region file, read with messages that name the key and the cure."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message, joined

T = TypeVar("T")


@dataclass(frozen=True)
class Section:
    """``where`` opens every message: the file, and the table within it."""

    where: str
    entries: Mapping[str, Any]

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def error(self, reason: str) -> InputError:
        return InputError(joined([self.where, reason], ": "))

    def allow(self, keys: Collection[str], required: Collection[str] = ()) -> None:
        """Refuse a key that is not known, since a misspelt one would be ignored in silence."""
        for key in self.entries:
            if key not in keys:
                raise self.error(
                    Message(
                        'unknown key "{key}".{hint} Known here: {choices}. Keys of the whole region go above the first '
                        "[table].",
                        key=key,
                        hint=near_matches(key, keys),
                        choices=", ".join(keys),
                    )
                )
        for key in required:
            if key not in self.entries:
                raise self.error(Message('"{key}" is missing. Add it.', key=key))

    def parsed(self, key: str, parse: Callable[[Any], T]) -> T:
        """Return ``parse`` of a value, naming the key if it fails."""
        try:
            return parse(self.entries[key])
        except InputError as error:
            raise self.error(joined([key, error.message], ": ")) from None

    def text(self, key: str, default: str = "") -> str:
        value = self.entries.get(key, default)
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise self.error(Message('{key} must be text in quotes, as in {key} = "...".', key=key))
        return str(value).strip()

    def number(self, key: str, lowest: float = 0.0, highest: float = math.inf) -> float:
        value = self.entries[key]
        is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
        if not is_number or not lowest <= value <= highest:
            raise self.error(_why_not_number(f"{key} = {value!r}", lowest, highest))
        return float(value)

    def flag(self, key: str) -> bool:
        if not isinstance(self.entries.get(key, False), bool):
            raise self.error(Message("{key} must be true or false, with no quotes.", key=key))
        return self.entries.get(key, False)

    def items(self, key: str) -> list[Any]:
        """Return a list; a single value stands for a list of one."""
        value = self.entries.get(key, [])
        return value if isinstance(value, list) else [value]

    def texts(self, key: str) -> list[str]:
        return [Section(self.where, {key: item}).text(key) for item in self.items(key)]

    def table(self, key: str) -> "Section":
        if not isinstance(self.entries.get(key, {}), dict):
            raise self.error(Message("{key} must be a table: [{key}], or {key} = {{ ... }}.", key=key))
        return Section(joined([self.where, key]), self.entries.get(key, {}))

    def tables(self, key: str) -> Iterator["Section"]:
        for number, item in enumerate(self.items(key), start=1):
            if not isinstance(item, dict):
                raise self.error(Message("{key} must be written as [[{key}]] tables.", key=key))
            yield Section(Message("{where}, [[{key}]] number {number}", where=self.where, key=key, number=number), item)


def _why_not_number(entry: str, lowest: float, highest: float) -> Message:
    # The limits are text, since they are to be typed with a point in any language.
    least, most = f"{lowest:g}", f"{highest:g}"
    if highest == math.inf:
        return Message(
            "{entry} must be a number of {least} or more, with a decimal point and no quotes.", entry=entry, least=least
        )
    hint = " " + Message("Write 30% as 0.3.") if highest <= 1 else ""
    return Message(
        "{entry} must be a number from {least} to {most}, with a decimal point and no quotes.{hint}",
        entry=entry,
        least=least,
        most=most,
        hint=hint,
    )
