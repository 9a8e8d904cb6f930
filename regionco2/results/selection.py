"""The year, sector or fuel that a user picks out of a result."""

import numpy as np
import pandas as pd

from regionco2.config.settings import parse_years
from regionco2.factors.fuels import find_fuel, unknown_fuel_error
from regionco2.factors.sectors import find_sector, group_name, sector_name, sectors, shown_groups, unknown_sector_error
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.results.result import Result
from regionco2.text import squash, year_spans

# "other" is a sector and also the group that holds it. The id means the sector, and this means the group.
OTHER_GROUP = "other_group"
# That group, less the energy industries.
OTHER_USES = "other_uses"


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


def fuel_choice(text: str) -> str:
    """Return the fuel, pure or as sold, that ``text`` names."""
    if not find_fuel(text):
        raise unknown_fuel_error(text)
    return find_fuel(text)


def year_choice(result: Result, year: "int | str | None") -> int:
    """Return the one year that ``year`` names; by default, the last with data."""
    years, with_data = (
        (result.last_year,) if year is None else parse_years(year),
        result.trace.activity["year"].unique(),
    )
    if len(years) != 1 or years[0] not in with_data:
        raise InputError(
            Message("Choose one year that the run has data for: {years}.", years=year_spans(with_data) or "–")
        )
    return years[0]
