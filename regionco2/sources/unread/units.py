"""Units and scales that a title, header or column states, against those that the rows were read in."""

import math
from collections.abc import Collection, Iterable, Iterator

import pandas as pd

from regionco2.factors.units import find_unit
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, at_row
from regionco2.sources.unread.doubts import Doubt, values_of
from regionco2.sources.unread.meanings import Measure, is_bookkeeping, measure_of, measures_in
from regionco2.tables import Table


def disagreement(stated: Collection[Measure], read_in: Iterable[str], where: str, every: bool = False) -> str:
    """Say so if no unit that was read (or not ``every`` one) is among those stated."""
    if not stated:
        return ""
    units = [measure_of(unit) for unit in sorted({find_unit(text) for text in read_in} - {""})]

    def agrees(unit: Measure, said: Measure) -> bool:
        if said.base:
            return said.base == unit.base and math.isclose(said.size, unit.size)
        return said.size == 1000 and unit.words.startswith("1000")

    # "Litros (x 1000)" is one measure in two parts.
    if len(stated) == 2 and len(scales := [said for said in stated if not said.base]) == 1:
        (unit,) = (said for said in stated if said.base)
        stated = [Measure(f"{scales[0].words} {unit.words}", unit.base, unit.size * scales[0].size)]
    others = [unit for unit in units if not any(agrees(unit, said) for said in stated)]
    if not others or (len(others) < len(units) and not every):
        return ""
    reason = Message("{where} says {stated}, but the rows would be read in {other}.")
    return reason.format(where=where, stated=next(iter(stated)).words, other=others[0].words)


def measure_doubts(text: str, where: str, source: str, rows: pd.DataFrame, every: bool = False) -> Iterator[Doubt]:
    stated = list(measures_in(text))
    if stated and (reason := disagreement(stated, values_of(rows, "unit"), where, every)):
        message = Message("{source}: {reason} Correct the one that is wrong.", source=source, reason=reason)
        yield Doubt("meaning_unread", message, source, refuses=not is_bookkeeping(text))


def header_measure_doubts(table: Table, rows: pd.DataFrame) -> Iterator[Doubt]:
    for at in sorted(table.entry.figures - table.entry.ignored):
        if "quantity" not in table or table.headers[at] == table.header_of("quantity"):
            where = Message('the header "{text}"', text=table.headers[at])
            yield from measure_doubts(table.headers[at], where, table.source, rows, len(table.entry.figures) == 1)


def refuse_other_unit(table: Table, units: pd.Series, cure: str, header: str = "") -> None:
    """Refuse a ``header`` whose unit is not that of every row, or a title whose units are those of no row."""
    titles = [(text, Message('the title "{text}"', text=text[:80]), False) for text in table.titles]
    for text, where, every in [(header, Message('the header "{text}"', text=header), True), *titles]:
        if reason := disagreement(list(measures_in(text)), units.unique(), where, every):
            raise InputError(at_row(table.source, table.header_row, reason + " " + cure))
