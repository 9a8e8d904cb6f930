"""The one error that users cause, and helpers to word it."""

from collections.abc import Callable, Iterable
from typing import Any

from regionco2.messages.message import Message, joined, named


class InputError(ValueError):
    """The user's input is at fault. The message names the file, the row and the cure."""

    @property
    def message(self) -> str:
        """The ``Message``, or the plain string, that was raised. ``str(error)`` is its English."""
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], str) else str(self)


def near_matches(wanted: str, known: Iterable[str], limit: int = 3, key: Callable[[str], str] = str) -> str:
    """Return " Did you mean …?" for the known names that resemble ``wanted``, by their ``key``; else ""."""
    from rapidfuzz import fuzz, process

    from regionco2.text import fold

    def score(one: str, other: str, **_: Any) -> float:
        # WRatio alone ranks any short name inside the text above the name that was mistyped.
        return max(fuzz.ratio(one, other), 0.85 * fuzz.WRatio(one, other))

    names = {name: key(name) for name in sorted(set(known))}
    matches = process.extract(wanted, names, scorer=score, processor=fold, limit=limit)
    close = [f'"{name}"' for _, score, name in matches if score >= max(65, matches[0][1] - 8)]
    return " " + Message("Did you mean {names}?", names=any_of(close)) if close else ""


def listing(items: Iterable[object], limit: int = 8, name: Callable[[Any], str] | None = None, kind: str = "") -> str:
    """Join items for a message, counting those past ``limit``. With a ``kind``, such as "fuel", they are ids."""
    everything = list(items)
    shown = [name(item) if name else item for item in everything[:limit]]
    names = joined(named(kind, str(item)) if kind else item if isinstance(item, str) else str(item) for item in shown)
    rest = len(everything) - limit
    return Message("{names} and {count:,} more", names=names, count=rest) if rest > 0 else names


def any_of(items: Iterable[str]) -> str:
    """Return "a or b or c"."""
    first, *rest = items
    return Message("{one} or {other}", one=first, other=any_of(rest)) if rest else first


def all_of(items: Iterable[str]) -> str:
    """Return "a, b and c"."""
    *first, last = items
    return Message("{one} and {other}", one=first, other=last) if first else last
