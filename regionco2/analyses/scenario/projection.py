"""Carry a base year forward under a plan. Every total is fossil CO2 [t] of scope 1 plus scope 2."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from regionco2.analyses.scenario.measures import applied, cells_of, growth_rates
from regionco2.analyses.scenario.uses import COUNTED, Uses, base_uses
from regionco2.config.plan import DEFAULT, Plan, read_plan
from regionco2.config.section import Section
from regionco2.factors.fuels import ELECTRICITY, family
from regionco2.geography.registry import describe
from regionco2.messages.errors import InputError, listing
from regionco2.messages.findings import as_records, combine, finding
from regionco2.messages.message import Message, joined
from regionco2.results.completeness import part_year_fuels
from regionco2.results.result import Result
from regionco2.text import year_spans

OTHER_GASES = ["co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
_MOST_YEARS = 100


@dataclass(frozen=True, eq=False)
class Projection:
    """``plan`` has its defaults filled in. ``years`` and ``saved_t``, with a column for each measure, are by year.

    ``savings`` has ``year``, ``measure``, ``ibge_code`` (0 for none) and ``saved_t``.
    """

    result: Result
    plan: Plan
    years: pd.DataFrame
    saved_t: pd.DataFrame
    savings: pd.DataFrame
    checks: pd.DataFrame

    def summary(self) -> dict[str, Any]:
        figures = self.years.astype(object).where(self.years.notna(), None).to_dict("index")
        return {
            "is_projection": True,
            "region": self.result.region.name,
            "base_year": self.plan.base_year,
            "end_year": self.plan.end_year,
            "years": {str(year): row | {"saved_t": self.saved_t.loc[year].to_dict()} for year, row in figures.items()},
            "checks": as_records(self.checks),
        }


def own_plan(result: Result) -> Plan | None:
    """Return the plan that the run's region file held, unless the run lacks its base year."""
    plan = read_plan(Section("[plan]", result.settings.plan))
    years = _years_with_data(result)
    return plan if result.settings.plan and years and plan.base_year in (0, *years) else None


def plan_findings(result: Result) -> pd.DataFrame:
    """Try the region file's plan, so that its faults show before anything is written."""
    if plan := own_plan(result):
        return project(result, plan).checks
    return finding("warning", "plan", Message("The plan is left out, since the run lacks its base year."))


def project(result: Result, plan: Plan) -> Projection:
    plan = _with_defaults(result, plan)
    uses, own_factor = base_uses(result, plan.base_year, plan)
    years = np.arange(plan.base_year, plan.end_year + 1)
    grid_factors, growth = _grid_factors(plan, uses, own_factor, years), growth_rates(uses, plan.growth)
    towns, town = np.unique(uses.places["ibge_code"], return_inverse=True)
    rows, saved = [], np.zeros((len(years), len(plan.measures), len(towns)))
    for at, year in enumerate(years.tolist()):
        now = uses.with_grid_factor(np.nan_to_num(grid_factors[at]))
        quantity = baseline = uses.quantity * (1 + growth) ** at
        for number, measure in enumerate(plan.measures):
            before, quantity = quantity, applied(measure, quantity, now, year)
            saved[at, number] = np.bincount(town, ((before - quantity) * now.rates["co2_fossil_t"]).sum(axis=1))
        rows.append(_figures(now, baseline, quantity) | {"grid_co2_t_per_mwh": grid_factors[at]})
    table = pd.DataFrame(rows, pd.Index(years, name="year"))
    names = pd.Index([measure.name for measure in plan.measures], dtype=object, name="measure")
    savings = pd.Series(
        saved.ravel(), pd.MultiIndex.from_product([table.index, names, pd.Index(towns, name="ibge_code")])
    )
    return Projection(
        result,
        plan,
        _against_target(table, plan, result),
        pd.DataFrame(saved.sum(axis=2) + 0.0, table.index, names),
        savings[savings != 0].reset_index(name="saved_t"),
        combine(
            finding("warning", "plan", message)
            for message in (*_on_base(result, plan), *_on_plan(plan, uses, grid_factors))
        ),
    )


def _figures(uses: Uses, baseline: np.ndarray, scenario: np.ndarray) -> dict[str, float]:
    co2_t = scenario * uses.rates["co2_fossil_t"]
    scope2_t = co2_t[:, np.array(uses.fuels) == ELECTRICITY].sum()
    return {
        "baseline_t": (baseline * uses.rates["co2_fossil_t"]).sum(),
        "scenario_t": co2_t.sum(),
        "scope1_t": co2_t.sum() - scope2_t,
        "scope2_t": scope2_t,
        **{name: (scenario * uses.rates[name]).sum() for name in OTHER_GASES},
        **{f"baseline_{name}": (baseline * uses.rates[name]).sum() for name in OTHER_GASES},
    }


def _counted(result: Result) -> pd.DataFrame:
    return result.totals[result.totals["reporting"].isin(COUNTED)]


def _years_with_data(result: Result) -> list[int]:
    return sorted(_counted(result)["year"].unique().tolist())


def _fuels_by_year(result: Result) -> pd.Series:
    return _counted(result).groupby("year")["fuel"].agg(lambda ids: set(map(family, ids)))


def _unlike_years(result: Result, plan: Plan) -> list[int]:
    """Return the later years of the run that lack a fuel of the base year, or some months of one."""
    fuels, base = _fuels_by_year(result), plan.base_year
    return [
        year
        for year, ids in fuels.loc[base + 1 : plan.end_year].items()
        if fuels[base] - (ids - set(part_year_fuels(result.completeness_in(year))))
    ]


def _against_target(table: pd.DataFrame, plan: Plan, result: Result) -> pd.DataFrame:
    """The path runs straight from the base year to the target, and stays there. Actual years count its fuels."""
    base_t, target_t = table["baseline_t"].iloc[0], np.nan
    if plan.reduction is not None:
        target_t = np.interp(table.index, [plan.base_year, plan.target_year], [base_t, base_t * (1 - plan.reduction)])
    rows, fuels = _counted(result), _fuels_by_year(result)
    alike = rows["fuel"].map(family).isin(fuels[plan.base_year]) & ~rows["year"].isin(_unlike_years(result, plan))
    actual_t = rows[alike].groupby("year")["co2_fossil_t"].sum()
    return table.assign(target_t=target_t, gap_t=table["scenario_t"] - target_t, actual_t=actual_t)


def _with_defaults(result: Result, plan: Plan) -> Plan:
    def refuse(reason: Message) -> InputError:
        return InputError(joined([plan.where, reason], ": "))

    years = _years_with_data(result)
    whole = [year for year in years if not part_year_fuels(result.completeness_in(year))]
    base = plan.base_year or max(whole or years, default=0)
    if base not in years:
        raise refuse(
            Message("base_year must be a year that the run has data for: {years}.", years=year_spans(years) or "–")
        )
    end = plan.end_year or plan.target_year or max([base, *(measure.full for measure in plan.measures)])
    target = plan.target_year or end
    if not base <= end <= base + _MOST_YEARS or (end == base and not plan.end_year and (plan.measures or plan.growth)):
        raise refuse(Message("give an end_year from {first} to {last}.", first=base, last=base + _MOST_YEARS))
    if plan.reduction is not None and not base < target <= end:
        raise refuse(Message("the target's year must come after {first}, and no later than end_year.", first=base))
    measures = tuple(
        replace(measure, start=measure.start or base, full=measure.full or end) for measure in plan.measures
    )
    for measure in measures:
        if not base <= measure.start <= measure.full:
            message = Message('the measure "{name}" must start in {first} or later, and no later than it is full.')
            raise refuse(message.format(name=measure.name, first=base))
    return replace(plan, base_year=base, end_year=end, target_year=target, measures=measures)


def _grid_factors(plan: Plan, uses: Uses, own_factor: float, years: np.ndarray) -> np.ndarray:
    known = dict(
        sorted((({} if np.isnan(own_factor) else {plan.base_year: own_factor}) | dict(plan.grid_factors)).items())
    )
    if known:
        return np.interp(years, list(known), list(known.values()))
    lacking = Message(
        "No grid factor is known for {year}. Give one under [grid_factors] in the plan.", year=plan.base_year
    )
    for measure in plan.measures:
        if measure.to == ELECTRICITY:
            raise InputError(Message('The measure "{name}": {reason}', name=measure.name, reason=lacking))
    if uses.quantity[uses.chosen(ELECTRICITY)].any():
        raise InputError(lacking)
    return np.full(len(years), np.nan)


def _on_base(result: Result, plan: Plan) -> Iterator[Message]:
    base, fuels = plan.base_year, _fuels_by_year(result)
    if partial := part_year_fuels(result.completeness_in(base)):
        yield Message(
            "The base year, {year}, has fewer than twelve months of {fuels:fuel}, so every year and the target are "
            "too low.",
            year=base,
            fuels=partial,
        )
    if lacking := sorted(set().union(*fuels, [ELECTRICITY]) - fuels[base]):
        yield Message(
            "The base year, {year}, has no data on {fuels:fuel}: the baseline and the target leave that out.",
            year=base,
            fuels=lacking,
        )
    if unlike := _unlike_years(result, plan):
        message = Message(
            "The inventory of {years} lacks fuels or months of the base year, so it is not set against the path."
        )
        yield message.format(years=year_spans(unlike))


def _on_plan(plan: Plan, uses: Uses, grid_factors: np.ndarray) -> Iterator[Message]:
    for key in plan.growth:
        if key != DEFAULT and not uses.quantity[cells_of(uses, key)].any():
            yield Message("The growth of {key} matches nothing in the base year.", key=key)
    quantity, claimed = uses.quantity, np.zeros_like(uses.quantity)
    for measure in plan.measures:
        chosen, name = uses.chosen(measure.fuel, measure.sector, measure.towns) & (quantity != 0), measure.name
        if not chosen.any():
            yield Message(
                'The measure "{name}" matches no fuel use, so it saves nothing. Check its fuel, sector and '
                "municipality.",
                name=name,
            )
        if absent := set(measure.towns) - set(uses.places["ibge_code"][chosen.any(axis=1)]):
            yield Message(
                'The measure "{name}" matches nothing in {towns}.',
                name=name,
                towns=listing(map(describe, sorted(absent))),
            )
        claimed += chosen * measure.share * (measure.kind != "blend")
        if (claimed[chosen] > 1 + 1e-9).any() and measure.kind != "blend":
            yield Message(
                'With "{name}", the shares taken of one use sum to over 100%. Each applies only to what the ones '
                "before leave.",
                name=name,
            )
        if measure.to == ELECTRICITY and not grid_factors.any():
            yield Message(
                'The grid factor is 0, so the electricity of "{name}" seems to emit nothing. Give [grid_factors].',
                name=name,
            )
        if measure.start >= plan.end_year and measure.full > plan.end_year:
            yield Message('The measure "{name}" has not begun by the last year.', name=name)
        if measure.kind == "blend":
            fossil = uses.columns(measure.fuel)[0]
            if applied(measure, quantity, uses, measure.full)[:, fossil].sum() > quantity[:, fossil].sum() * (1 + 1e-9):
                yield Message('The measure "{name}" lowers the share of biofuel.', name=name)
        # Half of each leaves something of every use for the next measure to match.
        quantity = applied(
            measure if measure.kind == "blend" else replace(measure, share=measure.share / 2),
            quantity,
            uses,
            measure.full,
        )
