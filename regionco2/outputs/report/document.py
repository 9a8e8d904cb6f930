"""Lay out blocks as a Word document, with real styles and tables."""

import io
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from regionco2.analyses.trend import trend
from regionco2.outputs.maps.panels import inventory_map
from regionco2.outputs.report import blocks, method
from regionco2.outputs.report.change import why_it_changed
from regionco2.outputs.report.charts import breakdowns, draw_bars
from regionco2.outputs.report.contents import details, opening
from regionco2.outputs.report.scenario import plan_section
from regionco2.outputs.report.tables import ranking
from regionco2.outputs.report.year import Year
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.words import region_name
from regionco2.results.result import Result
from regionco2.version import VERSION

_TEXT_WIDTH_CM, _MOST_COLUMNS, _TOWNS_RANKED, _FINDINGS_SHOWN = 17.0, 8, 100, 20
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_clean = partial(_NOT_IN_XML.sub, " ")


def write_document(result: Result, path: Path, language: Language) -> None:
    language = replace(language, gives_hints=False)
    at = Year(result, result.last_year, language)
    region_map = blocks.Picture("map", language("Map"), partial(inventory_map, result, language))
    content: list[Iterable[blocks.Block]] = [
        [blocks.Heading(language("Summary"))],
        opening(at, trend(result)),
        [blocks.Heading(language("Emissions")), *[region_map] * (not at.is_one_town), *breakdowns(at)],
        () if at.is_one_town else ranking(at, _TOWNS_RANKED),
        why_it_changed(at),
        details(at),
        plan_section(result, language),
        method.checks(result, language, _FINDINGS_SHOWN),
        method.method(at),
        method.input_files(result, language),
    ]
    subtitle = f"{language('CO2 inventory')} · {language('energy')} · {at.year}"
    document = _new_document(region_name(result, language), subtitle, language)
    for section in content:
        for block in section:
            _add(document, block, language)
    document.save(str(path))


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def _new_document(title: str, subtitle: str, language: Language) -> Any:
    document = docx.Document()
    page, styles, properties = document.sections[0], document.styles, document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
    properties.title, properties.author, properties.comments = _clean(title)[:255], "", f"regionco2 {VERSION}"
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(10)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    styles["Normal"].element.get_or_add_rPr().append(
        _element("w:lang", val="pt-BR" if language.code == "pt" else "en-GB")
    )
    for name, size, after in (("Cell", 8.5, 1), ("Small cell", 7, 1), ("Aside", 9, 6)):
        style = styles.add_style(name, styles["Normal"].type)
        style.base_style, style.font.size, style.paragraph_format.space_after = styles["Normal"], Pt(size), Pt(after)
    styles["Aside"].font.color.rgb = RGBColor.from_string("52606D")
    footer = page.footer.paragraphs[0]
    footer.style, footer.alignment, footer.text = styles["Aside"], WD_ALIGN_PARAGRAPH.RIGHT, f"regionco2 {VERSION} · "
    footer._p.append(_element("w:fldSimple", instr="PAGE"))
    document.add_paragraph(_clean(title), "Title")
    document.add_paragraph(subtitle, "Subtitle")
    return document


def _add(document: Any, block: blocks.Block, language: Language) -> None:
    match block:
        case blocks.Heading(text, level):
            document.add_heading(_clean(text), level - 1)
        case blocks.Text(text, is_aside):
            document.add_paragraph(_clean(text), "Aside" if is_aside else "Normal")
        case blocks.Cards(cards):
            rows = [[card.title, f"{card.figure} {card.unit}", card.note] for card in cards]
            _add_table(
                document, blocks.Table([language("Figure"), language("Value"), language("Remarks")], rows, (0, 2))
            )
        case blocks.Facts(items):
            for heading, text in items:
                _add_lead(document, f"{heading}: ", text)
        case blocks.Table():
            _add_table(document, block)
        case blocks.Finding(_, badge, title, extent, messages):
            _add_lead(
                document, f"{title} ", f"({' · '.join(filter(None, [badge, extent]))})"
            ).paragraph_format.keep_with_next = True
            for message in messages:
                document.add_paragraph(_clean(message), "List Bullet")
        case blocks.Bars() | blocks.Picture():
            image = io.BytesIO()
            (draw_bars(block) if isinstance(block, blocks.Bars) else block.draw()).savefig(image, format="png")
            document.add_picture(image, Cm(_TEXT_WIDTH_CM))._inline.docPr.set("descr", _clean(block.title))


def _add_lead(document: Any, lead: str, text: str) -> Any:
    paragraph = document.add_paragraph()
    paragraph.add_run(_clean(lead), "Strong")
    paragraph.add_run(_clean(text))
    return paragraph


def _add_table(document: Any, block: blocks.Table) -> None:
    lines = [block.header, *block.rows]
    table = document.add_table(len(lines), len(block.header), "Light List Accent 1")
    table.autofit = False
    table._tbl.tblPr.find(qn("w:tblLook")).attrib.update({qn("w:firstColumn"): "0", qn("w:val"): "0420"})
    # A column is as wide as its longest word, and wider for long text.
    letters = [
        max(
            max(len(word) for cell in column for word in cell.split() or [""]),
            min(40, max(map(len, column[1:]), default=0)) * 0.7,
        )
        + 2
        for column in zip(*lines, strict=True)
    ]
    widths = [Cm(_TEXT_WIDTH_CM * count / sum(letters)) for count in letters]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    style = document.styles["Cell" if len(widths) <= _MOST_COLUMNS else "Small cell"]
    margins = _element("w:tblCellMar")
    margins.extend(_element(f"w:{side}", w="50", type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.find(qn("w:tblLook")).addprevious(margins)
    for number, (row, line) in enumerate(zip(table.rows, lines, strict=True)):
        row._tr.get_or_add_trPr().extend(map(_element, ["w:cantSplit", *["w:tblHeader"] * (number == 0)]))
        for at, (cell, text) in enumerate(zip(row.cells, line, strict=True)):
            paragraph, cell.width = cell.paragraphs[0], widths[at]
            paragraph._p.style = style.style_id
            paragraph.alignment = None if at in block.text_columns else WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.paragraph_format.keep_with_next = (
                number < min(3, len(lines) - 1) or number == len(lines) - 2 or None
            )
            paragraph.add_run(_clean(text)).bold = (block.has_total and number == len(lines) - 1) or None
    document.add_paragraph(style="Cell")
