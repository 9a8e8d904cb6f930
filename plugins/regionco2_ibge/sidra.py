"""Tables exported from SIDRA and from DATASUS's TabNet: municipalities down; years or variables across.

An export stacks a block for each variable: a title, one or more header rows, the rows, and "Fonte:".
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile, zip_longest

import numpy as np
import pandas as pd

from regionco2.plugin import InputError, Message, Reading, Sheet, SourceFile, at_row, code_digits, fold, year_in
from regionco2_ibge.values import as_reading, weight_of

_TITLE = re.compile(r"variavel |populacao residente")
_PLACE_HEADER = re.compile(r"(.* e )?municipio\b")
_TOTAL_OR_CANE = re.compile(r"|total|ano\b.*|variavel\b.*|.*cana de acucar.*")
_SELECTION = re.compile(r"(.+?)(?: - |: ?)(.+)")
_NO_SELECTION = re.compile(r"tabela|variavel|populacao|periodo|ano\b|unidade|municip|\w*regi|uf\b|fonte|nota")


@dataclass
class _Block:
    title: str
    headers: list[list[str]]
    rows: list[list[str]]
    numbers: list[int]


def _place_column(row: list[str]) -> int:
    return next((at for at, cell in enumerate(row[:4]) if _PLACE_HEADER.match(fold(cell))), -1)


def recognise(file: SourceFile) -> bool:
    for sheet in file.sheets[:1]:
        for at, row in enumerate(sheet.head[:8]):
            if _place_column(row) >= 0 and sum(map(bool, row)) > 1:
                # People give their own tables such titles too. An export has no column of states.
                titled = any(_TITLE.match(fold(above[0])) for above in sheet.head[:at] if above)
                titled &= not {"uf", "estado"} & set(map(fold, row))
                return titled or any(weight_of(cell) and "mil reais" in fold(cell) for cell in row)
    return False


def read(file: SourceFile) -> Reading:
    for sheet in file.sheets:
        _refuse_selection(sheet)
    blocks = [(sheet, block) for sheet in file.sheets for block in _blocks(sheet)]
    parts = [cells for sheet, block in blocks for cells in _cells(sheet, block)]
    if not parts:
        raise InputError(
            Message(
                "{source} is an IBGE table, but not of population, GDP, value added or tonnes of sugar cane by "
                "municipality. Export one of those, or leave the file out.",
                source=file.name,
            )
        )
    # In TabNet a dash means that the town did not exist.
    is_tabnet = blocks[0][1].title.lower().startswith("popula")
    return as_reading(pd.concat(parts), file.decimal, "." if file.sheets[0].separator == "," else ",", not is_tabnet)


def _refuse_selection(sheet: Sheet) -> None:
    """Above the header, SIDRA and TabNet list each class that the table was cut down to: "Sexo: Feminino"."""
    titles = list(takewhile(lambda row: _place_column(row) < 0 or sum(map(bool, row)) < 2, sheet.head))
    for number, row in enumerate(titles if len(titles) < len(sheet.head) else [], start=1):
        chosen = _SELECTION.fullmatch(row[0]) if row else None
        if chosen and not _NO_SELECTION.match(fold(chosen[1])) and not _TOTAL_OR_CANE.fullmatch(fold(chosen[2])):
            reason = Message('"{text}" is only a part of the population or other figure. Export the total.')
            raise InputError(at_row(sheet.source, number, reason.format(text=row[0])))


def _blocks(sheet: Sheet) -> Iterator[_Block]:
    title, block, place = "", None, 0
    for number, row in enumerate(sheet.rows, start=1):
        first = row[0].strip().lower() if row else ""
        if block and (first.startswith(("fonte", "tabela ", "total")) or (block.rows and not any(row[1:]) and first)):
            yield block
            block = None
        if block is None:
            if _place_column(row) >= 0 and sum(map(bool, row)) > 1:
                block, place = _Block(title, [row], [], []), _place_column(row)
            elif first and _TITLE.match(fold(first)):
                title = row[0].strip().removeprefix("Variável - ")
        elif len(row) > place and row[place] not in ("", block.headers[0][place]):
            block.rows.append(row)
            block.numbers.append(number)
        elif not block.rows:
            block.headers.append(row)
    if block:
        yield block


def _cells(sheet: Sheet, block: _Block) -> Iterator[pd.DataFrame]:
    grid = pd.DataFrame(zip_longest(*block.headers, *block.rows, fillvalue=""), dtype=object).T
    headers, body = grid.iloc[: len(block.headers)], grid.iloc[len(block.headers) :]
    at = _place_column(block.headers[0])
    coded = [column for column in range(at) if all(code_digits(cell) for cell in body[column].head(20))]
    rows = pd.DataFrame(
        {"source": sheet.source, "row": block.numbers, "place": body[coded[0] if coded else at].to_numpy()}
    )
    # A merged header cell names every column to its right.
    labels = headers.iloc[:, at + 1 :].T.replace("", None).ffill().fillna("")
    counted, years, crop = np.ones(len(rows), dtype=bool), np.zeros(len(rows), dtype=int), ""
    for column, headings in zip(labels.index, labels.to_numpy().tolist(), strict=True):
        year, named = max(map(year_in, headings)), next(filter(weight_of, headings), "")
        if not year and not named:
            # A column of years or of a classification, such as age: only its total counts.
            values = body[column].map(fold)
            if fold(headings[0]) == "ano":
                years = body[column].map(year_in).to_numpy()
            elif not values.str.fullmatch(r"[\d x]*").all():
                counted &= values.map(lambda value: bool(_TOTAL_OR_CANE.fullmatch(value))).to_numpy(dtype=bool)
                crop = "cana de acucar" if values.str.contains("cana de acucar").any() else crop
            continue
        classes = [text for text in headings if not year_in(text) and text != named]
        weight = weight_of(named or f"{block.title} {' '.join(classes[1:])} {crop}")
        if weight and all(_TOTAL_OR_CANE.fullmatch(fold(text)) for text in classes) and any(headers[column]):
            yield rows.assign(weight=weight, year=year or years, text=body[column].to_numpy())[counted]
