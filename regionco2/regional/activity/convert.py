"""Convert: put every quantity of a fuel in that fuel's one unit, by the factor set's own densities."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import borrowed_note, result_unit, unit_multiplier
from regionco2.factors.fuels import blend_parts
from regionco2.factors.sets import FactorSet, Value
from regionco2.frames import distinct_rows, recode
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine
from regionco2.messages.message import at_row


def multiplier_as_sold(factor_set: FactorSet, blends: Mapping[str, float], fuel: str, unit: str, year: int) -> float:
    """Return what turns a quantity in a base ``unit`` into the fuel's unit in results.

    A blend mixes its parts by volume: with a biofuel fraction b [0-1], and each part's litres per ``unit``, its own
    litres per ``unit`` are 1 / ((1 - b) / fossil + b / biofuel).
    """
    if fuel not in blend_parts():
        return unit_multiplier(factor_set, fuel, unit, year).number
    if unit == "l":
        return 1.0
    bio = blend_table([(year, fuel)], blends)["biofuel_fraction"].iloc[0]
    fossil_litres, bio_litres = (unit_multiplier(factor_set, part, unit, year).number for part in blend_parts()[fuel])
    return 1 / ((1 - bio) / fossil_litres + bio / bio_litres)


def convert(
    activity: pd.DataFrame, factor_set: FactorSet, blends: Mapping[str, float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the activity in result units, keeping ``given_quantity``, ``given_unit`` and ``unit_factor``."""
    cases, position = distinct_rows(activity, ["fuel", "unit", "year"])
    units = {fuel: result_unit(factor_set, fuel) for fuel in cases["fuel"].unique()}
    factors = np.ones(len(cases))
    notes: dict[tuple[str, str], Value] = {}
    for case, (fuel, unit, year) in enumerate(zip(cases["fuel"], cases["unit"], cases["year"], strict=True)):
        if unit == units[fuel]:
            continue
        try:
            factors[case] = multiplier_as_sold(factor_set, blends, fuel, unit, year)
        except InputError as error:
            first = activity.iloc[int(np.argmax(position == case))]
            raise InputError(at_row(first["source"], first["row"], error.message)) from None
        used = () if fuel in blend_parts() else unit_multiplier(factor_set, fuel, unit, year).values
        notes |= {(fuel, value.parameter): value for value in used if factor_set.is_borrowed(value)}
    converted = activity.rename(columns={"quantity": "given_quantity", "unit": "given_unit"}).assign(
        unit_factor=factors[position],
        quantity=activity["quantity"].to_numpy() * factors[position],
        unit=recode(activity["fuel"], lambda fuel: units.get(fuel, "")),
    )
    return converted, combine(borrowed_note(factor_set, fuel, value) for (fuel, _), value in notes.items())
