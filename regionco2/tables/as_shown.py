"""Calamine gives #N/A as a blank and 50% as 0.5, so such cells are made the text that people see."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

_PERCENT_FORMATS = {"9", "10"}
_NUMBER_CELL = rb'<c ([^>]*?)\bs="(?:%b)"(?![^>]*t="[^n])([^>/]*)>(?:<f\b[^>]*/>|<f\b[^<]*</f>)?<v>([^<]+)</v>'


def xlsx_percent_styles(xml: bytes) -> list[bytes]:
    """Return the numbers of the cell styles, in ``styles.xml``, that show a percentage."""
    root = ElementTree.fromstring(xml)
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in root.iterfind("{*}numFmts/*")}
    formats = _PERCENT_FORMATS | {id_ for id_, code in codes.items() if _shows_percent(code)}
    return [b"%d" % at for at, style in enumerate(root.iterfind("{*}cellXfs/*")) if style.get("numFmtId") in formats]


def xlsx_as_shown(xml: bytes, percent_styles: list[bytes]) -> bytes:
    """Rewrite one worksheet of an xlsx."""

    def as_text(cell: re.Match[bytes]) -> bytes:
        attributes = (cell[1] + cell[2]).replace(b't="n"', b"")
        return b'<c %b t="str"><v>%b</v>' % (attributes, _percent(cell[3]).encode())

    xml = re.sub(rb"""(?<= )t=["']e["'](?=[ >])""", b't="str"', xml)
    return re.sub(_NUMBER_CELL % b"|".join(percent_styles), as_text, xml) if percent_styles else xml


def ods_as_shown(xml: bytes) -> bytes:
    """Rewrite the content of an ods."""
    xml = re.sub(rb' office:string-value=""(?=[^>]*value-type="error")', b"", xml)
    return re.sub(
        rb'office:value-type="percentage" office:value="([^"]+)"',
        lambda cell: b'office:value-type="string" office:string-value="%b"' % _percent(cell[1]).encode(),
        xml,
    )


def open_xls(content: bytes) -> Any:
    """Open an xls with its formats. It is not XML, so it cannot be rewritten."""
    import xlrd

    options = dict.fromkeys(["formatting_info", "on_demand", "ragged_rows", "ignore_workbook_corruption"], True)
    return xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)


def xls_as_shown(book: Any, title: str) -> Iterator[tuple[int, int, str]]:
    """Yield the row, column and text of each such cell in one sheet of an xls."""
    import xlrd

    sheet = book.sheet_by_name(title)
    formats = {key for key, entry in book.format_map.items() if _shows_percent(entry.format_str or "")}
    styles = {style.xf_index for style in book.xf_list if style.format_key in formats}
    for row in range(sheet.nrows):
        for column, cell_type in enumerate(sheet.row_types(row)):
            if cell_type == xlrd.XL_CELL_ERROR:
                yield row, column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
            elif styles and cell_type == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in styles:
                yield row, column, _percent(sheet.cell_value(row, column))


def _shows_percent(format_code: str) -> bool:
    """A per cent sign in quotes, or after a backslash, is only a label."""
    return "%" in re.sub(r'"[^"]*"|[\\_].', "", format_code)


def _percent(fraction: float | bytes) -> str:
    return f"{float(fraction) * 100:.12g}%"
