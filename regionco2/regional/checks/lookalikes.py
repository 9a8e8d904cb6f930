"""Warn of rows in two files that add up, but may be the same sales under two names."""

import pandas as pd

from regionco2.factors.fuels import blend_parts
from regionco2.factors.sectors import sectors
from regionco2.frames import recode
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.row import place_names

_PLACE = ["year", "level", "uf", "ibge_code"]
_ANY_MODE = "transport_unspecified"
_PURE_AND_BLEND = Message(
    "{source}, row {row} gives {fuel:fuel} in {place}, {year} as the pure fuel, and {source_other} gives it as the "
    "blend. Both count: leave one out if they are the same sales."
)
_TRANSPORT_AND_MODE = Message(
    "{source}, row {row} gives {fuel:fuel} in {place}, {year} for transport, and {source_other} gives it for one "
    "mode. Both count: leave one out if they are the same sales."
)


def lookalikes(activity: pd.DataFrame) -> pd.DataFrame:
    """Return a warning for each blend beside its fossil part, and each "transport" beside one of its modes."""
    fuel, sector = activity["fuel"], activity["sector"]
    findings = []
    as_blend = {fossil: blend for blend, (fossil, _) in blend_parts().items()}
    if (pure := fuel.isin(as_blend)).any():
        renamed = activity[pure].assign(fuel=recode(fuel[pure], lambda name: as_blend.get(name, name)))
        findings.append(_beside(renamed, activity[fuel.isin(blend_parts())], _PURE_AND_BLEND))
    if (any_mode := sector == _ANY_MODE).any():
        modes = sectors().query("sector_group == 'transport'").index.drop(_ANY_MODE)
        findings.append(_beside(activity[any_mode], activity[sector.isin(modes)], _TRANSPORT_AND_MODE))
    return combine(findings)


def _beside(rows: pd.DataFrame, others: pd.DataFrame, message: Message) -> pd.DataFrame:
    key = [*_PLACE, "fuel"]
    left, right = (
        side[[*key, "file", "source", "row"]].drop_duplicates([*key, "file"]).astype({"fuel": object, "uf": object})
        for side in (rows, others)
    )
    pairs = left.merge(right, on=key, suffixes=("", "_other")).query("file != file_other")
    if pairs.empty:
        return combine([])
    places = place_names(pairs, Message("the region"))
    return findings_for(pairs, "warning", "overlap_possible", message.each(pairs, place=places))
