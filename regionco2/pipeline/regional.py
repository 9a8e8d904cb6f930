"""The steps of a regional inventory, in order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from regionco2.analyses.gpc import key_findings
from regionco2.geography.history import history_findings
from regionco2.geography.region import Region
from regionco2.inputs.load import Loaded
from regionco2.inputs.periods import as_named, outside_their_years
from regionco2.inputs.years import choose_years, coverage, of_years, with_neighbours
from regionco2.messages.findings import Findings
from regionco2.messages.message import Message
from regionco2.messages.progress import stage
from regionco2.national.sector_use import national_use
from regionco2.regional.activity.convert import convert
from regionco2.regional.activity.count_once import count_once, nowhere, shapes_result
from regionco2.regional.activity.state_sales import state_sales
from regionco2.regional.adjustments.adjust import adjust, unused_adjustments
from regionco2.regional.adjustments.bunkers import split_bunkers
from regionco2.regional.allocation.allocate import allocate, idle_tables, sectors_from_classes, unused_rules
from regionco2.regional.allocation.borrow import borrow_categories
from regionco2.regional.allocation.calibrate import Calibration
from regionco2.regional.allocation.methods import allocation_methods, user_rules
from regionco2.regional.allocation.rules import Rules
from regionco2.regional.checks.audit import as_adjusted, audit
from regionco2.regional.checks.coverage import coverage_findings, part_years
from regionco2.regional.checks.ranking import ranked, relevant
from regionco2.regional.downscale.keys import Keys
from regionco2.regional.downscale.past import Past
from regionco2.regional.downscale.spread import spread
from regionco2.regional.emissions.clip import clip
from regionco2.regional.emissions.factor_tables import factors_for
from regionco2.results.result import Result
from regionco2.results.trace import Trace, whole_town_co2


@dataclass(frozen=True, eq=False)
class Allocated:
    """The allocated sales of whole municipalities, with their factors, ready to be clipped to a region or a part."""

    loaded: Loaded
    years: tuple[int, ...]
    covered: pd.DataFrame
    trace: Trace
    findings: Findings


def counted_activity(
    placed: pd.DataFrame, loaded: Loaded, rules: Rules, matters: Callable[..., np.ndarray], findings: Findings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Step 1, which ``check`` shares. Return the activity counted once, and the states' totals as given."""
    given = sectors_from_classes(findings.keep(convert(placed, loaded.factor_set, loaded.settings.blends)), rules)
    return findings.keep(count_once(given, matters, rules.mapped_categories)), given[given["level"] == "state"]


def allocated_sales(loaded: Loaded, region: Region) -> Allocated:
    """Steps 1 to 4, for each period of years that share their settings."""
    findings, covered = Findings([loaded.inputs.findings()]), coverage(loaded.inputs.required_activity())
    years = choose_years(loaded.settings.years, covered)
    periods = {at: in_it for at, in_it in loaded.periods(years).items() if covered["year"].isin(in_it).any()}
    trace = Trace.joined([_period(at, region, in_it, findings) for at, in_it in periods.items()])
    findings.add(*unused_adjustments(loaded.settings, {*years, *covered["year"]}), *outside_their_years(periods))
    return Allocated(replace(as_named(periods), by_year=loaded.by_year), years, covered, trace, findings)


def _period(loaded: Loaded, region: Region, years: tuple[int, ...], findings: Findings) -> Trace:
    """Activity, downscale, adjustments, allocation; then the factors that the sales need."""
    settings, inputs, factor_set = loaded.settings, loaded.inputs, loaded.factor_set
    rules = user_rules(settings.allocation, loaded.allocation_tables)
    past = Past(inputs.of("activity"), lambda rows: counted_activity(rows, loaded, rules, nowhere, Findings())[0])
    keys = Keys(inputs.weights, past, inputs.weights.require(settings.weight) if settings.weight else "")
    with stage(Message("Checking the sales")):
        matters = partial(shapes_result, region, years)
        nearby, state_totals = counted_activity(
            inputs.activity(with_neighbours(years)), loaded, rules, matters, findings
        )
        activity, state_totals = of_years(nearby, years), of_years(state_totals, years)
    with stage(Message("Spreading and allocating")):
        sales = findings.keep(spread(activity, region, keys, settings.blends))
        sales = findings.keep(adjust(sales, settings, factor_set, region, years, inputs.weights))
        findings.add(audit(as_adjusted(nearby, sales), inputs.weights, years, factor_set), part_years(sales))
        sales = findings.keep(split_bunkers(sales, settings.bunkers))
        calibration = Calibration(activity, state_totals, inputs.weights, national_use(inputs.balance()))
        sales = findings.keep(borrow_categories(sales, rules, calibration))
        sales, profiles = findings.keep(allocate(sales, allocation_methods(settings.allocation, rules, calibration)))
    findings.add(*unused_rules(rules, sales), *idle_tables(rules, sales, profiles))
    blends, factors = findings.keep(factors_for(sales, factor_set, settings))
    return Trace(sales, profiles, blends, factors, state_sales(activity, region))


def emissions_of(allocated: Allocated, region: Region) -> Result:
    """Step 5: clip, unblend and emit. Clipping comes first only to save work: every step is linear."""
    loaded, years, whole, findings = allocated.loaded, allocated.years, allocated.trace, Findings(allocated.findings)
    with stage(Message("Computing emissions")):
        sales = clip(whole.activity, region)
        trace = whole.of(sales)
        whole_co2_t = whole_town_co2(whole.activity, region.members, whole.allocation, whole.blends, whole.factors)
    findings.add(region.findings, *history_findings(region, years), key_findings(trace.emissions, loaded.settings))
    findings.add(coverage_findings(sales, years, region, allocated.covered))
    checks = ranked(relevant(findings.table(), region, years), loaded.factor_set, loaded.settings.blends, sales)
    return Result(
        region, loaded.settings, loaded.factor_set, years, checks, trace, whole_co2_t, loaded.inputs.weights,
        loaded.files,
    )  # fmt: skip
