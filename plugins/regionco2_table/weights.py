"""The user's own weights: a column for each, or ``weight`` and ``value`` columns."""

import re

import numpy as np
import pandas as pd

from regionco2.plugin import PLACE_COLUMNS, Message, Reading, SourceFile, Table, fold, match_places, year_in

_COLUMNS = PLACE_COLUMNS | {
    "place": [*PLACE_COLUMNS["ibge_code"], *PLACE_COLUMNS["municipality"]],
    "year": ["year", "ano"],
    "weight": ["weight", "peso"],
    "value": ["value", "valor"],
    "name": ["name", "nome"],
}
_ALIASES = {"populacao": "population", "habitantes": "population", "pop": "population", "frota": "fleet", "pib": "gdp"}
_ALIASES |= {f"populacao {kind}": "population" for kind in ("residente", "estimada", "total")}
_KNOWN = re.compile(r"population|fleet|gdp|value added.*|(weight|peso) .+")
_NOT_WEIGHTS = {"fuel", "combustivel", "produto", "sector", "setor", "quantity", "quantidade", "vendas", "unit"}


def _name_and_year(header: str) -> tuple[str, int]:
    """Split "População 2022" into ("population", 2022)."""
    words = fold(header).split()
    year = year_in(words[-1]) if len(words) > 1 else 0
    name = " ".join(words[:-1] if year else words)
    return _ALIASES.get(name, name), year


def _weight_columns(table: Table) -> dict[int, tuple[str, int]]:
    named = {at: _name_and_year(header) for at, header in table.other_headers.items()}
    return {
        at: (re.sub("^(weight|peso) ", "", name), year) for at, (name, year) in named.items() if _KNOWN.fullmatch(name)
    }


def _tables(file: SourceFile) -> list[Table]:
    tables = [t for t in file.find_tables(_COLUMNS, ["place"]) if not _NOT_WEIGHTS & set(map(fold, t.headers))]
    return [table for table in tables if "weight" in table or _weight_columns(table)]


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    return Reading(weights=pd.concat(map(_weights, _tables(file))))


def _weights(table: Table) -> pd.DataFrame:
    rows = table.origin().assign(ibge_code=match_places(table)["ibge_code"])
    if not rows["ibge_code"].all():
        reason = Message("the row names no municipality. Give a code or a name.")
        raise table.error(int(rows["ibge_code"].argmin()), reason)
    rows["year"] = table.years("year") if "year" in table else year_in(table.sheet.name)
    if "weight" in table and "value" in table:
        names = table.text("weight").map(lambda text: _name_and_year(text)[0])
        parts = [rows.assign(weight=names, value=_values(table, "value", ""))]
    else:
        columns: dict[int | str, tuple[str, int]] = {"weight": ("weight", 0)} if "weight" in table else {}
        parts = [
            rows.assign(weight=name, year=year or rows["year"], value=_values(table, column, name))
            for column, (name, year) in [*columns.items(), *_weight_columns(table).items()]
        ]
    return pd.concat(parts)


def _values(table: Table, column: int | str, name: str) -> np.ndarray:
    return table.numbers(column, "integer" if name in ("population", "fleet") else "", blanks=[""])
