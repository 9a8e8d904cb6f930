"""95% intervals by propagation of errors (IPCC 2006, Vol. 1, approach 1), with each side worked out apart.

A fuel's factor and activity errors are common to all municipalities, so they do not shrink as those are summed.
They are independent between fuels. Errors of downscaling and of sector models add up in full.

References
----------
IPCC (2006), Vol. 1, equations 3.1 and 3.2.
"""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.frames import total
from regionco2.geography.registry import municipalities
from regionco2.regional.row import bases, is_modelled

# The widest of the fossil ranges stands in for a fuel that has none.
_WIDEST_FUEL = "petroleum_coke"
_BREAKDOWNS = ("sector_group", "shown_group", "sector", "fuel")
KNOWN_SECTOR = ("given", "class", "bunker", "non_energy", "key")
_LOOSE_METHODS = ("national", "categories")


@cache
def activity_half_width() -> float:
    return float(read_bundled("regionco2.analyses", "activity_uncertainty.csv")["value"].iloc[0])


@cache
def _factor_ranges(in_energy: bool) -> dict[str, np.ndarray]:
    table = read_bundled("regionco2.factors", "factor_ranges.csv").set_index("fuel")
    co2 = table[["co2_lower", "co2_upper"]].div(table["co2_kg_tj"], axis=0).to_numpy() - 1
    ncv = table[["ncv_lower", "ncv_upper"]].div(table["ncv_tj_gg"], axis=0).to_numpy() - 1
    return dict(zip(table.index, np.sqrt(co2**2 + ncv**2 * (not in_energy) + activity_half_width() ** 2), strict=True))


@cache
def _fuel_widths(fuel: str, in_energy: bool) -> np.ndarray:
    """An estimate is the balance's own energy, so no heating value adds to its error."""
    ranges = _factor_ranges(in_energy)
    return ranges[next(name for name in (fuel, fuels().at[fuel, "parent"], _WIDEST_FUEL) if name in ranges)]


@cache
def _measured() -> dict[tuple[str, str], np.ndarray]:
    table = read_bundled("regionco2.analyses", "measured_errors.csv")
    return {(row.kind, row.name): np.array([1 - row.ratio_low, row.ratio_high - 1]) for row in table.itertuples()}


def scope2_interval(scope2: pd.DataFrame, downscaling: dict[str, np.ndarray]) -> list[float] | None:
    """Return the interval of scope 2 [t], from the MWh alone: MCTI gives no range for the grid factor."""
    if (co2_t := total(scope2["co2_fossil_t"])) is None:
        return None
    spread_t = scope2["co2_fossil_t"][is_modelled(scope2)].abs().sum() * downscaling.get(ELECTRICITY, np.zeros(2))
    low, high = np.hypot(spread_t, co2_t * activity_half_width())
    return [float(max(co2_t - low, min(co2_t, 0))), float(co2_t + high)]


def _sector_widths(method: str, group: str, towns: int) -> np.ndarray:
    """Measured town by town. The national shares are right for the nation, so their width fades towards it."""
    if method in KNOWN_SECTOR:
        return np.zeros(2)
    if method == "unallocated":
        return np.array([1.0, max(widths[1] for widths in _measured().values())])
    close, loose = (
        _measured().get((kind, group), _measured()[kind, "commercial"]) for kind in ("calibrated", "national")
    )
    return np.maximum(close, loose * (1 - towns / len(municipalities()))) if method in _LOOSE_METHODS else close


def intervals(scope1: pd.DataFrame, placing: dict[str, dict[str, np.ndarray]], towns: int) -> dict[str, Any]:
    """Return the intervals of one year's fossil CO2 [t]: in all, and by sector group, sector and fuel.

    ``placing`` has the half-widths of modelled rows, by their basis's ``error`` and fuel. With no fossil fuel
    there is no interval.
    """
    if scope1["biogenic"].all():
        return {"interval_95_t": None} | {f"interval_95_by_{by}_t": {} for by in _BREAKDOWNS}
    co2, none = scope1["co2_fossil_t"].to_numpy(), np.zeros(2)
    fuel, names = pd.factorize(scope1["fuel"])
    per_fuel = np.array(
        [_fuel_widths(name, name not in set(scope1["fuel"][scope1["basis"] != "estimated"])) for name in names]
    )
    cells = list(scope1[["year", "fuel", "basis", "allocation", "sector_group"]].itertuples(index=False))
    spread = np.abs(co2)[:, None] * [placing.get(bases().at[c.basis, "error"], {}).get(c.fuel, none) for c in cells]
    # A fuel that a method puts wholly in one group, such as gasoline, has no doubt about it.
    is_split = scope1.groupby(["fuel", "allocation"])["sector_group"].transform("nunique").to_numpy() > 1
    is_split |= (scope1["allocation"] == "unallocated").to_numpy()
    modelled = (np.abs(co2) * is_split)[:, None] * [_sector_widths(c.allocation, c.sector_group, towns) for c in cells]

    def interval(chosen: np.ndarray, by_sector: bool) -> list[float]:
        # No row can lose more than it has, so a doubtful fuel's error never eats into a well-known one.
        falls = np.sqrt((co2 * per_fuel[fuel, 0]) ** 2 + spread[:, 0] ** 2 + (modelled[:, 0] * by_sector) ** 2)
        most_lost = np.where(co2 > 0, np.minimum(falls, co2), falls)[chosen].sum()
        by_fuel = np.bincount(fuel, co2 * chosen, len(names))
        # A sector cannot gain more than the rest of its fuels.
        room = np.abs(co2[np.isin(fuel, fuel[chosen]) & ~chosen]).sum()
        moved = np.minimum(modelled[chosen].sum(axis=0), [np.inf, room]) * by_sector
        low, high = np.sqrt(
            ((by_fuel[:, None] * per_fuel) ** 2).sum(axis=0) + spread[chosen].sum(axis=0) ** 2 + moved**2
        )
        central, low = by_fuel.sum(), min(low, most_lost)
        return [float(max(central - low, 0) if central >= 0 else central - low), float(central + high)]

    return {"interval_95_t": interval(np.ones(len(co2), dtype=bool), False)} | {
        f"interval_95_by_{by}_t": {
            name: interval(scope1[by].to_numpy() == name, by != "fuel") for name in sorted(set(scope1[by]))
        }
        for by in _BREAKDOWNS
    }
