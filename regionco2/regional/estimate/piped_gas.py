"""The keys of piped gas: the states by their distributors' sales, and the towns that may be served by a proxy."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.registry import exists_in, ibge_regions, municipalities
from regionco2.inputs.weights import Weights, census
from regionco2.messages.message import Message
from regionco2.regional.estimate.keys import Key, places, shares_of
from regionco2.regional.estimate.sites import PACKAGE, Evidence

_CITATION = Message("distributors' sales by state in {year} ({credit}); then {towns}")
_IN_TOWNS = Message(
    "São Paulo's towns by their gas of 2024 (SEMIL), and other states' urban concentrations by {weight}"
)


@cache
def _sao_paulo() -> pd.Series:
    sold = read_bundled(PACKAGE, "gas_sp_towns_2024.csv").set_index("ibge_code")["thousand_m3"]
    return sold.reindex(municipalities().index, fill_value=0)


@cache
def _may_be_served() -> np.ndarray:
    """São Paulo lists its towns. Elsewhere, our assumption is that pipes reach IBGE's urban concentrations."""
    codes = ibge_regions().query("kind == 'urban_concentration'")["ibge_code"]
    towns = municipalities()
    return np.where(towns["uf"] == "SP", _sao_paulo() > 0, towns.index.isin(codes.to_numpy()))


def piped_gas(evidence: Evidence, weights: Weights, cell: Any, of_year: pd.DataFrame) -> Key:
    """``of_year`` holds the year's cells of vehicle gas and other piped gas, which the distributors sell together."""
    year, rows = evidence.nearest("gas_sales", cell.year)
    uf, by_block = municipalities()["uf"], of_year.groupby("block")["ktoe"].sum()
    sold = shares_of(rows.groupby("uf")["value"].sum()) * by_block.sum()
    fleet, vehicle_ktoe = weights.vector("fleet_gas", cell.year), by_block.get("vehicle_gas", 0)
    by_fleet = shares_of(pd.Series(fleet.values, uf.index).groupby(uf).sum()) if fleet else shares_of(sold)
    in_vehicles = np.minimum(by_fleet.reindex(sold.index, fill_value=0) * vehicle_ktoe, sold)
    if cell.block == "vehicle_gas":
        by_state, vector = in_vehicles / vehicle_ktoe, fleet or census()
        value, towns = (
            pd.Series(vector.values, uf.index),
            Message("{weight}, in towns that may be served", weight=vector.title),
        )
    else:
        name = "value_added_industry" if cell.sector == "industrial" else "value_added_services"
        by_state, vector = shares_of(sold - in_vehicles), weights.vector(name, cell.year) or census()
        value, towns = _sao_paulo().where(uf == "SP", vector.values), _IN_TOWNS.format(weight=vector.title)
    value = value.fillna(0).clip(lower=0) * (_may_be_served() & exists_in(cell.year))
    share = value / value.groupby(uf).transform("sum") * uf.map(by_state)
    share = share[share > 0]
    citation = _CITATION.format(year=year, credit=rows["credit"].iloc[0], towns=towns)
    return Key(places(share, ibge_code=share.index), citation, year != cell.year)
