"""Scope 1 on a grid: towns by their people, farm fuel by land, and sites at their points. Totals are kept."""

import geopandas
import numpy as np
import pandas as pd

from regionco2.geography import cells
from regionco2.geography.crs import GRID_CRS
from regionco2.geography.registry import NO_MUNICIPALITY
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.regional.emissions.clip import FARMING
from regionco2.regional.row import in_total
from regionco2.results.result import Result

GASES = ["co2_fossil_t", "co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
MOST_CELL_YEARS = 3_000_000
_NO_CELL = -1


def grid(result: Result, km: float) -> geopandas.GeoDataFrame:
    """Return ``GASES`` by ``year``, ``sector_group`` and cell. What has no place is in rows with no geometry."""
    size_m, region = km * 1000, result.region
    if (count := region.area_km2.sum() / km**2 * len(result.years)) > MOST_CELL_YEARS:
        message = Message(
            "That grid has {count:,.0f} cells over its years, past the limit of {most:,}. "
            "Give larger cells or fewer years."
        )
        raise InputError(message.format(count=count, most=MOST_CELL_YEARS))
    rows = result.emissions[in_total(result.emissions)]
    rows = rows.assign(
        ibge_code=rows["ibge_code"].fillna(NO_MUNICIPALITY).astype(int), is_farm=rows["sector"] == FARMING
    )
    key = ["year", "sector_group", "ibge_code", "site", "is_farm"]
    rows = rows.groupby(key, observed=True, as_index=False)[GASES].sum().astype({"site": object})
    points = result.trace.sites.dropna().astype({"site": object})
    points["cell"] = cells.cell_at(points["longitude"].to_numpy(), points["latitude"].to_numpy(), size_m)
    land = cells.by_land(region, size_m)
    placed = []
    for keys, on, farms in (
        (points[["site", "ibge_code", "cell"]].assign(share=1.0), ["site", "ibge_code"], True),
        (cells.by_people(region, size_m), ["ibge_code"], False),
        (land, ["ibge_code"], True),
    ):
        takes = pd.MultiIndex.from_frame(rows[on]).isin(pd.MultiIndex.from_frame(keys[on])) & (farms | ~rows["is_farm"])
        placed.append(rows[takes].merge(keys, on=on))
        rows = rows[~takes]
    rows = pd.concat([*placed, rows.assign(cell=_NO_CELL, share=1.0)], ignore_index=True)
    sums = (
        rows[GASES]
        .mul(rows["share"], axis=0)
        .groupby([rows[name] for name in ("year", "sector_group", "cell")], observed=True)
    )
    table = sums.sum().reset_index()
    return geopandas.GeoDataFrame(
        table, geometry=cells.squares(table.pop("cell").to_numpy(dtype=np.int64), size_m), crs=GRID_CRS
    )
