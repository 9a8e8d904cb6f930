"""Give a town that did not exist yet a share of its parents' sales, by people."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from regionco2.frames import constant, stack
from regionco2.geography.history import ancestors
from regionco2.geography.region import Region
from regionco2.geography.registry import census_people
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.text import year_spans

_WEIGHT = Message("the people of a town and of those that split from it, in the census of 2022 (our assumption)")


def with_parents(region: Region, years: Collection[int]) -> Region:
    """Add the members' parents with no share, so that their sales are kept until they are split."""
    pairs = pd.concat(map(ancestors, years))
    codes = region.members.index.union(pairs["parent_code"][pairs["ibge_code"].isin(region.members.index)].unique())
    return replace(region, members=region.members.reindex(codes.rename("ibge_code"), fill_value=0.0))


def split_parents(sales: pd.DataFrame, region: Region) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Share each parent's rows with its children. Sites, and the region's own totals, stay where they are."""
    key, shares = (
        ["year", "parent_code"],
        [ancestors(year).assign(year=year) for year in sales["year"].unique().tolist()],
    )
    if not any(map(len, shares)):
        return sales, combine([])
    children = pd.concat(shares).query("people > 0")
    parents = children.drop_duplicates(key)
    parents = parents.assign(
        ibge_code=parents["parent_code"], people=census_people()[parents["parent_code"]].to_numpy()
    )
    towns = pd.concat([parents, children], ignore_index=True)
    towns["share"] = towns["people"] / towns.groupby(key)["people"].transform("sum")
    rows = sales[["year", "ibge_code"]].set_axis(key, axis=1).reset_index(drop=True).reset_index(names="at")
    pairs = rows[((sales["site"] == "") & (sales["level"] != "region")).to_numpy()].merge(towns, on=key)
    split, share = sales.take(pairs["at"]), pairs["share"].to_numpy()
    split = split.assign(
        ibge_code=pairs["ibge_code"].to_numpy(dtype=np.int32),
        spread_share=split["spread_share"] * share,
        quantity=split["quantity"] * share,
        basis=constant("downscaled", len(split)),
        weight=constant(_WEIGHT, len(split)),
        weight_name=constant("population", len(split)),
    )
    message = Message("In {years}, towns that did not exist yet share their parents' sales, by their people of 2022.")
    notes = [finding("note", "split_shared", message.format(years=year_spans(split["year"].unique())))] * bool(
        len(split)
    )
    sales = stack([sales[~rows["at"].isin(pairs["at"]).to_numpy()], split])
    return sales[region.touches(sales)].reset_index(drop=True), combine(notes)
