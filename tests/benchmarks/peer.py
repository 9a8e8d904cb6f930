"""Time emiproc, in its own environment. Usage: peer.py calculate|crop|remap FOLDER. Prints JSON."""

import json
import sys
import time
import warnings
from pathlib import Path

import geopandas
import pandas as pd
from emiproc.grids import RegularGrid
from emiproc.inventories import Inventory
from emiproc.inventories.utils import crop_with_shape
from emiproc.regrid import remap_inventory
from emiproc.speciation import speciate_inventory


def inventory_of(mesh, table):
    table = table.reindex(mesh.index).fillna(0.0)
    table.columns = [(category, "sold") for category in table.columns]
    return Inventory.from_gdf(geopandas.GeoDataFrame(table, geometry=mesh.geometry).reset_index(drop=True))


def main(job, folder):
    mesh, sold = geopandas.read_parquet(folder / "mesh.parquet"), pd.read_parquet(folder / "sold.parquet")
    started = time.perf_counter()
    inventory = inventory_of(mesh, sold.pivot_table("quantity", "ibge_code", "category", "sum"))
    pivot_seconds = time.perf_counter() - started
    ratios = {}
    for row in pd.read_parquet(folder / "ratios.parquet").itertuples() if job == "calculate" else ():
        ratios.setdefault((row.category, "sold"), {})[row.target, row.measure] = row.ratio
    outline = geopandas.read_parquet(folder / "outline.parquet").geometry.iloc[0] if job == "crop" else None
    started = time.perf_counter()
    if job == "remap":
        west, south, east, north = mesh.total_bounds // 10_000 * 10_000
        size = {"nx": int((east - west) / 10_000) + 1, "ny": int((north - south) / 10_000) + 1}
        done = remap_inventory(
            inventory, RegularGrid(xmin=west, ymin=south, dx=10_000, dy=10_000, crs=mesh.crs, **size)
        )
    else:
        done = crop_with_shape(inventory, outline) if job == "crop" else speciate_inventory(inventory, ratios)
    seconds = time.perf_counter() - started
    sums = done.gdf.drop(columns=done.gdf.geometry.name).sum()
    totals = sums.groupby([measure for _, measure in sums.index]).sum().to_dict()
    print(json.dumps({"seconds": seconds, "pivot_seconds": pivot_seconds, "totals": totals}))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(sys.argv[1], Path(sys.argv[2]))
