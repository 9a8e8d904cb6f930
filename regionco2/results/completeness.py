"""The completeness table: what a result rests on, by year, fuel and place. Analyses read this, never the findings."""

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, parts_of
from regionco2.frames import distinct_rows
from regionco2.geography.region import Region
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.regional.row import is_modelled

_KEY = [
    "year",
    "fuel",
    "ibge_code",
    "uf",
    "basis",
    "weight_name",
    "weight_age",
    "months",
    "series_from",
    "replaced",
    "grade",
]


def completeness(sales: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each year, fuel as sold and place, and each way in which its figure was come by.

    Beside the working row's columns, ``months`` is those that the series has; ``quantity`` counts returns as sales,
    in the fuel's unit; and ``uncertain_quantity`` is the part of that which depends on a weight. Towns that share
    out a whole total sum to it exactly, so only the part of the total that lies outside the region is in doubt.
    """
    table, position = distinct_rows(sales.assign(months=sales["months"] - sales["months_lacking"]), _KEY)
    size, modelled = sales["quantity"].abs().to_numpy(), is_modelled(sales).to_numpy()
    spread = sales[modelled]
    _, total = distinct_rows(spread, ["source", "row", "year", "fuel", "given_quantity"])
    inside = np.bincount(
        total, spread["spread_share"] * spread["portion"] * spread["category_share"] * spread["region_share"]
    )[total]
    return table.assign(
        quantity=np.bincount(position, size, len(table)),
        uncertain_quantity=np.bincount(position[modelled], size[modelled] * (1 - inside).clip(min=0), len(table)),
    )


def part_year_fuels(completeness: pd.DataFrame) -> list[str]:
    """Return the pure fuels of which some place has fewer than twelve months."""
    sold = completeness["fuel"][completeness["months"] < WHOLE_YEAR].unique()
    return sorted({part for fuel in sold for part in parts_of(fuel)})


def series_breaks(completeness: pd.DataFrame) -> set[tuple[str, int]]:
    """Return each fuel (of a blend, the fossil part) and year in which a series changes its method midway."""
    series, _ = distinct_rows(completeness, ["fuel", "series_from"])
    crossed = series[series["series_from"] > completeness["year"].min()]
    return {(parts_of(fuel)[0], year) for fuel, year in crossed.to_numpy().tolist()}


def members_lacking(completeness: pd.DataFrame, region: Region, year: int) -> dict[str, int | None]:
    """Count the members with no fuel, and no electricity, in one year's table; None where no town has any."""
    is_grid, codes = (completeness["fuel"] == ELECTRICITY).to_numpy(), completeness["ibge_code"].to_numpy()
    placed = (codes > 0) & (completeness["basis"] != "estimated").to_numpy()
    return {
        f"municipalities_without_{name}": len(region.members_without(codes[rows], year)) if rows.any() else None
        for name, rows in (("fuel", placed & ~is_grid), ("electricity", placed & is_grid))
    }
