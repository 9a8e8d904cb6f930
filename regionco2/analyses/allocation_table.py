"""How a run's fuels were allocated: by which methods, and by what shares."""

import numpy as np
import pandas as pd

from regionco2.factors.sectors import sectors
from regionco2.frames import nested
from regionco2.geography.registry import describe_all
from regionco2.regional.emissions.clip import town_profiles
from regionco2.results.result import Result
from regionco2.sources.schema import ANY

# These follow from the input, so no table would change them.
_NOT_BY_TABLE = ["given", "class", "bunker", "non_energy", "key"]
_SAME = 1e-6


def method_shares(totals: pd.DataFrame) -> dict[str, dict[str, float]]:
    """Return the share [0-1] of each fuel's quantity that each method allocated."""
    size = totals["quantity"].abs().groupby([totals["fuel"], totals["allocation"]]).sum()
    return nested((size / size.groupby("fuel").transform("sum")).dropna())


def table_in_force(result: Result) -> pd.DataFrame:
    """Return the sector shares [0-1] by fuel as sold and category, wide, as ``allocation`` reads it.

    Where the towns differ, each has a row of its own under the region's mean, so the table gives the run back.
    """
    key = ["year", "fuel", "category"]
    # A table is applied to whole towns, before the clip.
    sales = result.trace.activity.assign(quantity=lambda rows: rows["quantity"].abs(), profile=town_profiles)
    sold = sales.groupby([*key, "ibge_code", "profile"], observed=True, as_index=False)["quantity"].sum()
    rows = sold.merge(result.trace.allocation, on="profile", validate="many_to_many")
    rows = rows[~rows["allocation"].isin(_NOT_BY_TABLE) & (rows["quantity"] > 0)]
    rows = rows.astype(dict.fromkeys(["fuel", "category", "sector"], object))
    rows = rows.assign(amount=rows["quantity"] * rows["share"], category=rows["category"].replace("", ANY))
    means, towns = _shares(rows, key), _shares(rows[rows["ibge_code"] > 0], [*key, "ibge_code"])
    differ = np.abs(towns.to_numpy() - means.reindex(towns.index.droplevel("ibge_code")).to_numpy()) > _SAME
    own = towns[differ.any(axis=1)].reset_index()
    table = means.reset_index()
    if len(own):
        own = own.assign(municipality=describe_all(own["ibge_code"])).drop(columns="ibge_code")
        table = pd.concat([table.assign(municipality=ANY), own])[[*key, "municipality", *means]]
    return (table if len(result.years) > 1 else table.drop(columns="year")).reset_index(drop=True)


def _shares(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    wide = rows.groupby([*key, "sector"])["amount"].sum().unstack(fill_value=0.0)
    wide = wide.reindex(columns=sectors().index, fill_value=0.0).rename_axis(columns=None)
    return wide.div(wide.sum(axis=1), axis=0).round(8)
