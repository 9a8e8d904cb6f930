"""Overlaps: the same sales given in two files count once."""

from collections.abc import Callable, Collection

import numpy as np
import pandas as pd

from regionco2.factors.sectors import find_sector
from regionco2.frames import lookup, recode, row_key, set_where
from regionco2.geography.region import Region
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.row import place_names
from regionco2.sources.months import count_months, union_of_months
from regionco2.sources.shares import category_key

REVISION_TOLERANCE = 0.01
_EQUAL_TOLERANCE = 1e-9
_PLACE = ["year", "fuel", "level", "uf", "ibge_code"]


def shapes_result(region: Region, years: Collection[int], rows: pd.DataFrame) -> np.ndarray:
    """Mark the rows that a region's result rests on: its members', and its states' totals."""
    of_its_states = (rows["level"] == "state") & rows["uf"].isin(region.states)
    return (region.touches(rows) | of_its_states.to_numpy()) & rows["year"].isin(years).to_numpy()


def nowhere(rows: pd.DataFrame) -> np.ndarray:
    """Mark no row, for when no result rests on them."""
    return np.zeros(len(rows), dtype=bool)


def count_once(
    activity: pd.DataFrame, matters: Callable[[pd.DataFrame], np.ndarray], mapped_categories: Collection[str] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Drop the rows that a later or fuller file repeats, and say so.

    Equal figures count once. Within 1% the file given last stands. Different months add up, and a longer part
    of a year beats a shorter that it holds. Any other disagreement is refused where ``matters`` holds; elsewhere the
    last stands.

    Parameters
    ----------
    activity
        Placed and converted rows; ``file`` numbers the files in the order given.
    mapped_categories
        Keys of the categories that some table allocates. Between equal figures, rows that have one are kept.
    """
    by_file = pd.unique(row_key(activity, ["year", "fuel", "level", "file"]))
    if len(by_file) == len(pd.unique(row_key(activity, ["year", "fuel", "level"]))):
        return activity.drop(columns="month_bits"), combine([])
    rows = activity.reset_index(drop=True)
    place = pd.factorize(row_key(rows, _PLACE))[0]
    detailed = (rows["sector"] != "") | lookup(rows["category"], lambda c: category_key(c) in mapped_categories, bool)
    bits = np.where(rows["month_bits"] == 0, (1 << rows["months"].to_numpy(dtype=np.int16)) - 1, rows["month_bits"])
    rows = rows.assign(place=place, detailed=detailed, month_bits=bits)
    # A place's whole figure meets the other files last, when all its parts are in, whatever the order of the files.
    is_whole = (rows["breakdown"] != "") | (
        (rows["sector"] == "") & (rows["category"] == "") & (rows["provider"] == "")
    )
    is_whole = (is_whole & (rows["months"] - rows["months_lacking"] == WHOLE_YEAR)).groupby(
        row_key(rows, ["place", "file"])
    )
    turn = rows["file"].to_numpy(dtype=np.int32) + is_whole.transform("any").to_numpy() * (rows["file"].max() + 1)
    months, lacking = rows["months"].to_numpy().copy(), rows["months_lacking"].to_numpy().copy()
    stands, findings = np.ones(len(rows), dtype=bool), []
    for latest in np.unique(turn)[1:]:
        earlier, is_new = stands & (turn < latest), turn == latest
        shared = np.bincount(place[earlier], minlength=len(rows)) * np.bincount(place[is_new], minlength=len(rows))
        if len(rivals := rows.assign(is_new=is_new)[(earlier | is_new) & (shared[place] > 0)]):
            rivals = rivals.assign(thing=_same_thing(rivals))
            losers, notes = _settle(rivals, matters)
            stands[losers] = False
            findings.append(notes)
            kept = rivals.drop(losers)
            kept = kept[kept.groupby("thing")["is_new"].transform("nunique") > 1]
            months[kept.index] = count_months(union_of_months(kept["month_bits"].to_numpy(), kept["thing"].to_numpy()))
            lacking[kept.index] = 0
    counted = activity.assign(months=months, months_lacking=lacking, publisher=_inherited_publisher(rows, stands))
    return counted.drop(columns="month_bits")[stands], combine(findings)


def _inherited_publisher(rows: pd.DataFrame, stands: np.ndarray) -> pd.Categorical:
    """A town's figure that displaces a publisher's takes its place in the list, which would else have a hole."""
    publisher, place = rows["publisher"], rows["place"]
    displaced = rows[~stands & (publisher != "") & (rows["level"] == "municipality")].drop_duplicates("place")
    heirs = (publisher == "") & place.isin(displaced["place"])
    return set_where(publisher, heirs, displaced.set_index("place")["publisher"][place[heirs]]).array


def _class_key(category: str) -> str:
    """Spellings of one class are one category. Several classes make up the public sector, so they stay apart."""
    sector = find_sector(category)
    return sector if sector not in ("", "public") else category_key(category)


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
    return refine(group, recode(rows["category"], _class_key), whole | no_category)[0]


def _settle(rows: pd.DataFrame, matters: Callable[[pd.DataFrame], np.ndarray]) -> tuple[np.ndarray, pd.DataFrame]:
    side_of_thing = row_key(rows, ["thing", "is_new"])
    rows = rows.assign(month_bits=union_of_months(rows["month_bits"].to_numpy(), side_of_thing))
    how = dict.fromkeys([*_PLACE, "source", "row", "unit"], "first") | {"quantity": "sum", "month_bits": "max"}
    old, new = (
        rows[rows["is_new"] == side]
        .groupby("thing")
        .agg(how | {"detailed": "all", "file": "max", "preferred": "any", "sector": "first"})
        for side in (False, True)
    )
    old, new = old.align(new, join="inner", axis=0)
    gap = (new["quantity"] - old["quantity"]).abs() / np.maximum(new["quantity"].abs(), old["quantity"].abs())
    shared = old["month_bits"] & new["month_bits"]
    gap, same_months = gap.fillna(0), new["month_bits"] == old["month_bits"]
    tangled = (shared != 0) & (shared != old["month_bits"]) & (shared != new["month_bits"])
    chosen = (old["preferred"] != new["preferred"]) & (shared != 0)
    if (refused := tangled & ~chosen & matters(new)).any():
        first, second = old[refused].iloc[0], new[refused].iloc[0]
        message = Message(
            "{first} and {second} share some months of {fuel:fuel} in {year}, and each has others. "
            "Remove the shared months from one file."
        )
        raise InputError(message.format(first=_cited(first), second=_cited(second), **second[["fuel", "year"]]))
    conflict = tangled | (same_months & (gap > REVISION_TOLERANCE + _EQUAL_TOLERANCE))
    if (refused := conflict & ~chosen & matters(new)).any():
        raise InputError(_disagreement(old[refused], new[refused]))
    equal = same_months & (gap <= _EQUAL_TOLERANCE)
    old_stands = np.select(
        [chosen, ~same_months, equal & (old["detailed"] != new["detailed"])],
        [old["preferred"], shared == new["month_bits"], old["detailed"]],
        old["file"] > new["file"],
    ).astype(bool)
    loses = rows["thing"].isin(old.index[old_stands]) & rows["is_new"]
    loses |= rows["thing"].isin(old.index[~old_stands & (shared != 0)]) & ~rows["is_new"]
    outcome = np.select(
        [equal, chosen, conflict, ~same_months], ["equal", "preferred", "conflict", "months"], "revision"
    )
    pairs = new.assign(
        other=old["source"], outcome=outcome, quantity=np.where(equal, np.nan, new["quantity"] - old["quantity"])
    )
    return rows.index[loses].to_numpy(), combine(
        [_notes(pairs[shared != 0]), _preferences(old[chosen & ~equal], new[chosen & ~equal])]
    )


_OUTCOMES = {
    "equal": ("overlap_equal", Message("{figures} are equal, and count once.")),
    "revision": ("overlap_revision", Message("{figures} differ by 1% at most; the file given last stands.")),
    "months": ("overlap_part_year", Message("{figures} cover different months; the longer stands.")),
    "conflict": ("overlap_conflict", Message("{figures} disagree by over 1%; a run that includes them is refused.")),
}


def _notes(pairs: pd.DataFrame) -> pd.DataFrame:
    grouped = pairs.groupby(["outcome", "source", "other", "year", "fuel", "unit"], as_index=False, observed=True)
    summary = grouped.agg(count=("row", "size"), row=("row", "min"), quantity=("quantity", "sum"))
    figures = Message("{count:,} figure(s) of {fuel:fuel} for {year} in both {other} and {source}")
    notes = []
    for outcome, (code, message) in _OUTCOMES.items():
        rows = summary[summary["outcome"] == outcome]
        notes.append(findings_for(rows, "note", code, message.each(rows, figures=figures.each(rows))))
    return combine(notes)


def _preferences(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    is_old = old["preferred"].to_numpy()
    stands, yields = pd.concat([old[is_old], new[~is_old]]), pd.concat([new[is_old], old[~is_old]])
    message = Message(
        "{place}, {year}: {quantity:,.0f} {unit} of {fuel:fuel} in {source} stand, as preferred, "
        "in place of {other_quantity:,.0f} in {other}."
    ).each(
        stands,
        place=place_names(stands, Message("The region")),
        other=yields["source"],
        other_quantity=yields["quantity"],
    )
    return findings_for(
        stands.assign(quantity=stands["quantity"] - yields["quantity"]), "note", "overlap_preferred", message
    )


def _cited(row: pd.Series) -> Message:
    return Message("{source}, row {row}", source=row["source"], row=row["row"])


def _disagreement(old: pd.DataFrame, new: pd.DataFrame) -> Message:
    places = place_names(new, Message("the whole region"))
    worst = (new["quantity"] - old["quantity"]).abs().argmax()
    first, second = old.iloc[worst], new.iloc[worst]
    return Message(
        "{first} and {second} disagree on {fuel:fuel} in {place}, {year}: {old:,.1f} against {new:,.1f} {unit}. "
        "They differ by over 1% in {places}. Choose the file that stands with --prefer. {cure}"
    ).format(
        cure=Message(
            "If the smaller is a part of the other, give its rows a site, or use assign under [[adjustments]]."
        )
        if min(first, second, key=lambda side: side["quantity"])["sector"]
        else Message("If the rows are different sales, give both a category, sector or provider."),
        first=_cited(first),
        second=_cited(second),
        place=places[worst],
        old=first["quantity"],
        new=second["quantity"],
        places=listing(sorted(set(places)), 27),
        **second[["fuel", "year", "unit"]],
    )
