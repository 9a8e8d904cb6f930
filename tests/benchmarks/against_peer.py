"""Our side of the comparisons with emiproc. Both sides start from the same tables, already in memory."""

import time
from dataclasses import replace
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import shapely

import regionco2
from regionco2.geography.boundaries import load_mesh, project
from regionco2.geography.crs import EQUAL_AREA_CRS, GRID_CRS
from regionco2.geography.overlay import area_shares
from regionco2.regional.emissions.rates import MEASURES


class Calculation:
    """Blends, sectors and gases for every row. The peer is handed the finished ratio for each column."""

    def __init__(self, data: Path, years: str, folder: Path, basin: Path | None = None):
        folder.mkdir(exist_ok=True)
        self.trace = regionco2.run("brazil", years, data).result.trace
        mesh = load_mesh()
        self.towns = pd.Series(project(mesh.to_numpy()), mesh.index)
        geopandas.GeoDataFrame(geometry=self.towns, crs=EQUAL_AREA_CRS).to_parquet(folder / "mesh.parquet")
        sales = self.trace.activity
        category = sales["year"].astype(str) + " " + sales["fuel"].astype(str) + " " + sales["profile"].astype(str)
        sales[["ibge_code", "quantity"]].assign(category=category).to_parquet(folder / "sold.parquet")
        self._ratios(sales.assign(name=category).drop_duplicates("name")).to_parquet(folder / "ratios.parquet")
        if basin:
            self.outline = geopandas.read_file(basin).to_crs(EQUAL_AREA_CRS).union_all()
            geopandas.GeoDataFrame(geometry=[self.outline], crs=EQUAL_AREA_CRS).to_parquet(folder / "outline.parquet")

    def _ratios(self, kinds: pd.DataFrame) -> pd.DataFrame:
        # One unit of each kind, in a town of its own, gives that kind's ratios.
        codes = self.towns.index[: len(kinds)].to_numpy(dtype=np.int32)
        units = replace(self.trace, activity=kinds.assign(ibge_code=codes, quantity=1.0)).emissions
        category = units["ibge_code"].map(dict(zip(codes, kinds["name"], strict=True)))
        target = category + " " + units["fuel"].astype(str) + " " + units["sector"].astype(str)
        return (
            units[MEASURES]
            .assign(category=category, target=target)
            .melt(["category", "target"], None, "measure", "ratio")
        )

    def calculate(self) -> tuple[float, dict[str, float]]:
        started = time.perf_counter()
        emissions = replace(self.trace).emissions
        return time.perf_counter() - started, emissions[MEASURES].sum().to_dict()

    def crop(self) -> tuple[float, dict[str, float]]:
        sales, outline = self.trace.activity, shapely.from_wkb(self.outline.wkb)
        started = time.perf_counter()
        clipped = sales["quantity"] * sales["ibge_code"].map(area_shares(self.towns, outline))
        return time.perf_counter() - started, {"sold": clipped.sum()}


class Gridding:
    """One year of Brazil on a 10 km grid. The peer is handed each town's totals by sector group."""

    def __init__(self, data: Path, year: int, folder: Path):
        folder.mkdir(exist_ok=True)
        self.inventory, mesh = regionco2.run("brazil", year, data), load_mesh()
        geopandas.GeoDataFrame(
            geometry=pd.Series(project(mesh.to_numpy(), GRID_CRS), mesh.index), crs=GRID_CRS
        ).to_parquet(folder / "mesh.parquet")
        rows = self.inventory.emissions.query("reporting == 'scope1'").dropna(subset="ibge_code")
        sold = (
            rows[["ibge_code"]]
            .astype(int)
            .assign(category=rows["sector_group"].astype(str), quantity=rows["co2_fossil_t"])
        )
        sold.to_parquet(folder / "sold.parquet")

    def remap(self) -> tuple[float, dict[str, float]]:
        started = time.perf_counter()
        grid = self.inventory.grid(10)
        return time.perf_counter() - started, {"sold": grid["co2_fossil_t"][grid.geometry.notna()].sum()}
