"""São Paulo's yearly tables of electricity (kWh) and piped gas (m3), pasted from the PDF into a sheet.

Each class has a pair of numbers: customers, then consumption. No original was at hand: the layout is as reported.
"""

import re
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
import pandas as pd

from regionco2.plugin import (
    InputError,
    Message,
    Reading,
    Sheet,
    SourceFile,
    at_row,
    find_name,
    finding,
    fold,
    joined,
    listing,
    parse_numbers,
    resolve_municipality,
)
from regionco2_electricity.classes import class_in, classes, with_sectors
from regionco2_electricity.sao_paulo_titles import Unit, table_unit, table_year, units_in, years_in

_NUMBER = re.compile(r"-?\d[\d.,]*(e0)?|-")
_FEWEST_NUMBERS = 6
_ONE_TABLE = Message("Put each table on a sheet of its own, with its title and header.")
_SUBTOTAL = re.compile(r"(sub ?)?tota(l|is)\b|estado( de sao paulo)?$")


class _Line(NamedTuple):
    row: int
    name: str
    numbers: list[str]


def _split(row: int, cells: list[str]) -> _Line:
    """A pasted line is either cut into cells or left whole in the first one."""
    cells = [cell.strip() for cell in cells]
    tokens = cells if sum(map(bool, cells)) > 1 else " ".join(cells).split()
    start = next((at for at, token in enumerate(tokens) if token), 0)
    first = next((at for at, token in enumerate(tokens) if _NUMBER.fullmatch(token)), len(tokens))
    # Empty cells after a name are empty figures.
    first = min(first, start + 1) if tokens is cells else first
    return _Line(row, " ".join(filter(None, tokens[:first])), tokens[first:])


def _is_data(line: _Line) -> bool:
    # A title can hold several numbers too, among more words.
    figures = [bool(_NUMBER.fullmatch(token)) for token in line.numbers if token]
    return sum(figures) >= _FEWEST_NUMBERS - 2 and sum(figures) > 2 * figures.count(False)


def _header(sheet: Sheet) -> tuple[str, str]:
    """Return the folded titles, and the header read column by column."""
    first_data = next((at for at, row in enumerate(sheet.head) if _is_data(_split(at, row))), 0)
    start = next(
        (at for at, row in enumerate(sheet.head[:first_data]) if "residencial" in fold(" ".join(row))), first_data
    )
    columns = zip_longest(*sheet.head[start:first_data], fillvalue="")
    return fold(" ".join(map(" ".join, sheet.head[:start]))), fold(" ".join(map(" ".join, columns)))


def _fits(sheet: Sheet) -> bool:
    if not any("residencial" in cell.lower() for row in sheet.head[:15] for cell in row):
        return False
    titles, header = _header(sheet)
    has_classes = re.search(r"\bilum|automotivo", header) and "industrial" in header
    by_town = "municipio" in f"{titles} {header}"
    return bool(has_classes) and by_town and not re.search(r"\b(categoria|category|combustivel|fuel)\b", header)


def recognise(file: SourceFile) -> bool:
    return any(map(_fits, file.sheets[:5]))


def read(file: SourceFile) -> Reading:
    findings: list[pd.DataFrame] = []
    rows = pd.concat([_read_sheet(sheet, findings) for sheet in file.sheets if _fits(sheet)], ignore_index=True)
    return Reading(activity=with_sectors(rows, findings), findings=findings)


def _read_sheet(sheet: Sheet, findings: list[pd.DataFrame]) -> pd.DataFrame:
    titles, header = _header(sheet)
    names = _classes_in(header)
    is_gas = "Automotivo" in names
    first_row = next((at for at, row in enumerate(sheet.head, 1) if _is_data(_split(at, row))), 1)
    above = Message("{source}, above row {row}", source=sheet.source, row=first_row)
    unit = table_unit(f"{fold(sheet.name)} | {titles} | {header}", is_gas, above)
    year = table_year(f"{titles} {fold(sheet.name)}", sheet.source)
    breaks = _page_breaks(sheet, first_row, names, year, unit)
    lines = _named_lines(sheet, 2 * len(names))
    _refuse_repeats(sheet, lines, breaks)
    cells = [token if token not in ("", "-") else "0" for line in lines for token in line.numbers]
    # In thousands, "1,250" may well be a fraction.
    may_be_fraction = unit.multiple > 1 and "," in "".join(cells)
    values = parse_numbers(
        cells,
        "" if may_be_fraction else "integer",
        sheet.decimal,
        lambda at: _where(sheet, lines[at // (2 * len(names))]),
    ).reshape(len(lines), len(names), 2)
    if np.isnan(values).any():
        faulty = lines[np.isnan(values).any(axis=(1, 2)).argmax()]
        raise InputError(at_row(sheet.source, faulty.row, Message("a cell is no number.")))
    use = pd.DataFrame(values[:, :, 1], columns=names)
    if values[:, :, 0].sum() > values[:, :, 1].sum() * unit.multiple:
        raise InputError(
            Message(
                "{source}: each class needs its customers first and its consumption second. Swap them.",
                source=sheet.source,
            )
        )
    if "total" in use:
        differs = (use.pop("total") - use.sum(axis=1)).abs() > len(names) + 1e-4 * use.sum(axis=1)
        if differs.any():
            rows = [lines[at].row for at in np.flatnonzero(differs)]
            message = Message(
                "{source}: the classes do not sum to the total in row {rows}. The classes count.",
                source=sheet.source,
                rows=listing(rows),
            )
            findings.append(finding("warning", "total_gap", message, source=sheet.source, row=rows[0]))
    use *= unit.multiple
    table = use.assign(row=[line.row for line in lines], municipality=[line.name for line in lines])
    return table.melt(["row", "municipality"], var_name="category", value_name="quantity").assign(
        source=sheet.source,
        uf="SP",
        year=year,
        fuel="natural_gas" if is_gas else "electricity",
        unit=unit.name,
    )


def _where(sheet: Sheet, line: _Line) -> Message:
    return Message("{source}, row {row}", source=sheet.source, row=line.row)


def _classes_in(header: str) -> list[str]:
    labels = re.findall(rf"\b(?:{'|'.join(classes()['pattern'])}|total)\b", header)
    return list(dict.fromkeys(class_in(text) or "total" for text in labels))


def _page_breaks(sheet: Sheet, first_row: int, names: list[str], year: int, unit: Unit) -> list[int]:
    """Return the rows that repeat the title or the header. One that starts another table is refused."""
    lines = [_split(row, cells) for row, cells in enumerate(sheet.rows, 1)]
    last_row = max((line.row for line in lines if _is_data(line) and not _SUBTOTAL.match(fold(line.name))), default=0)
    texts = {line.row: fold(" ".join(sheet.rows[line.row - 1])) for line in lines if not _is_data(line)}
    opening = {text for row, text in texts.items() if row < first_row}
    breaks = []
    for row, text in texts.items():
        if row < first_row or (find_name(lines[row - 1].name, "SP") and any(lines[row - 1].numbers[1:])):
            continue
        years, is_header = years_in(text), "residencial" in text and "industrial" in text
        # A header may wrap, so a line of it holds only some of the classes, in their order.
        headed = _classes_in(text) if is_header else []
        in_order = headed == [name for name in names if name in headed]
        differences = {
            Message("its year is not that of the table above."): row < last_row and years - {year},
            Message("its unit is not that of the table above."): units_in(text) - {unit},
            Message("its header is not that of the table above."): row < last_row and not in_order,
        }
        difference = next((reason for reason, differs in differences.items() if differs), "")
        if difference and text not in opening:
            reason = joined([difference, _ONE_TABLE, Message("If the row is only a note, delete it.")], " ")
            raise InputError(at_row(sheet.source, row, reason))
        breaks += [row] if years or is_header else []
    return breaks


def _refuse_repeats(sheet: Sheet, lines: list[_Line], breaks: list[int]) -> None:
    """A town that comes again under a new title or header is in a second table, whatever that title says."""
    rows = np.array([line.row for line in lines])
    towns = pd.DataFrame({"town": [fold(line.name) for line in lines], "page": np.searchsorted(breaks, rows)})
    again = (towns.duplicated("town") & ~towns.duplicated()).to_numpy()
    if again.any():
        line = lines[again.argmax()]
        reason = Message("{town} comes again, in a second table. {cure}", town=line.name, cure=_ONE_TABLE)
        raise InputError(at_row(sheet.source, line.row, reason))


def _named_lines(sheet: Sheet, width: int) -> list[_Line]:
    """Return the municipalities' lines. A long name wraps onto the line above or below its numbers."""
    lines = [line for row, cells in enumerate(sheet.rows, 1) if (line := _split(row, cells)).name or any(line.numbers)]
    loose = {at: line.name for at, line in enumerate(lines) if not any(line.numbers)}
    named = []
    for at, line in enumerate(lines):
        if _SUBTOTAL.match(fold(line.name)) or not (
            _is_data(line) or (find_name(line.name, "SP") and any(line.numbers))
        ):
            continue
        spans = [(at - 1, at, at + 1), (at - 1, at), (at, at + 1), (at,)]
        names = {
            span: " ".join(filter(None, (loose.get(i, "?") if i != at else line.name for i in span))) for span in spans
        }
        used = next((span for span, name in names.items() if "?" not in name and find_name(name, "SP")), (at,))
        resolve_municipality(f"{names[used]}, SP", _where(sheet, line))
        for position in used:
            loose.pop(position, None)
        if len(line.numbers) < width or any(line.numbers[width:]):
            count = sum(map(bool, line.numbers))
            reason = Message("{count} numbers, where the header has {width}. Type 0 in gaps.", count=count, width=width)
            raise InputError(at_row(sheet.source, line.row, reason))
        named.append(_Line(line.row, names[used], line.numbers[:width]))
    return named
