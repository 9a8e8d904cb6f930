"""Round class limits for figures that span orders of magnitude, and their colours."""

from itertools import pairwise

import numpy as np

from regionco2.outputs.text.language import Language

# ColorBrewer's YlOrBr: it reads in grey and with any colour vision.
PALETTE = ["#fff3c4", "#fed98e", "#fdae4b", "#ec7a1c", "#c2510a", "#7f2f04"]
NO_DATA_COLOUR = "#d5d8dc"
ZERO_COLOUR = "#ffffff"
NEGATIVE_COLOUR = "#9ecae1"
QUANTILES = [0.2, 0.45, 0.7, 0.88, 0.97]
ROUND_STEPS = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])


def class_breaks(values: np.ndarray) -> np.ndarray:
    """Return rising limits between the classes of the positive values; a class holds its lower limit."""
    positive = values[values > 0]
    if len(positive) < 2:
        return np.array([])
    cuts = np.quantile(positive, QUANTILES)
    magnitude = 10.0 ** np.floor(np.log10(cuts))
    nearest = np.abs(np.log(cuts / magnitude)[:, None] - np.log(ROUND_STEPS)).argmin(axis=1)
    breaks = np.unique([float(f"{limit:.3g}") for limit in ROUND_STEPS[nearest] * magnitude])
    # A limit stays only if the classes on both sides of it hold a value.
    below = np.searchsorted(np.sort(positive), breaks)
    return breaks[(np.diff(below, prepend=0) > 0) & (below < len(positive))]


def class_colours(count: int) -> list[str]:
    """Return ``count`` colours from light to dark."""
    positions = np.linspace(0, len(PALETTE) - 1, count).round().astype(int) if count > 1 else [len(PALETTE) // 2]
    return [PALETTE[position] for position in positions]


def colours_of(values: np.ndarray, breaks: np.ndarray, palette: list[str] | None = None) -> list[str]:
    """Return each value's colour: its class's, or that of no data, zero or negative sales."""
    colours = np.array(palette or class_colours(len(breaks) + 1))[
        np.searchsorted(breaks, np.nan_to_num(values), "right")
    ]
    special = [NO_DATA_COLOUR, ZERO_COLOUR, NEGATIVE_COLOUR]
    return np.select([np.isnan(values), values == 0, values < 0], special, colours).tolist()


def class_labels(breaks: np.ndarray, values: np.ndarray, language: Language) -> list[str]:
    """Return each class as "low – high", from the smallest positive value to the largest."""
    positive = values[values > 0]
    if len(positive) == 0:
        return []
    limits = [language.digits(limit, 3) for limit in (positive.min(), *breaks, positive.max())]
    if len(breaks):
        # The user's limits may lie beyond the values.
        limits[0], limits[-1] = (
            "0" if positive.min() > breaks[0] else limits[0],
            limits[-1] if positive.max() >= breaks[-1] else "∞",
        )
    return [low if low == high else f"{low} – {high}" for low, high in pairwise(limits)]
