"""Numbers with decimal commas, decimal points and thousands marks."""

from collections.abc import Callable
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

# What "1.234" or "1,234" means when no other cell of the column says: the source's decimal mark,
# "integer" (either mark groups thousands), "fraction" (either mark is decimal), or "" (unknown).
Convention = Literal["", ",", ".", "integer", "fraction"]

_WHOLE = r"^[+-]?\d+$"
_TWO_WAYS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_WITH_POINT = r"^[+-]?(\d*\.\d+|\d+\.|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)$"
_WITH_COMMA = r"^[+-]?(\d*,\d+|\d+,|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)$"
# ``Sheet`` writes a workbook's typed fractions this way ("1.234e0"), so that no convention applies to them.
_SCIENTIFIC = r"^[+-]?\d+([.,]\d+)?[eE][+-]?\d{1,3}$"
_SPACED = r"^[+-]?\d{1,3}([ \x{00a0}\x{202f}\x{2009}'’]\d{3})+([.,]\d+)?$"


def parse_numbers(
    cells: "pa.Array | pa.ChunkedArray | list[str]",
    convention: Convention = "",
    decimal: str = "",
    where: Callable[[int], str] = lambda position: Message("value {number}", number=position + 1),
) -> np.ndarray:
    """Return the number in each cell, or NaN where there is none.

    The decimal mark is the one that the column itself shows, else the user's ``decimal``, else the source's
    ``convention``. If it is still open, ``InputError`` is raised; ``where`` names a cell by its position.
    """
    text = pa.array(cells, pa.string()) if isinstance(cells, list) else cells
    if len(text) == 0 or pc.all(pc.ascii_is_decimal(text)).as_py():
        return np.array(pc.cast(text, pa.float64()))
    text = _tidy(text)
    if convention == "fraction" and (percent := _matches(text, "%$")).any():
        return parse_numbers(pc.utf8_rtrim(text, "% "), convention, decimal, where) / np.where(percent, 100, 1)
    _refuse_split_thousands(text, convention, where)
    two_ways = _matches(text, _TWO_WAYS)
    point, comma = _matches(text, _WITH_POINT) & ~two_ways, _matches(text, _WITH_COMMA) & ~two_ways
    if point.any() and comma.any() and convention != "fraction":
        first, second = sorted([int(point.argmax()), int(comma.argmax())])
        mixed = Message(
            '{where}: "{cell}" and "{above}", above it, use different decimal marks. Write the whole column one way.'
        )
        raise InputError(mixed.format(where=where(second), cell=text[second].as_py(), above=text[first].as_py()))
    if two_ways.any():
        shown = "." if point.any() else "," if comma.any() else decimal
        mark = convention if convention == "fraction" else shown or convention
        if not mark:
            raise InputError(_two_ways_message(text, int(two_ways.argmax()), where))
        has_comma = _matches(text, ",")
        means_comma = {"fraction": has_comma, "integer": ~has_comma}.get(mark, np.full(len(text), mark == ","))
        point, comma = point | (two_ways & ~means_comma), comma | (two_ways & means_comma)
    scientific = _matches(text, _SCIENTIFIC)
    plain = pc.if_else(comma, pc.replace_substring(text, ".", ""), text)
    plain = pc.if_else(comma | scientific, pc.replace_substring(plain, ",", "."), pc.replace_substring(plain, ",", ""))
    readable = point | comma | scientific | _matches(text, _WHOLE)
    values = np.array(pc.cast(pc.if_else(readable, pc.utf8_ltrim(plain, "+"), "nan"), pa.float64()))
    return np.where(np.isfinite(values), values, np.nan)


def rounded_by_spreadsheet(cells: "pa.Array | pa.ChunkedArray") -> np.ndarray:
    """Mark cells such as ``1,89E+08``: a spreadsheet saved what it showed, and the other digits are lost."""
    return _matches(cells, r"^\s*-?\d([.,]\d{1,5})?E\+\d\d\s*$")


def _refuse_split_thousands(text: pa.Array, convention: Convention, where: Callable[[int], str]) -> None:
    """A spreadsheet in another language makes 423.323 a fraction, and leaves 1.139.047 as text."""
    fractions = _matches(text, r"^-?[1-9]\d{0,2}\.\d{1,3}e0$")
    if fractions.any() and (
        convention == "integer" or _matches(text, r"^-?\d{1,3}((\.\d{3}){2,}|(,\d{3}){2,})$").any()
    ):
        message = Message(
            "{where}: {cell} is stored as a fraction, but its column suggests that the point is a thousands mark. "
            "Type the column's numbers again, without thousands marks."
        )
        first = int(fractions.argmax())
        raise InputError(message.format(where=where(first), cell=text[first].as_py().removesuffix("e0")))


def _tidy(text: pa.Array) -> pa.Array:
    text = pc.replace_substring(pc.utf8_trim(text, " \t\r\n\u00a0\u202f\u200b\ufeff'"), "\u2212", "-")
    text = pc.replace_substring_regex(text, r'^="(.*)"$', r"\1")
    text = pc.replace_substring_regex(text, r"^\(([\d.,]+)\)$", r"-\1")
    return pc.if_else(_matches(text, _SPACED), pc.replace_substring_regex(text, r"[^\d.,+-]", ""), text)


def _matches(text: pa.Array, pattern: str) -> np.ndarray:
    return np.array(pc.match_substring_regex(text, pattern), dtype=bool)


def _two_ways_message(text: pa.Array, position: int, where: Callable[[int], str]) -> str:
    cell = text[position].as_py()
    decimal, grouping = ("point", "comma") if "." in cell else ("comma", "point")
    whole = int(cell.replace(".", "").replace(",", ""))
    return Message(
        '{where}: "{cell}" is ambiguous: it reads as {whole} or as {fraction:g}, and no other cell of the column '
        "settles it. Name the decimal mark: --decimal {grouping} for {whole}, --decimal {decimal} for {fraction:g} "
        "(decimal = ... in a region file or in Python).",
        where=where(position), cell=cell, whole=whole, fraction=whole / 1000, grouping=grouping, decimal=decimal,
    )  # fmt: skip
