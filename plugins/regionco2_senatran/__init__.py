"""Senatran's vehicle fleet by municipality, as the weights ``fleet``, ``fleet_diesel`` and ``fleet_gas``."""

import re
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Adapter,
    Message,
    Reading,
    SourceFile,
    Table,
    distinct_rows,
    find_name,
    find_state,
    finding,
    fold,
    hookimpl,
    listing,
    lookup,
    municipalities,
)

_COLUMNS = {
    "state": ["UF"],
    "town": ["Município"],
    "vehicles": ["Qtd. Veículos", "TOTAL"],
    "breakdown": ["Combustível Veículo", "AUTOMOVEL"],
    "fuel": ["Combustível Veículo"],
}
_LINKING_WORDS = {"d", "da", "das", "de", "do", "dos"}
_CUT_LENGTH = 30
_REQUIRED = ["state", "town", "vehicles", "breakdown"]


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [Adapter("senatran-fleet", Message("Senatran's fleet by municipality, by fuel or by type"), recognise, read)]


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _REQUIRED) is not None


def read(file: SourceFile) -> Reading:
    return Reading(weights=pd.concat([_fleets(table, file.name) for table in file.find_tables(_COLUMNS, _REQUIRED)]))


def _fleets(table: Table, file_name: str) -> pd.DataFrame:
    table.ignore(table.other_columns, "the total holds the types of vehicle")
    rows = table.origin().assign(ibge_code=_codes(table), value=table.numbers("vehicles", "integer"))
    unknown = rows["ibge_code"] == 0
    if unknown.any():
        names = listing(table.text("town")[unknown].unique(), 4)
        message = Message(
            "{source}: {count:,.0f} vehicles are in no municipality: {places}.",
            source=table.source,
            count=rows["value"][unknown].sum(),
            places=names,
        )
        table.findings.append(finding("note", "weight_unplaced", message, source=table.source))
    weights = [rows.assign(weight="fleet")]
    if "fuel" in table:
        diesel = lookup(table.text("fuel"), lambda fuel: fuel.upper().startswith("DIESEL"), bool)
        weights.append(rows.assign(weight="fleet_diesel", value=rows["value"] * diesel))
        gas = lookup(table.text("fuel"), lambda fuel: "gas natural" in fold(fuel), bool)
        weights.append(rows.assign(weight="fleet_gas", value=rows["value"] * gas))
    grouped = pd.concat(weights).query("ibge_code > 0").groupby(["source", "weight", "ibge_code"], observed=True)
    year = re.search(
        r"(?<!\d)(19|20)\d\d(?!\d)", " ".join([table.sheet.name, *table.titles[:1], PurePosixPath(file_name).name])
    )
    return grouped.agg({"value": "sum", "row": "min"}).reset_index().assign(year=int(year[0]) if year else 0)


def _codes(table: Table) -> np.ndarray:
    places, position = distinct_rows(
        pd.DataFrame({name: table.text(name) for name in ("town", "state")}), ["town", "state"]
    )
    places["uf"] = lookup(places["state"], find_state, object)
    codes = [find_name(town, uf) if uf else 0 for town, uf in places[["town", "uf"]].to_numpy()]
    places["code"] = np.array(codes, dtype=np.int32)
    # Senatran gives no codes, and spells some names its own way. Only a town with no row of its own can take one.
    free = municipalities().drop(index=places["code"], errors="ignore")
    guessed = {
        at: code
        for at, town, uf in places.loc[places["code"] == 0, ["town", "uf"]].itertuples()
        if (code := _respelt(town, free["name"][free["uf"] == uf]))
    }
    if guessed:
        pairs = (
            Message("{spelling} as {name}", spelling=places.at[at, "town"], name=free.at[code, "name"])
            for at, code in guessed.items()
        )
        message = Message(
            "{source}: these spellings are read so: {pairs}.", source=table.source, pairs=listing(pairs, 30)
        )
        table.findings.append(finding("note", "weight_respelt", message, source=table.source))
    places.loc[list(guessed), "code"] = np.array(list(guessed.values()), dtype=np.int32)
    return places["code"].to_numpy()[position]


def _respelt(town: str, names: pd.Series) -> int:
    """Return the code of the one name that differs only in linking words and like-sounding letters, or was cut."""
    wanted = _sound(town)
    codes = [
        code
        for code, sound in names.map(_sound).items()
        if sound == wanted or (len(town) == _CUT_LENGTH and sound.startswith(wanted))
    ]
    return codes[0] if len(codes) == 1 else 0


def _sound(name: str) -> str:
    letters = "".join(word for word in fold(name).replace("0", "o").split() if word not in _LINKING_WORDS)
    return re.sub(r"(.)\1", r"\1", re.sub("g(?=[ei])", "j", letters).replace("z", "s"))
