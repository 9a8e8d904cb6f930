"""What growth and each kind of measure do to the quantities of fuel."""

from collections.abc import Mapping

import numpy as np

from regionco2.analyses.scenario.uses import Uses
from regionco2.config.plan import DEFAULT, Measure
from regionco2.factors.fuels import fuels


def cells_of(uses: Uses, key: str) -> np.ndarray:
    """Mark the cells that a key of ``[growth]`` names."""
    return (
        uses.chosen() if key == DEFAULT else uses.chosen(fuel=key) if key in fuels().index else uses.chosen(sector=key)
    )


def growth_rates(uses: Uses, growth: Mapping[str, float]) -> np.ndarray:
    """Return each cell's rate. A fuel's beats a sector's, and within each the narrower wins."""
    rates, cells = np.zeros_like(uses.quantity), {key: cells_of(uses, key) for key in growth}
    for key in sorted(growth, key=lambda key: (key != DEFAULT, key in fuels().index, -cells[key].sum(), "_" in key)):
        rates[cells[key]] = growth[key]
    return rates


def progress(measure: Measure, year: int) -> float:
    """Return how far [0-1] a measure has come."""
    return 1.0 if year >= measure.full else max(0, year - measure.start) / max(1, measure.full - measure.start)


def applied(measure: Measure, quantity: np.ndarray, uses: Uses, year: int) -> np.ndarray:
    """Return the quantities that a measure leaves."""
    chosen, energy_tj = uses.chosen(measure.fuel, measure.sector, measure.towns), uses.rates["energy_tj"]
    if measure.kind == "blend":
        return _blended(measure, quantity, uses, np.where(chosen.any(axis=1), progress(measure, year), 0))
    taken = quantity * chosen * measure.share * progress(measure, year)
    left = quantity - taken
    if measure.kind == "switch":
        columns, bio = uses.columns(measure.to), uses.biofuel_fractions.get(measure.to, 0.0)
        mix = np.array([1 - bio, bio])[: len(columns)]
        needed_tj = (taken * energy_tj).sum(axis=1) * measure.energy_ratio
        left[:, columns] += np.outer(needed_tj / (energy_tj[:, columns] @ mix), mix)
    return left


def _blended(measure: Measure, quantity: np.ndarray, uses: Uses, done: np.ndarray) -> np.ndarray:
    columns = uses.columns(measure.fuel)
    parts, energy_tj = quantity[:, columns], uses.rates["energy_tj"][:, columns]
    volume = parts.sum(axis=1)
    bio = parts[:, 1] / np.where(volume != 0, volume, 1)
    bio += (measure.share - bio) * done
    mix = np.column_stack([1 - bio, bio])
    if measure.keeps_energy:
        volume = (parts * energy_tj).sum(axis=1) / (mix * energy_tj).sum(axis=1)
    blended = quantity.copy()
    blended[:, columns] = np.where(done[:, None] > 0, mix * volume[:, None], parts)
    return blended
