"""The languages: which one is wanted, its gettext catalogues and its number marks. English needs no catalogue."""

import locale
import os
from functools import cache
from importlib import resources, util
from pathlib import Path

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

LOCALES = {"en": "en_US", "pt": "pt_BR"}


def language_code(asked: str | None = None) -> str:
    """Return the language asked for; else that of ``REGIONCO2_LANG``; else that of the user's locale."""
    asked = asked or os.environ.get("REGIONCO2_LANG")
    if not asked:
        variables = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
        name = next(filter(None, variables), None) or locale.getlocale()[0] or ""
        return "pt" if name.lower().startswith(("pt", "portuguese")) else "en"
    if asked.lower()[:2] not in LOCALES or asked[2:3] not in ("", "-", "_"):
        raise InputError(Message('Unknown language "{asked}". Use --lang en or --lang pt.', asked=asked))
    return asked.lower()[:2]


@cache
def catalogue(code: str, package: str = "*") -> dict[str, str]:
    """Return translations by their English: those of one package of the core, or all, the plugins' too."""
    if code == "en":
        return {}
    from babel.messages.pofile import read_po

    folders = [*plugin_folders(), Path(str(resources.files("regionco2")))]
    translations: dict[str, str] = {}
    for path in (path for folder in folders for path in sorted(folder.glob(f"locale/{LOCALES[code]}/{package}.po"))):
        with path.open("rb") as stream:
            translations |= {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id and entry.string}
    return translations


@cache
def plugin_folders() -> list[Path]:
    """Return the folder of each installed plugin that is a package, without importing it."""
    from importlib import metadata

    specs = (util.find_spec(entry.module.partition(".")[0]) for entry in metadata.entry_points(group="regionco2"))
    return [Path(folder) for spec in specs if spec for folder in spec.submodule_search_locations or ()]


@cache
def number_marks(code: str) -> dict[int, str]:
    """Return the table for ``str.translate`` that turns Python's 1,234.5 into a language's way to write it."""
    if code == "en":
        return {}
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return {ord(","): get_group_symbol(LOCALES[code]), ord("."): get_decimal_symbol(LOCALES[code])}
