"""When a row's code and name are two different towns: which agrees with the years around it?"""

import numpy as np
import pandas as pd

_YEARS_AROUND = (-2, -1, 1, 2)


def name_fits_better(conflicts: pd.DataFrame, settled: pd.DataFrame) -> np.ndarray:
    """Return, for each conflict, 1 if the name should decide, -1 if the code, and 0 if nothing says.

    A slipped column hits many rows at once, so one reading is taken for each fuel, year and state: the one with
    the smaller sum of misfits. A row's misfit [0-1] is |sold - usual| / (sold + usual), where *usual* is the town's
    median in the two years either side; it is 1 for a town with no such sales. The rule is our assumption.

    Parameters
    ----------
    conflicts
        Rows with ``ibge_code`` (by the code) and ``rival`` (by the name), and ``quantity`` [the fuel's base unit].
    settled
        The rows of the same file whose place is not in doubt.
    """
    nearby = settled[settled["ibge_code"].isin([*conflicts["ibge_code"], *conflicts["rival"]])]
    sales = nearby.groupby(["fuel", "category", "ibge_code", "year"], observed=True)["quantity"].sum().abs()
    sold = conflicts["quantity"].abs().to_numpy()

    def misfit(codes: pd.Series) -> np.ndarray:
        keys = ([conflicts["fuel"], conflicts["category"], codes, conflicts["year"] + step] for step in _YEARS_AROUND)
        usual = pd.DataFrame([sales.reindex(pd.MultiIndex.from_arrays(key)).to_numpy() for key in keys]).median()
        return np.nan_to_num(np.abs(sold - usual.to_numpy()) / np.maximum(sold + usual.to_numpy(), 1), nan=1.0)

    advantage = pd.Series(misfit(conflicts["ibge_code"]) - misfit(conflicts["rival"]), index=conflicts.index)
    groups = [conflicts[name] for name in ("fuel", "year", "uf")]
    return np.sign(advantage.groupby(groups, observed=True).transform("sum").to_numpy())
