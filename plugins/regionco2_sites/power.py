"""Thermal power stations: ANEEL's list (SIGA), and ONS's generation."""

import calendar
import re

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Message,
    Reading,
    SourceFile,
    Table,
    find_name,
    finding,
    fold,
    listing,
    lookup,
    recode,
    split_place,
    year_in,
)

_SIGA = {
    "name": ["NomEmpreendimento"],
    "ceg": ["IdeNucleoCEG"],
    "phase": ["DscFaseUsina"],
    "fuel": ["NomFonteCombustivel"],
    "start": ["DatEntradaOperacao"],
    "kw": ["MdaPotenciaFiscalizadaKw"],
    "latitude": ["NumCoordNEmpreendimento"],
    "longitude": ["NumCoordEEmpreendimento"],
    "owners": ["DscPropriRegimePariticipacao"],
    "towns": ["DscMuninicpios", "DscMunicipios"],
}
_FUELS = {
    "gas natural": "natural_gas",
    "carvao mineral": "steam_coal",
    "oleo combustivel": "fuel_oil",
    "oleo diesel": "diesel_oil",
}
# Independent producers and public service. A self-producer's plant goes with its factory.
_SELLS_POWER = re.compile(r"\((PIE|SP)\)")
_ONS = {"time": ["din_instante"], "kind": ["nom_tipousina"], "ceg": ["ceg"], "mw": ["val_geracao"]}
_CEG_DIGITS = re.compile(r"\.(\d{6})-")


def is_siga(file: SourceFile) -> bool:
    return file.find_table(_SIGA, _SIGA) is not None


def read_siga(file: SourceFile) -> Reading:
    """Return the capacity [MW] of each running fossil plant that sells its power."""
    table = _whole(file, _SIGA)
    fuel = lookup(table.text("fuel"), lambda name: _FUELS.get(fold(name), ""), object)
    sells = lookup(table.text("owners"), lambda owners: bool(_SELLS_POWER.search(owners)), bool)
    runs = lookup(table.text("phase"), lambda phase: fold(phase) == "operacao", bool)
    table, fuel = table.select(chosen := (fuel != "") & sells & runs), fuel[chosen]
    point = {name: table.numbers(name, ",", blanks=[""]) for name in ("latitude", "longitude")}
    plants = table.origin().assign(
        measure="capacity",
        year=lookup(table.text("start"), year_in, np.int16),
        value=table.numbers("kw", ",") / 1000,
        site_id=recode(table.text("ceg"), lambda digits: f"ceg{digits.removesuffix('.0').lstrip('0')}"),
        site=table.text("name"),
        fuel=fuel,
        ibge_code=lookup(table.text("towns"), lambda towns: find_name(*split_place(towns.split(",")[0])[1:]), np.int32),
        # SIGA writes 0, 0 for an unknown point.
        **{name: np.where(point["longitude"] == 0, np.nan, degrees) for name, degrees in point.items()},
    )
    if len(lost := plants["site"][plants["ibge_code"] == 0]):
        message = Message("{source}: these plants are in no known municipality, and are left out: {plants}.")
        message = message.format(source=table.source, plants=listing(lost))
        table.findings.append(finding("note", "key_not_used", message, source=table.source))
    return Reading(keys=plants[plants["ibge_code"] > 0])


def is_ons(file: SourceFile) -> bool:
    return file.find_table(_ONS, _ONS) is not None


def read_ons(file: SourceFile) -> Reading:
    """Return each thermal plant's generation [GWh] by month. A row is one hour's mean MW."""
    table = _whole(file, _ONS)
    times = table.text("time")
    hours = pd.to_datetime(pd.Series(times.cat.categories), format="ISO8601", errors="coerce")
    reason = Message('"{text}" is not a date and hour. Give the file as ONS publishes it.')
    table.refuse(hours.isna().to_numpy()[times.cat.codes], lambda at: reason.format(text=times.iloc[at]))
    year_share = 1 / (24 * (365 + hours.dt.year.map(calendar.isleap)))
    months = pd.DataFrame({"year": hours.dt.year, "month": hours.dt.month})
    months["year_share"] = year_share.groupby([months["year"], months["month"]]).transform("sum")
    site_id = recode(table.text("ceg"), lambda ceg: f"ceg{int(found[1])}" if (found := _CEG_DIGITS.search(ceg)) else "")
    thermal = lookup(table.text("kind"), lambda kind: fold(kind) == "termica", bool) & (site_id != "").to_numpy()
    rows = months.take(times.cat.codes[thermal]).assign(
        site_id=site_id[thermal].array,
        value=np.nan_to_num(table.select(thermal).numbers("mw", ".", blanks=[""])) / 1000,
    )
    summed = rows.groupby(["year", "month", "year_share", "site_id"], observed=True, as_index=False)["value"].sum()
    return Reading(keys=summed.assign(measure="generation"))


def _whole(file: SourceFile, columns: dict[str, list[str]]) -> Table:
    table = next(file.find_tables(columns, columns))
    table.ignore(table.other_columns, "they describe the plant")
    file.ignore([sheet for sheet in file.sheets if sheet is not table.sheet], "the list is one sheet")
    return table
