"""Faults that show against the years beside a figure."""

import numpy as np
import pandas as pd

from regionco2.geography.registry import municipalities
from regionco2.messages.findings import finding, findings_for
from regionco2.messages.message import Message
from regionco2.regional.checks.cube import Cube
from regionco2.regional.thresholds import material_quantity, threshold

_COPY = Message("{fuel:fuel} in {year} repeats {before} in {count:,} of {places:,} places: it may be a copy.")
_SLIP = Message(
    "{place}, {year}: {fuel:fuel} is {sold:,.0f} {unit}, against {other:,.0f} in the year beside it: "
    "a slip of 1,000 in the unit?"
)
_JUMP = Message("{place}, {year}: {fuel:fuel} is {sold:,.0f} {unit}, against {other:,.0f} the year before.")


def copied_years(cube: Cube) -> list[pd.DataFrame]:
    """Flag a year whose figures repeat the year before, place by place."""
    filled = np.nan_to_num(cube.quantity) != 0
    same = filled & (cube.quantity == cube.shifted(-1))
    findings = []
    for places in (slice(len(municipalities())), slice(len(municipalities()), None)):
        count, of = same[:, places].sum(axis=1), filled[:, places].sum(axis=1)
        for at in np.flatnonzero((count >= threshold("copy_places")) & (count >= threshold("copy_share") * of)):
            year, first = cube.first_year + at, cube.activity.iloc[cube.row_at[at, places][same[at, places]][0]]
            message = _COPY.format(fuel=cube.fuel, year=year, before=year - 1, count=count[at], places=of[at])
            details = {"year": year, "fuel": cube.fuel, "source": first["source"], "unit": first["unit"]}
            findings.append(
                finding("warning", "copied_year", message, quantity=np.nansum(cube.quantity[at, places]), **details)
            )
    return findings


def jumps_and_slips(cube: Cube) -> list[pd.DataFrame]:
    """Flag a figure about 1,000 times off the years beside it, and a large jump from the year before."""
    sold, before, after = cube.quantity, cube.shifted(-1), cube.shifted(1)
    with np.errstate(divide="ignore", invalid="ignore"):
        to_before, to_after = (np.where((sold > 0) & (other > 0), sold / other, np.nan) for other in (before, after))
        low, high = 1000 / threshold("slip_margin"), 1000 * threshold("slip_margin")
        least, most = np.fmin(to_before, to_after), np.fmax(to_before, to_after)
        slip = ((least > low) & (most < high)) | ((most < 1 / low) & (least > 1 / high))
        # An end year has one neighbour only. If that neighbour is off both of its own, the slip is there.
        proven = np.pad(slip & ~np.isnan(to_before + to_after), ((1, 1), (0, 0)))
        slip &= proven[1:-1] | ~(proven[:-2] | proven[2:])
        jump = np.fmax(to_before, 1 / to_before) >= threshold("jump_ratio")
    jump &= (np.abs(sold - before) >= material_quantity(cube.fuel)) & ~slip & ~np.pad(slip, ((1, 0), (0, 0)))[:-1]
    usual = np.where(np.isnan(to_before), after, before)
    findings = []
    for code, cells, other, message in (("unit_slip", slip, usual, _SLIP), ("jump", jump, before, _JUMP)):
        if cells.any():
            rows = cube.rows_at(cells).assign(sold=sold[cells], other=other[cells], quantity=sold[cells] - other[cells])
            findings.append(findings_for(rows, "warning", code, message.each(rows)))
    return findings


def climbs(cube: Cube) -> list[pd.DataFrame]:
    """Flag a steady rise over three years, no one step of which is a jump."""
    sold, start = cube.quantity, cube.shifted(-3)
    with np.errstate(divide="ignore", invalid="ignore"):
        steepest = np.max([cube.shifted(-back) / cube.shifted(-back - 1) for back in range(3)], axis=0)
    cells = (start > 0) & (sold >= threshold("climb_ratio") * start) & (steepest < threshold("jump_ratio"))
    cells &= sold - start >= material_quantity(cube.fuel)
    if not cells.any():
        return []
    rows = cube.rows_at(cells).assign(sold=sold[cells], other=start[cells], quantity=sold[cells] - start[cells])
    message = Message("{place}, {year}: {fuel:fuel} is {sold:,.0f} {unit}, against {other:,.0f} three years before.")
    return [findings_for(rows, "warning", "climb", message.each(rows))]
