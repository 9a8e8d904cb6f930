"""The one error that users cause, and helpers to word it."""

from collections.abc import Callable, Iterable
from typing import Any


class InputError(ValueError):
    """The user's input is at fault. The message names the file, the row and the cure."""


def near_matches(wanted: str, known: Iterable[str], limit: int = 3) -> str:
    """Return " Did you mean …?" for the known names that resemble ``wanted``, or an empty string."""
    from rapidfuzz import fuzz, process

    from regionco2.text import fold

    matches = process.extract(wanted, sorted(set(known)), scorer=fuzz.WRatio, processor=fold, limit=limit)
    close = [f'"{name}"' for name, score, _ in matches if score >= max(65, matches[0][1] - 12)]
    return f" Did you mean {' or '.join(close)}?" if close else ""


def listing(items: Iterable[object], limit: int = 8, name: Callable[[Any], str] = str) -> str:
    """Join items for a message, counting those past ``limit`` instead of printing them."""
    names = list(items)
    rest = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(map(name, names[:limit])) + rest
