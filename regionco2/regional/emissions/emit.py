"""Emit: split pure fuels among their sectors and apply the factors."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from regionco2.factors.sectors import sector_groups, sectors
from regionco2.frames import distinct_rows, expand, row_key
from regionco2.geography.registry import NO_MUNICIPALITY, attribute_of
from regionco2.regional.emissions.rates import MEASURES, REPORTING, Factors, rate_columns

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
    pure, profiles = _sorted_categories(pure, ["uf", "fuel", "basis"]), _in_sector_order(profiles)
    key = row_key(pure, _SALE_KEY)
    order = np.argsort(key, kind="stable")
    pure, is_first = pure.take(order), np.diff(key[order], prepend=-1) != 0
    counts, entries, quantity = _by_sector(pure, is_first, profiles)
    sales = pure if is_first.all() else pure[is_first]
    sector = _pick(profiles["sector"].array, entries)
    rates, cell = _rates_by_cell(sales, counts, sector, factors)
    codes = sales["ibge_code"].to_numpy()

    def measure(name: str) -> np.ndarray:
        values = rates[name].take(cell)
        values *= quantity
        values += 0.0  # Negative sales times a zero factor would print as -0.
        return values

    with ThreadPoolExecutor(2) as pool:
        measures = pool.map(measure, MEASURES)
        columns = {
            "year": sales["year"].to_numpy().repeat(counts),
            "ibge_code": pd.arrays.IntegerArray(codes.repeat(counts), (codes == NO_MUNICIPALITY).repeat(counts)),
            "municipality": attribute_of(codes, "name").repeat(counts),
            "sector_group": _pick(pd.Categorical(sectors()["sector_group"], sector_groups().index), sector.codes),
            "sector": sector,
            "allocation": _pick(profiles["allocation"].array, entries),
            "quantity": quantity,
            "reporting": _pick(pd.Categorical.from_codes(rates["reporting"], REPORTING), cell),
            "unit": _pick(pd.Categorical(rates["unit"]), cell),
            **{name: sales[name].array.repeat(counts) for name in ("uf", "fuel", "basis")},
        }
        columns |= zip(MEASURES, measures, strict=True)
    return pd.DataFrame({name: columns[name] for name in EMISSION_COLUMNS}, copy=False)


def _pick(values: pd.Categorical, positions: np.ndarray) -> pd.Categorical:
    return pd.Categorical.from_codes(values.codes.take(positions), dtype=values.dtype, validate=False)


def _sorted_categories(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """The order of the rows must not depend on the order of the input."""
    unsorted = {name: own for name in columns if not (own := frame[name].array).categories.is_monotonic_increasing}
    return frame.assign(**{name: own.reorder_categories(sorted(own.categories)) for name, own in unsorted.items()})


def _in_sector_order(profiles: pd.DataFrame) -> pd.DataFrame:
    profiles = _sorted_categories(profiles, ["allocation"])
    profiles = profiles.assign(sector=profiles["sector"].cat.set_categories(sectors().index))
    _, first, position = np.unique(row_key(profiles, ["profile", "sector"]), return_index=True, return_inverse=True)
    return profiles.take(first).assign(share=np.bincount(position, profiles["share"], len(first)))


def _by_sector(
    pure: pd.DataFrame, is_first: np.ndarray, profiles: pd.DataFrame
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return how many output rows each distinct sale has, and each row's profile entry and quantity.

    Sorted rows that are one sale, such as a town's two LPG containers, are first given one profile between them.
    """
    sizes, shares = np.bincount(profiles["profile"]), profiles["share"].to_numpy()
    profile, quantity = pure["profile"].to_numpy(), pure["quantity"].to_numpy()
    starts = np.cumsum(sizes) - sizes
    counts, first_entry, scale = sizes[profile[is_first]], starts[profile[is_first]], quantity[is_first]
    entry_of = None
    if not is_first.all():
        sale = np.cumsum(is_first) - 1
        is_mixed = np.bincount(sale) > 1
        rows = np.flatnonzero(is_mixed[sale])
        own, entries = expand(profile[rows], sizes)
        kinds = row_key(profiles, ["sector", "allocation"])
        key = sale[rows][own] * (kinds.max() + 1) + kinds[entries]
        order = np.argsort(key, kind="stable")
        distinct = np.flatnonzero(np.diff(key[order], prepend=-1))
        amounts = np.add.reduceat((quantity[rows][own] * shares[entries])[order], distinct)
        mixed_counts = np.bincount(sale[rows][own[order[distinct]]], minlength=len(counts))[is_mixed]
        counts[is_mixed], first_entry[is_mixed] = mixed_counts, len(shares) + np.cumsum(mixed_counts) - mixed_counts
        scale = np.where(is_mixed, 1.0, scale)
        entry_of, shares = (
            np.concatenate([np.arange(len(shares)), entries[order[distinct]]]),
            np.concatenate([shares, amounts]),
        )
    entries = (first_entry - (np.cumsum(counts) - counts)).repeat(counts)
    entries += np.arange(len(entries))
    quantity = scale.repeat(counts)
    quantity *= shares.take(entries)
    return counts, entries if entry_of is None else entry_of.take(entries), quantity


def _rates_by_cell(
    sales: pd.DataFrame, counts: np.ndarray, sector: pd.Categorical, factors: Factors
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """Work out the rates once for each year, fuel and sector, and point each output row at its own."""
    kinds, kind = distinct_rows(sales, ["year", "fuel", "bunker"])
    names = sector.categories.to_numpy(dtype=object)
    cell = (kind * len(names)).repeat(counts)
    cell += sector.codes
    every = {name: kinds[name].to_numpy().repeat(len(names)) for name in kinds}
    return rate_columns(every | {"sector": np.tile(names, len(kinds))}, factors), cell
