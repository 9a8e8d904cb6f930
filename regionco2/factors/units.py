"""Units as people write them, and their size in base units."""

import re
from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.vocabulary import by_squashed_spelling
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.text import squash

LITRES_PER_M3 = 1000
GJ_PER_MWH = 3.6
_PER_YEAR = re.compile(r"(?i)\s*(/|\bpor |\bper )\s*(ano|year|yr)\s*$")


@cache
def units() -> pd.DataFrame:
    """Return, by ``unit``: its ``base`` (l, kg, MWh or GJ) and its ``multiplier`` to that base."""
    return read_bundled("regionco2.factors", "units.csv").set_index("unit")


def gj_per_toe() -> float:
    """Return the energy [GJ] in one standard tonne of oil equivalent."""
    return float(units().at["toe", "multiplier"])


def ktoe_per(text: str) -> float:
    """Return the thousand toe in a unit of energy; NaN for any other unit."""
    unit = find_unit(text)
    gj = {"GJ": 1.0, "MWh": GJ_PER_MWH}.get(units()["base"].get(unit), float("nan"))
    return gj * units()["multiplier"].get(unit, 1.0) / units().at["ktoe", "multiplier"]


@cache
def _ids() -> dict[str, str]:
    return by_squashed_spelling(units())


def find_unit(text: str) -> str:
    """Return the id of a unit, or "". An amount "a year" is that year's."""
    return _ids().get(squash(_PER_YEAR.sub("", text)), "")


def why_unknown_unit(text: str) -> Message:
    """Say that a unit is unknown, and the cure."""
    # No near match is offered: the unit spelt most like Mm3 or ML is a million times smaller.
    return Message(
        'unknown unit "{text}". Use {choices}, and convert the quantity if its unit is another.',
        text=text,
        choices=", ".join(units().index),
    )


def to_base_unit(fuel: str, unit: str) -> tuple[float, str]:
    """Return the multiplier from ``unit`` to its base, and that base: l (gases: m3), kg, MWh or GJ."""
    multiplier, base = float(units().at[unit, "multiplier"]), str(units().at[unit, "base"])
    if fuel == ELECTRICITY and base in ("l", "kg"):
        raise InputError(Message("electricity cannot be measured in {unit}. Use kWh, MWh or GWh.", unit=unit))
    if unit == "Nm3" and fuels().at[fuel, "unit"] != "m3":
        raise InputError(Message("Nm3 measures gases, not {fuel:fuel}. Use l or m3.", fuel=fuel))
    if base == "l" and fuels().at[fuel, "unit"] == "m3":
        return multiplier / LITRES_PER_M3, "m3"
    return multiplier, base
