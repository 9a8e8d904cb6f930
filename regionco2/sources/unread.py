"""What a typed table holds beside the columns that are read. A column that is passed over can change every figure."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence

import pandas as pd

from regionco2.factors.fuels import find_fuel
from regionco2.geography.registry import codes_by_name, find_code, find_state, split_place
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import Severity, finding
from regionco2.messages.message import Message, at_row
from regionco2.tables import SourceFile, Table
from regionco2.tables.years import year_in
from regionco2.text import fold, squash

_BOOKKEEPING = re.compile(
    r"(note|nota|obs|comment|coment|remark|source|fonte|total|atualiz|updated)\w*( .*)?|.* (fonte|source)"
)
_CELLS_LOOKED_AT = 50
_MOST_CELLS = 0.8


def is_bookkeeping(header: str) -> bool:
    """Say whether a header, such as "note", marks a column that is not meant to be read."""
    return bool(_BOOKKEEPING.fullmatch(fold(header)))


def _is_town(cell: str) -> bool:
    code, name, _ = split_place(cell)
    return bool(find_code(code)) or squash(name) in codes_by_name()


# What gives a role away: words in the header, or a test of the cells. States come first, as some are towns' names.
_ROLES: dict[str, tuple[str, Callable[[str], object]]] = {
    "uf": (r"^(uf|estado|state)$", lambda cell: not cell[0].isdigit() and find_state(cell)),
    "municipality": (r"\bmuni|ibge|\b(cidade|city|town)", _is_town),
    "fuel": (r"^(fuel|combustivel)", find_fuel),
    "year": (r"^(ano|year)\b", year_in),
    "month": (r"^(mes|month)\b", lambda _: False),
}
_ROLE_NAMES = {
    "uf": Message("uf"),
    "municipality": Message("municipality"),
    "fuel": Message("fuel"),
    "year": Message("year"),
    "month": Message("month"),
}


def unread_roles(table: Table, skip: Collection[int] = ()) -> Iterator[tuple[str, int]]:
    """Yield the role and position of each unread column that holds states, towns, fuels, years or months."""
    for at, header in table.other_columns.items():
        if at in skip or is_bookkeeping(header):
            continue
        cells = [cell for cell in table.text(at).cat.categories[:_CELLS_LOOKED_AT] if fold(cell)]
        for role, (words, holds) in _ROLES.items() if cells else ():
            if re.search(words, fold(header)) or sum(map(bool, map(holds, cells))) >= _MOST_CELLS * len(cells):
                yield role, at
                break


def column_name(table: Table, at: int) -> str:
    """Name a column for a message."""
    if table.headers[at]:
        return Message('the column "{header}"', header=table.headers[at])
    return Message("column {number}, which has no header,", number=at + 1)


def check_unread_columns(
    table: Table, roles: Collection[str], severity: Severity = "note", skip: Collection[int] = ()
) -> None:
    """Refuse an unread column that seems to hold one of ``roles``, if the table lacks it; list the other ones."""
    has_town = "municipality" in table or "ibge_code" in table
    for role, at in unread_roles(table, skip):
        if role in roles and role not in table and not (has_town and role in ("municipality", "uf")):
            reason = Message(
                "{column} looks like each row's {role_name}, but is not read. "
                'Head it "{role}", or "note" if it does not count.',
                column=column_name(table, at), role_name=_ROLE_NAMES[role], role=role,
            )  # fmt: skip
            raise InputError(at_row(table.source, table.header_row, reason))
    headers = [text for at, text in table.other_headers.items() if at not in skip]
    if unused := [text for text in headers if not is_bookkeeping(text) and "unnamed" not in fold(text)]:
        message = Message(
            "{source}: these columns are not read: {columns}.", source=table.source, columns=listing(unused)
        )
        table.findings.append(finding(severity, "columns_unused", message, source=table.source))


def unread_sheets(file: SourceFile, tables: Sequence[Table]) -> list[pd.DataFrame]:
    """Warn of each sheet that was not read, yet has figures under headers like those that were."""
    headers = {squash(header) for table in tables for header in table.headers} - {""}
    findings = []
    read = {table.source for table in tables}
    for sheet in (sheet for sheet in file.sheets if sheet.source not in read):
        has_figures = any(cell[:1].isdigit() for row in sheet.head for cell in row)
        if has_figures and any(len(headers & cells) > 1 for cells in sheet.squashed_head):
            message = Message("{sheet} is not read. If its rows should count, give it the header of {other}.")
            message = message.format(sheet=sheet.source, other=tables[0].source)
            findings.append(finding("warning", "sheet_unread", message, source=sheet.source))
    return findings
