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
    fuel_years, position = distinct_rows(sales, ["year", "fuel"])
    parts = pure_parts(fuel_years, blends)
    rows, entries = expand(position, np.bincount(parts["fuel_year"], minlength=len(fuel_years)))
    pure = sales.take(rows).reset_index(drop=True)
    return pure.assign(
        fuel=pd.Categorical(parts["part"]).take(entries),
        quantity=pure["quantity"].to_numpy() * parts["fraction"].to_numpy()[entries],
    )


def pure_parts(fuel_years: pd.DataFrame, blends: pd.DataFrame) -> pd.DataFrame:
    """Return each ``part`` and its ``fraction`` [0-1] for each row (``fuel_year``) of ``year`` and ``fuel``."""
    biofuel = dict(zip(zip(blends["year"], blends["fuel"], strict=True), blends["biofuel_fraction"], strict=True))
    parts = []
    for position, (year, fuel) in enumerate(zip(fuel_years["year"].tolist(), fuel_years["fuel"].tolist(), strict=True)):
        if fuel in blend_parts():
            fractions = zip(blend_parts()[fuel], (1 - biofuel[year, fuel], biofuel[year, fuel]), strict=True)
            parts += [(position, year, part, fraction) for part, fraction in fractions if fraction > 0]
        else:
            parts.append((position, year, fuel, 1.0))
    types = [("fuel_year", "int64"), ("year", "int16"), ("part", "object"), ("fraction", "float64")]
    return pd.DataFrame(np.array(parts, dtype=types))
