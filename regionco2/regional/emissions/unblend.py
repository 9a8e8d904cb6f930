"""Unblend: take the ethanol out of gasoline C and the biodiesel out of diesel."""

import numpy as np
import pandas as pd

from regionco2.factors.fuels import blend_parts
from regionco2.frames import distinct_rows, expand


def unblend(sales: pd.DataFrame, blends: pd.DataFrame) -> pd.DataFrame:
    """Split fuels as sold into their pure parts, conserving volume.

    Parameters
    ----------
    sales
        ``year``, ``fuel``, ``quantity`` [l for a blend]; other columns are carried along.
    blends
        ``year``, ``fuel``, ``biofuel_fraction`` [0-1, by volume].

    References
    ----------
    Pinto (1999), section 6.2.
    """
    kinds, position = distinct_rows(sales, ["year", "fuel"])
    parts = pure_parts(kinds, blends)
    rows, entries = expand(position, np.bincount(parts["kind"], minlength=len(kinds)))
    pure = sales.take(rows).reset_index(drop=True)
    return pure.assign(
        fuel=pd.Categorical(parts["part"]).take(entries),
        quantity=pure["quantity"].to_numpy() * parts["fraction"].to_numpy()[entries],
    )


def pure_parts(kinds: pd.DataFrame, blends: pd.DataFrame) -> pd.DataFrame:
    """Return each ``part`` and its ``fraction`` for each row (``kind``) of a table of ``year`` and ``fuel``."""
    biofuel = dict(zip(zip(blends["year"], blends["fuel"], strict=True), blends["biofuel_fraction"], strict=True))
    parts = []
    for kind, (year, fuel) in enumerate(zip(kinds["year"].tolist(), kinds["fuel"].tolist(), strict=True)):
        if fuel in blend_parts():
            fractions = zip(blend_parts()[fuel], (1 - biofuel[year, fuel], biofuel[year, fuel]), strict=True)
            parts += [(kind, year, part, fraction) for part, fraction in fractions if fraction > 0]
        else:
            parts.append((kind, year, fuel, 1.0))
    types = [("kind", "int64"), ("year", "int16"), ("part", "object"), ("fraction", "float64")]
    return pd.DataFrame(np.array(parts, dtype=types))
