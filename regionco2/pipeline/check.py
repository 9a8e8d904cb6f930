"""Audit input files without computing an inventory."""

import numpy as np
import pandas as pd

from regionco2.factors.overlay import load_factor_set
from regionco2.findings import combine, finding
from regionco2.pipeline.inputs import Inputs
from regionco2.pipeline.years import coverage, part_years
from regionco2.regional.audits import audit
from regionco2.regional.convert import convert
from regionco2.regional.overlaps import count_once
from regionco2.regional.stakes import ranked
from regionco2.regional.totals import compare_totals, in_terms_of
from regionco2.text import year_spans


def check_inputs(inputs: Inputs) -> pd.DataFrame:
    """Return the findings on every year and place in the files. Files that disagree are a warning here."""
    factor_set, findings = load_factor_set(), [inputs.findings()]
    if inputs.of("activity"):
        given, _ = convert(inputs.activity(), factor_set, {})
        activity, overlaps = count_once(given, lambda rows: np.zeros(len(rows), dtype=bool))
        overlaps.loc[overlaps["code"] == "overlap_conflict", "severity"] = "warning"
        years = tuple(activity["year"].unique().tolist())
        findings += [overlaps, audit(activity, inputs.weights(), years), part_years(given), _state_gaps(activity)]
        findings += _missing_years(coverage(inputs.of("activity")))
        if "population" not in inputs.weights().names:
            findings.append(finding("note", "no_population", "Add a population file to look for depots too."))
    return ranked(combine(findings), factor_set, {})


def _state_gaps(activity: pd.DataFrame) -> pd.DataFrame:
    rows = activity.assign(area=activity["uf"], counted=activity["quantity"])
    totals = rows[rows["level"] == "state"]
    return (
        compare_totals(totals, in_terms_of(totals, rows[rows["level"].isin(["municipality", "unplaced"])], {}))[2]
        if len(totals)
        else combine([])
    )


def _missing_years(covered: pd.DataFrame) -> list[pd.DataFrame]:
    findings = []
    for fuel, years in covered.groupby("fuel", observed=True)["year"]:
        for year in sorted(set(range(years.min(), years.max())) - set(years)):
            message = f"{fuel} has no figures for {year}; the files cover {year_spans(years)}."
            findings.append(finding("warning", "missing_year", message, fuel=fuel, year=year))
    return findings
