"""The year and the unit in the titles of São Paulo's tables. All text is folded, so 10³ m³ reads "103 m3"."""

import re
from typing import NamedTuple

from regionco2.plugin import InputError, Message

_MULTIPLES = {
    1e3: r"mil|milhar(?:es)?|10 ?3|1 ?000",
    1e6: r"milhao|milhoes|10 ?6|1 ?000 ?000",
}
_UNITS = {"m3": r"n?m ?3|metros? cubicos?", "kWh": "kwh", "MWh": "mwh", "GWh": "gwh"}
_MULTIPLE = "|".join(_MULTIPLES.values())
_STATED = re.compile(rf"\b(?:({_MULTIPLE}) ?(?:de )?)?({'|'.join(_UNITS.values())})\b")
# Words that change the size of the figures, if they are no part of a unit understood above.
_UNKNOWN = re.compile(
    rf"\b(?:{_MULTIPLE}|bilh\w+|10 ?9|\w*m3|\w*wh|\w*btu|k?tep|[mgt]j|[kg]cal|kg|t|toneladas?|litros?|cubicos?|dia)\b"
)


class Unit(NamedTuple):
    """A unit as a title states it: "mil m³" is 1,000 of m3."""

    multiple: float
    name: str


def units_in(text: str) -> set[Unit]:
    """Return the units that a text states."""
    return {
        Unit(
            next((size for size, pattern in _MULTIPLES.items() if re.fullmatch(pattern, multiple)), 1.0),
            next(name for name, pattern in _UNITS.items() if re.fullmatch(pattern, unit)),
        )
        for multiple, unit in _STATED.findall(text)
    }


def table_unit(text: str, is_gas: bool, where: str) -> Unit:
    """Return the one unit of a table's titles and header; the publisher's usual one if they state none."""
    stated = units_in(text) or {Unit(1.0, "m3" if is_gas else "kWh")}
    unknown = _UNKNOWN.search(_STATED.sub(" ", text))
    if unknown or len(stated) > 1 or any((unit.name == "m3") != is_gas for unit in stated):
        reason = (
            Message('"{text}" is not understood', text=unknown.group())
            if unknown
            else Message("they state several, or another fuel's")
        )
        accepted = Message("m³, mil m³ or milhões de m³") if is_gas else Message("kWh, MWh or GWh")
        message = Message("{where}: cannot tell the unit from the titles and header: {reason}. State one: {accepted}.")
        raise InputError(message.format(where=where, reason=reason, accepted=accepted))
    return stated.pop()


def years_in(text: str) -> set[int]:
    """Return the years that a text names. A yearbook's "ano base" outranks its year of issue."""
    return set(map(int, re.findall(r"\bbase ((?:19|20)\d\d)\b", text) or re.findall(r"\b(?:19|20)\d\d\b", text)))


def table_year(text: str, where: str) -> int:
    """Return the one year of a table's titles."""
    years = years_in(text)
    if len(years) != 1:
        raise InputError(
            Message(
                '{where}: cannot tell the year. Type a title above the header, such as "Ano base 2022".', where=where
            )
        )
    return years.pop()
