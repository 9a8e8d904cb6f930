"""Emit: split pure fuels among their sectors and apply the factors."""

import numpy as np
import pandas as pd

from regionco2.factors.sectors import sector_groups, sectors
from regionco2.frames import distinct_rows, expand, row_key
from regionco2.geography.registry import NO_MUNICIPALITY, attribute_of
from regionco2.regional.rates import MEASURES, Factors, emission_rates

EMISSION_COLUMNS = [
    "year", "ibge_code", "municipality", "uf", "sector_group", "sector", "fuel", "reporting", "basis", "allocation",
    "quantity", "unit", *MEASURES,
]  # fmt: skip
SALES_COLUMNS = ["year", "ibge_code", "uf", "fuel", "basis", "bunker", "profile", "quantity"]
_SALE_KEY = ["year", "ibge_code", "uf", "fuel", "bunker", "basis"]


def emit(pure: pd.DataFrame, profiles: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    """Return the emissions table: a row for each year, place, fuel, sector, reporting, basis and allocation.

    Parameters
    ----------
    pure
        ``SALES_COLUMNS``, with no blends.
    profiles
        ``profile``, ``sector``, ``share``, ``allocation``, sorted by profile.
    """
    pure = _sorted_categories(pure, ["uf", "fuel", "basis"])
    key = row_key(pure, _SALE_KEY)
    order = np.argsort(key, kind="stable")
    pure, key = pure.take(order), key[order]
    profiles = _in_sector_order(profiles)
    sizes = np.bincount(profiles["profile"])
    rows, entries = expand(pure["profile"].to_numpy(), sizes)
    quantity = pure["quantity"].to_numpy()[rows]
    quantity *= profiles["share"].to_numpy()[entries]
    if (key[1:] == key[:-1]).any():
        rows, entries, quantity = _merge_repeats(
            key, row_key(profiles, ["sector", "allocation"]), rows, entries, quantity
        )
    sector = profiles["sector"].array.take(entries)
    rates, cell = _rates_by_cell(pure, rows, sector, factors)
    codes = pure["ibge_code"].to_numpy()
    groups = pd.Categorical(sectors()["sector_group"], sector_groups().index)
    columns = {
        "year": pure["year"].to_numpy()[rows],
        "ibge_code": pd.arrays.IntegerArray(codes[rows], (codes == NO_MUNICIPALITY)[rows]),
        "municipality": attribute_of(codes, "name").take(rows),
        "sector_group": groups.take(sector.codes),
        "sector": sector,
        "allocation": profiles["allocation"].array.take(entries),
        "quantity": quantity,
        "reporting": rates["reporting"].array.take(cell),
        "unit": pd.Categorical(rates["unit"]).take(cell),
    }
    columns |= {name: pure[name].array.take(rows) for name in ("uf", "fuel", "basis")}
    for name in MEASURES:
        columns[name] = rates[name].to_numpy(dtype=float)[cell]
        columns[name] *= quantity
        columns[name] += 0.0  # Negative sales times a zero factor would print as -0.
    return pd.DataFrame({name: columns[name] for name in EMISSION_COLUMNS}, copy=False)


def _sorted_categories(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """The order of the rows must not depend on the order of the input."""
    return frame.assign(
        **{name: frame[name].cat.reorder_categories(sorted(frame[name].cat.categories)) for name in columns}
    )


def _in_sector_order(profiles: pd.DataFrame) -> pd.DataFrame:
    profiles = _sorted_categories(profiles, ["allocation"])
    profiles = profiles.assign(sector=profiles["sector"].cat.set_categories(sectors().index))
    key = row_key(profiles, ["profile", "sector"])
    first = profiles.take(np.unique(key, return_index=True)[1])
    return first.assign(share=profiles["share"].groupby(key).sum().to_numpy())


def _merge_repeats(
    sale_key: np.ndarray, entry_key: np.ndarray, rows: np.ndarray, entries: np.ndarray, quantity: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    key = np.cumsum(np.diff(sale_key, prepend=-1) != 0)[rows] * (entry_key.max() + 1) + entry_key[entries]
    order = np.argsort(key, kind="stable")
    starts = np.flatnonzero(np.diff(key[order], prepend=-1))
    first = order[starts]
    return rows[first], entries[first], np.add.reduceat(quantity[order], starts)


def _rates_by_cell(
    pure: pd.DataFrame, rows: np.ndarray, sector: pd.Categorical, factors: Factors
) -> tuple[pd.DataFrame, np.ndarray]:
    """Work out the rates once for each year, fuel and sector, and point each output row at its own."""
    kinds, kind = distinct_rows(pure, ["year", "fuel", "bunker"])
    names = sector.categories
    cell = (kind * len(names))[rows]
    cell += sector.codes
    used = np.bincount(cell, minlength=len(kinds) * len(names)) > 0
    own_kind, own_sector = np.divmod(np.flatnonzero(used), len(names))
    rates = emission_rates(kinds.take(own_kind).assign(sector=names[own_sector].to_numpy(dtype=object)), factors)
    return rates, (np.cumsum(used) - 1)[cell]
