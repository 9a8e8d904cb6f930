"""Spread: downscale a total of the region or of a state to the municipalities that have no figure of their own."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.fuels import parts_of
from regionco2.frames import categorical, constant, expand, lookup, set_where, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import (
    attribute_of,
    census_people,
    describe,
    describe_all,
    exists_in,
    municipalities,
    positions_of,
)
from regionco2.inputs.weights import PAST_SALES, Vector
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.regional.downscale.keys import Keys, with_gaps_filled
from regionco2.regional.downscale.remainder_checks import disproportionate_remainders
from regionco2.regional.downscale.totals import compare_totals, in_terms_of, name_total, without_superseded
from regionco2.regional.row import started
from regionco2.regional.thresholds import threshold
from regionco2.sources.activity import refuse_first

_DOWNSCALED = Message("{fuel:fuel} in {year} is downscaled from totals in {source}, by {weight}.")
_NO_RECEIVER = Message("{total} ({quantity:,.0f} {unit} not in any town) is left out: no town lacks a figure.")


def spread(
    activity: pd.DataFrame, region: Region, keys: Keys, blends: Mapping[str, float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Replace totals by downscaled rows for the region's members, the region's total first.

    A downscaled row is the whole town's figure, so that the region's shares apply to it as to any other.
    For each municipality that has no figure::

        quantity = (total - municipal rows) * weight / sum of those municipalities' weights

    Parameters
    ----------
    activity
        Working rows, counted once; ``quantity`` is in each fuel's unit.
    blends
        The user's biofuel fractions [0-1, by volume].
    """
    rows = started(activity, "downscale")
    findings = []
    national = rows[rows["level"] == "nation"]
    rows = rows[rows["level"] != "nation"] if len(national) else rows
    rows, superseded = without_superseded(rows, region)
    findings.append(superseded)
    for level in ("region", "state"):
        is_total = (rows["level"] == level).to_numpy()
        if is_total.any():
            totals, rows = rows[is_total], rows[~is_total]
            totals = totals if level == "region" else totals[totals["uf"].isin(region.states)]
            if len(totals):
                totals = totals.assign(area=totals["uf"])
                inside = in_terms_of(totals, _rows_inside(totals, rows, region), blends)
                downscaled, notes = _spread_level(totals, inside, region, keys)
                rows = stack([rows, downscaled])
                findings.append(notes)
    if len(national) and region.is_brazil:
        national = national.assign(area=national["uf"])
        inside = rows.assign(area=constant("", len(rows)), counted=rows["quantity"])
        left, _, gaps = compare_totals(national, in_terms_of(national, inside, blends))
        rows = stack([rows, left.assign(quantity=left["quantity"] * left["remainder_share"])])
        findings.append(gaps)
    counts = region.touches(rows)
    return (rows if counts.all() else rows[counts]).reset_index(drop=True), combine(findings)


def _rows_inside(totals: pd.DataFrame, rows: pd.DataFrame, region: Region) -> pd.DataFrame:
    fossils = {parts_of(fuel)[0] for fuel in totals["fuel"].unique()}
    same_fuel = lookup(rows["fuel"], lambda fuel: parts_of(fuel)[0] in fossils, bool)
    rows = rows[rows["year"].isin(totals["year"].unique()) & same_fuel]
    # A town's missing months are in the total, and must not be handed to the others.
    quantity = rows["quantity"] * np.maximum(totals["months"].max() / (rows["months"] - rows["months_lacking"]), 1)
    if totals["level"].iloc[0] == "state":
        return rows.assign(area=rows["uf"], counted=quantity)[rows["level"] != "region"]
    share = region.share_of(rows).astype(float) * (rows["level"] != "state").to_numpy()
    return rows.assign(area=constant("", len(rows)), counted=quantity * share)[share > 0]


def _spread_level(
    totals: pd.DataFrame, inside: pd.DataFrame, region: Region, keys: Keys
) -> tuple[pd.DataFrame, pd.DataFrame]:
    totals, taken, gaps = compare_totals(totals, inside)
    columns = inside.columns.drop(["area", "counted"])
    if totals.empty:
        return inside.iloc[:0][columns], gaps
    totals = totals.assign(quantity=totals["quantity"] * totals["remainder_share"]).reset_index(drop=True)
    # A site is never its town's whole figure.
    taken = taken[taken["site"] == ""]
    pairs = _receivers(totals, taken, region)
    rankings, vector_of = keys.for_totals(totals, region)
    vectors, matrix = [ranking[0] for ranking in rankings], _weights_of_rank(rankings, 0)
    doubts = disproportionate_remainders(totals, pairs, taken, matrix, vector_of)
    of, receivers = pairs["total"].to_numpy(), np.bincount(pairs["total"], minlength=len(totals))
    # One receiver takes all, whatever its weight.
    value = np.where(receivers[of] == 1, 1.0, matrix[vector_of[of], pairs["town"]])
    pairs["is_filled"] = np.isnan(value)
    for rank in range(1, max(map(len, rankings))):
        if np.isnan(value).any():
            value = with_gaps_filled(value, of, _weights_of_rank(rankings, rank)[vector_of[of], pairs["town"]])
    totals["weight"] = categorical([v.title for v in vectors]).take(vector_of)
    totals["weight"] = set_where(totals["weight"], receivers == 1, Message("the only municipality left"))
    totals["weight_name"] = pd.Categorical([v.name for v in vectors]).take(vector_of)
    totals["weight_name"] = set_where(totals["weight_name"], receivers == 1, "")
    ages = np.array([v.year if v.name == PAST_SALES else 0 for v in vectors])[vector_of]
    totals["weight_age"] = (np.abs(totals["year"] - ages) * (ages > 0)).astype(np.int8)
    can_spread = receivers > 0
    pairs = pairs.assign(value=value)[can_spread[of]]
    of = pairs["total"].to_numpy()
    all_zero = np.bincount(of, pairs["value"].fillna(0) * pairs["share"], minlength=len(totals)) == 0
    _refuse_bad_weights(totals, pairs, can_spread & all_zero, receivers)
    # With no other weight at hand, the few towns that lack this one go by their people in the census.
    known = np.nan_to_num(with_gaps_filled(pairs["value"].to_numpy(), of, census_people().to_numpy()[pairs["town"]]))
    weight_sum = np.bincount(of, known * pairs["share"], minlength=len(totals))
    pairs = pairs.assign(
        spread_share=known / weight_sum[of], ibge_code=municipalities().index.to_numpy()[pairs["town"]]
    )
    pairs = pairs[pairs["ibge_code"].isin(region.members.index)]
    findings = [gaps, doubts, *_describe(totals, can_spread), _unweighted(totals, pairs)]
    used = set(zip(vector_of[receivers > 1].tolist(), totals["year"][receivers > 1].tolist(), strict=True))
    findings += [note for at, year in sorted(used) for note in vectors[at].note_for(year)]
    return _downscaled(totals, pairs)[columns], combine(findings)


def _receivers(totals: pd.DataFrame, taken: pd.DataFrame, region: Region) -> pd.DataFrame:
    """Pair each total with each existing town of its area that has no figure: ``total``, ``town``, ``share``."""
    if totals["level"].iloc[0] == "region":
        towns, share = positions_of(region.shares.index), region.shares.to_numpy()
        total, entry = expand(np.zeros(len(totals), dtype=int), np.array([len(towns)]))
    else:
        # Codes start with the state's number, so the registry is already grouped by state.
        state, names = pd.factorize(municipalities()["uf"])
        towns, share = np.arange(len(state)), np.ones(len(state))
        total, entry = expand(names.get_indexer(totals["uf"].astype(object)), np.bincount(state))
    town, size = towns[entry], len(municipalities()) + 1
    years, year_of = np.unique(totals["year"], return_inverse=True)
    exists = np.array([exists_in(year) for year in years])[year_of[total], town]
    taken_keys = taken["group"].to_numpy() * size + positions_of(taken["ibge_code"]) + 1
    free = exists & ~np.isin(totals["group"].to_numpy()[total] * size + town + 1, taken_keys)
    return pd.DataFrame({"total": total[free], "town": town[free], "share": share[entry][free]})


def _weights_of_rank(rankings: list[list[Vector]], rank: int) -> np.ndarray:
    """Return rankings by municipalities; NaN where a weight is lacking or negative."""
    none = np.full(len(municipalities()), np.nan)
    weights = np.array([ranking[rank].values if rank < len(ranking) else none for ranking in rankings])
    return np.where(weights >= 0, weights, np.nan)


def _refuse_bad_weights(totals: pd.DataFrame, pairs: pd.DataFrame, all_zero: np.ndarray, receivers: np.ndarray) -> None:
    lacking = pairs[pairs["value"].isna()]
    count = np.bincount(lacking["total"], minlength=len(totals))

    def why_partial(total: pd.Series) -> str:
        example = municipalities().index[lacking["town"][lacking["total"] == total.name].iloc[0]]
        return Message(
            "cannot spread this total: the weight {weight} lacks {count:,} of the {receivers:,} municipalities that "
            "share it, such as {town}. Give a value for each, or choose another --weight.",
        ).format(
            weight=total["weight"], count=count[total.name], receivers=receivers[total.name], town=describe(example)
        )

    refuse_first(totals, count > threshold("most_without_weight") * receivers, why_partial)
    why_zero = Message(
        "cannot spread this total: the weight {weight} is 0 in every municipality that shares it. "
        "Correct the weights, or choose another --weight."
    )
    refuse_first(totals, all_zero, lambda total: why_zero.format(weight=total["weight"]))


def _downscaled(totals: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    rows = totals.take(pairs["total"]).reset_index(drop=True)
    codes, share = pairs["ibge_code"].to_numpy(dtype=np.int32), pairs["spread_share"].to_numpy()
    return rows.assign(
        ibge_code=codes,
        uf=attribute_of(codes, "uf"),
        spread_share=share,
        quantity=rows["quantity"].to_numpy() * share,
        basis=constant("downscaled", len(rows)),
    )


def _describe(totals: pd.DataFrame, can_spread: np.ndarray) -> list[pd.DataFrame]:
    done = totals[can_spread].groupby(["source", "year", "fuel", "weight"], as_index=False, observed=True)["row"].min()
    left = totals[~can_spread]
    return [
        findings_for(done, "note", "downscaled", _DOWNSCALED.each(done)),
        findings_for(left, "warning", "total_gap", _NO_RECEIVER.each(left, total=name_total(left))),
    ]


def _unweighted(totals: pd.DataFrame, pairs: pd.DataFrame) -> pd.DataFrame:
    lacking = pairs[pairs["is_filled"]]
    rows = totals.take(lacking["total"])[["year", "fuel", "weight"]].assign(ibge_code=lacking["ibge_code"].to_numpy())
    rows = rows.drop_duplicates().reset_index(drop=True)
    message = Message("{town} has no {weight}, or a negative one, so the next weight gives its {fuel:fuel}.")
    return findings_for(rows, "warning", "weight_missing", message.each(rows, town=describe_all(rows["ibge_code"])))
