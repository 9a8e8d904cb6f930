"""The steps of a regional inventory, in order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from regionco2.analyses.gpc import key_findings
from regionco2.frames import stack
from regionco2.geography.history import history_findings
from regionco2.geography.region import Region
from regionco2.inputs.load import Loaded
from regionco2.inputs.periods import as_named, outside_their_years
from regionco2.inputs.site_points import POINT_COLUMNS
from regionco2.inputs.years import choose_years, coverage, of_years, with_neighbours
from regionco2.messages.findings import Findings, finding
from regionco2.messages.message import Message
from regionco2.messages.progress import stage
from regionco2.national.fuel_use import national_fuel
from regionco2.national.sector_use import national_use, without_plants
from regionco2.regional.activity.convert import convert
from regionco2.regional.activity.count_once import count_once, nowhere, shapes_result
from regionco2.regional.activity.peers import by_state, peer_sales, state_sales
from regionco2.regional.adjustments.adjust import adjust, unused_adjustments
from regionco2.regional.adjustments.bunkers import split_bunkers
from regionco2.regional.adjustments.sites import part_of_totals, place_sites
from regionco2.regional.allocation.allocate import allocate, idle_tables, sectors_from_classes, unused_rules
from regionco2.regional.allocation.borrow import borrow_categories
from regionco2.regional.allocation.calibrate import Calibration
from regionco2.regional.allocation.methods import allocation_methods, user_rules
from regionco2.regional.allocation.rules import Rules
from regionco2.regional.checks.audit import as_adjusted, audit
from regionco2.regional.checks.coverage import coverage_findings, part_years, reductants_as_fuel
from regionco2.regional.checks.ranking import ranked, relevant
from regionco2.regional.downscale.keys import Keys
from regionco2.regional.downscale.new_towns import split_parents, with_parents
from regionco2.regional.downscale.past import Past
from regionco2.regional.downscale.spread import spread
from regionco2.regional.emissions.clip import clip
from regionco2.regional.emissions.factor_tables import factors_for
from regionco2.regional.estimate.airports import international_shares
from regionco2.regional.estimate.estimate import Balance, estimate
from regionco2.regional.estimate.sites import evidence, left_out_sites
from regionco2.results.result import Result
from regionco2.results.trace import Trace

_MODELLED_UNDER_KM = 5


@dataclass(frozen=True, eq=False)
class Allocated:
    """The allocated sales of whole municipalities, with their factors, ready to be clipped to a region or a part."""

    loaded: Loaded
    years: tuple[int, ...]
    covered: pd.DataFrame
    trace: Trace
    findings: Findings


class Counted(NamedTuple):
    """The activity and the user's sites, each counted once, and the states' totals as given."""

    activity: pd.DataFrame
    sites: pd.DataFrame
    state_totals: pd.DataFrame


def counted_activity(
    placed: pd.DataFrame, loaded: Loaded, rules: Rules, matters: Callable[..., np.ndarray], findings: Findings
) -> Counted:
    """Step 1, which ``check`` shares."""
    given = sectors_from_classes(findings.keep(convert(placed, loaded.factor_set, loaded.settings.blends)), rules)
    is_site = (given["site"] != "").to_numpy()
    # Sites add up as different providers do.
    rows = given[~is_site] if is_site.any() else given, given[is_site].assign(provider=given["site"][is_site])
    activity, sites = (findings.keep(count_once(part, matters, rules.mapped_categories)) for part in rows)
    return Counted(activity, sites, given[given["level"] == "state"])


def allocated_sales(loaded: Loaded, region: Region) -> Allocated:
    """Steps 1 to 5, for each period of years that share their settings."""
    findings, covered = Findings([loaded.inputs.findings()]), coverage(loaded.inputs.required_activity())
    years, balance = choose_years(loaded.settings.years, covered), _balance(loaded)
    listed = [balance.evidence.sites[POINT_COLUMNS]] if balance else []
    points = stack([loaded.inputs.site_points(), *listed]).drop_duplicates(["site", "ibge_code"])
    points = points[points["ibge_code"].isin(region.members.index)].reset_index(drop=True)
    region = region.with_sites(points)
    periods = {at: in_it for at, in_it in loaded.periods(years).items() if covered["year"].isin(in_it).any()}
    trace = Trace.joined([_period(at, region, in_it, balance, findings) for at, in_it in periods.items()])
    trace = replace(trace, sites=points)
    findings.add(*unused_adjustments(loaded.settings, {*years, *covered["year"]}), *outside_their_years(periods))
    return Allocated(
        replace(as_named(periods), by_year=loaded.by_year), years, covered, trace, Findings([findings.table()])
    )


def _balance(loaded: Loaded) -> Balance | None:
    inputs = loaded.inputs
    if loaded.settings.coverage != "full":
        return None
    return Balance(national_fuel(inputs.balance(), inputs.keys()), evidence(inputs.keys()), inputs.weights)


def _period(
    loaded: Loaded, region: Region, years: tuple[int, ...], balance: Balance | None, findings: Findings
) -> Trace:
    """Activity, downscale, adjustments, estimates, allocation; then the factors that the sales need."""
    settings, inputs, factor_set = loaded.settings, loaded.inputs, loaded.factor_set
    rules = user_rules(settings.allocation, loaded.allocation_tables)
    past = Past(inputs.of("activity"), lambda rows: counted_activity(rows, loaded, rules, nowhere, Findings())[0])
    keys = Keys(inputs.weights, past, inputs.weights.require(settings.weight) if settings.weight else "")
    with stage(Message("Checking the sales")):
        matters = partial(shapes_result, region, years)
        nearby = counted_activity(inputs.activity(with_neighbours(years)), loaded, rules, matters, findings)
        activity, sites, state_totals = (of_years(rows, years) for rows in nearby)
    with stage(Message("Spreading and allocating")):
        in_totals = part_of_totals(sites, activity)
        wider = with_parents(region, years) if settings.split_parents else region
        sales = findings.keep(spread(stack([activity, sites[in_totals]]), wider, keys, settings.blends))
        sales = findings.keep(split_parents(sales, region)) if settings.split_parents else sales
        sales = findings.keep(adjust(sales, settings, factor_set, region, years, inputs.weights))
        findings.add(
            audit(as_adjusted(nearby.activity, sales), inputs.weights, years, factor_set, region.members.index)
        )
        sales = findings.keep(place_sites(sales, sites[~in_totals], region, settings.blends))
        findings.add(part_years(sales))
        by_sector, by_airport = national_use(inputs.balance()), None
        if balance:
            sales = findings.keep(
                estimate(sales, stack([activity, sites]), balance, region, years, factor_set, settings)
            )
            by_sector, by_airport = without_plants(by_sector), international_shares(sales, activity)
        findings.add(reductants_as_fuel(sales))
        sales = findings.keep(split_bunkers(sales, settings.bunkers, by_airport))
        calibration = Calibration(activity, state_totals, inputs.weights, by_sector)
        sales = findings.keep(borrow_categories(sales, rules, calibration))
        sales, profiles = findings.keep(allocate(sales, allocation_methods(settings.allocation, rules, calibration)))
    findings.add(*unused_rules(rules, sales), *idle_tables(rules, sales, profiles))
    blends, factors = findings.keep(factors_for(sales, factor_set, settings))
    sold = by_state(activity)
    peers = peer_sales(activity, sold, region, inputs.weights)
    return Trace(sales, profiles, blends, factors, state_sales(sold, region), peers=peers)


def emissions_of(allocated: Allocated, region: Region) -> Result:
    """Step 6: clip, unblend and emit. Clipping comes first only to save work: every step is linear."""
    loaded, years, whole, findings = allocated.loaded, allocated.years, allocated.trace, Findings(allocated.findings)
    with stage(Message("Computing emissions")):
        region = region.with_sites(whole.sites)
        sales, profiles = clip(whole.activity, whole.allocation, region)
        trace = replace(whole, allocation=profiles).of(sales)
        whole_co2_t = whole.whole_town_co2(region.in_doubt(whole.activity), region.members)
    findings.add(
        region.findings,
        *history_findings(region, years, loaded.settings.split_parents),
        key_findings(trace.emissions, loaded.settings),
    )
    findings.add(coverage_findings(sales, years, region, allocated.covered, loaded.settings.coverage))
    findings.add(*left_out_sites(region, years) * (loaded.settings.coverage == "sales"))
    if 0 < loaded.settings.grid_km < _MODELLED_UNDER_KM:
        findings.add(finding("note", "grid_modelled", Message("Under 5 km, the grid's detail is modelled, not known.")))
    checks = ranked(relevant(findings.table(), region, years), loaded.factor_set, loaded.settings.blends, sales)
    return Result(
        region, loaded.settings, loaded.factor_set, years, checks, trace, whole_co2_t, loaded.inputs.weights,
        loaded.files,
    )  # fmt: skip
