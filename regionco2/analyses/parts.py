"""The parts of a region, side by side: the rows of ``comparison.csv``."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from regionco2.analyses.boundary_range import boundary_swings
from regionco2.factors.sectors import sector_groups
from regionco2.frames import categorical
from regionco2.geography.registry import NO_MUNICIPALITY, describe
from regionco2.messages.errors import listing
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.regional.row import in_total
from regionco2.results.result import Result
from regionco2.results.trace import TRACE_FOLDER
from regionco2.text import slug

_SUMS = ["co2_fossil_t", "co2_biogenic_t", "co2e_t", "scope2_co2_t", "population"]
_COLUMNS = [
    "part",
    "folder",
    "year",
    "municipalities",
    *_SUMS,
    "co2_fossil_t_per_head",
    "boundary_low_t",
    "boundary_high_t",
]
# Windows keeps some names for devices.
_RESERVED = {TRACE_FOLDER, "towns", "con", "prn", "aux", "nul"}


def part_folders(names: Iterable[str]) -> dict[str, str]:
    """Return a subfolder name for each part, all different."""
    folders: dict[str, str] = {}
    for name in names:
        folder = slug(name)
        while folder in _RESERVED or folder in folders.values():
            folder += "-2"
        folders[name] = folder
    return folders


def with_parts(result: Result, parts: Mapping[str, Result]) -> Result:
    """Give a result the comparison of parts that were clipped on their own, and their members and outlines."""
    sums = {name: _by_town(part).groupby("year").sum(min_count=1).reindex(part.years) for name, part in parts.items()}
    table = pd.concat(sums, names=["part", "year"]).reset_index()
    members = pd.concat({name: part.region.shares for name, part in parts.items()}, names=["part"]).reset_index()
    outlines = {name: part.region.outline.wkb for name, part in parts.items() if part.region.outline is not None}
    members["outline"] = members["part"].map(outlines).astype(object).where(~members["part"].duplicated(), None)
    return replace(
        result,
        parts=_finished(table.assign(folder=table["part"].map(part_folders(parts))), members),
        part_members=members,
        checks=combine([result.checks, *_gap_in_parts(result, table)]),
    )


def _gap_in_parts(result: Result, table: pd.DataFrame) -> list[pd.DataFrame]:
    year = result.last_year
    whole_t = result.fossil_totals["co2_fossil_t"][result.fossil_totals["year"] == year].sum()
    gap_t = table["co2_fossil_t"][table["year"] == year].sum() - whole_t
    message = Message(
        "In {year} the parts sum to {gap_t:+,.0f} t against the whole: they overlap, or slivers of towns are dropped."
    )
    return [finding("note", "parts_gap", message.format(year=year, gap_t=gap_t), year=year)] * bool(abs(gap_t) >= 1)


def with_groups(result: Result, groups: pd.DataFrame) -> Result:
    """Do the same for groups of towns (``part``, ``ibge_code``, ``share``). What is in none gets a row of its own."""
    codes = pd.Index([*result.region.shares.index, NO_MUNICIPALITY], name="ibge_code")
    rest = (1 - groups.groupby("ibge_code")["share"].sum().reindex(codes, fill_value=0)).reset_index(name="share")
    twice = rest["ibge_code"][rest["share"] < -1e-3]
    notes = [finding("warning", "parts_overlap", _OVERLAP.format(towns=listing(map(describe, twice))))] * (
        len(twice) > 0
    )
    rest["part"] = pd.Series([*[_ELSEWHERE] * (len(codes) - 1), _NO_TOWN], dtype=object)
    members = pd.concat([groups.astype({"part": object}), rest[rest["share"] > 1e-3]], ignore_index=True)
    rows = _by_town(result).reset_index().merge(members.assign(part=categorical(members["part"])), on="ibge_code")
    figures = rows.columns.drop(["year", "ibge_code", "part", "share"])
    table = (
        rows[figures].mul(rows["share"], axis=0).groupby([rows["part"], rows["year"]], observed=True).sum(min_count=1)
    )
    members = members[members["ibge_code"] != NO_MUNICIPALITY].assign(outline=None)
    table = _finished(table.reset_index().assign(folder=""), members)
    return replace(result, parts=table, part_members=members, checks=combine([*notes, result.checks]))


_OVERLAP = Message("Do not add the parts up, since these are in two: {towns}.")
_ELSEWHERE, _NO_TOWN = Message("(in no such region)"), Message("(no municipality)")


def _by_town(result: Result) -> pd.DataFrame:
    """Return what adds up over towns, by year and ``ibge_code``."""
    rows = result.emissions
    key = [rows["year"].astype(int), rows["ibge_code"].fillna(NO_MUNICIPALITY).astype(int)]
    counted, fossil = in_total(rows), rows["co2_fossil_t"].where(result.in_fossil_total(rows))
    figures: dict[str, Any] = {name: rows[name].where(counted) for name in _SUMS[:3]}
    figures["scope2_co2_t"] = rows["co2_fossil_t"].where(rows["reporting"] == "scope2")
    figures |= {group: fossil.where(rows["sector_group"] == group) for group in sector_groups().index}
    table = pd.DataFrame(figures).groupby(key).sum(min_count=1)
    people = pd.concat({year: result.population(year) for year in result.years}, names=["year"]).rename("population")
    table = table.join(people, how="outer")
    swings = boundary_swings(result.whole_co2_t, result.region, result.is_cut_by_layer).set_index(["year", "ibge_code"])
    with_data = table["population"].where(table["co2_fossil_t"].notna())
    return table.assign(people_with_data=with_data, **swings[["down_t", "up_t"]].reindex(table.index, fill_value=0))


def _finished(table: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    total_t = table["co2_fossil_t"]
    return table.assign(
        municipalities=table["part"].astype(object).map(members["part"].value_counts()).fillna(0).astype(int),
        co2_fossil_t_per_head=total_t / table["people_with_data"].replace(0, np.nan),
        boundary_low_t=(total_t - table["down_t"]).round(6) + 0.0,
        boundary_high_t=total_t + table["up_t"],
    )[[*_COLUMNS, *sector_groups().index]]


def group_result(result: Result, name: str) -> Result:
    """Return one group of towns as a result of its own."""
    shares = result.part_members[result.part_members["part"] == name].set_index("ibge_code")["share"]
    members = result.region.members.loc[shares.index].mul(shares, axis=0).sort_index()
    rows = result.trace.activity[result.trace.activity["ibge_code"].isin(shares.index)]
    share = shares[rows["ibge_code"]].to_numpy()
    rows = rows.assign(quantity=rows["quantity"] * share, region_share=rows["region_share"] * share)
    checks = result.checks[result.checks["ibge_code"].isna() | result.checks["ibge_code"].isin(shares.index)]
    return replace(
        result,
        region=replace(result.region, name=name, members=members, is_named=True),
        trace=result.trace.of(rows),
        whole_co2_t=result.whole_co2_t[result.whole_co2_t["ibge_code"].isin(shares.index)],
        checks=checks.reset_index(drop=True),
        parts=pd.DataFrame(),
        part_members=pd.DataFrame(),
        folder=None,
        stored_summary={},
    )
