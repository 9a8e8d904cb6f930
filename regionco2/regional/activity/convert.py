"""Convert: put every quantity of a fuel in that fuel's one unit, by the factor set's own densities."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import borrowed_note, unit_multiplier
from regionco2.factors.fuels import blend_parts, fuels
from regionco2.factors.sets import FactorSet, Value
from regionco2.frames import distinct_rows, recode
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine


def multiplier_as_sold(factor_set: FactorSet, blends: Mapping[str, float], fuel: str, unit: str, year: int) -> float:
    """Return what turns a quantity in a base ``unit`` into the fuel's own unit. A blend mixes its parts by volume."""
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
    kinds, position = distinct_rows(activity, ["fuel", "unit", "year"])
    own_unit = fuels()["unit"].to_dict()
    factors = np.ones(len(kinds))
    notes: dict[tuple[str, str], Value] = {}
    for kind, (fuel, unit, year) in enumerate(zip(kinds["fuel"], kinds["unit"], kinds["year"], strict=True)):
        if unit == own_unit[fuel]:
            continue
        try:
            factors[kind] = multiplier_as_sold(factor_set, blends, fuel, unit, year)
        except InputError as error:
            first = activity.iloc[int(np.argmax(position == kind))]
            raise InputError(f"{first['source']}, row {first['row']}: {error}") from None
        used = () if fuel in blend_parts() else unit_multiplier(factor_set, fuel, unit, year).values
        notes |= {(fuel, value.parameter): value for value in used if factor_set.is_borrowed(value)}
    converted = activity.rename(columns={"quantity": "given_quantity", "unit": "given_unit"}).assign(
        unit_factor=factors[position],
        quantity=activity["quantity"].to_numpy() * factors[position],
        unit=recode(activity["fuel"], own_unit.__getitem__),
    )
    return converted, combine(borrowed_note(factor_set, fuel, value) for (fuel, _), value in notes.items())
