"""Senatran's vehicle fleet by municipality, as the weights ``fleet`` and ``fleet_diesel``."""

import re

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Adapter,
    Reading,
    SourceFile,
    Table,
    distinct_rows,
    find_name,
    find_state,
    finding,
    hookimpl,
    listing,
    lookup,
)

_COLUMNS = {
    "state": ["UF"],
    "town": ["Município"],
    "vehicles": ["Qtd. Veículos", "TOTAL"],
    "kind": ["Combustível Veículo", "AUTOMOVEL"],
    "fuel": ["Combustível Veículo"],
}
_REQUIRED = ["state", "town", "vehicles", "kind"]


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [Adapter("senatran-fleet", "Senatran's fleet by municipality, by fuel or by type", recognise, read)]


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _REQUIRED) is not None


def read(file: SourceFile) -> Reading:
    table = file.find_table(_COLUMNS, _REQUIRED)
    assert table is not None
    rows = table.origin().assign(ibge_code=_codes(table), value=table.numbers("vehicles", "integer"))
    unknown = rows["ibge_code"] == 0
    if unknown.any():
        names = listing(table.text("town")[unknown].unique(), 4)
        message = f"{table.source}: {rows['value'][unknown].sum():,.0f} vehicles are in no municipality: {names}."
        table.findings.append(finding("note", "weight_unplaced", message, source=table.source))
    weights = [rows.assign(weight="fleet")]
    if "fuel" in table:
        diesel = lookup(table.text("fuel"), lambda fuel: fuel.upper().startswith("DIESEL"), bool)
        weights.append(rows.assign(weight="fleet_diesel", value=rows["value"] * diesel))
    grouped = pd.concat(weights).query("ibge_code > 0").groupby(["source", "weight", "ibge_code"], observed=True)
    year = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", " ".join([table.sheet.name, *table.titles[:1]]))
    totals = grouped.agg({"value": "sum", "row": "min"}).reset_index().assign(year=int(year[0]) if year else 0)
    return Reading(weights=totals, findings=table.findings)


def _codes(table: Table) -> np.ndarray:
    places, position = distinct_rows(
        pd.DataFrame({name: table.text(name) for name in ("town", "state")}), ["town", "state"]
    )
    codes = [find_name(town, uf) if (uf := find_state(state)) else 0 for town, state in places.to_numpy()]
    return np.array(codes, dtype=np.int32)[position]
