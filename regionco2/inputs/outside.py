"""Read somebody else's inventory, to compare a run with: SEEG's files, or a plain table."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from regionco2.factors.fuels import family, find_fuel, parts_of
from regionco2.factors.sectors import find_sector, sectors
from regionco2.frames import lookup
from regionco2.geography.registry import find_name, find_state, split_place
from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message
from regionco2.sources.gather import gather
from regionco2.tables import SourceFile, Table
from regionco2.text import fold

GASES = ("co2", "co2e")
_SEEG = {
    "top_sector": ["Setor de emissão"],
    "sector": ["Categoria emissora"],
    "fuel": ["Produto ou sistema"],
    "kind": ["Emissão/Remoção/Bunker"],
    "gas": ["Gás"],
    "place": ["Cidade", "Município"],
}
_PORTAL = {"label": ["Categoria"]}
_PLAIN = {
    "year": ["year", "ano"],
    "sector": ["sector", "setor", "sector_group"],
    "fuel": ["fuel", "combustível"],
    "co2_t": ["co2_t", "t CO2", "CO2 (t)", "co2_fossil_t", "emissões (t CO2)", "t_co2"],
    "note": ["note", "nota", "source", "fonte", "observação"],
}
_SEEG_NAMES = {"diesel de petroleo": "diesel_oil", "gasolina automotiva": "motor_gasoline"}  # not shown
_HOW_SEEG_DIFFERS = Message(
    "SEEG's method differs from ours, and can give more or less: it counts only domestic flights, "
    "counts fuels that distributors do not sell, and seems to move farms' diesel to the farming "
    "states (our inference)."
)


@dataclass(frozen=True, eq=False)
class Outside:
    """``rows`` has ``year``, ``fuel``, ``sector_group``, ``co2_t`` and any ``ibge_code`` and ``uf``."""

    name: str
    rows: pd.DataFrame
    gas: str
    notes: list[str]


def read_outside(source: Any, gas: str = "", decimal: str = "") -> Outside:
    """``gas`` says what a file holds that does not say so itself."""
    if gas not in ("", *GASES):
        raise InputError(Message('Unknown gas "{gas}". Use co2 or co2e.', gas=gas))
    files = [file for file, _ in gather([source], decimal, [])]
    if len(files) != 1:
        raise InputError(Message("Give one file to compare with, or the output folder of a run."))
    file = files[0]
    if tables := list(file.find_tables(_SEEG, list(_SEEG))):
        return Outside(file.name, pd.concat(map(_seeg, tables), ignore_index=True), "co2", [_HOW_SEEG_DIFFERS])
    if tables := list(file.find_tables(_PLAIN, ["year", "co2_t"])):
        return Outside(file.name, pd.concat(map(_plain, tables), ignore_index=True), gas or "co2", [])
    tables = list(file.find_tables(_PORTAL, ["label"]))
    if len(tables) == 1 and tables[0].year_headers:
        return _portal(file, tables[0], gas)
    message = Message(
        "{file} is no inventory that can be compared. Give SEEG's gases.csv or its portal's export, or a table with "
        "the columns year, sector, fuel and co2_t."
    )
    raise InputError(message.format(file=file.name))


def _fuel(text: str) -> str:
    """A fuel that we do not know keeps its name, and so stands apart."""
    fuel = _SEEG_NAMES.get(fold(text)) or find_fuel(text)
    return family(parts_of(fuel)[0]) if fuel else text


def _group(text: str) -> str:
    return sectors().at[find_sector(text) or "other", "sector_group"] if text else ""


def _town(text: str) -> int:
    _, name, uf = split_place(text)
    return find_name(name, uf) if uf else 0


def _places(table: Table, column: str) -> dict[str, np.ndarray]:
    """SEEG writes "Name (UF)", and "NA (UF)" for what it has not placed in a town."""
    text = table.text(column)
    codes, is_unplaced = lookup(text, _town, np.int32), lookup(text, lambda cell: cell.split(" ")[0] == "NA", bool)
    reason = Message('no municipality is called "{text}". Write today\'s name, as in "Campinas (SP)".')
    table.refuse((codes == 0) & ~is_unplaced, lambda at: reason.format(text=text.iloc[at]))
    return {"ibge_code": codes, "uf": lookup(text, lambda cell: find_state(cell.strip(")")[-2:]), object)}


def _by_year(table: Table, labels: dict[str, Any]) -> pd.DataFrame:
    cells = table.melt(list(table.year_headers), blanks=["", "NA"])
    rows = pd.DataFrame(labels, index=range(len(table))).take(cells["position"])
    return rows.assign(year=cells["column"].map(table.year_headers).to_numpy(), co2_t=cells["value"].to_numpy())


def _seeg(table: Table) -> pd.DataFrame:
    wanted = {"top_sector": "energia", "kind": "emissao", "gas": "co2 t"}
    table = table.select(np.all([lookup(table.text(name), fold, object) == text for name, text in wanted.items()], 0))
    if not len(table) or not table.year_headers:
        message = Message(
            '{file} has no emissions of "Energia" in "CO2 (t)". Give SEEG\'s gases.csv, not a file of CO2e.'
        )
        raise InputError(message.format(file=table.source))
    labels = {
        "fuel": lookup(table.text("fuel"), _fuel, object),
        "sector_group": lookup(table.text("sector"), _group, object),
    }
    return _by_year(table, labels | _places(table, "place"))


def _plain(table: Table) -> pd.DataFrame:
    if others := [text for text in table.other_headers.values() if fold(text) not in map(fold, _PLAIN["note"])]:
        message = Message(
            "{file}: the columns {names} could change what the rows mean. Keep only the region's rows, and remove them."
        )
        raise InputError(message.format(file=table.source, names=listing(others)))
    sector = table.text("sector")
    unknown = lookup(sector, lambda text: bool(text) and not find_sector(text), bool)
    reason = Message(
        '"{text}" is no sector of fuel use. Remove the rows of waste, land and processes, or use {sectors:sector}.'
    )
    table.refuse(unknown, lambda at: reason.format(text=sector.iloc[at], sectors=list(sectors().index)))
    return pd.DataFrame(
        {
            "year": table.years("year"),
            "fuel": lookup(table.text("fuel"), _fuel, object),
            "sector_group": lookup(sector, _group, object),
            "co2_t": table.numbers("co2_t"),
        }
    )


def _portal(file: SourceFile, table: Table, gas: str) -> Outside:
    """Its rows are whatever was charted: SEEG's sectors, towns, fuels, or the sectors within energy."""
    if not gas:
        message = Message(
            "{file} does not say what it holds. Give --gas co2 or --gas co2e, as you chose in the portal."
        )
        raise InputError(message.format(file=file.name))
    text, labels = table.text("label"), dict[str, Any](fuel="", sector_group="")
    is_energy, is_rest = (lookup(text, fold, object) == word for word in ("energia", "outros"))
    note = Message("The file does not name its place or its warming potentials: they are taken to be the run's.")
    if is_energy.any():
        table, note = table.select(is_energy), Message('Only the row "Energia" is compared.') + " " + note
    elif lookup(text, _town, int).any():
        table = table.select(~is_rest)
        labels |= _places(table, "label")
        note = Message(
            "The file does not name its sectors: it is taken to hold energy alone. Check that in the portal."
        )
    elif lookup(text, lambda cell: _fuel(cell) != cell, bool).any():
        labels["fuel"] = lookup(text, _fuel, object)
    elif (lookup(text, find_sector, object) != "").mean() > 0.5:
        labels["sector_group"] = lookup(text, _group, object)
    else:
        message = Message(
            '{file}: its rows are neither "Energia" nor municipalities, fuels or sectors. Export one of those.'
        )
        raise InputError(message.format(file=file.name))
    return Outside(file.name, _by_year(table, labels), gas, [note, _HOW_SEEG_DIFFERS])
