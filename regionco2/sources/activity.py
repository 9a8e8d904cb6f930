"""Turn an adapter's activity rows into the one vocabulary of fuels, sectors and units."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.factors.units import find_unit, to_base_unit, why_unknown_unit
from regionco2.frames import distinct_rows, recode
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, at_row
from regionco2.sources.schema import ACTIVITY, TRUST, conform

LARGEST_QUANTITY = 1e18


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
    activity["fuel"] = _to_ids(activity, "fuel", find_fuel, why_unknown_fuel, Message("the fuel is empty. Fill it."))
    activity["sector"] = _to_ids(activity, "sector", find_sector, why_unknown_sector)
    activity["unit"] = _to_ids(activity, "unit", find_unit, why_unknown_unit, Message("the unit is empty. Fill it."))
    return _in_base_units(activity)


def refuse_first(rows: pd.DataFrame, faulty: "np.ndarray | pd.Series", reason: Callable[[pd.Series], str]) -> None:
    """Raise ``InputError`` for the first faulty row, naming its file and row and counting the others."""
    positions = np.flatnonzero(faulty)
    if len(positions):
        first = rows.iloc[positions[0]]
        message = at_row(first["source"], first["row"], reason(first))
        if len(positions) > 1:
            message += " " + Message("{count:,} more row(s) have a fault of this kind.", count=len(positions) - 1)
        raise InputError(message)


def _to_ids(
    activity: pd.DataFrame, column: str, find: Callable[[str], str], why: Callable[[str], str], if_empty: str = ""
) -> pd.Series:
    """Return a column's ids. With no ``if_empty`` fault to report, a cell may be empty."""
    ids = recode(activity[column], find)
    unknown = ids == "" if if_empty else (ids == "") & (activity[column] != "")
    refuse_first(activity, unknown, lambda row: why(row[column]) if row[column] else if_empty)
    return ids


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
