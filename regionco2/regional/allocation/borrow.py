"""Give sales that have no category those of their state, so that the user's table can allocate them."""

import numpy as np
import pandas as pd

from regionco2.frames import categorical, constant, distinct_rows, stack
from regionco2.messages.errors import all_of, listing
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.regional.allocation.calibrate import Calibration, place_of, starting_shares
from regionco2.regional.allocation.rules import Rules
from regionco2.regional.row import started


def borrow_categories(sales: pd.DataFrame, rules: Rules, calibration: Calibration) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Split each row with no category or sector into a row for each of its state's segments.

    ``category_share`` [0-1] is the state's mix, or the town's own where it can be fitted to its weights; either way
    the towns sum to their state. It is done only for fuels of which ``rules`` name a segment.

    References
    ----------
    Pinto (1999), section 6.2, applies such a table to sales by consumer category.
    """
    sales = started(sales, "allocation")
    is_open = ((sales["category"] == "") & (sales["sector"] == "")).to_numpy() if rules else np.zeros(len(sales), bool)
    is_split, parts, findings = np.zeros(len(sales), dtype=bool), [], []
    for year, fuel in distinct_rows(sales[is_open], ["year", "fuel"])[0].to_numpy():
        if (year, fuel) not in calibration.years_and_fuels:
            continue
        keys = list(starting_shares(fuel).index)
        if not any(rules.names_category(fuel, key, year) for key in keys):
            continue
        rows = np.flatnonzero(is_open & (sales["year"] == year) & (sales["fuel"] == fuel))
        by_place, source = calibration.segment_shares(year, fuel)
        place = place_of(sales.iloc[rows])
        shares = by_place[place] * (place >= 0)[:, None]
        row, segment = np.nonzero(shares)
        share, split = shares[row, segment], sales.take(rows[row])
        names = calibration.segment_names(keys)
        split = split.assign(
            category=categorical(names).take(segment),
            category_share=share,
            category_source=constant(source, len(split)),
            quantity=split["quantity"] * share,
        )
        is_split[rows[row]] = True
        parts.append(split)
        unruled = [names[at] for at in np.unique(segment) if not rules.has_rule(fuel, keys[at], year)]
        if unruled:
            message = Message(
                "{tables} has no shares for these segments of {fuel:fuel}, so the next method takes them: {segments}."
            )
            message = message.format(tables=all_of(rules.names), fuel=fuel, segments=listing(unruled))
            findings.append(finding("warning", "table_lacks_category", message, fuel=fuel))
    return (stack([sales[~is_split], *parts]) if parts else sales), combine(findings)
