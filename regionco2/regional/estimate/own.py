"""The user's own figures replace the estimates that they cover, and the rest of each cell is shared again."""

import numpy as np
import pandas as pd

from regionco2.factors.conversion import gj_per_unit
from regionco2.factors.fuels import family
from regionco2.factors.sets import FactorSet
from regionco2.factors.units import gj_per_toe
from regionco2.frames import distinct_rows, lookup, set_where
from regionco2.geography.region import Region
from regionco2.geography.registry import attribute_of
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.row import place_names
from regionco2.text import fold

OWN_KEY = ["year", "fuel", "ibge_code", "site"]
_FILLER_WORDS = {"refinaria", "refinery", "ute", "usina", "termeletrica", "fabrica", "de", "do", "da"}
_REPLACED = Message(
    "{source}, row {row}: your {fuel:fuel} for {place} in {year} replaces an estimate of {ktoe:,.1f} ktoe{sites}."
)
_BESIDE = Message(
    '{source}, row {row}: your {given:fuel} counts beside the estimate for "{site}", in the same town. '
    "If it holds that site's fuel, give it that site's name."
)
PIPED = ["piped_gas", "vehicle_gas"]


def own_figures(rows: pd.DataFrame, families: set[str], factor_set: FactorSet) -> pd.DataFrame:
    """Return the user's rows of the fuels that are estimated, with their ``family`` and ``ktoe``."""
    rows = rows[lookup(rows["fuel"], lambda fuel: family(fuel) in families, bool)]
    cases, position = distinct_rows(rows, ["fuel", "unit", "year"])
    gj = np.array([gj_per_unit(factor_set, *case).number for case in cases.to_numpy()], dtype=float)[position]
    own = rows[["year", "ibge_code", "row", "extra"]].assign(
        **{name: rows[name].to_numpy(dtype=object) for name in ("fuel", "uf", "level", "sector", "site", "source")},
        family=lookup(rows["fuel"], family, object),
        town=np.where(rows["ibge_code"] > 0, attribute_of(rows["ibge_code"].to_numpy(), "name"), ""),
        ktoe=rows["quantity"] * gj / gj_per_toe() / 1000,
    )
    return own.reset_index(drop=True).reset_index(names="own")


def _is_same_site(given: str, listed: str, town: str) -> bool:
    """Many sites bear their town's name, so that alone does not make two of them one."""
    one, other = (set(fold(name).split()) - _FILLER_WORDS for name in (given, listed))
    if one == other:
        return bool(one)
    one, other = (words - set(fold(town).split()) for words in (one, other))
    return bool(one and other) and (one <= other or other <= one)


def _pairs(own: pd.DataFrame, shares: pd.DataFrame, region: Region) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Pair each own figure with the estimates that it replaces; and with the sites of its town that it leaves."""
    shares, key = shares.reset_index(names="at"), ["year", "family"]
    inside = shares[shares["ibge_code"].isin(region.shares.index)]
    levels = [("municipality", shares, "ibge_code"), ("state", shares, "uf"), ("region", inside, "")]
    pairs = pd.concat(
        own[own["level"] == level].merge(rows, on=[*key, *filter(None, [place])], suffixes=("_own", ""))
        for level, rows, place in levels
    ).reset_index(drop=True)
    names, position = distinct_rows(pairs, ["site_own", "site", "town"])
    same = np.array([_is_same_site(*pair) for pair in names.to_numpy()], dtype=bool)[position]
    is_site, in_sector = pairs["site_own"] != "", (pairs["sector_own"] == "") | (pairs["sector_own"] == pairs["sector"])
    replaces = np.where(is_site, same, in_sector)
    is_matched = is_site & pairs["own"].isin(pairs["own"][replaces])
    return pairs[replaces], pairs[~replaces & ~is_matched & (pairs["site"] != "") & (pairs["town"] != "")]


def _off_their_towns(shares: pd.DataFrame, loose: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Take each own site's gas off its town's piped gas, as far as that goes. Returns both, less what was taken."""
    piped = shares[shares["block"].isin(PIPED) & (shares["ibge_code"] > 0)].reset_index(names="at")
    pairs = loose[loose["site"] != ""].merge(piped, on=["year", "family", "ibge_code"], suffixes=("_own", ""))
    pairs = pairs[(pairs["sector_own"] == "") | (pairs["sector_own"] == pairs["sector"])]
    asked = pairs["ktoe_own"] * pairs["ktoe"] / pairs.groupby("own")["ktoe"].transform("sum")
    taken = asked * (pairs["ktoe"] / asked.groupby(pairs["at"]).transform("sum")).clip(upper=1)

    def less(rows: pd.DataFrame, key: str) -> pd.DataFrame:
        return rows.assign(ktoe=rows["ktoe"] - taken.groupby(pairs[key]).sum().reindex(rows.index, fill_value=0))

    return less(shares, "at"), less(loose, "own")


def with_own_figures(
    shares: pd.DataFrame, own: pd.DataFrame, region: Region
) -> tuple[tuple[pd.DataFrame, pd.DataFrame], pd.DataFrame]:
    """Return the estimates that stand, with a new ``ktoe``; what own figures inherit from those; and findings.

    ``shares`` has a row for each ``cell`` and place, the nation included. An own figure comes off the cells that it
    replaces, or else off its fuel's piped or unplaced part. Piped gas is shared again within its state.
    """
    if own.empty:
        return (shares, own), combine([])
    pairs, beside = _pairs(own, shares, region)
    shares, loose = _off_their_towns(shares, own[~own["own"].isin(pairs["own"]) & ~own["extra"]])
    pools = shares[shares["block"].isin([*PIPED, "rest"])].reset_index(names="at")
    pools = pools.groupby(["year", "family", "sector", "cell", "uf"], as_index=False).agg(
        {"ktoe": "sum", "at": "first"}
    )
    drawn = loose.merge(pools, on=["year", "family"], suffixes=("_own", ""))
    drawn = drawn[
        ((drawn["uf"] == drawn["uf_own"]) | (drawn["uf"] == ""))
        & (drawn["sector_own"].isin([""]) | (drawn["sector_own"] == drawn["sector"]))
    ]
    claims = pd.concat([table[["own", "at", "ktoe", "ktoe_own"]] for table in (pairs, drawn)], ignore_index=True)
    claimed = claims["ktoe_own"] * claims["ktoe"] / claims.groupby("own")["ktoe"].transform("sum")
    by_state = shares["block"].isin(PIPED)
    pool = shares.groupby([shares["cell"], shares["uf"].where(by_state, "")]).ngroup().to_numpy()
    stands = ~shares.index.isin(pairs["at"])
    left = np.bincount(pool, shares["ktoe"]) - np.bincount(
        pool[claims["at"].astype(int)], claimed.fillna(0), pool.max() + 1
    )
    held = np.bincount(pool, shares["ktoe"] * stands)
    # A pool with no estimate left keeps its remainder with the state or the nation.
    is_first = ~pd.Series(pool).duplicated().to_numpy()
    rest = shares.assign(site="", ibge_code=0, uf=shares["uf"].where(by_state, ""), ktoe=left[pool])
    shared = shares.assign(ktoe=shares["ktoe"] * (left / np.where(held > 0, held, 1))[pool])
    standing = pd.concat([shared[stands], rest[is_first & (held[pool] == 0)]], ignore_index=True)
    return (standing[standing["ktoe"] > 1e-12], _inherited(own, pairs)), _findings(own, pairs, beside)


def _inherited(own: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    """Return, by ``OWN_KEY``, whether most of what a figure replaces is a reductant, and a listed site's ``sector``."""
    process = (pairs["ktoe"] * pairs["process"]).groupby(pairs["own"]).sum() > pairs.groupby("own")["ktoe"].sum() / 2
    sector = pairs[pairs["site_own"] != ""].sort_values("ktoe").groupby("own")["sector"].last()
    rows = own.loc[process.index, OWN_KEY].assign(process=process, sector=sector.reindex(process.index, fill_value=""))
    return rows.sort_values("process").drop_duplicates(OWN_KEY, keep="last")


def inherit(sales: pd.DataFrame, inherited: pd.DataFrame) -> pd.DataFrame:
    """Mark the user's reductants, and give a listed site's sector to its rows that have none."""
    if inherited.empty:
        return sales
    at = pd.MultiIndex.from_frame(inherited[OWN_KEY]).get_indexer(pd.MultiIndex.from_frame(sales[OWN_KEY]))
    takes = (at >= 0) & (sales["sector"] == "").to_numpy()
    return sales.assign(
        process=(at >= 0) & inherited["process"].to_numpy()[at],
        sector=set_where(sales["sector"], takes, inherited["sector"].to_numpy(dtype=object)[at[takes]]),
    )


def _findings(own: pd.DataFrame, pairs: pd.DataFrame, beside: pd.DataFrame) -> pd.DataFrame:
    ktoe = pairs.groupby("own")["ktoe"].sum()
    rows = own.loc[ktoe.index].assign(ktoe=ktoe)
    lost = pairs[(pairs["site"] != "") & (pairs["site_own"] == "")].groupby("own")["site"].unique()
    with_sites = Message(", which holds {sites}. If your figure leaves those out, give it a sector")
    sites = pd.Series({at: with_sites.format(sites=list(names)) for at, names in lost.items()}, dtype=object)
    same = pairs[pairs["site_own"] != ""].groupby("own")["site"].unique()
    for_sites = {at: Message(', that of "{sites}"', sites=list(names)) for at, names in same.items()}
    sites = pd.Series(sites.to_dict() | for_sites, dtype=object)
    place = np.where(rows["site"] != "", rows["site"], place_names(rows, Message("the region")))
    message = _REPLACED.each(rows, place=place, sites=sites.reindex(rows.index, fill_value=""))
    beside = beside.drop_duplicates(["own", "site"]).rename(columns={"fuel_own": "given"}).reset_index(drop=True)
    return combine(
        [
            findings_for(rows, "warning", "estimate_replaced", message)[rows.index.isin(lost.index)],
            findings_for(rows, "note", "estimate_replaced", message)[~rows.index.isin(lost.index)],
            findings_for(beside, "warning", "estimate_beside_own", _BESIDE.each(beside)),
        ]
    )
