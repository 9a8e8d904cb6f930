"""The international part of each town's jet fuel, from its airports' departures."""

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.regional.estimate.sites import PACKAGE

# Sales in this many states stand for the nation's.
_MOST_STATES = 20


def international_shares(sales: pd.DataFrame, given: pd.DataFrame) -> np.ndarray:
    """Return each row's international share [0-1]: its town's, or else its state's, scaled to the balance's bunkers."""
    airports = read_bundled(PACKAGE, "airports.csv").eval("all_m3 = domestic_m3 + international_m3")
    towns, states = (airports.groupby(by)[["international_m3", "all_m3"]].sum() for by in ("ibge_code", "uf"))

    def unscaled(rows: pd.DataFrame) -> pd.Series:
        by_state = rows["uf"].astype(object).map(states.eval("international_m3 / all_m3")).astype(float)
        return rows["ibge_code"].map(towns.eval("international_m3 / all_m3")).fillna(by_state).fillna(0)

    national = read_bundled("regionco2.factors", "jet_bunker_shares.csv").set_index("year")["bunker_share"]
    sold = given[(given["fuel"] == "jet_kerosene") & (given["level"] != "state")]
    by_year = sold.assign(abroad=sold["quantity"] * unscaled(sold)).groupby("year")
    mean = (by_year["abroad"].sum() / by_year["quantity"].sum()).where(by_year["uf"].nunique() >= _MOST_STATES)
    is_jet = (sales["fuel"] == "jet_kerosene").to_numpy()
    years, shares = sales["year"][is_jet], np.zeros(len(sales))
    mean = years.map(mean).astype(float).fillna(airports["international_m3"].sum() / airports["all_m3"].sum())
    shares[is_jet] = (unscaled(sales[is_jet]) * national.reindex(years, method="nearest").to_numpy() / mean).clip(
        upper=1
    )
    return shares
