"""Set a state's or region's total against the municipal rows inside it, to find what is left to spread."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.blends import blend_table
from regionco2.factors.fuels import blend_parts, parts_of
from regionco2.factors.sectors import sectors
from regionco2.frames import constant, lookup, recode, row_key, set_where, stack
from regionco2.geography.region import Region
from regionco2.messages.findings import Severity, combine, findings_for
from regionco2.messages.message import Message

# A gap under this share of the total is rounding.
_NEGLIGIBLE = 1e-6
_WARN_GAP = 0.01
_KEY = ["year", "fuel", "area"]
# These may hold, or be held in, a sector of another name.
_CATCH_ALL_SECTORS = ["other", "transport_unspecified"]


def without_superseded(rows: pd.DataFrame, region: Region) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Drop the states' totals of sales for which the region has a total of its own, and say so."""
    is_region, is_state = ((rows["level"] == level).to_numpy() for level in ("region", "state"))
    if not (is_region.any() and is_state.any()):
        return rows, combine([])
    unblended = rows[["year", "sector"]].assign(fuel=recode(rows["fuel"], lambda fuel: parts_of(fuel)[0]))
    whole, by_sector = (pd.Series(row_key(unblended, ["year", "fuel", *more])) for more in ([], ["sector"]))
    no_sector = (rows["sector"] == "").to_numpy()
    covered = (whole.isin(whole[is_region & no_sector]) | by_sector.isin(by_sector[is_region])).to_numpy()
    vague = no_sector | rows["sector"].isin(_CATCH_ALL_SECTORS).to_numpy()
    in_part = ((whole.isin(whole[is_region]) & vague) | whole.isin(whole[is_region & vague])).to_numpy() & ~covered
    is_state = is_state & rows["uf"].isin(region.states).to_numpy()
    findings = []
    superseded = Message("{total} is left out: the region's own total stands.")
    overlapping = Message(
        "{total} is left out: it may hold the region's own total of some sectors. Give the region's other sectors."
    )
    cases: list[tuple[Severity, np.ndarray, Message]] = [
        ("note", covered, superseded),
        ("warning", in_part, overlapping),
    ]
    for severity, dropped, reason in cases:
        totals = rows[is_state & dropped].drop_duplicates(["year", "fuel", "uf"]).drop(columns="quantity")
        message = reason.each(totals, total=name_total(totals.assign(area=totals["uf"])))
        findings.append(findings_for(totals, severity, "total_not_counted", message))
    return rows[~(is_state & (covered | in_part))], combine(findings)


def in_terms_of(totals: pd.DataFrame, inside: pd.DataFrame, blends: Mapping[str, float]) -> pd.DataFrame:
    """Count a blend's rows against a total of its fossil part, and the reverse: they are the same sales.

    Litres of fossil part = litres of blend * (1 - biofuel fraction [0-1, by volume]).
    """
    has_total = pd.MultiIndex.from_frame(totals[_KEY].astype({"fuel": object, "area": object}))
    for blend, (fossil, _) in blend_parts().items():
        for sold, other, power in ((blend, fossil, 1), (fossil, blend, -1)):
            chosen = (inside["fuel"] == sold).to_numpy().copy()
            if not (chosen.any() and (totals["fuel"] == other).any()):
                continue
            years, areas = inside["year"][chosen], inside["area"][chosen].astype(object)
            as_sold, as_other = (
                pd.MultiIndex.from_arrays([years, [fuel] * len(years), areas]).isin(has_total) for fuel in (sold, other)
            )
            chosen[chosen] = as_other & ~as_sold
            years = inside["year"][chosen]
            bio = blend_table(((year, blend) for year in years.unique()), blends).set_index("year")["biofuel_fraction"]
            factor = np.ones(len(inside))
            factor[chosen] = (1 - years.map(bio).to_numpy(dtype=float)) ** power
            inside = inside.assign(
                fuel=set_where(inside["fuel"], chosen, other),
                counted=inside["counted"] * factor,
                quantity=inside["quantity"] * factor,
            )
    return inside


def _under_catch_alls(both: pd.DataFrame, is_total: np.ndarray) -> pd.Series:
    """Put a row whose sector no total names under the totals' "transport" or "other", if they have one."""

    def named(sector: pd.Series) -> np.ndarray:
        keys = row_key(stack([both[[*_KEY, "sector"]][is_total], both[_KEY].assign(sector=sector)]), [*_KEY, "sector"])
        return np.isin(keys[is_total.sum() :], keys[: is_total.sum()])

    sector = both["sector"]
    for name, groups in (("transport_unspecified", ["transport"]), ("other", ["transport", "rural", "other"])):
        if (sector[is_total] == name).any():
            held = sector.isin(sectors().index[sectors()["sector_group"].isin(groups)]).to_numpy()
            held = held & ~sector.isin(_CATCH_ALL_SECTORS).to_numpy()
            sector = set_where(sector, held & ~named(sector) & named(pd.Series(constant(name, len(both)))), name)
    return sector


def compare_totals(totals: pd.DataFrame, inside: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Return the totals with a remainder, the places that already have a figure, and findings on the gaps.

    Both tables have ``area`` (a state, or "" for the region); ``inside`` has ``counted``, the part of a row that
    lies in that area. Totals gain ``remainder_share`` [0-1] and ``group``; places are the rows of ``inside``,
    with ``group``.
    Sectors are compared one by one when both sides have them. A publisher's own total leaves no remainder.
    """
    columns = [*_KEY, "sector", "publisher", "breakdown", "ibge_code", "counted"]
    both = stack([totals.assign(counted=totals["quantity"])[columns], inside[columns]])
    is_total = np.arange(len(both)) < len(totals)
    both["sector"] = _under_catch_alls(both, is_total)
    whole = pd.factorize(row_key(both, _KEY))[0]

    def in_totals(key: np.ndarray) -> np.ndarray:
        return pd.Series(key).isin(key[is_total]).to_numpy()

    def any_in_whole(flag: np.ndarray) -> np.ndarray:
        return np.bincount(whole, flag)[whole] > 0

    same_publisher = any_in_whole(
        ~is_total & (both["publisher"] != "").to_numpy() & in_totals(row_key(both, [*_KEY, "publisher"]))
    )
    by_sector = row_key(both, [*_KEY, "sector"])
    # A sector that no total names is other sales, unless the totals cut up the whole or a name is vague.
    vague = any_in_whole(both["sector"].isin(_CATCH_ALL_SECTORS).to_numpy() | (is_total & (both["breakdown"] != "")))
    as_whole = same_publisher | any_in_whole((both["sector"] == "").to_numpy() | (vague & ~in_totals(by_sector)))
    group = pd.factorize(np.where(as_whole, -1 - whole, by_sector))[0]
    total, rows = (np.bincount(group, both["counted"] * side) for side in (is_total, ~is_total))
    has_rows = np.bincount(group, ~is_total) > 0
    gap = np.where(np.abs(total - rows) > _NEGLIGIBLE * np.abs(total), total - rows, 0.0)
    of = group[is_total]
    share = np.where(has_rows, gap / np.where(total == 0, 1, total), 1.0)
    totals = totals.assign(group=of, remainder_share=share[of])
    spreads = ~has_rows[of] | ((gap[of] > 0) & ~same_publisher[is_total])
    gaps = totals.assign(quantity=gap[of], total=total[of], rows=rows[of])[~spreads & (gap[of] != 0)]
    return totals[spreads], inside.assign(group=group[~is_total]), _describe_gaps(gaps.drop_duplicates("group"))


def name_total(totals: pd.DataFrame) -> pd.Series:
    """Return "file, row 3: the 2023 total of diesel_b for SP" for each row."""
    areas = lookup(totals["area"], lambda uf: uf or Message("the region"), object)
    return Message("{source}, row {row}: the {year} total of {fuel:fuel} for {area}").each(totals, area=areas)


def _describe_gaps(gaps: pd.DataFrame) -> pd.DataFrame:
    message = Message(
        "{name} is {total:,.0f} {unit}, but its municipal rows sum to {rows:,.0f}. "
        "The rows stand; the gap is not spread."
    ).each(gaps, name=name_total(gaps))
    wide = gaps["quantity"].abs() > _WARN_GAP * gaps["total"].abs()
    return combine(
        [
            findings_for(gaps, "warning", "total_gap", message)[wide],
            findings_for(gaps, "note", "total_gap", message)[~wide],
        ]
    )


def state_gaps(activity: pd.DataFrame) -> pd.DataFrame:
    """Return findings on the states' totals that their municipal rows do not sum to."""
    rows = activity.assign(area=activity["uf"], counted=activity["quantity"])
    totals, inside = rows[rows["level"] == "state"], rows[rows["level"].isin(["municipality", "unplaced"])]
    return compare_totals(totals, in_terms_of(totals, inside, {}))[2] if len(totals) else combine([])
