"""Allocation tables: the share of a fuel's sales, in a consumer category, that each sector takes."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    ANY,
    PLACE_COLUMNS,
    Adapter,
    InputError,
    Message,
    Reading,
    SourceFile,
    Table,
    at_row,
    find_fuel,
    find_sector,
    fold,
    hookimpl,
    lookup,
    match_places,
    parse_numbers,
    recode,
    row_key,
    stack,
    why_unknown_sector,
    year_in,
)

_COLUMNS = PLACE_COLUMNS | {
    "fuel": ["fuel", "combustível", "produto"],
    "category": ["category", "categoria", "categoria DNC", "DNC category", "categoria ANP", "segmento", "classe"],
    "sector": ["sector", "setor", "setor BEN", "BEN sector", "sector_group"],
    "share": ["share", "fraction", "fração", "parcela", "participação", "proporção", "percentage", "percent",
              "percentual", "porcentagem", "share_pct", "share_percent", "pct"],
    "year": ["year", "ano"],
    "reason": ["reason", "motivo", "justificativa", "source", "fonte", "note", "nota", "obs"],
    # Headers of activity tables and balances, which can have sectors across too.
    "quantity": ["quantity", "quantidade", "unit", "unidade", "production", "produção", "imports", "importação"],
}  # fmt: skip
_COLUMNS["rule"] = [*_COLUMNS["category"], *_COLUMNS["fuel"]]
_WILDCARDS = ("", "all", "any", "todos", "todas", "qualquer")
_KEY = ["fuel", "category", "year", "uf", "ibge_code"]
# A group whose numbers sum past this is in per cent.
_MOST_FRACTION_SUM = 2


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter(
            "allocation", Message("Sector shares by fuel and category, long or wide"), recognise, read, generic=True
        )
    ]


def _sector_columns(table: Table) -> dict[int, str]:
    return {at: sector for at, header in table.other_headers.items() if (sector := find_sector(header))}


def _tables(file: SourceFile) -> list[Table]:
    long = {table.source: table for table in file.find_tables(_COLUMNS, ["sector", "share"])}
    wide = {table.source: table for table in file.find_tables(_COLUMNS, ["rule"]) if _sector_columns(table)}
    return [table for table in (wide | long).values() if "quantity" not in table]


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    """Read every sheet that holds a table. One with no fuel column serves the fuel that its sheet is named after."""
    return Reading(allocation=stack([_rules(table) for table in _tables(file)]))


def _rules(table: Table) -> pd.DataFrame:
    """Return a row for each rule and sector, with ``share`` as a fraction [0-1], though the file may have per cent."""
    rows = table.origin().assign(year=_years(table), reason=table.text("reason"), **_places(table))
    for name in ("fuel", "category"):
        unnamed = find_fuel(table.sheet.name) or ANY if name == "fuel" and name not in table else ANY
        rows[name] = recode(table.text(name), lambda text: unnamed if fold(text) in _WILDCARDS else text)  # noqa: B023
    if "sector" in table and "share" in table:
        rows = rows.assign(sector=table.text("sector"), **_shares(table, "share"))
    else:
        for at, header in table.other_headers.items():
            if (
                not find_sector(header)
                and not fold(header).startswith(("total", "soma", "sum"))
                and table.has_figures(at)
            ):
                raise InputError(at_row(table.source, table.header_row, why_unknown_sector(header)))
        rows = stack(
            [rows.assign(sector=sector, **_shares(table, at)) for at, sector in _sector_columns(table).items()]
        )
    group = row_key(rows.assign(category=recode(rows["category"], fold), fuel=recode(rows["fuel"], find_fuel)), _KEY)
    bare_sum = rows["share"].where(~rows["marked"], 0).groupby(group).transform("sum")
    in_percent = rows["marked"] | (bare_sum > _MOST_FRACTION_SUM)
    return rows.assign(share=rows["share"] / np.where(in_percent, 100, 1)).drop(columns="marked")


def _shares(table: Table, column: int | str) -> dict[str, np.ndarray]:
    text = table.text(column)
    blank = text.isin(["", "-", "–"]).to_numpy() & isinstance(column, int)
    numbers = np.where(blank, 0.0, parse_numbers([cell.rstrip("% ") for cell in text], "fraction"))
    if np.isnan(numbers).any():
        position = int(np.isnan(numbers).argmax())
        reason = Message('"{text}" is not a share. Write a fraction (0.25) or 25%.', text=text.iloc[position])
        raise table.error(position, reason)
    return {"share": numbers, "marked": lookup(text, lambda cell: cell.endswith("%"), bool)}


def _years(table: Table) -> np.ndarray:
    text = table.text("year")
    years = lookup(text, lambda cell: 0 if fold(cell) in _WILDCARDS else year_in(cell) or -1, np.int16)
    if (years < 0).any():
        reason = Message('"{text}" is not a year. Give one, or leave it empty.', text=text.iloc[years.argmin()])
        raise table.error(int(years.argmin()), reason)
    return years


def _places(table: Table) -> dict[str, np.ndarray]:
    places = match_places(table, blank=lambda cell: fold(cell) in _WILDCARDS)
    return {
        "ibge_code": places["ibge_code"].to_numpy(),
        "uf": places["uf"].where(places["ibge_code"] == 0, "").to_numpy(),
    }
