"""A run against another run, or against an outside inventory: scope 1 of one year, fuel by fuel."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from regionco2.factors.fuels import family, fuels
from regionco2.frames import stack
from regionco2.geography.registry import describe
from regionco2.inputs.outside import Outside
from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message
from regionco2.regional.row import in_total
from regionco2.results.completeness import part_year_fuels
from regionco2.results.result import Result
from regionco2.text import year_spans

CAUSES = ["region", "activity", "blends", "factors"]
_FAR_APART = 10
_SAME_OUTLINE = Message(
    "The region is the same, but its part of the sales is not: farm fuel counts by land, and the sectors differ."
)
_SALE = ["ibge_code", "uf", "site", "fuel", "given_unit"]


@dataclass(frozen=True, eq=False)
class Difference:
    """``a`` and ``b`` have ``fuel``, ``sector_group`` and ``co2_t``; the first two are empty where not known."""

    year: int
    names: tuple[str, str]
    a: pd.DataFrame
    b: pd.DataFrame
    gas: str = "co2"
    causes: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def by(self, column: str) -> pd.DataFrame:
        """Return ``a_t``, ``b_t`` (NaN where a side has none) and ``difference_t``; nothing if ``b`` does not say."""
        sides = {name: rows.groupby(column)["co2_t"].sum() for name, rows in (("a_t", self.a), ("b_t", self.b))}
        table = pd.DataFrame(sides).assign(difference_t=lambda both: both["b_t"].fillna(0) - both["a_t"].fillna(0))
        table = table.iloc[np.argsort(-table["difference_t"].abs().to_numpy(), kind="stable")]
        return table.iloc[:0] if len(self.b) and (self.b[column] == "").all() else table

    def summary(self) -> dict[str, Any]:
        a_t, b_t, by_fuel = float(self.a["co2_t"].sum()), float(self.b["co2_t"].sum()), self.by("fuel")
        return {
            "year": self.year,
            "a": self.names[0],
            "b": self.names[1],
            "gas": self.gas,
            "a_t": a_t,
            "b_t": b_t,
            "difference_t": b_t - a_t,
            "by_fuel": by_fuel.to_dict("index"),
            "by_sector_group": self.by("sector_group").to_dict("index"),
            "in_both": by_fuel.dropna().sum().to_dict() if len(by_fuel) else None,
            "only_in_a_t": by_fuel["a_t"][by_fuel["b_t"].isna()].to_dict(),
            "only_in_b_t": by_fuel["b_t"][by_fuel["a_t"].isna()].to_dict(),
            **({"causes": self.causes} if self.causes else {}),
            "notes": self.notes,
        }


def compare_runs(a: Result, b: Result, year: int | None) -> Difference:
    year = _common_year(a, set(b.totals["year"]), year)
    notes = [*_cautions(a, year, "A"), *_cautions(b, year, "B")]
    names, causes = (a.region.name, b.region.name), _causes(a, b, year)
    if "area_share" in a.region.members and a.region.members.equals(b.region.members) and abs(causes["region"]) >= 0.5:
        notes.append(_SAME_OUTLINE)
    return Difference(year, names, _rows(a, year), _rows(b, year), causes=causes, notes=notes)


def compare_outside(a: Result, outside: Outside, year: int | None) -> Difference:
    """An outside inventory's towns count by the region's shares."""
    year = _common_year(a, set(outside.rows["year"]), year)
    rows, notes = outside.rows[outside.rows["year"] == year], [*_cautions(a, year, "A"), *outside.notes]
    if "ibge_code" in rows:
        share = a.region.share_of(rows.assign(level=""))
        if not share.any():
            raise InputError(Message("{file} has none of the region's municipalities.", file=outside.name))
        if len(lacking := a.region.members_without(rows["ibge_code"], year)):
            message = Message("B lacks {count:,} of the region's municipalities, which A counts: {towns}.")
            notes.append(message.format(count=len(lacking), towns=listing(map(describe, lacking), 5)))
        if unplaced_t := rows["co2_t"][
            (rows["ibge_code"] == 0) & (share == 0) & rows["uf"].isin(a.region.states)
        ].sum():
            notes.append(
                Message("B has {co2_t:,.0f} t in the state with no municipality, left out here.", co2_t=unplaced_t)
            )
        rows = rows.assign(co2_t=rows["co2_t"] * share)[share > 0]
    counted = rows.groupby("fuel")["co2_t"].transform("sum") != 0
    own = _rows(a, year, outside.gas)
    apart = ["grid", *["biogenic"] * (outside.gas == "co2")]
    if (is_apart := counted & rows["fuel"].map(fuels()["origin"]).isin(apart)).any():
        message = Message("B's {co2_t:,.0f} t of {fuels:fuel} are left out, since they are no fossil CO2 of scope 1.")
        notes.append(message.format(co2_t=rows["co2_t"][is_apart].sum(), fuels=sorted(set(rows["fuel"][is_apart]))))
        counted &= ~is_apart
    if (rows["fuel"] == "").all():
        notes.append(Message("B does not name its fuels. A has only: {fuels:fuel}.", fuels=sorted(set(own["fuel"]))))
    if not 1 / _FAR_APART < rows["co2_t"][counted].sum() / (own["co2_t"].sum() or np.nan) < _FAR_APART:
        notes.append(Message("The two are so far apart that B may be of another place, or in another unit."))
    return Difference(year, (a.region.name, outside.name), own, rows[counted], outside.gas, notes=notes)


def _common_year(a: Result, others: set[int], year: int | None) -> int:
    own = set(a.totals["year"])
    if not own & others or (year and year not in own & others):
        message = Message("Choose a year that both sides have. A has {own}, and B has {others}.")
        raise InputError(message.format(own=year_spans(own) or "–", others=year_spans(others) or "–"))
    return int(year or max(own & others))


def _rows(result: Result, year: int, gas: str = "co2") -> pd.DataFrame:
    rows = result.fossil_totals if gas == "co2" else result.totals[in_total(result.totals)]
    rows = rows[rows["year"] == year]
    co2_t = rows["co2_fossil_t" if gas == "co2" else "co2e_t"]
    return rows[["sector_group"]].assign(fuel=rows["fuel"].map(family), co2_t=co2_t)


def _cautions(result: Result, year: int, side: str) -> list[str]:
    rows = result.fossil_totals[result.fossil_totals["year"] == year]
    found = [
        (
            Message("{side} has fewer than twelve months of: {fuels:fuel}."),
            part_year_fuels(result.completeness_in(year)),
        ),
        (
            Message("{side} has downscaled or estimated figures, wholly or in part, for: {fuels:fuel}."),
            set(rows["fuel"][rows["basis"] != "reported"].map(family)),
        ),
    ]
    return [message.format(side=side, fuels=sorted(ids)) for message, ids in found if ids]


def _sales(result: Result, year: int) -> pd.DataFrame:
    """Quantities are in the files' own units, since a factor set's densities convert them."""
    rows = result.trace.fossil_sales(year).astype(dict.fromkeys(_SALE[1:], object))
    given = rows["burnt"] / rows["unit_factor"]
    rows = rows.assign(given=given, whole=given / rows["region_share"], of_region=rows["level"] == "region")
    how = {"given": "sum", "whole": "sum", "co2_fossil_t": "sum", "fraction": "first", "of_region": "any"}
    sums = rows[given != 0].groupby(_SALE).agg(how).astype(float)
    fossil = (sums["given"] * sums["fraction"]).replace(0, np.nan)
    return sums.assign(share=sums["given"] / sums["whole"], rate=sums["co2_fossil_t"] / fossil)


def _causes(a: Result, b: Result, year: int) -> dict[str, float]:
    """Go from A to B in steps, in the order of ``CAUSES``. Each step's difference is that cause's [t]."""
    one, other = _sales(a, year).align(_sales(b, year), axis=0)
    places = one.index.to_frame(index=False).assign(
        level=np.where(one["of_region"].fillna(other["of_region"]), "region", "")
    )
    places["level"] = places["level"].where(places["ibge_code"] == 0, "")
    points = stack([a.trace.sites, b.trace.sites]).drop_duplicates(["site", "ibge_code"])
    in_a, in_b = (run.region.with_sites(points).share_of(places) > 0 for run in (a, b))
    # What only one side has is the region's doing if the other side's region does not hold its place.
    in_both = one["given"] * other["share"] / one["share"]
    moved = in_both.fillna(one["given"] * in_b).fillna(other["given"] * ~in_a)
    first, second = (side[["fraction", "rate"]].fillna(rest).fillna(0) for side, rest in ((one, other), (other, one)))
    steps = [
        one["given"] * first["fraction"] * first["rate"],
        moved * first["fraction"] * first["rate"],
        other["given"] * first["fraction"] * first["rate"],
        other["given"] * second["fraction"] * first["rate"],
        other["given"] * second["fraction"] * second["rate"],
    ]
    return dict(zip(CAUSES, (np.diff([step.sum() for step in steps]) + 0.0).tolist(), strict=True))
