"""Towns that sell far more than their people could burn: "sold here, burnt here" fails there."""

import numpy as np
import pandas as pd

from regionco2.geography.registry import municipalities
from regionco2.inputs.weights import Weights
from regionco2.messages.findings import findings_for
from regionco2.messages.message import Message, hint
from regionco2.regional.checks.cube import Cube
from regionco2.regional.thresholds import material_quantity, threshold
from regionco2.text import year_spans

_DRIVEN_AWAY = ("diesel_b", "diesel_oil", "gasoline_c", "motor_gasoline", "hydrous_ethanol", "lpg")


def depots(cube: Cube, weights: Weights, years: tuple[int, ...]) -> list[pd.DataFrame]:
    """Flag sales per head far above the state's. ``quantity`` [the fuel's unit] is the excess over the state's rate."""
    if cube.fuel not in _DRIVEN_AWAY:
        return []
    state = municipalities().index.to_numpy() // 100_000
    expected = np.full(cube.quantity.shape, np.nan)
    for at in (year - cube.first_year for year in years if 0 <= year - cube.first_year < len(expected)):
        if (vector := weights.people(cube.first_year + at)) is None:
            continue
        sold = cube.quantity[at, : len(state)]
        known = ~np.isnan(sold) & (vector.values > 0)
        state_sold, state_people = (
            np.bincount(state, np.where(known, values, 0))[state] for values in (sold, vector.values)
        )
        expected[at, : len(state)][known] = (state_sold * vector.values)[known] / state_people[known]
    excess = cube.quantity - expected
    cells = (
        cube.watched
        & (expected > 0)
        & (cube.quantity >= threshold("depot_ratio") * expected)
        & (excess >= material_quantity(cube.fuel))
    )
    rows = cube.rows_at(cells).assign(quantity=excess[cells], times=cube.quantity[cells] / expected[cells])
    # A depot stays for years, so its years share one message.
    towns = rows.groupby("ibge_code").agg(place=("place", "first"), times=("times", "max"), years=("year", year_spans))
    message = Message(
        "{place}, {years}: {fuel:fuel} per head reaches {times:,.1f} times its state's. A depot or highway "
        "stop?{advice}",
        fuel=cube.fuel,
        advice=hint(Message("[[adjustments]] can correct it.")),
    )
    return [findings_for(rows, "warning", "depot", message.each(towns)[rows["ibge_code"]].set_axis(rows.index))]
