"""Place: give each row today's municipality code, or leave it in its state's total and say so."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows, recode
from regionco2.geography import registry
from regionco2.geography.matching import Match, match_place
from regionco2.inputs.neighbours import name_fits_better
from regionco2.messages.findings import Severity, combine, findings_for
from regionco2.messages.message import Message
from regionco2.sources.activity import refuse_first

LEVELS = ["municipality", "state", "region", "unplaced", "nation"]
_GIVEN = ["ibge_code", "municipality", "uf", "trust"]


def place(activity: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the activity with ``ibge_code`` (0 for none), ``uf`` and ``level``, and findings on the repairs.

    Each row's ``trust`` says whether its code or its name decides. No row is dropped, and no likeness decides.
    """
    spellings, position = distinct_rows(activity, _GIVEN)
    found = list(map(match_place, *(spellings[name].tolist() for name in _GIVEN)))
    matches = pd.DataFrame(found, columns=Match._fields)
    faulty = (matches["fault"] != "").to_numpy()[position]
    if faulty.any():
        first_rows = activity[faulty].drop_duplicates(_GIVEN)
        refuse_first(first_rows, np.ones(len(first_rows), dtype=bool), lambda row: match_place(*row[_GIVEN]).fault)
    placed = activity.drop(columns=["municipality", "trust"]).assign(
        ibge_code=matches["code"].to_numpy(dtype=np.int32)[position],
        uf=pd.Categorical(matches["uf"].astype(object)).take(position),
        level=pd.Categorical(matches["level"], LEVELS).take(position),
    )
    unusual = (matches["outcome"] != "").to_numpy()[position]
    if not unusual.any():
        return placed, combine([])
    repaired = placed[unusual].assign(
        outcome=matches["outcome"].to_numpy(dtype=object)[position[unusual]],
        rival=matches["rival"].to_numpy(dtype=np.int32)[position[unusual]],
        given_code=activity["ibge_code"][unusual],
        given_name=activity["municipality"][unusual],
    )
    repaired = _settle_by_neighbours(placed, repaired)
    placed.loc[repaired.index, "ibge_code"] = repaired["ibge_code"]
    return placed, _describe(repaired)


def _settle_by_neighbours(placed: pd.DataFrame, repaired: pd.DataFrame) -> pd.DataFrame:
    open_rows = repaired[repaired["outcome"] == "neighbours"]
    if open_rows.empty:
        return repaired
    verdict = name_fits_better(open_rows, placed.drop(open_rows.index))
    swapped = open_rows.index[verdict > 0]
    repaired.loc[swapped, ["ibge_code", "rival"]] = open_rows.loc[swapped, ["rival", "ibge_code"]].to_numpy()
    repaired.loc[open_rows.index[verdict == 0], "outcome"] = "no_evidence"
    return repaired


_GIVEN_PLACE = Message('{source}, row {row}: "{given_name}" with code {given_code}, {year}')
_CONFLICT = Message("{given}: placed in {town}, not {rival_town}; {reason}.")
_CONFLICT_REASONS = {
    "name": Message("the name decides in this part of the source"),
    "code": Message("the code decides in this part of the source"),
    "neighbours": Message("it agrees better with the neighbouring years"),
    "no_evidence": Message("the code decides, for want of neighbouring years"),
}
_BY_STEM = Message("{given}: placed in {town} by the code's first six digits.")
_ODD_NAME = Message("{given}: the name is unknown; the code gives {town}.")
_NO_TOWN = Message("{given} names no municipality: its {quantity:,.0f} {unit} count only in the total of {area}.")
_UNMATCHED = Message(
    "{given} matches no municipality of its state: its {quantity:,.0f} {unit} count only in the total of {area}."
)
_RECODED = Message("{count:,} row(s) of {uf} in {year} have an old code and were placed by name.")
# The outcomes of matching, and the finding that each gives.
_REPORTS: list[tuple[list[str], Severity, str, Message]] = [
    (["name", "code"], "note", "place_conflict_known", _CONFLICT),
    (["neighbours", "no_evidence"], "warning", "place_conflict", _CONFLICT),
    (["stem"], "note", "place_by_code_stem", _BY_STEM),
    (["odd_name"], "warning", "place_name_unknown", _ODD_NAME),
    (["unplaced"], "note", "unplaced", _NO_TOWN),
    (["unmatched"], "warning", "unplaced", _UNMATCHED),
]


def _describe(repaired: pd.DataFrame) -> pd.DataFrame:
    routine = repaired["outcome"] == "recoded"
    rows = repaired[~routine]
    rows = rows.assign(
        given=_GIVEN_PLACE.each(rows),
        town=registry.describe_all(rows["ibge_code"]),
        rival_town=registry.describe_all(rows["rival"]),
        reason=recode(rows["outcome"], lambda outcome: _CONFLICT_REASONS.get(outcome, "")),
        area=recode(rows["uf"], lambda uf: uf or Message("Brazil")),
    )
    parts = []
    for outcomes, severity, code, message in _REPORTS:
        chosen = rows[rows["outcome"].isin(outcomes)]
        parts.append(findings_for(chosen, severity, code, message.each(chosen)))
    # The town that lost the row must hear of it too, in a run of its own.
    losers = rows.assign(ibge_code=rows["rival"], quantity=np.nan)[rows["rival"] > 0]
    parts.append(findings_for(losers, "note", "place_conflict_rival", _CONFLICT.each(losers)))
    recoded = repaired[routine].groupby(["source", "year", "fuel", "uf"], as_index=False, observed=True)
    counts = recoded.agg(row=("row", "min"), count=("row", "size"))
    return combine([*parts, findings_for(counts, "note", "place_by_name", _RECODED.each(counts))])
