"""Runs whose years differ in their settings."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from regionco2.inputs.load import Loaded
from regionco2.messages.findings import finding
from regionco2.messages.message import Message
from regionco2.text import year_spans

Periods = Mapping[Loaded, tuple[int, ...]]


def as_named(periods: Periods) -> Loaded:
    """Return the last period's settings. If the periods' factor sets differ, the set's name lists them all."""
    last, years_of_set = max(periods, key=lambda loaded: max(periods[loaded])), dict[str, list[int]]()
    for loaded, years in periods.items():
        years_of_set.setdefault(loaded.factor_set.name, []).extend(years)
    name = ", ".join(f"{name} ({year_spans(years)})" for name, years in years_of_set.items())
    return replace(last, factor_set=replace(last.factor_set, name=name)) if len(years_of_set) > 1 else last


def outside_their_years(periods: Periods) -> list[pd.DataFrame]:
    """Warn where a region file of some years lends its blends or allocation table to others."""
    findings = []
    for loaded, years in periods.items():
        settings = loaded.settings
        dated = {
            "blends": settings.blends,
            "allocation": loaded.allocation_tables or settings.allocation == "pinto1999",
        }
        others = set(years) - set(settings.file_years)
        if settings.file_years and others and (names := [name for name, given in dated.items() if given]):
            message = Message(
                "The region file is of {file_years}, but its {names} are used for {years} too. "
                "Give each year its own under [years]."
            ).format(file_years=year_spans(settings.file_years), names=names, years=year_spans(others))
            findings.append(finding("warning", "setting_outside_year", message))
    return findings
