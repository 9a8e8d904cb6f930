"""Warn where a total's remainder is shared out far from the way that its weight would share the whole."""

import numpy as np
import pandas as pd

from regionco2.frames import lookup
from regionco2.geography.registry import describe_all, municipalities, positions_of
from regionco2.messages.findings import amount, combine, findings_for, label
from regionco2.regional.downscale.totals import name_total
from regionco2.regional.thresholds import material_quantity, threshold


def lopsided(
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
    own = (
        taken.assign(is_part=(taken["sector"] != "") | ((taken["category"] != "") & (taken["breakdown"] == "")))
        .groupby(["group", "ibge_code"], as_index=False)
        .agg({"source": "first", "row": "first", "quantity": "sum", "counted": "sum", "is_part": "all"})
    )
    own["weight"] = weights[weight_of[own["group"].map(first["total"])], positions_of(own["ibge_code"])]
    given = receivers[receivers["total"].isin(first["total"])]
    given = given.assign(
        group=totals["group"].to_numpy()[given["total"]], weight=weights[weight_of[given["total"]], given["town"]]
    )
    given_weight = (given["weight"] * given["share"]).groupby(given["group"]).sum()
    own_weight = (own["weight"] * (own["counted"] / own["quantity"]).fillna(1)).groupby(own["group"]).sum()
    per_weight = (first["quantity"] + own.groupby("group")["counted"].sum()) / (given_weight + own_weight)
    own["expected"] = own["weight"] * own["group"].map(per_weight)
    given["expected"] = given["weight"] * given["group"].map(per_weight)
    given["quantity"] = given["weight"] * given["group"].map(first["quantity"] / given_weight)
    return combine([_only_a_part(own, first), _handed_too_much(given, first)])


def _only_a_part(own: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    rows = own[own["is_part"] & (own["quantity"] * threshold("lopsided_ratio") < own["expected"])]
    rows = rows.join(totals[["year", "fuel", "unit"]], on="group")
    message = (
        label(rows["source"]) + ", row " + label(rows["row"]) + ": " + amount(rows["quantity"]) + " "
        + label(rows["unit"]) + " of " + label(rows["fuel"]) + " stand for all of " + describe_all(rows["ibge_code"])
        + " in place of about " + amount(rows["expected"]) + " downscaled. If they are only a part, such as the city's "
        "own use, give them as assign under [[adjustments]]."
    )  # fmt: skip
    missed = rows.assign(quantity=rows["expected"] - rows["quantity"])
    return findings_for(missed, "warning", "part_for_whole", message)


def _handed_too_much(given: pd.DataFrame, totals: pd.DataFrame) -> pd.DataFrame:
    rows = given[given["quantity"] > threshold("lopsided_ratio") * given["expected"]]
    rows = rows.join(totals[["source", "row", "year", "fuel", "unit", "area"]], on="group")
    rows = rows[rows["quantity"] - rows["expected"] >= lookup(rows["fuel"], material_quantity, float)]
    rows = rows.assign(ibge_code=municipalities().index.to_numpy()[rows["town"]])
    message = (
        name_total(rows) + " leaves " + amount(rows["quantity"]) + " " + label(rows["unit"]) + " to "
        + describe_all(rows["ibge_code"]) + ", which has no figure; its share of the whole would be "
        + amount(rows["expected"]) + ". Check that the total and the municipal rows are of the same sales."
    )  # fmt: skip
    return findings_for(rows, "warning", "remainder_large", message)
