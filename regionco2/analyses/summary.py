"""The headline figures of a result, as ``summary.json`` holds them."""

import copy
from math import isclose
from typing import Any
from weakref import WeakKeyDictionary

import pandas as pd

from regionco2.analyses.allocation_table import method_shares
from regionco2.analyses.boundary_range import boundary_swings, gain_by_area
from regionco2.analyses.change import change
from regionco2.analyses.gpc import by_reference, entered, gpc_totals
from regionco2.analyses.intervals import intervals, scope2_interval
from regionco2.analyses.spread_error import downscaling_widths, estimate_widths
from regionco2.factors.sectors import sector_groups, shown_groups
from regionco2.frames import total
from regionco2.geography.registry import describe
from regionco2.regional.adjustments.bunkers import AVIATION_FUELS
from regionco2.regional.checks.coverage import missing_fuels
from regionco2.regional.emissions.rates import MEASURES
from regionco2.regional.row import bases, in_total
from regionco2.regional.thresholds import threshold
from regionco2.results.completeness import members_lacking, part_year_fuels
from regionco2.results.result import TOTALS_KEY, Result
from regionco2.version import FORMAT_VERSION

_WIDEST_NAMED = 5
_SUMMARISED = [*TOTALS_KEY, "shown_group", "biogenic", "carbon_set", "quantity", *MEASURES]
_SUMMARIES: WeakKeyDictionary[Result, dict[int, dict[str, Any]]] = WeakKeyDictionary()


def summarise(result: Result) -> dict[str, Any]:
    """Return the summary. A total with no rows is None. What a reopened run stored stands."""
    summary = {
        "format_version": FORMAT_VERSION,
        "region": result.region.name,
        "municipalities": len(result.region.shares),
        "factors": result.factor_set.name,
        "gwp": result.settings.gwp.lower(),
        "coverage": result.settings.coverage,
    }
    years = {str(year): summarise_year(result, year) for year in result.years}
    return summary | {"change": change(result)} | copy.deepcopy(result.stored_summary) | {"years": years}


def summarise_year(result: Result, year: int) -> dict[str, Any]:
    """Return one year of the summary. Several outputs ask for it, so it is worked out once."""
    known = _SUMMARIES.setdefault(result, {})
    if year not in known:
        known[year] = _year(result, year) | result.stored_summary.get("years", {}).get(str(year), {})
    return copy.deepcopy(known[year])


def as_shown(figures: dict[str, Any]) -> dict[str, Any]:
    """Return a year as people read it: biofuels alone sum to no fossil CO2, but fossil fuels are then unknown."""
    if figures["interval_95_t"] is not None:
        return figures
    return figures | dict.fromkeys(["co2_fossil_t", "co2_fossil_t_per_head", "downscaled_co2_t", "boundary_range_t"])


def _year(result: Result, year: int) -> dict[str, Any]:
    # Each column makes every slice slower, and most hold factors and their sources.
    rows = result.totals.loc[result.totals["year"] == year, _SUMMARISED]
    scope1, scope2, bunker, non_energy, process = (
        rows[rows["reporting"] == name] for name in ("scope1", "scope2", "bunker", "non_energy", "process")
    )
    fossil_t = total(scope1["co2_fossil_t"])
    # A sector with biofuels alone has no figure for fossil fuels, which is not a zero.
    fossil = scope1[~scope1["biogenic"]]
    by_group = fossil.groupby("sector_group")["co2_fossil_t"].sum()
    completeness = result.completeness_in(year)
    people, with_data = total(result.population(year)), result.people_with_data(year)
    downscaling = downscaling_widths(completeness, result.region)
    by_shown_group = fossil.groupby("shown_group")["co2_fossil_t"].sum()
    return {
        "co2_fossil_t": fossil_t,
        "co2_biogenic_t": total(scope1["co2_biogenic_t"]),
        "ch4_t": total(scope1["ch4_t"].dropna()),
        "n2o_t": total(scope1["n2o_t"].dropna()),
        "co2e_t": total(scope1["co2e_t"]),
        "energy_fossil_tj": total(scope1["energy_tj"] * ~scope1["biogenic"]),
        "by_sector_group": {group: float(by_group[group]) for group in sector_groups().index if group in by_group},
        "by_shown_group": by_shown_group.reindex(shown_groups().index).dropna().to_dict(),
        "by_sector": fossil.groupby("sector")["co2_fossil_t"].sum().to_dict(),
        "by_fuel": scope1.groupby("fuel")["co2_fossil_t"].sum().to_dict(),
        "aviation_co2_t": total(scope1["co2_fossil_t"][_is_aviation(scope1)]),
        "downscaled_co2_t": total(scope1["co2_fossil_t"] * (scope1["basis"] == "downscaled")),
        "by_basis": {basis: total(scope1["co2_fossil_t"] * (scope1["basis"] == basis)) for basis in bases().index},
        **_sites(result, year, fossil_t),
        "process_co2_t": total(process["co2_fossil_t"]),
        "scope2_co2_t": total(scope2["co2_fossil_t"]),
        "scope2_interval_95_t": scope2_interval(scope2, downscaling),
        "electricity_mwh": total(scope2["quantity"]),
        "bunker_co2_t": total(bunker["co2_fossil_t"]),
        "non_energy_tj": total(non_energy["energy_tj"]),
        "non_energy_co2_t": total(non_energy["co2_fossil_t"]),
        **gpc_totals(by_reference(rows, result.settings.gpc), entered(result.settings.gpc, year)),
        "missing_fuels": missing_fuels(rows["fuel"].unique()),
        "part_year_fuels": part_year_fuels(completeness),
        **members_lacking(completeness, result.region, year),
        "allocation": {fuel: sorted(set(methods)) for fuel, methods in rows.groupby("fuel")["allocation"]},
        "allocation_shares": method_shares(rows),
        "adjustments": [
            {
                "municipality": describe(change.ibge_code),
                "fuel": change.fuel,
                "action": change.action,
                "reason": change.reason,
            }
            for change in result.settings.adjustments
            if change.year == year and change.ibge_code in result.region.shares.index
        ],
        "population": people,
        "population_year": vector.year or None if (vector := result.weights.people(year)) else None,
        "population_with_data": with_data,
        "co2_fossil_t_per_head": fossil_t / with_data if with_data and fossil_t is not None else None,
        **_boundary(result, year, fossil_t),
        **intervals(scope1, {"weight": downscaling, "key": estimate_widths(completeness)}, len(result.region.shares)),
    }


def _is_aviation(rows: pd.DataFrame) -> pd.Series:
    return rows["fuel"].isin(AVIATION_FUELS) | (rows["sector"] == "transport_air")


def _sites(result: Result, year: int, fossil_t: float | None) -> dict[str, Any]:
    """``local_co2_t`` is what a city can act on: no aviation, no large site, and no estimate that has no town."""
    totals = result.fossil_totals[result.fossil_totals["year"] == year]
    beyond_t, by_site = totals["co2_fossil_t"][_is_aviation(totals)].sum(), {}
    if result.has_sites:
        sites, rows = result.sites_in(year), result.sites[(result.sites["year"] == year) & in_total(result.sites)]
        large = sites["site"][sites["co2_fossil_t"] + sites["process_co2_t"] >= threshold("large_site_t")]
        beyond_t += rows["co2_fossil_t"][rows["site"].isin(large) & ~_is_aviation(rows)].sum()
        by_site = rows.groupby("site")["co2_fossil_t"].sum().sort_values(ascending=False, kind="stable").to_dict()
    unplaced_t = None
    if (totals["basis"] == "estimated").any():
        in_towns = result.municipal["estimated_co2_t"][result.municipal["year"] == year].sum()
        unplaced_t = round(totals["co2_fossil_t"][totals["basis"] == "estimated"].sum() - in_towns, 3) + 0.0
    local_t = None if fossil_t is None else fossil_t - beyond_t - (unplaced_t or 0)
    return {"by_site": by_site, "estimated_unplaced_co2_t": unplaced_t, "local_co2_t": local_t}


def _boundary(result: Result, year: int, fossil_t: float | None) -> dict[str, Any]:
    cut, by_people = result.whole_co2_t[result.whole_co2_t["year"] == year], "area_share" in result.region.members
    swings = boundary_swings(cut, result.region, result.is_cut_by_layer)
    widest = swings[swings["width_t"] > 0].head(_WIDEST_NAMED)
    down_t, up_t = float(swings["down_t"].sum()), float(swings["up_t"].sum())
    return {
        "boundary_range_t": None
        if fossil_t is None
        else [0.0 if isclose(fossil_t, down_t) else fossil_t - down_t, fossil_t + up_t],
        "co2_fossil_by_area_t": fossil_t + gain_by_area(cut, result.region)
        if by_people and fossil_t is not None
        else None,
        "boundary_widest": [
            {
                "ibge_code": row.ibge_code,
                "municipality": describe(row.ibge_code),
                "inside": row.inside,
                "width_t": row.width_t,
            }
            for row in widest.itertuples()
        ],
    }
