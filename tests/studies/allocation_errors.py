"""Measure how wrong sector models can be, on ANP's diesel of 2024.

Usage: python tests/studies/allocation_errors.py SAMPLES
Rewrites regionco2/analyses/data/measured_errors.csv and prints the tables of docs/evidence.md.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import regionco2
from markdown_tables import markdown_table
from regionco2.factors.national_shares import ben_sector_use, local_shares
from regionco2.factors.sectors import sector_groups, sectors
from regionco2.geography.registry import municipalities, resolve_municipality
from regionco2.inputs.files import load_inputs
from regionco2.regional.allocation.calibrate import Calibration, starting_shares
from regionco2.regional.allocation.rules import bundled_table

YEAR, FUEL, DRAWS = 2024, "diesel_b", 40
FILES = [
    "anp/mun_diesel_2020-2024_resaved.csv",
    "anp/state_segment_monthly_2012-2026.csv",
    "geo/sidra_5938_sectors.csv",
    "geo/estimativa_dou_2024.xls",
    "energy/senatran_fleet_fuel_2023_11.xlsx",
]
TARGET = Path(__file__).parents[2] / "regionco2/analyses/data/measured_errors.csv"
GROUPS = list(sector_groups().index.drop("residential"))


def ratio_bounds(actual: np.ndarray, estimate: np.ndarray) -> np.ndarray:
    """Return the bounds on actual over estimate that hold for 95% of the estimated litres."""
    known = estimate > 0
    return np.quantile(actual[known] / estimate[known], [0.025, 0.975], weights=estimate[known], method="inverted_cdf")


def by_group(shares: pd.DataFrame) -> pd.DataFrame:
    return shares.T.groupby(sectors()["sector_group"]).sum().T.reindex(columns=GROUPS, fill_value=0)


def sector_errors(sold: pd.Series, calibration: Calibration) -> dict[tuple[str, str], np.ndarray]:
    def litres(start: pd.DataFrame) -> pd.DataFrame:
        fitted = calibration.fit(YEAR, FUEL, start)
        shares = pd.DataFrame(fitted.fit.shares[: len(sold)], sold.index, fitted.sectors)
        return by_group(shares).mul(sold, axis=0)

    start, random = starting_shares(FUEL), np.random.default_rng(1999)
    base = litres(start)
    # Plausible: each share halved to doubled, and up to 10% of a segment in each sector that the table denies it.
    starts = (start * 2 ** random.uniform(-1, 1, start.shape) + (start == 0) * random.uniform(0, 0.1, start.shape)
              * start.mean() for _ in range(DRAWS))  # fmt: skip
    others = pd.concat(map(litres, starts))
    national = local_shares(ben_sector_use()).query("year == @YEAR and fuel == 'diesel_oil'")
    share = by_group(national.set_index("sector")[["share"]].T).iloc[0]
    errors = {("calibrated", g): ratio_bounds(others[g].values, np.tile(base[g].values, DRAWS)) for g in GROUPS}
    return errors | {("national", g): ratio_bounds(base[g].values, sold.values * share[g]) for g in GROUPS}


def methods_compared(files: list[Path]) -> str:
    rbpc = regionco2.run("rbpc-1995").result.region.shares.index.tolist()
    places = {name: [resolve_municipality(name)] for name in ("São Paulo, SP", "Sorriso, MT", "Camaçari, BA")}
    rows = []
    for place, members in (places | {"RBPC": rbpc}).items():
        for method in ("calibrated", "national"):
            diesel = regionco2.run(members, YEAR, files, allocation=method).emissions.query("fuel == 'diesel_oil'")
            shares = diesel.groupby("sector_group", observed=False)["quantity"].sum() / diesel["quantity"].sum()
            rows.append([place, method, *(f"{shares[group]:.1%}" for group in GROUPS)])
    pinto = bundled_table("pinto1999").query("fuel == 'diesel_oil'").astype({"sector": object})
    printed = by_group(pinto.set_index("sector")[["share"]].T).iloc[0]
    rows.append(["RBPC, 1995", "Pinto, Table 6.2", *(f"{printed[group]:.1%}" for group in GROUPS)])
    return markdown_table(["Place", "Method", *GROUPS], rows)


def main(samples: Path) -> None:
    files = [samples / name for name in FILES]
    inputs = load_inputs(files)
    activity, weights = inputs.activity([YEAR]), inputs.weights
    towns = activity[(activity["level"] == "municipality") & (activity["fuel"] == FUEL)]
    sold = towns.groupby("ibge_code")["quantity"].sum().reindex(municipalities().index, fill_value=0)
    modelled = sector_errors(
        sold, Calibration(activity, activity[activity["level"] == "state"], weights, ben_sector_use())
    )
    errors = [(*key, *bounds) for key, bounds in modelled.items()]
    table = pd.DataFrame(errors, columns=["kind", "name", "ratio_low", "ratio_high"]).round(2)
    table.assign(source="measured on ANP's diesel of 2024; see docs/evidence.md").to_csv(TARGET, index=False)
    print(methods_compared(files))
    rows = [
        [g, *("{:.2f} to {:.2f}".format(*modelled[kind, g]) for kind in ("calibrated", "national"))] for g in GROUPS
    ]
    print(markdown_table(["Sector group", "Other starts / calibrated", "Calibrated / national"], rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
