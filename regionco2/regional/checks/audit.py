"""Audits: figures that look wrong are flagged, and never changed."""

import pandas as pd

from regionco2.factors.sets import FactorSet
from regionco2.frames import stack
from regionco2.geography.registry import describe_all
from regionco2.inputs.weights import Weights
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.checks.cube import Cube
from regionco2.regional.checks.depots import depots
from regionco2.regional.checks.lookalikes import lookalikes
from regionco2.regional.checks.plausibility import copied_figures, impossible_figures
from regionco2.regional.checks.series import climbs, copied_years, jumps_and_slips


def audit(
    activity: pd.DataFrame,
    weights: Weights,
    years: tuple[int, ...],
    factor_set: FactorSet,
    members: pd.Index | None = None,
) -> pd.DataFrame:
    """Return the findings for ``years`` on converted activity, which should hold the years beside them too."""
    findings = [
        _negatives(activity),
        lookalikes(activity),
        impossible_figures(activity, factor_set),
        copied_figures(activity),
    ]
    for cube in Cube.for_each_fuel(activity, members):
        findings += [*copied_years(cube), *jumps_and_slips(cube), *climbs(cube), *depots(cube, weights, years)]
    return combine(findings)


def as_adjusted(activity: pd.DataFrame, sales: pd.DataFrame) -> pd.DataFrame:
    """Return the activity with the user's corrections in ``sales``, so that what they mend is flagged no more."""
    key = ["year", "fuel", "ibge_code"]
    changed = sales[(sales["adjustment"] != "") & (sales["level"] == "municipality")]
    if changed.empty:
        return activity
    places = pd.MultiIndex.from_frame(changed[key])
    old, new = (pd.MultiIndex.from_frame(rows[key]).isin(places) for rows in (activity, sales))
    return stack([activity[~old], sales[new]])


def _negatives(activity: pd.DataFrame) -> pd.DataFrame:
    rows = activity[activity["quantity"].to_numpy() < 0]
    message = Message(
        "{source}, row {row}: negative sales of {fuel:fuel} ({quantity:,.0f} {unit}, {town}) are kept, "
        "so that totals match the source."
    )
    return findings_for(rows, "warning", "negative", message.each(rows, town=describe_all(rows["ibge_code"])))
