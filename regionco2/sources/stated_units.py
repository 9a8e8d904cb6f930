"""Units that a table states in its title or in a header, set against those that its rows are read in."""

import re

import pandas as pd

from regionco2.factors.units import find_unit
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, at_row
from regionco2.tables import Table

_STATED = re.compile(r"[(\[](?:em |in )?([^()\[\]]+)[)\]]|\b(?:em|in|unidade:|unit:)\s+(?=([^,;:(-]+))", re.IGNORECASE)
_LONGEST_UNIT_WORDS = 3


def units_stated(text: str) -> set[str]:
    """Return the units in "Vendas (m³)" or "Vendas em mil litros"."""
    units = set()
    for bracketed, after_word in _STATED.findall(text):
        words = after_word.split()
        phrases = [bracketed, *(" ".join(words[:count]) for count in range(_LONGEST_UNIT_WORDS, 0, -1))]
        units.add(next(filter(None, map(find_unit, phrases)), ""))
    return units - {""}


def refuse_other_unit(table: Table, units: pd.Series, cure: str, header: str = "") -> None:
    """Refuse a ``header`` whose unit is not that of every row, or titles whose units are those of no row."""
    in_header, in_titles = units_stated(header), set().union(*map(units_stated, table.titles))
    read_as = {find_unit(unit) for unit in units.unique()} - {""} if in_header or in_titles else set()
    if in_header and read_as - in_header:
        reason = Message('the header "{header}" says {stated}, but the rows would be read in {other}.')
        reason = reason.format(header=header, stated=min(in_header), other=min(read_as - in_header))
    elif in_titles and read_as and not read_as & in_titles:
        reason = Message("the title says {stated}, but the rows would be read in {other}.")
        reason = reason.format(stated=min(in_titles), other=min(read_as))
    else:
        return
    raise InputError(at_row(table.source, table.header_row, reason + " " + cure))
