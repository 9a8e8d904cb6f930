"""Emit: split pure fuels among their sectors and apply the factors."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from regionco2.factors.sectors import sector_groups, sectors
from regionco2.frames import distinct_rows, row_key
from regionco2.geography.registry import NO_MUNICIPALITY, attribute_of
from regionco2.regional.emissions.rates import MEASURES, REPORTING, Factors, rate_columns

EMISSION_COLUMNS = [
    "year", "ibge_code", "municipality", "uf", "sector_group", "sector", "fuel", "reporting", "basis", "allocation",
    "quantity", "unit", *MEASURES, "site",
]  # fmt: skip
SALES_COLUMNS = ["year", "ibge_code", "uf", "fuel", "basis", "bunker", "process", "site", "profile", "quantity"]
_SALE_KEY = ["year", "ibge_code", "uf", "site", "fuel", "bunker", "process", "basis"]


def emit(pure: pd.DataFrame, profiles: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    """Return the emissions table: a row for each year, place, site, fuel, sector, reporting, basis and allocation.

    Parameters
    ----------
    pure
        ``SALES_COLUMNS``, with no blends; ``quantity`` is in each fuel's unit.
    profiles
        ``profile``, ``sector``, ``share`` [0-1], ``allocation``, sorted by profile.

    Returns
    -------
    ``EMISSION_COLUMNS``. Each measure [TJ or t] is quantity * share * the rate of its year, fuel and sector.

    References
    ----------
    Pinto (1999), equations 2 to 6.
    """
    pure, profiles = _sorted_categories(pure, ["uf", "fuel", "basis", "site"]), _in_sector_order(profiles)
    sales, profiles = _one_row_per_sale(pure, profiles)
    counts, entries, quantity = _by_sector(sales, profiles)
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
            **{name: sales[name].array.repeat(counts) for name in ("uf", "fuel", "basis", "site")},
        }
        columns |= zip(MEASURES, measures, strict=True)
    return pd.DataFrame({name: columns[name] for name in EMISSION_COLUMNS}, copy=False)


def summed_sales(activity: pd.DataFrame) -> pd.DataFrame:
    """Return ``SALES_COLUMNS``, with rows that differ in nothing else added up before they are expanded by sector."""
    sales, position = distinct_rows(activity, SALES_COLUMNS[:-1])
    return sales.assign(quantity=np.bincount(position, activity["quantity"].to_numpy(), len(sales)))


def _pick(values: pd.Categorical, positions: np.ndarray) -> pd.Categorical:
    return pd.Categorical.from_codes(values.codes.take(positions), dtype=values.dtype, validate=False)


def _sorted_categories(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """The order of the rows must not depend on the order of the input."""
    unsorted = {
        name: column for name in columns if not (column := frame[name].array).categories.is_monotonic_increasing
    }
    return frame.assign(
        **{name: column.reorder_categories(sorted(column.categories)) for name, column in unsorted.items()}
    )


def _in_sector_order(profiles: pd.DataFrame) -> pd.DataFrame:
    profiles = _sorted_categories(profiles, ["allocation"])
    profiles = profiles.assign(sector=profiles["sector"].cat.set_categories(sectors().index))
    _, first, position = np.unique(row_key(profiles, ["profile", "sector"]), return_index=True, return_inverse=True)
    return profiles.take(first).assign(share=np.bincount(position, profiles["share"], len(first)))


def _one_row_per_sale(pure: pd.DataFrame, profiles: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Sort the rows, and merge those that are one sale, such as a town's two LPG containers.

    A merged sale has a quantity of 1 and a new profile, whose shares are its quantities by sector.
    """
    key = row_key(pure, _SALE_KEY)
    order = np.argsort(key, kind="stable")
    pure, is_first = pure.take(order), _starts_a_run(key[order])
    if is_first.all():
        return pure, profiles
    sale_of_row = np.cumsum(is_first) - 1
    is_merged = np.bincount(sale_of_row) > 1
    sales, rows = pure[is_first], np.flatnonzero(is_merged[sale_of_row])
    new_profile = profiles["profile"].max() + np.cumsum(is_merged)
    merged = _summed_profiles(pure[["profile", "quantity"]].take(rows), new_profile[sale_of_row[rows]], profiles)
    sales = sales.assign(
        profile=np.where(is_merged, new_profile, sales["profile"]), quantity=np.where(is_merged, 1.0, sales["quantity"])
    )
    return sales, pd.concat([profiles[merged.columns], merged], ignore_index=True)


def _summed_profiles(rows: pd.DataFrame, new_profile: np.ndarray, profiles: pd.DataFrame) -> pd.DataFrame:
    """Split the rows by sector, and sum their quantities by new profile, sector and allocation."""
    counts, entries, quantity = _by_sector(rows, profiles)
    profile, destination = new_profile.repeat(counts), row_key(profiles, ["sector", "allocation"])
    key = profile * (destination.max() + 1) + destination[entries]
    order = np.argsort(key, kind="stable")
    firsts = np.flatnonzero(_starts_a_run(key[order]))
    summed = profiles[["sector", "allocation"]].take(entries[order[firsts]])
    return summed.assign(profile=profile[order[firsts]], share=np.add.reduceat(quantity[order], firsts))


def _starts_a_run(sorted_key: np.ndarray) -> np.ndarray:
    return np.diff(sorted_key, prepend=-1) != 0


def _by_sector(sales: pd.DataFrame, profiles: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Give each sale an output row for each entry (row) of its profile: a join without hashing.

    Returns how many output rows each sale has, and each output row's entry and quantity.
    """
    profile, sizes = sales["profile"].to_numpy(), np.bincount(profiles["profile"])
    counts, first_entry = sizes[profile], (np.cumsum(sizes) - sizes)[profile]
    first_output_row = np.cumsum(counts) - counts
    # A sale's entries and its output rows both run on by one, so they differ by a constant.
    entries = (first_entry - first_output_row).repeat(counts)
    entries += np.arange(len(entries))
    quantity = sales["quantity"].to_numpy().repeat(counts)
    quantity *= profiles["share"].to_numpy().take(entries)
    return counts, entries, quantity


def _rates_by_cell(
    sales: pd.DataFrame, counts: np.ndarray, sector: pd.Categorical, factors: Factors
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """Work out the rates once for each year, fuel and sector, and point each output row at its own."""
    fuel_years, fuel_year = distinct_rows(sales, ["year", "fuel", "bunker", "process"])
    names = sector.categories.to_numpy(dtype=object)
    cell = (fuel_year * len(names)).repeat(counts)
    cell += sector.codes
    every = {name: fuel_years[name].to_numpy().repeat(len(names)) for name in fuel_years}
    return rate_columns(every | {"sector": np.tile(names, len(fuel_years))}, factors), cell
