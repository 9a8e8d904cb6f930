"""Seeded, made-up sales in ANP's layout and at its size."""

from pathlib import Path

import numpy as np
import pandas as pd

from regionco2.geography.registry import municipalities
from regionco2.text import fold

# Each product with its number of rows in ANP's published file.
NINE_PRODUCTS = {
    "GASOLINA C": 180_839,
    "ETANOL": 160_692,
    "ÓLEO DIESEL": 182_878,
    "QUEROSENE DE AVIAÇÃO": 9_515,
    "ASFALTO": 57_595,
    "GLP": 142_290,
    "ÓLEO COMBUSTÍVEL": 25_829,
    "GASOLINA DE AVIAÇÃO": 13_904,
    "QUEROSENE ILUMINANTE": 15_133,
}
YEARS = np.arange(1990, 2025)
# The products that the floor knows, each sold in every town and year.
FOUR_PRODUCTS = dict.fromkeys(["ÓLEO DIESEL", "GASOLINA C", "ETANOL", "ÓLEO COMBUSTÍVEL"], 5570 * len(YEARS))
REGIONS = {1: "NORTE", 2: "NORDESTE", 3: "SUDESTE", 4: "SUL", 5: "CENTRO-OESTE"}


def write_sales(folder: Path, products: dict[str, int], copies: int = 1) -> Path:
    """Write a file for each product. With ``copies``, each town and year has that many rows."""
    folder.mkdir(parents=True, exist_ok=True)
    random, towns = np.random.default_rng(1999), municipalities().dropna(subset="area_km2")
    places = pd.DataFrame(
        {
            "GRANDE REGIÃO": [f"REGIÃO {REGIONS[code // 1_000_000]}" for code in towns.index],
            "UF": towns["uf"].to_numpy(),
            "CÓDIGO IBGE": towns.index,
            "MUNICÍPIO": [fold(name).upper() for name in towns["name"]],
        }
    )
    size = random.lognormal(14.5, 1.6, len(towns))
    for number, (product, count) in enumerate(products.items()):
        cells = random.permutation(len(towns) * len(YEARS))[:count].repeat(copies)
        year, town = np.divmod(cells, len(towns))
        rows = places.take(town)
        rows.insert(0, "ANO", YEARS[year])
        rows.insert(3, "PRODUTO", product)
        for column in ["P13", "OUTROS"] if product == "GLP" else ["VENDAS"]:
            rows[column] = (size[town] * random.lognormal(0, 0.2, len(cells))).astype(np.int64)
        rows.sort_values("ANO", kind="stable").to_csv(
            folder / f"{number}.csv", sep=";", index=False, encoding="utf-8-sig"
        )
    return folder
