"""Measure the bundled layer of people against the 2022 census tracts of Rio de Janeiro, on random straight cuts.

Usage: python tests/studies/people_errors.py SAMPLES
Rewrites regionco2/analyses/data/people_error.csv and prints the table of docs/evidence.md.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from markdown_tables import markdown_table
from regionco2.analyses.boundary_range import people_error
from regionco2.geography.boundaries import load_mesh
from regionco2.geography.people import people_in, people_shares

TARGET = Path(__file__).parents[2] / "regionco2/analyses/data/people_error.csv"


def cuts(truth, count):
    """Cut each town by lines through random points of it. Return the true share, the layer's and the area's."""
    random, rows = np.random.default_rng(2022), []
    layer = people_in(truth["ibge_code"].unique())
    for code, shape in load_mesh(truth["ibge_code"].unique()).items():
        spots = random.uniform(shape.bounds[:2], shape.bounds[2:], (count * 30, 2))
        real, modelled = (points[points["ibge_code"] == code] for points in (truth, layer))
        for spot in spots[shapely.contains_xy(shape, *spots.T)][:count]:
            corners = complex(*spot) + np.exp(2j * np.pi * random.random()) * np.array([-3, 3, 3 + 3j, -3 + 3j])
            side = shapely.Polygon(np.column_stack([corners.real, corners.imag]))
            shares = [people_shares(side, points).item() for points in (real, modelled)]
            rows.append([code, *shares, shape.intersection(side).area / shape.area])
    return pd.DataFrame(rows, columns=["ibge_code", "truth", "people", "area"])


def main(samples):
    table = cuts(pd.read_parquet(samples / "geo/rj_people_2022.parquet"), 100)
    errors = table[["area", "people"]].sub(table["truth"], axis=0).abs()
    relative = errors["people"] / people_error(table["people"], 1)
    fit = pd.DataFrame(
        {
            "scale": [relative.quantile(0.95).round(3)],
            "source": "measured on Rio de Janeiro's tracts; see docs/evidence.md",
        }
    )
    fit.to_csv(TARGET, index=False)
    lines = [
        [f"`{rule}`", *(f"{100 * value:.1f}" for value in (e.mean(), e.median(), e.quantile(0.9), e.max()))]
        for rule, e in errors.items()
    ]
    print(markdown_table(["Rule", "Mean", "Median", "90th percentile", "Worst"], lines))
    half = table["ibge_code"].isin(table["ibge_code"].unique()[::2])
    held = (relative[~half] <= relative[half].quantile(0.95)).mean()
    print(
        f"\n{len(table):,} cuts. Fitted on half of the towns, the range holds in {held:.0%} of the other half's cuts."
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
