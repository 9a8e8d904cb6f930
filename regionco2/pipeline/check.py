"""Audit input files: a run's first step, on every year and place."""

import pandas as pd

from regionco2.inputs.load import Loaded
from regionco2.inputs.years import coverage
from regionco2.messages.findings import Findings, finding
from regionco2.messages.message import Message
from regionco2.pipeline.regional import counted_activity
from regionco2.regional.activity.count_once import nowhere
from regionco2.regional.allocation.rules import Rules
from regionco2.regional.checks.audit import audit
from regionco2.regional.checks.coverage import missing_years, part_years
from regionco2.regional.checks.ranking import ranked
from regionco2.regional.downscale.totals import state_gaps


def check_inputs(loaded: Loaded) -> pd.DataFrame:
    """Return the findings. No result is at stake, so files that disagree are a warning here."""
    inputs, findings = loaded.inputs, Findings([loaded.inputs.findings()])
    if inputs.of("activity"):
        covered, rules = coverage(inputs.of("activity")), Rules(loaded.allocation_tables)
        years = tuple(covered["year"].unique().tolist())
        activity = counted_activity(inputs.activity(), loaded, rules, nowhere, findings).activity
        findings.add(audit(activity, inputs.weights, years, loaded.factor_set))
        findings.add(part_years(activity), state_gaps(activity), *missing_years(covered))
        if "population" not in inputs.weights.names:
            findings.add(finding("note", "no_population", Message("Add a population file to look for depots too.")))
    checks = findings.table()
    checks.loc[checks["code"] == "overlap_conflict", "severity"] = "warning"
    return ranked(checks, loaded.factor_set, {})
