"""The steps of a run, in order."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from regionco2.config.settings import Settings
from regionco2.factors.fuels import ELECTRICITY
from regionco2.factors.gases import warming_potentials
from regionco2.factors.overlay import load_factor_set
from regionco2.factors.sets import FactorSet
from regionco2.findings import combine
from regionco2.frames import constant
from regionco2.geography.history import history_findings
from regionco2.geography.region import Region
from regionco2.national.sector_use import national_use
from regionco2.pipeline.fetching import fetch_sources, require_sales
from regionco2.pipeline.inputs import Inputs, load_inputs
from regionco2.pipeline.methods import allocation_methods, method_name, user_rules
from regionco2.pipeline.years import choose_years, coverage, part_years
from regionco2.progress import stage
from regionco2.regional.adjust import adjust, unused_adjustments
from regionco2.regional.allocate import allocate, sectors_from_classes, unused_rules
from regionco2.regional.audits import audit
from regionco2.regional.boundary_range import whole_town_co2
from regionco2.regional.bunkers import split_bunkers
from regionco2.regional.calibrate import Calibration
from regionco2.regional.clip import clip
from regionco2.regional.convert import convert
from regionco2.regional.coverage import coverage_findings
from regionco2.regional.emit import SALES_COLUMNS, emit
from regionco2.regional.factor_tables import factors_for, with_grid_factors
from regionco2.regional.gpc import key_findings
from regionco2.regional.lookalikes import lookalikes
from regionco2.regional.overlaps import count_once
from regionco2.regional.result import Result
from regionco2.regional.rules import category_rules
from regionco2.regional.spread import spread
from regionco2.regional.stakes import ranked, relevant
from regionco2.regional.state_sales import state_sales
from regionco2.regional.trace import ACTIVITY_COLUMNS, Trace
from regionco2.regional.unblend import unblend
from regionco2.regional.weights import Weights


@dataclass(frozen=True, eq=False)
class Prepared:
    """The allocated sales of whole municipalities, ready to be clipped to a region or to any part of it."""

    settings: Settings
    factor_set: FactorSet
    years: tuple[int, ...]
    sales: pd.DataFrame
    profiles: pd.DataFrame
    covered: pd.DataFrame
    states: pd.DataFrame
    weights: Weights
    findings: pd.DataFrame
    files: list[dict[str, str]]


def factor_set_for(settings: Settings) -> FactorSet:
    return with_grid_factors(load_factor_set(settings.factors, settings.decimal), settings.grid_factors)


def load(settings: Settings, fetch: bool = False, offline: bool = False) -> tuple[Inputs, FactorSet]:
    """Check the options, which is quick, and then read the files. The user's come last, so that they stand."""
    warming_potentials(settings.gwp)
    factor_set = factor_set_for(settings)
    read_elsewhere = [] if method_name(settings.allocation) else [Path(settings.allocation)]
    fetched = fetch_sources(refresh=fetch, offline=offline) if fetch or not (settings.data or settings.tables) else []
    require_sales(fetched, offline)
    data = [*(own.file for own in fetched if own.file), *settings.data]
    inputs = load_inputs(data, settings.tables, settings.decimal, read_elsewhere)
    inputs.note(note for own in fetched for note in own.findings())
    return inputs, factor_set


def prepare(region: Region, settings: Settings, inputs: Inputs, factor_set: FactorSet) -> Prepared:
    """Convert, count once, spread and allocate."""
    rules, weights = user_rules(settings.allocation, inputs, settings.decimal), inputs.weights()
    weight = weights.require(settings.weight) if settings.weight else ""
    covered = coverage(inputs.required_activity())
    years = choose_years(settings.years, covered)

    def matters(rows: pd.DataFrame) -> np.ndarray:
        own_total = (rows["level"] == "state") & rows["uf"].isin(region.states)
        return (region.touches(rows) | own_total.to_numpy()) & rows["year"].isin(years).to_numpy()

    with stage("Checking the sales"):
        # The audits compare each year with those beside it.
        around = {year + step for year in years for step in (-1, 0, 1)}
        activity, converted = convert(inputs.activity(around), factor_set, settings.blends)
        activity = activity if rules.names_fuel(ELECTRICITY) else sectors_from_classes(activity)
        state_totals = activity[(activity["level"] == "state") & activity["year"].isin(years)]
        activity, overlaps = count_once(activity, matters, rules.categories | category_rules().categories)
        audited = combine([audit(activity, weights, years), lookalikes(activity)])
        asked = activity["year"].isin(years)
        activity = activity if asked.all() else activity[asked]
    with stage("Spreading and allocating"):
        sales, downscaled = spread(activity, region, weights, weight, settings.blends)
        counts = region.touches(sales)
        sales = (sales if counts.all() else sales[counts]).reset_index(drop=True)
        sales = sales.assign(portion=1.0, adjustment=constant("", len(sales)))
        sales, adjusted = adjust(sales, settings, factor_set, region, years)
        adjusted = combine([adjusted, *unused_adjustments(settings, {*years, *covered["year"]})])
        sales, bunkers = split_bunkers(sales, settings.bunkers)
        calibration = Calibration(activity, state_totals, weights, national_use(inputs.balance()))
        sales, profiles, allocated = allocate(sales, allocation_methods(settings.allocation, rules, calibration))
        allocated = combine([allocated, *unused_rules(rules, sales)])
    findings = combine(
        [inputs.findings(), converted, overlaps, audited, part_years(sales), downscaled, adjusted, bunkers, allocated]
    )
    others = [(*file, "region") for file in settings.files] + [(*file, "factors") for file in factor_set.files]
    files = [*(dict(zip(("name", "sha256", "read_as"), file, strict=True)) for file in others), *inputs.files]
    states = state_sales(activity, region)
    return Prepared(settings, factor_set, years, sales, profiles, covered, states, weights, findings, files)


def finish(prepared: Prepared, region: Region) -> Result:
    """Clip, unblend and emit. Clipping comes first only to save work: every step is linear."""
    settings, years, profiles = prepared.settings, prepared.years, prepared.profiles
    with stage("Computing emissions"):
        blends, factors, factor_notes = factors_for(prepared.sales, prepared.factor_set, settings)
        sales = clip(prepared.sales, region)
        emissions = emit(unblend(sales[SALES_COLUMNS], blends), profiles, factors)
        whole_co2_t = whole_town_co2(prepared.sales, region, profiles, blends, factors)
        gaps = coverage_findings(sales, years, region, prepared.covered)
        own = [region.findings, *history_findings(region, years), factor_notes, gaps, key_findings(emissions, settings)]
        checks = relevant(combine([prepared.findings, *own]), region, years)
        used = profiles[profiles["profile"].isin(sales["profile"].unique())].reset_index(drop=True)
    return Result(
        region=region,
        settings=settings,
        factor_set=prepared.factor_set,
        years=years,
        emissions=emissions,
        checks=ranked(checks, prepared.factor_set, settings.blends),
        trace=Trace(sales[ACTIVITY_COLUMNS].reset_index(drop=True), used, blends, factors, prepared.states),
        whole_co2_t=whole_co2_t,
        weights=prepared.weights,
        inputs=prepared.files,
    )
