"""Write what a folder needs beside its tables in order to be opened again."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from regionco2.geography.region import Region
from regionco2.messages.phrasebook import phrasebook
from regionco2.results.stored import MESH_FOLDER, OUTLINE_PATH, PHRASEBOOK_PATH


def write_phrasebook(tables: Iterable[pd.DataFrame], folder: Path) -> None:
    (folder / PHRASEBOOK_PATH).write_text(json.dumps(phrasebook(tables), check_circular=False), encoding="ascii")


def write_shapes(region: Region, folder: Path) -> None:
    """Write the region's outline, and its members' shapes in the user's own mesh."""
    if region.outline is not None:
        (folder / OUTLINE_PATH).write_bytes(region.outline.wkb)
    if region.mesh:
        import geopandas

        from regionco2.geography.boundaries import load_mesh
        from regionco2.geography.crs import CRS

        shapes = load_mesh(region.members.index, False, region.mesh)
        mesh = geopandas.GeoDataFrame({"ibge_code": shapes.index}, geometry=shapes.to_numpy(), crs=CRS)
        (folder / MESH_FOLDER).mkdir()
        mesh.to_file(folder / MESH_FOLDER / f"{region.mesh.stem}.gpkg")
