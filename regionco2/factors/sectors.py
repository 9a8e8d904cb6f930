"""The sectors of the national energy balance (BEN), and Pinto's six groups of them."""

from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.vocabulary import by_squashed_spelling, spellings
from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message
from regionco2.text import squash

NON_ENERGY = "non_energy"


@cache
def sectors() -> pd.DataFrame:
    """Return, by ``sector`` in reporting order: ``sector_group`` and names."""
    return read_bundled("regionco2.factors", "sectors.csv").set_index("sector")


@cache
def sector_groups() -> pd.DataFrame:
    """Return names by ``sector_group``, the stored column, in reporting order."""
    return shown_groups()[shown_groups().index.isin(sectors()["sector_group"])]


@cache
def shown_groups() -> pd.DataFrame:
    """Return the groups that people are shown: refineries and power stations stand apart from "other"."""
    return read_bundled("regionco2.factors", "sector_groups.csv").set_index("sector_group")


@cache
def _ids() -> dict[str, str]:
    return by_squashed_spelling(sectors())


def find_sector(text: str) -> str:
    """Return the id of a sector, or "". A group's name gives the group's most general sector."""
    return _ids().get(squash(text), "")


def why_unknown_sector(text: str) -> Message:
    """Say that a sector is unknown, with near matches and the cure, to follow "file, row 3: "."""
    return Message('unknown sector "{text}".', text=text) + _cure(text)


def unknown_sector_error(text: str) -> InputError:
    """Return the same as an error that stands alone."""
    return InputError(Message('Unknown sector "{text}".', text=text) + _cure(text))


def _cure(text: str) -> Message:
    return (
        near_matches(text, spellings(sectors())) + " " + Message("Use {sectors:sector}.", sectors=list(sectors().index))
    )


def sector_name(sector: str, language_code: str = "en") -> str:
    """Return the name of a sector or group for people."""
    table = sectors() if sector in sectors().index else shown_groups()
    return table.at[sector, f"name_{language_code}"]


def group_name(group: str, language_code: str = "en") -> str:
    """Return the name of a sector group for people."""
    return shown_groups().at[group, f"name_{language_code}"]
