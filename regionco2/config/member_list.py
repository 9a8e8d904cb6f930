"""Read a list of municipalities from a CSV file or workbook."""

import re

import numpy as np
import pandas as pd

from regionco2.frames import lookup, recode
from regionco2.geography.registry import describe, resolve_municipality
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import Severity, combine, finding
from regionco2.messages.message import Message, at_row
from regionco2.sources.places import PLACE_COLUMNS, match_places
from regionco2.sources.unread.columns import column_name
from regionco2.sources.unread.meanings import is_bookkeeping
from regionco2.sources.unread.settle import settle
from regionco2.tables import SourceFile, Table
from regionco2.tables.numbers import parse_numbers
from regionco2.text import fold

_COLUMNS = PLACE_COLUMNS | {
    "place": [*PLACE_COLUMNS["ibge_code"], *PLACE_COLUMNS["municipality"], "name", "nome"],
    "municipality": [*PLACE_COLUMNS["municipality"], "name", "nome"],
    "share": ["share", "fraction", "fração", "parcela", "participação", "proporção", "percent", "percentual",
              "porcentagem", "share_pct", "pct"],
}  # fmt: skip
_SHARE_WORDS = re.compile(r"\b(share|pct|frac|parcela|percent|porcent|propor|particip)")
_EXTENT_WORDS = re.compile(r"\b(area|bacia|basin|dentro|inside|regi|territ|ugrh)|^$")
_IN_PERCENT = re.compile(r"(?i)(\b(em|in) |\()(%|p[eo]rcent)")
_EXIT = re.compile(r"\b(saida|desligamento|exclusao|exit|left)\b")
_LEFT, _PARTLY = r"^(desligad|inativ|excluid|saiu|ex |inactive|former)", r"^(parcial|partial|partly)"


Shares = dict[int, float]


def read_member_list(file: SourceFile, by: str = "") -> tuple[Shares, dict[str, Shares], pd.DataFrame]:
    """Return each municipality's share [0-1] by IBGE code, the same for each value of the column ``by``, and findings.

    A list needs no header if it has no shares.
    """
    if file.find_table({"sales": ["quantity", "quantidade", "vendas"]}, ["sales"]) is not None:
        raise InputError(
            Message("{file} holds sales, not a region. Give it with --data, after a region such as SP.", file=file.name)
        )
    tables = list(file.find_tables(_COLUMNS | ({"part": [by]} if by else {}), ["place"]))
    if not tables:
        return _bare_list(file), {}, combine([])
    first, *others = (_listed(file, table) for table in tables)
    if any(other != first for other in others):
        raise InputError(
            Message(
                "{file}: the sheets {names} list different municipalities or shares. Put the region's in one "
                "sheet, in a file of its own.",
                file=file.name,
                names=listing(table.sheet.name for table in tables),
            )
        )
    file.ignore(file.sheets, "a sheet with no places is no list")
    return *first, settle(file)


def _listed(file: SourceFile, table: Table) -> tuple[Shares, dict[str, Shares]]:
    if len(table.headers) == 1 and table.sheet.separator:
        # "Campinas, SP" under one header is a name with its state, not two cells.
        return _bare_list(file, table.header_row), {}
    codes = match_places(table)["ibge_code"].to_numpy()
    if len(codes) == 0:
        raise InputError(Message("{file}: the list has no municipality. Add one under the header.", file=file.name))
    if not codes.all():
        raise table.error(
            int(codes.argmin()), Message("the row names no municipality. Give a code or a name, or remove it.")
        )
    shares = pd.Series(_shares(table), index=codes)
    # Two parts of a town may add up, or be a copy. With no shares, it makes no difference.
    parts = table.text("part").to_numpy(dtype=object)
    table.refuse((parts == "") & ("part" in table), lambda _: Message("the part is empty. Name it on every row."))
    again = (
        pd.MultiIndex.from_arrays([codes, parts]).duplicated()
        & (shares.groupby(level=0).transform("min") < 1).to_numpy()
    )
    reason = Message("{town} is listed twice, with a share. Keep one row, with its whole share of the region.")
    table.refuse(again, lambda position: reason.format(town=describe(codes[position])))
    if "part" not in table:
        return shares.to_dict(), {}
    once = ~pd.MultiIndex.from_arrays([codes, parts]).duplicated()
    whole = shares[once].groupby(level=0).sum()
    over = Message("the shares of {town} in the parts sum to over 100%. Give each part's share in a column share.")
    table.refuse(whole[codes] > 1 + 1e-6, lambda position: over.format(town=describe(codes[position])))
    return whole.clip(upper=1).to_dict(), {name: rows.to_dict() for name, rows in shares.groupby(parts)}


def _shares(table: Table) -> np.ndarray:
    _warn_of_standing(table)
    if "share" not in table:
        _refuse_unread_shares(table)
        return np.ones(len(table))
    text = table.text("share")
    shares, header = parse_numbers(text.tolist(), "fraction"), table.header_of("share")
    bare = ~text.astype(str).str.endswith("%").to_numpy() & (text != "").to_numpy()
    in_percent = any(mark in header.lower() for mark in ("%", "cent", "pct"))
    if (in_percent or any(map(_IN_PERCENT.search, table.titles))) and bare.any():
        if shares[bare].max() <= 1:
            reason = Message('no figure under "{header}" is above 1, so 0.5 may be 50% or 0.5%. Add the sign: 50%.')
            raise table.error(int(bare.argmax()), reason.format(header=header))
        shares = np.where(bare, shares / 100, shares)
    if (blank := (text == "").to_numpy()).any():
        reason = Message("the share is empty, so the municipality counts whole. Write 100% if it should.")
        # Where other rows spell the whole out, a blank is more likely a gap.
        _flag(table, "warning" if (shares >= 1).any() else "note", "share_empty", blank, reason)
    shares = np.where(blank, 1.0, shares)
    reason = Message('"{value}" is not a share. Write 0 to 1, or add the sign: 50%.')
    table.refuse(~((shares >= 0) & (shares <= 1 + 1e-9)), lambda position: reason.format(value=text.iloc[position]))
    return shares.clip(max=1)


def _warn_of_standing(table: Table) -> None:
    """A column may say that a town has left or, in a list with no shares, that it is only partly inside."""
    for at, header in table.other_columns.items():
        words = r"\d" if _EXIT.search(fold(header)) else _LEFT if "share" in table else f"{_LEFT}|{_PARTLY}"
        marked = lookup(recode(table.peek(at), fold), re.compile(words).search, bool)
        if marked.any() and not is_bookkeeping(header):
            reason = Message("{column} may say that the municipality is not wholly in the region, but it is not read.")
            _flag(table, "warning", "member_in_doubt", marked, reason.format(column=column_name(table, at)))


def _flag(table: Table, severity: Severity, code: str, marked: np.ndarray, reason: str) -> None:
    rows = table.rows[marked]
    message = at_row(table.source, listing(rows), reason)
    table.findings.append(finding(severity, code, message, source=table.source, row=rows[0]))


def _refuse_unread_shares(table: Table) -> None:
    for at, header in table.other_columns.items():
        cells = [cell for cell in table.peek(at).cat.categories if cell]
        numbers = parse_numbers([cell.rstrip("% ") for cell in cells], "fraction")
        in_percent = "%" in header + "".join(cells) or _SHARE_WORDS.search(fold(header))
        fractions = ((numbers >= 0) & (numbers <= 1)).all() and (numbers % 1 > 0).any()
        # Indicators such as the HDI are fractions too, but speak of no extent, and seldom reach the whole.
        of_extent = _EXTENT_WORDS.search(fold(header)) or np.isin(numbers, [1, 100]).any()
        if (in_percent or fractions) and of_extent and not np.isnan(numbers).all() and not is_bookkeeping(header):
            raise InputError(
                Message(
                    "{source}, row {row}: {column} looks like each municipality's share of the region. If it is, "
                    'head it "share" (0 to 1) or "percent"; if not, head it "note".',
                    source=table.source,
                    row=table.header_row,
                    column=column_name(table, at),
                )
            )


def _bare_list(file: SourceFile, header_row: int = 0) -> dict[int, float]:
    shares = {}
    for number, row in enumerate(file.sheets[0].rows[header_row:] if file.sheets else [], start=header_row + 1):
        text = ", ".join(filter(None, map(str.strip, row)))
        if text and not text.lower().startswith(("#", "fonte:", "source:", "total")):
            shares[resolve_municipality(text, Message("{source}, row {row}", source=file.name, row=number))] = 1.0
    if not shares:
        raise InputError(
            Message(
                "{file} is no region: it is not a region file, a polygon file, or a list with a column "
                '"ibge_code" or "municipality".',
                file=file.name,
            )
        )
    return shares
