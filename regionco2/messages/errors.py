"""The one error that users cause, and helpers to word it."""

from collections.abc import Callable, Iterable
from typing import Any


class InputError(ValueError):
    """The user's input is at fault. The message names the file, the row and the cure."""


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
    return f" Did you mean {' or '.join(close)}?" if close else ""


def listing(items: Iterable[object], limit: int = 8, name: Callable[[Any], str] = str) -> str:
    """Join items for a message, counting those past ``limit`` instead of printing them."""
    names = list(items)
    rest = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(map(name, names[:limit])) + rest
