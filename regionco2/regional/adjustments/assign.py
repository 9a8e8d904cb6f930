"""Assign: give a part of a town's sales to a sector or a site. The town's total is kept."""

import numpy as np
import pandas as pd

from regionco2.factors.sectors import find_sector
from regionco2.frames import categorical, lookup, recode, row_key, set_where, stack
from regionco2.messages.message import Message, joined
from regionco2.regional.adjustments.bunkers import scale

PLACE = ["year", "fuel", "ibge_code"]
_ROUNDING = 1e-9
_LESSENED = Message("less what was given to a sector or a site")


def sector_of(rows: pd.DataFrame) -> np.ndarray:
    sector = lookup(rows["sector"], str, object)
    return np.where(sector == "", lookup(rows["category"], find_sector, object), sector)


def assign(sales: pd.DataFrame, claims: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, np.ndarray]:
    """Return what is left of the sales, the rows that the claims take, and the part [0-1] of each claim that is unmet.

    A claim has ``PLACE``, ``quantity``, ``sector``, ``site``, ``grade`` and a ``note`` for the trace. It takes from
    its own sector, then from sales with none, then from the others in proportion; never from a site.
    """
    places = row_key(stack([sales[PLACE], claims[PLACE]]), PLACE)
    is_near = np.isin(places[: len(sales)], places[len(sales) :]) & (sales["site"] == "").to_numpy()
    rows = sales[is_near].reset_index(drop=True)
    place, names = pd.factorize(np.concatenate([places[: len(sales)][is_near], places[len(sales) :]]))
    place, claimed = place[: len(rows)], place[len(rows) :]
    left, unmet, sector, taken = np.ones(len(rows)), np.zeros(len(claims)), sector_of(rows), [rows.iloc[:0]]
    for name in sorted(claims["sector"].unique()):
        asks = (claims["sector"] == name).to_numpy()
        asked = np.bincount(claimed[asks], claims["quantity"][asks], len(names))
        wanted, part = asked.copy(), np.zeros(len(rows))
        for pool in ((sector == name) & (sector != ""), sector == "", (sector != name) & (sector != "")):
            held = np.bincount(place, rows["quantity"] * left * pool, len(names)).clip(min=0)
            given = np.where(wanted > asked * _ROUNDING, np.minimum(wanted, held), 0)
            part += pool * left * (given / np.where(held > 0, held, 1))[place]
            wanted -= given
        unmet[asks] = (wanted / np.where(asked > 0, asked, 1))[claimed[asks]]
        left -= part
        shares = claims[asks].assign(
            place=claimed[asks], share=claims["quantity"][asks] / np.where(asked > 0, asked, 1)[claimed[asks]]
        )
        taken.append(_taken(rows, pd.DataFrame({"place": place, "part": part})[part > 0], shares))
    lessened = recode(rows["adjustment"], lambda earlier: joined([earlier, _LESSENED], "; "))[left < 1]
    rows = rows.assign(adjustment=set_where(rows["adjustment"], left < 1, lessened))
    return (
        stack([sales[~is_near], scale(rows, left)[left > _ROUNDING]]),
        stack(taken),
        np.where(unmet > _ROUNDING, unmet, 0),
    )


def _taken(rows: pd.DataFrame, parts: pd.DataFrame, claims: pd.DataFrame) -> pd.DataFrame:
    pairs = parts.reset_index(names="at").merge(
        claims[["place", "share", "sector", "site", "grade", "note"]], on="place"
    )
    taken = scale(rows.take(pairs["at"]).reset_index(drop=True), (pairs["part"] * pairs["share"]).to_numpy())
    named = (pairs["sector"] != "").to_numpy()
    notes = [joined([earlier, note], "; ") for earlier, note in zip(taken["adjustment"], pairs["note"], strict=True)]
    return taken.assign(
        sector=set_where(taken["sector"], named, pairs["sector"][named].astype(object)),
        adjustment=categorical(np.array(notes, dtype=object)),
        **{name: recode(pairs[name].astype(object), lambda text: text) for name in ("site", "grade")},
    )
