"""Turn an adapter's activity rows into the one vocabulary of fuels, sectors and units."""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.factors.units import find_unit, to_base_unit, why_unknown_unit
from regionco2.frames import distinct_rows, recode, set_where
from regionco2.geography.matching import match_place
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, at_row
from regionco2.sources.schema import ACTIVITY, TRUST, conform
from regionco2.tables.table import MOST_FAULTS_LISTED, refuse_all
from regionco2.text import squash

LARGEST_QUANTITY = 1e18
_PLACE = ["ibge_code", "municipality", "uf", "trust"]
# For each column: how to find an id, why a text has none, and the fault of an empty cell, if that is one.
_VOCABULARIES: dict[str, tuple[Callable[[str], str], Callable[[str], str], str]] = {
    "fuel": (find_fuel, why_unknown_fuel, Message("the fuel is empty. Fill it.")),
    "sector": (find_sector, why_unknown_sector, ""),
    "unit": (find_unit, why_unknown_unit, Message("the unit is empty. Fill it.")),
}


def normalise(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Return the activity with ids for fuels and sectors, and quantities in l (gases: m3), kg, MWh or GJ."""
    activity = conform(table, ACTIVITY, source)
    if unknown := set(activity["trust"].unique()) - set(TRUST):
        raise ValueError(Message("the adapter gives an unknown trust: {values}", values=str(sorted(unknown))))
    refuse_first(
        activity,
        ~(np.abs(activity["quantity"].to_numpy()) < LARGEST_QUANTITY),
        lambda _: Message("the quantity is missing or impossibly large. Type the number, or remove the row."),
    )
    ids = {name: recode(activity[name], find) for name, (find, _, _) in _VOCABULARIES.items()}
    faults: list[tuple[int, str]] = []
    for name, (_, why, if_empty) in _VOCABULARIES.items():
        unknown = activity[(ids[name] == "") & ((activity[name] != "") | bool(if_empty))]
        first_rows = unknown.drop_duplicates(name)[["source", "row", name]].to_numpy()[: 2 * MOST_FAULTS_LISTED]
        faults += [(row, at_row(source, row, why(text) if text else if_empty)) for source, row, text in first_rows]
    if faults:
        faults = sorted([*faults, *_place_faults(activity)])
        refuse_all(np.arange(len(faults)), lambda position: faults[position][1])
    # A name such as GNV says what the fuel is for.
    use = recode(activity["fuel"], lambda name: _uses().get(squash(name), ""))
    named = ((use != "") & (activity["category"] == "")).to_numpy()
    activity = activity.assign(**ids, category=set_where(activity["category"], named, use[named]))
    return _in_base_units(activity)


@cache
def _uses() -> dict[str, str]:
    return {squash(name): category for name, category in read_bundled("regionco2.factors", "fuel_uses.csv").to_numpy()}


def refuse_first(rows: pd.DataFrame, faulty: "np.ndarray | pd.Series", reason: Callable[[pd.Series], str]) -> None:
    """Raise one ``InputError`` for the faulty rows, naming the file and row of the first few."""
    refuse_all(
        np.flatnonzero(faulty), lambda at: at_row(rows["source"].iloc[at], rows["row"].iloc[at], reason(rows.iloc[at]))
    )


def _place_faults(activity: pd.DataFrame) -> list[tuple[int, str]]:
    """Places are matched later, but one refusal should list their faults too."""
    places = activity.drop_duplicates(_PLACE)[["source", "row", *_PLACE]].to_numpy()
    return [(row, at_row(source, row, fault)) for source, row, *place in places if (fault := match_place(*place).fault)]


def _in_base_units(activity: pd.DataFrame) -> pd.DataFrame:
    pairs, position = distinct_rows(activity, ["fuel", "unit"])
    multipliers, bases = np.ones(len(pairs)), [""] * len(pairs)
    for pair, (fuel, unit) in enumerate(zip(pairs["fuel"], pairs["unit"], strict=True)):
        try:
            multipliers[pair], bases[pair] = to_base_unit(fuel, unit)
        except InputError as error:
            first = activity.iloc[int(np.argmax(position == pair))]
            raise InputError(at_row(first["source"], first["row"], error.message)) from None
    unit = pd.Categorical(pd.Series(bases, dtype=object)).take(position)
    return activity.assign(quantity=activity["quantity"].to_numpy() * multipliers[position], unit=unit)
