"""The user's sites: each is a part of the sales that cover it, or comes on top of them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.blends import blend_table
from regionco2.factors.fuels import blend_parts, parts_of
from regionco2.frames import categorical, recode, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import describe_all
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.adjustments.assign import PLACE, assign
from regionco2.regional.adjustments.bunkers import scale
from regionco2.regional.row import completed, row_columns

_NOTE = Message("{site}: {given_quantity:,.0f} {given_unit} in {source}, row {row}")
_ABOVE = Message(
    "{source}, row {row}: {site} burns more {fuel:fuel} in {year} than the sales of {town} hold, so {quantity:,.0f} "
    "{unit} are added to them. If it buys elsewhere, mark it as extra."
)


def _keys(rows: pd.DataFrame, place: str) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([rows["year"], recode(rows["fuel"], lambda fuel: parts_of(fuel)[0]), rows[place]])


def part_of_totals(sites: pd.DataFrame, activity: pd.DataFrame) -> np.ndarray:
    """Mark the sites that no town's figure covers. They come off a larger area's total before it is spread."""
    if sites.empty:
        return np.zeros(0, dtype=bool)
    towns = activity[activity["level"] == "municipality"]
    # A publisher lists every sale of a state, so a town that it leaves out has a figure too: none.
    published = _keys(sites, "uf").isin(_keys(towns[towns["publisher"] != ""], "uf"))
    return ~(_keys(sites, "ibge_code").isin(_keys(towns, "ibge_code")) | published | sites["extra"].to_numpy())


def place_sites(
    sales: pd.DataFrame, sites: pd.DataFrame, region: Region, blends: Mapping[str, float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Take each site's fuel out of its town's sales. What is extra, or more than they hold, is added."""
    sites = sites[sites["ibge_code"].isin(region.members.index)]
    if sites.empty:
        return sales, combine([])
    sites = completed(sites, row_columns().index.intersection(sales.columns)).reset_index(drop=True)
    inside = sites[~sites["extra"]]
    claims = as_sold(inside, sales, blends).assign(note=_NOTE.each(inside))
    left, taken, unmet = assign(sales, claims)
    added = scale(inside, unmet)[unmet > 0]
    added["adjustment"] = categorical(np.array([Message("what the town's sales do not hold")] * len(added), object))
    message = _ABOVE.each(added, town=describe_all(added["ibge_code"]))
    return stack([left, taken, added, sites[sites["extra"]]]), findings_for(
        added, "warning", "site_above_sales", message
    )


def as_sold(claims: pd.DataFrame, sales: pd.DataFrame, blends: Mapping[str, float]) -> pd.DataFrame:
    """Restate a claim on a blend as one on its fossil part, or the reverse, where the town's sales are of that."""
    sold = pd.MultiIndex.from_frame(sales[PLACE][sales["ibge_code"].isin(claims["ibge_code"])])
    fuel, quantity = claims["fuel"].to_numpy(dtype=object), claims["quantity"].to_numpy().copy()

    def is_sold(fuels: np.ndarray) -> np.ndarray:
        return pd.MultiIndex.from_arrays([claims["year"], fuels, claims["ibge_code"]]).isin(sold)

    for blend, (fossil, _) in blend_parts().items():
        for given, other, power in ((blend, fossil, 1), (fossil, blend, -1)):
            if (chosen := (fuel == given) & ~is_sold(fuel) & is_sold(np.full(len(fuel), other, dtype=object))).any():
                years = claims["year"][chosen]
                bio = blend_table(((year, blend) for year in years.unique()), blends).set_index("year")
                quantity[chosen] *= (1 - years.map(bio["biofuel_fraction"]).to_numpy(dtype=float)) ** power
                fuel = np.where(chosen, other, fuel)
    return claims.assign(fuel=categorical(fuel), quantity=quantity)
