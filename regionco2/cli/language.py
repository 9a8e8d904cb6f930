"""The language of this invocation. Help must stay instant, so nothing here loads pandas until a command runs."""

import sys
from collections.abc import Sequence
from contextvars import ContextVar
from itertools import pairwise, takewhile
from typing import TYPE_CHECKING

from regionco2.messages.catalogue import catalogue, language_code
from regionco2.messages.message import Message, fill

if TYPE_CHECKING:
    from regionco2.outputs.text.language import Language

chosen_code: ContextVar[str] = ContextVar("chosen_code", default="en")


def choose_from(arguments: Sequence[str]) -> None:
    """Find ``--lang`` before the arguments are parsed, since help and usage errors come from the parser itself."""
    words = takewhile("--".__ne__, arguments)
    split = [part for word in words for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    asked = [value for flag, value in pairwise(split) if flag == "--lang"]
    chosen_code.set("en")
    chosen_code.set(language_code(asked[-1] if asked else None))


def chosen_language() -> "Language":
    """Return the language in which a command speaks."""
    from regionco2.outputs.text.language import Language

    return Language(chosen_code.get())


def say_quickly(text: str) -> str:
    """Translate a text of the command line itself, whose values are all plain text."""
    template, values = (text.template, text.values) if isinstance(text, Message) else (text, {})
    return fill(catalogue(chosen_code.get(), "cli").get(template, template), values, format)


def warn(reason: str) -> None:
    """Print a warning on stderr."""
    _print_fault(Message("warning: {reason}", reason=reason))


def print_error(reason: str) -> None:
    """Print an error on stderr."""
    _print_fault(Message("error: {reason}", reason=reason))


def _print_fault(line: Message) -> None:
    print(line if chosen_code.get() == "en" else chosen_language().say(line), file=sys.stderr)
