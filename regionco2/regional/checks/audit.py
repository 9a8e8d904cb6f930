"""Audits: figures that look wrong are flagged, and never changed."""

import pandas as pd

from regionco2.geography.registry import describe_all
from regionco2.inputs.weights import Weights
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.checks.cube import Cube
from regionco2.regional.checks.depots import depots
from regionco2.regional.checks.lookalikes import lookalikes
from regionco2.regional.checks.series import copied_years, jumps_and_slips


def audit(activity: pd.DataFrame, weights: Weights, years: tuple[int, ...]) -> pd.DataFrame:
    """Return the findings for ``years`` on converted activity, which should hold the years beside them too."""
    findings = [_negatives(activity), lookalikes(activity)]
    for cube in Cube.for_each_fuel(activity):
        findings += [*copied_years(cube), *jumps_and_slips(cube), *depots(cube, weights, years)]
    return combine(findings)


def _negatives(activity: pd.DataFrame) -> pd.DataFrame:
    rows = activity[activity["quantity"].to_numpy() < 0]
    message = Message(
        "{source}, row {row}: negative sales of {fuel:fuel} ({quantity:,.0f} {unit}, {town}) are kept, "
        "so that totals match the source."
    )
    return findings_for(rows, "warning", "negative", message.each(rows, town=describe_all(rows["ibge_code"])))
