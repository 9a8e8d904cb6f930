"""Overlaps: the same sales given in two files count once."""

from collections.abc import Callable, Collection

import numpy as np
import pandas as pd

from regionco2.errors import InputError, listing
from regionco2.findings import amount, combine, findings_for, label
from regionco2.frames import lookup, recode, row_key
from regionco2.geography.registry import describe_all
from regionco2.sources.shares import category_key

REVISION_TOLERANCE = 0.01
_EQUAL_TOLERANCE = 1e-9
_PLACE = ["year", "fuel", "level", "uf", "ibge_code"]


def count_once(
    activity: pd.DataFrame, matters: Callable[[pd.DataFrame], np.ndarray], mapped_categories: Collection[str] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Drop the rows that a later or fuller file repeats, and say so.

    Equal figures count once. Within 1% the file given last stands. A longer part of a year beats a shorter.
    Any other disagreement is refused where ``matters`` holds; elsewhere the last stands.

    Parameters
    ----------
    activity
        Placed and converted rows; ``file`` numbers the files in the order given.
    mapped_categories
        Keys of the categories that some table allocates. Between equal figures, rows that have one are kept.
    """
    files_and_kinds = pd.unique(row_key(activity, ["year", "fuel", "level", "file"]))
    if len(files_and_kinds) == len(pd.unique(row_key(activity, ["year", "fuel", "level"]))):
        return activity, combine([])
    rows = activity.reset_index(drop=True)
    place = pd.factorize(row_key(rows, _PLACE))[0]
    detailed = (rows["sector"] != "") | lookup(rows["category"], lambda c: category_key(c) in mapped_categories, bool)
    rows = rows.assign(place=place, detailed=detailed)
    file = rows["file"].to_numpy()
    stands, findings = np.ones(len(rows), dtype=bool), []
    for latest in np.unique(file)[1:]:
        earlier = stands & (file < latest)
        shared = np.bincount(place[earlier], minlength=len(rows)) * np.bincount(
            place[file == latest], minlength=len(rows)
        )
        rivals = rows[(earlier | (file == latest)) & (shared[place] > 0)]
        if len(rivals):
            losers, notes = _settle(rivals.assign(is_new=rivals["file"] == latest), matters)
            stands[losers] = False
            findings.append(notes)
    return activity[stands], combine(findings)


def _same_thing(rows: pd.DataFrame) -> np.ndarray:
    """Number the groups of rows that describe one thing, cut as finely as both files allow."""

    def refine(group: np.ndarray, column: pd.Series, stop: pd.Series) -> tuple[np.ndarray, pd.Series]:
        stopped = stop.groupby(group).transform("any")
        part = np.where(stopped, -1, column.cat.codes)
        return row_key(pd.DataFrame({"group": group, "part": part}), ["group", "part"]), stopped

    no_sector, no_category = rows["sector"] == "", rows["category"] == ""
    group, _ = refine(rows["place"].to_numpy(), recode(rows["provider"], category_key), rows["provider"] == "")
    whole = ((rows["breakdown"] != "") | (no_sector & no_category)).groupby(group).transform("any")
    # Categories on one side and sectors alone on the other are two cuts of the whole.
    whole |= no_sector.groupby(group).transform("any") & no_category.groupby(group).transform("any")
    group, _ = refine(group, rows["sector"], whole | no_sector)
    return refine(group, recode(rows["category"], category_key), whole | no_category)[0]


def _settle(rows: pd.DataFrame, matters: Callable[[pd.DataFrame], np.ndarray]) -> tuple[np.ndarray, pd.DataFrame]:
    rows = rows.assign(thing=_same_thing(rows))
    how = dict.fromkeys([*_PLACE, "source", "row", "unit"], "first") | {"quantity": "sum", "months": "max"}
    old, new = (rows[rows["is_new"] == side].groupby("thing").agg(how | {"detailed": "all"}) for side in (False, True))
    old, new = old.align(new, join="inner", axis=0)
    gap = (new["quantity"] - old["quantity"]).abs() / np.maximum(new["quantity"].abs(), old["quantity"].abs())
    gap, same_months = gap.fillna(0), new["months"] == old["months"]
    conflict = same_months & (gap > REVISION_TOLERANCE + _EQUAL_TOLERANCE)
    if (refused := conflict & matters(new)).any():
        raise InputError(_disagreement(old[refused], new[refused]))
    equal = same_months & (gap <= _EQUAL_TOLERANCE)
    old_stands = (old["months"] > new["months"]) | (equal & old["detailed"] & ~new["detailed"])
    loses = rows["thing"].isin(old.index[old_stands]) & rows["is_new"]
    loses |= rows["thing"].isin(old.index[~old_stands]) & ~rows["is_new"]
    kind = np.select([equal, ~same_months, conflict], ["equal", "months", "conflict"], "revision")
    pairs = new.assign(
        other=old["source"], kind=kind, quantity=np.where(equal, np.nan, new["quantity"] - old["quantity"])
    )
    return rows.index[loses].to_numpy(), _notes(pairs)


_OUTCOMES = {
    "equal": ("overlap_equal", "are equal, and count once"),
    "revision": ("overlap_revision", "differ by 1% at most; the file given last stands"),
    "months": ("overlap_part_year", "cover different months; the longer stands"),
    "conflict": ("overlap_conflict", "disagree by over 1%; a run that includes them is refused"),
}


def _notes(pairs: pd.DataFrame) -> pd.DataFrame:
    grouped = pairs.groupby(["kind", "source", "other", "year", "fuel", "unit"], as_index=False, observed=True)
    summary = grouped.agg(count=("row", "size"), row=("row", "min"), quantity=("quantity", "sum"))
    text = amount(summary["count"]) + " figure(s) of " + label(summary["fuel"]) + " for " + label(summary["year"])
    text += " in both " + label(summary["other"]) + " and " + label(summary["source"]) + " "
    return combine(
        findings_for(summary, "note", code, text + outcome + ".")[summary["kind"] == kind]
        for kind, (code, outcome) in _OUTCOMES.items()
    )


def _disagreement(old: pd.DataFrame, new: pd.DataFrame) -> str:
    places = describe_all(new["ibge_code"]).where(new["level"] == "municipality", label(new["uf"]))
    places = places.replace("", "the whole region")
    worst = (new["quantity"] - old["quantity"]).abs().idxmax()
    first, second = old.loc[worst], new.loc[worst]
    return (
        f"{first['source']}, row {first['row']} and {second['source']}, row {second['row']} disagree on "
        f"{second['fuel']} in {places[worst]}, {second['year']}: {first['quantity']:,.1f} against "
        f"{second['quantity']:,.1f} {second['unit']}. They differ by over 1% in {listing(sorted(set(places)), 27)}. "
        "Give only the right file. If the rows are different sales, give each a category, sector or provider; "
        "to correct one town's figure, use [[adjustments]] in a region file."
    )
