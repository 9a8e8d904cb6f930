"""The steps of a regional inventory, in order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from regionco2.analyses.gpc import key_findings
from regionco2.geography.history import history_findings
from regionco2.geography.region import Region
from regionco2.inputs.load import Loaded
from regionco2.inputs.years import choose_years, coverage, with_neighbours
from regionco2.messages.findings import Findings
from regionco2.messages.message import Message
from regionco2.messages.progress import stage
from regionco2.national.sector_use import national_use
from regionco2.regional.activity.convert import convert
from regionco2.regional.activity.count_once import count_once, shapes_result
from regionco2.regional.activity.state_sales import state_sales
from regionco2.regional.adjustments.adjust import adjust, unused_adjustments
from regionco2.regional.adjustments.bunkers import split_bunkers
from regionco2.regional.allocation.allocate import allocate, sectors_from_classes, unused_rules
from regionco2.regional.allocation.calibrate import Calibration
from regionco2.regional.allocation.methods import allocation_methods, user_rules
from regionco2.regional.allocation.rules import Rules
from regionco2.regional.checks.audit import audit
from regionco2.regional.checks.coverage import coverage_findings, part_years
from regionco2.regional.checks.ranking import ranked, relevant
from regionco2.regional.downscale.spread import spread
from regionco2.regional.emissions.clip import clip
from regionco2.regional.emissions.factor_tables import factors_for
from regionco2.results.result import Result
from regionco2.results.trace import Trace, whole_town_co2


@dataclass(frozen=True, eq=False)
class Allocated:
    """The allocated sales of whole municipalities, ready to be clipped to a region or to any part of it."""

    loaded: Loaded
    years: tuple[int, ...]
    covered: pd.DataFrame
    sales: pd.DataFrame
    profiles: pd.DataFrame
    states: pd.DataFrame
    findings: Findings


def counted_activity(
    loaded: Loaded, rules: Rules, years: tuple[int, ...], matters: Callable[..., np.ndarray], findings: Findings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Step 1, which ``check`` shares. Return the activity counted once, and the states' totals as given."""
    placed = loaded.inputs.activity(with_neighbours(years))
    given = findings.keep(convert(placed, loaded.factor_set, loaded.settings.blends))
    given = sectors_from_classes(given, rules)
    activity = findings.keep(count_once(given, matters, rules.mapped_categories))
    findings.add(audit(activity, loaded.inputs.weights, years))
    asked, state_totals = activity["year"].isin(years), given[(given["level"] == "state") & given["year"].isin(years)]
    return activity if asked.all() else activity[asked], state_totals


def allocated_sales(loaded: Loaded, region: Region) -> Allocated:
    """Steps 1 to 4: activity, downscale, adjustments, allocation."""
    settings, inputs, findings = loaded.settings, loaded.inputs, Findings([loaded.inputs.findings()])
    rules = user_rules(settings.allocation, loaded.allocation_tables)
    weight = inputs.weights.require(settings.weight) if settings.weight else ""
    covered = coverage(inputs.required_activity())
    years = choose_years(settings.years, covered)
    with stage(Message("Checking the sales")):
        activity, state_totals = counted_activity(loaded, rules, years, partial(shapes_result, region, years), findings)
    with stage(Message("Spreading and allocating")):
        sales = findings.keep(spread(activity, region, inputs.weights, weight, settings.blends))
        sales = findings.keep(adjust(sales, settings, loaded.factor_set, region, years))
        sales = findings.keep(split_bunkers(sales, settings.bunkers))
        calibration = Calibration(activity, state_totals, inputs.weights, national_use(inputs.balance()))
        sales, profiles = findings.keep(allocate(sales, allocation_methods(settings.allocation, rules, calibration)))
    findings.add(part_years(sales), *unused_adjustments(settings, {*years, *covered["year"]}))
    findings.add(*unused_rules(rules, sales))
    return Allocated(loaded, years, covered, sales, profiles, state_sales(activity, region), findings)


def emissions_of(allocated: Allocated, region: Region) -> Result:
    """Step 5: clip, unblend and emit. Clipping comes first only to save work: every step is linear."""
    loaded, years, findings = allocated.loaded, allocated.years, Findings(allocated.findings)
    with stage(Message("Computing emissions")):
        blends, factors = findings.keep(factors_for(allocated.sales, loaded.factor_set, loaded.settings))
        sales = clip(allocated.sales, region)
        trace = Trace.of(sales, allocated.profiles, blends, factors, allocated.states)
        whole_co2_t = whole_town_co2(allocated.sales, region.members, allocated.profiles, blends, factors)
    findings.add(region.findings, *history_findings(region, years), key_findings(trace.emissions, loaded.settings))
    findings.add(coverage_findings(sales, years, region, allocated.covered))
    checks = ranked(relevant(findings.table(), region, years), loaded.factor_set, loaded.settings.blends)
    return Result(
        region, loaded.settings, loaded.factor_set, years, checks, trace, whole_co2_t,
        loaded.inputs.weights, loaded.files,
    )  # fmt: skip
