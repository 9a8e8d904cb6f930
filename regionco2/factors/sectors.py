"""The sectors of the national energy balance (BEN), and Pinto's six groups of them."""

from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.vocabulary import by_squashed_spelling, spellings
from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message
from regionco2.text import squash

NON_ENERGY = "non_energy"
# "other" is a sector and also the group that holds it. The id means the sector, and this means the group.
OTHER_GROUP = "other_group"
# That group, less the energy industries.
OTHER_USES = "other_uses"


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


def group_choices() -> dict[str, str]:
    """Return the choice that picks each sector group."""
    return {group: OTHER_GROUP if group == "other" else group for group in shown_groups().index}


def panel_choices(totals: pd.DataFrame) -> list[str]:
    """Return the choices that cut a result into the groups that people are shown, with no sector twice."""
    if "energy" not in set(totals["shown_group"]):
        return [choice for group, choice in group_choices().items() if group != "energy"]
    return [OTHER_USES if choice == OTHER_GROUP else choice for choice in group_choices().values()]


def sector_choice(text: str) -> str:
    """Return the group, or else the sector, that ``text`` names."""
    for group, choice in [*group_choices().items(), ("other", OTHER_USES)]:
        portuguese = squash(group_name(group, "pt"))
        if squash(text) in (squash(choice), portuguese, portuguese.removesuffix("s")):
            return choice
    if not find_sector(text):
        raise unknown_sector_error(text)
    return find_sector(text)


def choice_name(choice: str, language_code: str) -> str:
    return (
        group_name("other", language_code)
        if choice in (OTHER_GROUP, OTHER_USES)
        else sector_name(choice, language_code)
    )


def in_sector(rows: pd.DataFrame, choice: str) -> np.ndarray:
    """Mark the rows whose ``sector`` is in a group or is a sector; every row if ``choice`` is empty."""
    column = "sector_group" if choice == OTHER_GROUP else "shown_group"
    in_group = sectors().index[
        sectors()[column].map(group_choices()) == (OTHER_GROUP if choice == OTHER_USES else choice)
    ]
    return rows["sector"].isin(in_group if len(in_group) else [choice]).to_numpy() | (not choice)
