"""Place: give each row today's municipality code, or leave it in its state's total and say so."""

import numpy as np
import pandas as pd

from regionco2.frames import distinct_rows
from regionco2.geography import registry
from regionco2.geography.matching import Match, match_place
from regionco2.inputs.neighbours import name_fits_better
from regionco2.messages.findings import Severity, amount, combine, findings_for, label
from regionco2.sources.activity import refuse_first

LEVELS = ["municipality", "state", "region", "unplaced", "nation"]
_GIVEN = ["ibge_code", "municipality", "uf", "trust"]


def place(activity: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the activity with ``ibge_code`` (0 for none), ``uf`` and ``level``, and findings on the repairs.

    Each row's ``trust`` says whether its code or its name decides. No row is dropped, and no likeness decides.
    """
    spellings, position = distinct_rows(activity, _GIVEN)
    matches = pd.DataFrame(
        list(map(match_place, *(spellings[name].tolist() for name in _GIVEN))), columns=Match._fields
    )
    if matches["fault"].any():
        faults = matches["fault"].to_numpy(dtype=object)[position]
        refuse_first(activity.assign(fault=faults), faults != "", lambda row: row["fault"])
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


_CONFLICT_REASONS = {
    "name": "the name decides in this part of the source",
    "code": "the code decides in this part of the source",
    "neighbours": "it agrees better with the neighbouring years",
    "no_evidence": "the code decides, for want of neighbouring years",
}


def _describe(repaired: pd.DataFrame) -> pd.DataFrame:
    routine = repaired["outcome"] == "recoded"
    counted = repaired[routine].groupby(["source", "year", "fuel", "uf"], as_index=False, observed=True)
    counts = counted.agg(row=("row", "min"), count=("row", "size"))
    rows = repaired[~routine]
    outcome, town = rows["outcome"], registry.describe_all(rows["ibge_code"])
    given = (
        label(rows["source"]) + ", row " + label(rows["row"]) + ': "' + label(rows["given_name"]) + '" with code '
        + label(rows["given_code"]) + ", " + label(rows["year"])
    )  # fmt: skip
    conflict = given + ": placed in " + town + ", not " + registry.describe_all(rows["rival"]) + "; "
    conflict += outcome.map(_CONFLICT_REASONS).astype(object).fillna("") + "."
    stays = ": its " + amount(rows["quantity"]) + " " + label(rows["unit"]) + " count only in the total of "
    stays += label(rows["uf"]).replace("", "Brazil") + "."
    kinds: list[tuple[list[str], Severity, str, pd.Series]] = [
        (["name", "code"], "note", "place_conflict_known", conflict),
        (["neighbours", "no_evidence"], "warning", "place_conflict", conflict),
        (["stem"], "note", "place_by_code_stem", given + ": placed in " + town + " by the code's first six digits."),
        (["odd_name"], "warning", "place_name_unknown", given + ": the name is unknown; the code gives " + town + "."),
        (["unplaced"], "note", "unplaced", given + " names no municipality" + stays),
        (["unmatched"], "warning", "unplaced", given + " matches no municipality of its state" + stays),
    ]
    parts = [findings_for(rows, severity, code, text)[outcome.isin(names)] for names, severity, code, text in kinds]
    # The town that lost the row must hear of it too, in a run of its own.
    losers = rows.assign(ibge_code=rows["rival"], quantity=np.nan)
    parts.append(findings_for(losers, "note", "place_conflict_rival", conflict)[rows["rival"] > 0])
    recoded = amount(counts["count"]) + " row(s) of " + label(counts["uf"]) + " in " + label(counts["year"])
    parts.append(findings_for(counts, "note", "place_by_name", recoded + " have an old code and were placed by name."))
    return combine(parts)
