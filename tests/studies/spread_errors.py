"""Measure the error of downscaling on real municipal figures, and try its bounds on places left out of the fit.

Usage: python tests/studies/spread_errors.py SAMPLES
Rewrites regionco2/analyses/data/spread_errors.csv and prints the tables of docs/evidence.md.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from markdown_tables import markdown_table
from regionco2.analyses.spread_error import REFERENCE_PEOPLE, half_widths
from regionco2.factors.fuels import parts_of
from regionco2.geography.registry import census_people, municipalities
from regionco2.inputs.files import load_inputs
from regionco2.inputs.weights import PAST_SALES
from regionco2.sources.host import plugin_host

YEAR, FOLDS = 2024, 5
FILES = [
    "anp/mun_diesel_2020-2024_resaved.csv",
    "local/sp_gasoline_ethanol_lpg_2024.csv",
    "local/sp_electricity_total_2024.csv",
    "local/sp_piped_gas_2024.csv",
    "geo/sidra_5938_sectors.csv",
    "geo/estimativa_dou_2024.xls",
    "energy/senatran_fleet_fuel_2023_11.xlsx",
]
TARGET = Path(__file__).parents[2] / "regionco2/analyses/data/spread_errors.csv"
SIZES = [0, 5_000, 20_000, 100_000, np.inf]
# Each side leaves out this share of the towns.
TAIL = 0.025
# Our assumption: an error falls no faster with size, since few large places are known.
EXPONENTS = np.arange(0, 0.31, 0.01)


def water_units():
    regions = plugin_host().regions()
    units = {code: name for name, region in regions.items() if name.startswith("ugrhi") for code in region.shares}
    return pd.Series(units).reindex(municipalities().index)


def places(sold, weight):
    """Return the towns of the states that have sales, with each one's estimate from its state's total."""
    uf = municipalities()["uf"]
    weight = pd.Series(weight, uf.index).fillna(0).clip(lower=0)
    share = weight / weight.groupby(uf).transform("sum")
    table = pd.DataFrame({"uf": uf, "actual": sold, "share": share, "people": census_people()})
    return table.assign(estimate=share * sold.groupby(uf).transform("sum")).query("estimate > 0")


def fit(towns):
    """For each side, the width and exponent with the least pinball loss, as quantile regression has it."""
    found, size = {}, towns["people"].clip(lower=1000).to_numpy() / REFERENCE_PEOPLE
    for side, sign in (("low", -1), ("high", 1)):
        miss = (sign * (towns["actual"] / towns["estimate"] - 1) / (1 - towns["share"]).clip(lower=1e-9)).to_numpy()
        # A town that sold none lies at the very end of the range, so the bound must reach past it.
        miss = np.where((towns["actual"] == 0) & (side == "low"), np.maximum(miss, 2), miss)
        trials = []
        for exponent in EXPONENTS:
            width = max(np.quantile(miss * size**exponent, 1 - TAIL), 0)
            past_bound = miss - width * size**-exponent
            trials.append((np.maximum((1 - TAIL) * past_bound, -TAIL * past_bound).sum(), width, exponent))
        _, found[f"{side}_width"], found[f"{side}_exponent"] = min(trials)
    return pd.DataFrame([found])


def bounds(rows, fitted):
    """Return actual over estimate at both ends, with the 5% that every interval has on sales."""
    low, high = np.hypot(half_widths(fitted, rows["people"].to_numpy()) * (1 - rows["share"].to_numpy()), 0.05)
    return 1 - low, 1 + high


def covered(rows, fitted):
    low, high = bounds(rows, fitted)
    return (rows["actual"] / rows["estimate"]).between(low, high)


def left_out(towns):
    """Try the bounds on states, or on São Paulo's water units, that the fit has not seen."""
    unit = water_units().reindex(towns.index)
    block = towns["uf"] if towns["uf"].nunique() > 1 else unit.fillna("")
    fold = pd.Series(pd.factorize(block)[0] % FOLDS, towns.index)
    by_town, by_unit = [], []
    for number in range(FOLDS):
        fitted, tried = fit(towns[fold != number]), towns[fold == number]
        by_town.append(covered(tried, fitted))
        by_unit.append(covered(tried.drop(columns="uf").groupby(unit).sum(), fitted))
    classes = pd.concat(by_town).groupby(pd.cut(towns["people"], SIZES), observed=False)
    units = pd.concat(by_unit)
    return [*(f"{rows.mean():.0%} of {len(rows):,}" for _, rows in classes), f"{units.sum()} of {len(units)}"]


def main(samples):
    inputs = load_inputs([samples / name for name in FILES])
    activity, weights = inputs.activity().query("level == 'municipality'"), inputs.weights

    def sales(fuel, year):
        rows = activity[(activity["fuel"] == fuel) & (activity["year"] == year)]
        return rows.groupby("ibge_code")["quantity"].sum().reindex(municipalities().index, fill_value=0).clip(lower=0)

    fits, lines = [], []
    for fuel in ("diesel_b", "gasoline_c", "hydrous_ethanol", "lpg", "electricity", "natural_gas"):
        best = [vector.name for vector in weights.ranking(fuel, "", YEAR)]
        keys = {(name, 0): weights.vector(name, YEAR).values for name in dict.fromkeys([*best, *weights.names, "area"])}
        past = {(PAST_SALES, age): sales(fuel, YEAR - age) for age in range(1, 5) if fuel == "diesel_b"}
        for (name, age), weight in (keys | past).items():
            towns = places(sales(fuel, YEAR), weight)
            fitted = fit(towns)
            fits.append(fitted.assign(fuel=parts_of(fuel)[0], weight=name, age_years=age))
            if name in (best[0], "population") or age in (1, 4):
                misplaced = 1 - np.minimum(towns["estimate"], towns["actual"]).sum() / towns["estimate"].sum()
                low, high = bounds(pd.DataFrame({"people": [1e6], "share": [0.0]}), fitted)
                key = f"own sales, {age} year(s) old" if age else f"`{name}`"
                lines.append(
                    [f"`{fuel}`", key, f"{misplaced:.0%}", *left_out(towns), f"{max(low[0], 0):.2f} to {high[0]:.2f}"]
                )
    table = pd.concat(fits)[["fuel", "weight", "age_years", *fits[0].columns[:4]]].round(3)
    table.assign(source="measured on municipal figures of 2024; see docs/evidence.md").to_csv(TARGET, index=False)
    sizes = ["Under 5,000 people", "5,000-20,000", "20,000-100,000", "Over 100,000"]
    print(markdown_table(["Fuel", "Weight", "Misplaced", *sizes, "Water units", "A million people"], lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
