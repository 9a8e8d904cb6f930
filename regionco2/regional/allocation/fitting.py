"""Iterative proportional fitting of a place x segment x sector array, without ever building it.

The array is ``a[place] * b[state, segment] * c[sector] * start[segment, sector] * weights[place, sector]``, so each
round needs only place x sector work.
"""

from typing import NamedTuple

import numpy as np

TOLERANCE = 1e-6
MOST_ROUNDS = 2000


class Fit(NamedTuple):
    """Shares of places by sectors and by segments, each row summing to 1, and the share of sales off some margin."""

    shares: np.ndarray
    segment_shares: np.ndarray
    gap: float


def _ratio(wanted: np.ndarray, have: np.ndarray) -> np.ndarray:
    return np.divide(wanted, have, out=np.zeros_like(have), where=have > 0)


def fit_margins(
    sales: np.ndarray,
    state: np.ndarray,
    segments: np.ndarray,
    sectors: np.ndarray,
    start: np.ndarray,
    weights: np.ndarray,
) -> Fit:
    """Fit to three margins that have one total. A place with no sales still gets the shares that it would have.

    Parameters
    ----------
    sales, state
        Each place's sales [any one unit], and its row in ``segments``.
    segments
        Sales [that unit], as states by segments.
    sectors
        The nation's use by sector [that unit].
    start, weights
        Shares [0-1] as segments by sectors, and relative weights as places by sectors.
    """
    by_sector = np.ascontiguousarray(weights.T)
    b, c, gap = np.ones_like(segments), np.ones_like(sectors), 1.0
    for _ in range(MOST_ROUNDS):
        a = _ratio(sales, (by_sector * (b @ start * c).T[:, state]).sum(axis=0))
        in_state = np.array([np.bincount(state, a * weight, len(segments)) for weight in by_sector]).T
        segment_sums = in_state * c @ start.T
        sector_sums = (in_state * (b @ start)).sum(axis=0) * c
        gap = float(max(np.abs(b * segment_sums - segments).sum(), np.abs(sector_sums - sectors).sum()) / sales.sum())
        if gap < TOLERANCE or max(b.max(), c.max()) > 1e100:
            break
        b = _ratio(segments, segment_sums)
        c = _ratio(sectors, (in_state * (b @ start)).sum(axis=0))
    by_sector, by_segment = weights * (b @ start * c)[state], b[state] * (weights * c @ start.T)
    return Fit(_as_shares(by_sector), _as_shares(by_segment), gap)


def _as_shares(amounts: np.ndarray) -> np.ndarray:
    return _ratio(amounts, np.broadcast_to(amounts.sum(axis=1, keepdims=True), amounts.shape).copy())
