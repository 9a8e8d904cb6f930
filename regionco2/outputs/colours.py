"""The colours of charts. Okabe and Ito's palette, then Tol's: they read with any colour vision."""

from collections.abc import Sequence
from itertools import cycle

SERIES = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#332288", "#999933", "#882255"]
NEUTRAL, RISE, FALL = "#8b98a5", "#d55e00", "#0072b2"
_USUAL_FUELS = ["diesel_oil", "motor_gasoline", "lpg", "fuel_oil", "jet_kerosene", "natural_gas_dry"]
_MORE = ["#117733", "#aa4499", "#44aa99", "#661100", "#ddcc77", "#555555"]


def fuel_colours(fuels: Sequence[str]) -> dict[str, str]:
    """The usual fuels have one colour in every report; the others take what is left."""
    usual = {fuel: colour for fuel, colour in zip(_USUAL_FUELS, SERIES, strict=False) if fuel in fuels}
    spare = cycle([*(colour for colour in reversed(SERIES) if colour not in usual.values()), *_MORE])
    return {fuel: usual.get(fuel) or next(spare) for fuel in fuels}
