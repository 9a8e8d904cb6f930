"""Move: take a depot's sales to the towns that burn them. The total is kept."""

import numpy as np
import pandas as pd

from regionco2.config.settings import Adjustment
from regionco2.frames import constant
from regionco2.geography.region import Region
from regionco2.geography.registry import attribute_of, describe, exists_in, municipalities, positions_of
from regionco2.inputs.weights import Weights, census
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message


def moved_rows(change: Adjustment, rows: pd.DataFrame, region: Region, weights: Weights) -> pd.DataFrame:
    """Return ``rows``, the part of a town's sales that leaves it, as rows of the towns that receive them.

    Towns that are named with shares take those; any others share by a weight, and count as downscaled.
    """
    shares, vector = pd.Series(dict(change.to_towns), dtype=float), None
    if change.to_area or shares.isna().any():
        towns = municipalities()
        in_state = towns.index[towns["uf"] == towns.at[change.ibge_code, "uf"]]
        codes = {"region": region.shares.index, "state": in_state}.get(change.to_area, shares.index)
        codes = codes[exists_in(change.year)[positions_of(codes)]]
        named = [weights.named(weights.require(change.weight), change.year)] if change.weight else []
        vector = next(filter(None, [*named, *weights.ranking(change.fuel, "", change.year)]), census())
        shares = pd.Series(vector.values[positions_of(codes)].clip(min=0), codes)
        if len(codes) == 1:
            shares, vector = pd.Series(1.0, codes), None
        elif shares.isna().any() or not shares.any():
            message = Message("no weight is at hand for {town}. Give a population file, or each town's share under to.")
            raise InputError(message.format(town=describe(codes[shares.isna().argmax()])))
        # What the region loses with the cut town, it gains with the others.
        inside = (
            region.shares.reindex(codes) / region.shares.get(change.ibge_code, 1) if change.to_area == "region" else 1
        )
        shares = shares / (shares * inside).sum()
    shares = shares[shares.index.isin(region.members.index)]
    moved = rows.take(np.tile(np.arange(len(rows)), len(shares))).reset_index(drop=True)
    codes, share = shares.index.to_numpy(dtype=np.int32).repeat(len(rows)), shares.to_numpy().repeat(len(rows))
    moved = moved.assign(
        ibge_code=codes,
        uf=attribute_of(codes, "uf"),
        spread_share=moved["spread_share"] * share,
        quantity=moved["quantity"] * share,
    )
    labels = {"basis": "downscaled", "weight": vector.title, "weight_name": vector.name} if vector else {}
    return moved.assign(**{name: constant(text, len(moved)) for name, text in labels.items()})
