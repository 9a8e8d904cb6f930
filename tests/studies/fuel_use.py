"""Rebuild regionco2/national/data/fuel_use.csv from EPE's workbooks.

Usage: python tests/studies/fuel_use.py CONSOLIDATED MATRIX...
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from regionco2.inputs.files import load_inputs
from regionco2.national.fuel_use import COLUMNS, detailed

TARGET = Path(__file__).parents[2] / "regionco2/national/data/fuel_use.csv"


def derived(consolidated, *matrices):
    old, new = load_inputs([consolidated]).balance(), load_inputs(matrices)
    cells = pd.concat([old[(old["year"] >= 1990) & ~old["year"].isin(new.balance()["year"])], new.balance()])
    use = detailed(cells.reset_index(drop=True), new.keys(), pd.DataFrame(columns=COLUMNS))
    use = use[COLUMNS].assign(edition=np.where(use["shares_year"] == 0, "matrix", "consolidated"))
    use = use.astype({"ktoe": float, "gwh": float}).round({"ktoe": 3, "gwh": 1})
    return use[use["ktoe"] > 0].sort_values(["year", "fuel", "row", "use"], ignore_index=True)


if __name__ == "__main__":
    derived(*map(Path, sys.argv[1:])).to_csv(TARGET, index=False)
