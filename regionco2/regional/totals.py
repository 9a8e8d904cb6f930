"""Set a state's or region's total against the municipal rows inside it, to find what is left to spread."""

import numpy as np
import pandas as pd

from regionco2.findings import Severity, amount, combine, findings_for, label
from regionco2.frames import row_key, stack
from regionco2.geography.region import Region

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
    whole, by_sector = pd.Series(row_key(rows, ["year", "fuel"])), pd.Series(row_key(rows, ["year", "fuel", "sector"]))
    no_sector = (rows["sector"] == "").to_numpy()
    covered = (whole.isin(whole[is_region & no_sector]) | by_sector.isin(by_sector[is_region])).to_numpy()
    vague = no_sector | rows["sector"].isin(_CATCH_ALL_SECTORS).to_numpy()
    in_part = ((whole.isin(whole[is_region]) & vague) | whole.isin(whole[is_region & vague])).to_numpy() & ~covered
    is_state = is_state & rows["uf"].isin(region.states).to_numpy()
    findings = []
    kinds: list[tuple[Severity, np.ndarray, str]] = [
        ("note", covered, "the region's own total stands."),
        ("warning", in_part, "it may hold the region's own total of some sectors. Give the region's other sectors."),
    ]
    for severity, dropped, reason in kinds:
        totals = rows[is_state & dropped].drop_duplicates(["year", "fuel", "uf"]).drop(columns="quantity")
        message = name_total(totals.assign(area=totals["uf"])) + f" is left out: {reason}"
        findings.append(findings_for(totals, severity, "total_not_counted", message))
    return rows[~(is_state & (covered | in_part))], combine(findings)


def compare_totals(totals: pd.DataFrame, inside: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Return the totals with a remainder, the places that already have a figure, and findings on the gaps.

    Both tables have ``area`` (a state, or "" for the region); ``inside`` has ``counted``, the part of a row that
    lies in that area. Totals gain ``remainder_share`` and ``group``; places are ``group`` and ``ibge_code``.
    Sectors are compared one by one when both sides have them. A publisher's own total leaves no remainder.
    """
    columns = [*_KEY, "sector", "publisher", "breakdown", "ibge_code", "counted"]
    both = stack([totals.assign(counted=totals["quantity"])[columns], inside[columns]])
    is_total = np.arange(len(both)) < len(totals)
    whole = pd.factorize(row_key(both, _KEY))[0]

    def in_totals(key: np.ndarray) -> np.ndarray:
        return pd.Series(key).isin(key[is_total]).to_numpy()

    def any_in_whole(flag: np.ndarray) -> np.ndarray:
        return np.bincount(whole, flag)[whole] > 0

    own = any_in_whole(
        ~is_total & (both["publisher"] != "").to_numpy() & in_totals(row_key(both, [*_KEY, "publisher"]))
    )
    by_sector = row_key(both, [*_KEY, "sector"])
    # A sector that no total names is other sales, unless the totals cut up the whole or a name is vague.
    vague = any_in_whole(both["sector"].isin(_CATCH_ALL_SECTORS).to_numpy() | (is_total & (both["breakdown"] != "")))
    as_whole = own | any_in_whole((both["sector"] == "").to_numpy() | (vague & ~in_totals(by_sector)))
    group = pd.factorize(np.where(as_whole, -1 - whole, by_sector))[0]
    total, rows = (np.bincount(group, both["counted"] * side) for side in (is_total, ~is_total))
    has_rows = np.bincount(group, ~is_total) > 0
    gap = np.where(np.abs(total - rows) > _NEGLIGIBLE * np.abs(total), total - rows, 0.0)
    of = group[is_total]
    share = np.where(has_rows, gap / np.where(total == 0, 1, total), 1.0)
    totals = totals.assign(group=of, remainder_share=share[of])
    spreads = ~has_rows[of] | ((gap[of] > 0) & ~own[is_total])
    gaps = totals.assign(quantity=gap[of], total=total[of], rows=rows[of])[~spreads & (gap[of] != 0)]
    taken = pd.DataFrame({"group": group[~is_total], "ibge_code": both["ibge_code"].to_numpy()[~is_total]})
    return totals[spreads], taken, _describe_gaps(gaps.drop_duplicates("group"))


def name_total(totals: pd.DataFrame) -> pd.Series:
    """Return "file, row 3: the 2023 total of diesel_b for SP" for each row."""
    return (
        label(totals["source"]) + ", row " + label(totals["row"]) + ": the " + label(totals["year"]) + " total of "
        + label(totals["fuel"]) + " for " + label(totals["area"]).replace("", "the region")
    )  # fmt: skip


def _describe_gaps(gaps: pd.DataFrame) -> pd.DataFrame:
    message = name_total(gaps) + " is " + amount(gaps["total"]) + " " + label(gaps["unit"])
    message += ", but its municipal rows sum to " + amount(gaps["rows"]) + ". The rows stand; the gap is not spread."
    wide = gaps["quantity"].abs() > _WARN_GAP * gaps["total"].abs()
    return combine(
        [
            findings_for(gaps, "warning", "total_gap", message)[wide],
            findings_for(gaps, "note", "total_gap", message)[~wide],
        ]
    )
