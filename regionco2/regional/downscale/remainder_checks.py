"""Warn where a total's remainder is shared out far from the way that its weight would share the whole."""

import numpy as np
import pandas as pd

from regionco2.frames import lookup
from regionco2.geography.registry import describe_all, municipalities, positions_of
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.downscale.totals import name_total
from regionco2.regional.thresholds import material_quantity, threshold


def disproportionate_remainders(
    totals: pd.DataFrame, receivers: pd.DataFrame, taken: pd.DataFrame, weights: np.ndarray, weight_of: np.ndarray
) -> pd.DataFrame:
    """Return warnings on towns whose own rows look like a part of their sales, and on towns handed too much.

    Parameters
    ----------
    totals
        What is left to spread, with ``group``.
    receivers
        ``total`` (a position in ``totals``), ``town`` and ``share``.
    taken
        The rows that the totals were set against, with ``group`` and ``counted``.
    weights, weight_of
        Weights by municipality, NaN throughout if there is none; and the one that each total uses.
    """
    taken = taken[(taken["ibge_code"] > 0) & taken["group"].isin(totals["group"])]
    if taken.empty or receivers.empty:
        return combine([])
    weights = np.where(np.isnan(weights).all(axis=1, keepdims=True), 1.0, np.nan_to_num(weights).clip(min=0))
    first = totals.drop_duplicates("group").reset_index(names="total").set_index("group")
    first["quantity"] = totals.groupby("group")["quantity"].sum()
    reported = (
        taken.assign(is_part=(taken["sector"] != "") | ((taken["category"] != "") & (taken["breakdown"] == "")))
        .groupby(["group", "ibge_code"], as_index=False)
        .agg({"source": "first", "row": "first", "quantity": "sum", "counted": "sum", "is_part": "all"})
    )
    reported["weight"] = weights[weight_of[reported["group"].map(first["total"])], positions_of(reported["ibge_code"])]
    given = receivers[receivers["total"].isin(first["total"])]
    given = given.assign(
        group=totals["group"].to_numpy()[given["total"]], weight=weights[weight_of[given["total"]], given["town"]]
    )
    given_weight = (given["weight"] * given["share"]).groupby(given["group"]).sum()
    reported_weight = (
        (reported["weight"] * (reported["counted"] / reported["quantity"]).fillna(1)).groupby(reported["group"]).sum()
    )
    per_weight = (first["quantity"] + reported.groupby("group")["counted"].sum()) / (given_weight + reported_weight)
    reported["expected"] = reported["weight"] * reported["group"].map(per_weight)
    given["expected"] = given["weight"] * given["group"].map(per_weight)
    given["quantity"] = given["weight"] * given["group"].map(first["quantity"] / given_weight)
    return combine([_only_a_part(reported, first), _handed_too_much(given, first)])


def _only_a_part(reported: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    rows = reported[
        reported["is_part"] & (reported["quantity"] * threshold("disproportion_ratio") < reported["expected"])
    ]
    rows = rows.join(totals[["year", "fuel", "unit"]], on="group")
    message = Message(
        "{source}, row {row}: {quantity:,.0f} {unit} of {fuel:fuel} stand for all of {town} in place of about "
        "{expected:,.0f} downscaled. If they are only a part, such as the city's own use, give them as assign under "
        "[[adjustments]]."
    ).each(rows, town=describe_all(rows["ibge_code"]))
    missed = rows.assign(quantity=rows["expected"] - rows["quantity"])
    return findings_for(missed, "warning", "part_for_whole", message)


def _handed_too_much(given: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    rows = given[given["quantity"] > threshold("disproportion_ratio") * given["expected"]]
    rows = rows.join(totals[["source", "row", "year", "fuel", "unit", "area"]], on="group")
    rows = rows[rows["quantity"] - rows["expected"] >= lookup(rows["fuel"], material_quantity, float)]
    rows = rows.assign(ibge_code=municipalities().index.to_numpy()[rows["town"]])
    message = Message(
        "{total} leaves {quantity:,.0f} {unit} to {town}, which has no figure; its share of the whole would be "
        "{expected:,.0f}. Check that the total and the municipal rows are of the same sales."
    ).each(rows, total=name_total(rows), town=describe_all(rows["ibge_code"]))
    return findings_for(rows, "warning", "remainder_large", message)
