"""Load an energy balance, and run the national methods on it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import accounts_of
from regionco2.factors.overlay import load_factor_set
from regionco2.factors.sets import DEFAULT_FACTOR_SET
from regionco2.factors.units import gj_per_toe
from regionco2.inputs.files import load_inputs
from regionco2.messages.errors import InputError, any_of, near_matches
from regionco2.messages.findings import combine, finding, warnings_first
from regionco2.messages.message import Message
from regionco2.national import flows, guards, reconcile
from regionco2.national.biomass import renewable_shares
from regionco2.national.carbon_balance import CarbonBalance, to_carbon
from regionco2.national.reference import ReferenceApproach, excludes_reductants, worksheet
from regionco2.regional.emissions.unblend import unblend
from regionco2.results.result import Result
from regionco2.text import year_spans

_ASSUMED_REDUCTANTS = Message("our assumption: the coke, coal and other oil products of the three metals industries")


class LoadedBalance(NamedTuple):
    name: str
    cells: pd.DataFrame
    findings: pd.DataFrame


def _in_years(table: pd.DataFrame, years: tuple[int, ...], name: str) -> pd.DataFrame:
    if absent := set(years) - set(table["year"]):
        raise InputError(
            Message(
                "{name} has no {years}. It covers {covered}: choose with --year.",
                name=name,
                years=year_spans(absent),
                covered=year_spans(table["year"]),
            )
        )
    return table[table["year"].isin(years)].reset_index(drop=True) if years else table


def _counted(source: Any, years: tuple[int, ...], decimal: str, bundled: tuple[str, ...]) -> LoadedBalance:
    name, cells, findings = load_balance(source, decimal, bundled)
    cells, left_out = flows.counted_cells(_in_years(cells, years, name))
    if cells.empty:
        raise InputError(Message("{name} has no fuel that holds carbon.", name=name))
    in_years = findings["year"].isna() | findings["year"].isin(cells["year"])
    return LoadedBalance(name, cells, combine([findings[in_years], *left_out]))


def reference_approach(
    source: Any, years: tuple[int, ...], factors: str, reductants: Any, renewable: Mapping[str, float], decimal: str
) -> ReferenceApproach:
    """Run the reference approach on a report's printed inputs or on a balance."""
    is_report = isinstance(source, str) and source.lower() in flows.REPORTS
    factor_set = load_factor_set(factors or (source if is_report else DEFAULT_FACTOR_SET), decimal)
    cells = None
    findings: list[pd.DataFrame] = []
    if is_report:
        name, table = source.lower(), _in_years(flows.flows_of_report(source.lower()), years, source)
        table, findings = guards.without_unfactored_mix(table, factor_set)
    else:
        name, cells, notes = _counted(source, years, decimal, flows.REPORTS)
        table, findings = flows.flows_of_balance(cells), [notes]
        if not table[flows.SUPPLY_COLUMNS].any(axis=None):
            raise InputError(
                Message("{name} has no supply of fuels: add production, imports, exports and stock change.", name=name)
            )
        if not table["bunkers_ktoe"].any():
            findings.append(
                finding(
                    "note",
                    "bunkers_in_exports",
                    Message("{name} has no bunker row; BEN counts them in exports.", name=name),
                )
            )
    basis = Message("none, as in the guidelines before 2006")
    if excludes_reductants(factor_set):
        table, basis, notes = _choose_reductants(table, cells, reductants, decimal)
        findings.append(notes)
    elif reductants is not None:
        raise InputError(
            Message(
                "--reductants belongs to IPCC 2006, and {factors} is earlier. Leave it out.", factors=factor_set.base
            )
        )
    sheet, borrowed = worksheet(table, factor_set)
    findings += [*guards.unused_factors(sheet, factor_set), *guards.negative_carbon(sheet)]
    if cells is not None:
        findings += guards.burnt_non_fuels(sheet, cells)
    sheet["renewable_share"] = renewable_shares(sheet, cells, renewable)
    findings += guards.unknown_renewable_share(sheet) if renewable else []
    return ReferenceApproach(name, factor_set.name, basis, sheet, warnings_first([*borrowed, *findings]))


def _choose_reductants(
    table: pd.DataFrame, cells: pd.DataFrame | None, choice: Any, decimal: str
) -> tuple[pd.DataFrame, Message, pd.DataFrame]:
    """Return the flows with their reductants [TJ], where those come from, and a note if they are assumed."""
    no_note = combine([])
    if choice is None:
        if table["reductant_tj"].any():
            return table, Message("as given"), no_note
        assumed = None if cells is None else flows.metals_reductants(cells)
        if assumed is None or assumed.empty:
            return table, Message("none: the source has no metals rows"), no_note
        message = Message("Reductants are {basis}. --reductants gives others.", basis=_ASSUMED_REDUCTANTS)
        return (
            flows.with_reductants(table, assumed),
            _ASSUMED_REDUCTANTS,
            finding("note", "assumed_reductants", message),
        )
    if isinstance(choice, str) and choice.lower() == "none":
        return table.assign(reductant_tj=0.0), Message("none"), no_note
    if isinstance(choice, str) and choice.lower() == "mcti2020":
        name, given = "mcti2020", flows.flows_of_report("mcti2020")
    else:
        name, balance, _ = load_balance(choice, decimal, ("mcti2020", "none"))
        given = balance[balance["account"] == "reductant"].assign(reductant_tj=balance["energy_ktoe"] * gj_per_toe())
    if absent := set(table["year"]) - set(given["year"]):
        raise InputError(
            Message(
                "{name} gives no reductants for {years}. Leave those out with --year.",
                name=name,
                years=year_spans(absent),
            )
        )
    return (
        flows.with_reductants(table, given.groupby(["year", "fuel"])["reductant_tj"].sum()),
        Message("from {name}", name=name),
        no_note,
    )


def carbon_balance(source: Any, years: tuple[int, ...], decimal: str) -> CarbonBalance:
    """Turn a balance into carbon. ``ee2005`` is printed in carbon already: 1994 in brief, and 2002 in full."""
    if isinstance(source, str) and source.lower() == "ee2005":
        return CarbonBalance("ee2005", _in_years(read_bundled("regionco2.national", "ee2005.csv"), years, "ee2005"))
    name, cells, findings = _counted(source, years, decimal, ("ee2005",))
    balance = CarbonBalance(name, to_carbon(cells), [findings])
    balance.findings.extend(guards.burnt_non_fuels(balance.top_bottom, cells))
    return balance


def reconcile_run(run: Result, source: Any, decimal: str) -> reconcile.Reconciliation:
    """Compare a run with a balance, in the years that both have."""
    name, cells, findings = load_balance(source, decimal)
    totals = run.totals
    years = set(totals["year"]) & set(cells["year"])
    if not years:
        raise InputError(
            Message(
                "The run covers {years} and {name} covers {covered}. Give a balance that shares a year with the run.",
                years=year_spans(totals["year"]) or Message("no year"),
                name=name,
                covered=year_spans(cells["year"]),
            )
        )
    # A table for the reference approach has non-energy use too, which says nothing of what was burnt.
    used = cells["account"].isin(set(accounts_of("use")) - {"non_energy"}) & (cells["energy_ktoe"] != 0)
    if lacking := years - set(cells["year"][used]):
        raise InputError(
            Message(
                "{name} has no final use in {years}, and reconcile compares sales with use, not supply. Add "
                "final-use rows, with accounts such as road, industry or residential, or give EPE's workbook.",
                name=name,
                years=year_spans(lacking),
            )
        )
    sold = run.trace.states[run.trace.states["year"].isin(years)]
    sold = sold[
        pd.MultiIndex.from_frame(sold[["year", "fuel"]]).isin(
            pd.MultiIndex.from_frame(run.trace.activity[["year", "fuel"]].drop_duplicates())
        )
    ]
    states = (
        unblend(sold, run.trace.blends).astype({"fuel": object}).merge(run.trace.factors.fuels, on=["year", "fuel"])
    )
    states["energy_tj"] = states["quantity"] * states["energy_tj_per_unit"]
    factor_set = load_factor_set(run.factor_set.base)
    table = reconcile.side_by_side(
        totals[totals["year"].isin(years)], states, cells[cells["year"].isin(years)], factor_set
    )
    table = reconcile.split_gap(table, cells) if run.region.is_brazil else reconcile.regional_shares(table, cells)
    top_down = None
    if run.region.is_brazil and run.settings.coverage == "full" and cells["account"].isin(accounts_of("supply")).any():
        approach = reference_approach(source, tuple(sorted(years)), run.factor_set.base, None, {}, decimal)
        top_down = reconcile.against_reference(totals[totals["year"].isin(years)], approach.worksheet)
    return reconcile.Reconciliation(
        run.region.name,
        name,
        run.region.is_brazil,
        reconcile.with_co2(table),
        warnings_first([findings, *guards.larger_than_nation(table, name)]),
        top_down,
    )


def load_balance(source: Any, decimal: str = "", bundled: tuple[str, ...] = ()) -> LoadedBalance:
    """Read a balance file or DataFrame. ``bundled`` names are offered if it is absent."""
    if isinstance(source, str) and bundled and not Path(source).exists():
        raise InputError(
            Message(
                "{source}: no such file.{hint} Give a balance file, or {bundled}.",
                source=source,
                hint=near_matches(source, bundled),
                bundled=any_of(bundled),
            )
        )
    inputs = load_inputs([source], decimal=decimal)
    names, cells = ", ".join(file["name"] for file in inputs.files) or str(source), inputs.balance()
    if cells is None:
        raise InputError(
            Message(
                "{names} is no energy balance. Give EPE's workbook, or a table of year, account, fuel and ktoe.",
                names=names,
            )
        )
    return LoadedBalance(names, cells, inputs.findings())
