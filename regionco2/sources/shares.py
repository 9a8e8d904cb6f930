"""Check an adapter's allocation table and weights, and put them in the one vocabulary."""

import numpy as np
import pandas as pd

from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.frames import recode, row_key
from regionco2.geography.registry import describe, municipalities
from regionco2.messages.errors import listing
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, at_row
from regionco2.sources.activity import refuse_first
from regionco2.sources.schema import ALLOCATION, ANY, WEIGHTS, conform
from regionco2.text import fold, squash

SUM_TOLERANCE = 0.005
# What people call ANP's segments.
_SHORT_NAMES = {"posto": "postorevendedor", "postos": "postorevendedor"}
RULE_KEY = ["fuel", "category_key", "year", "uf", "ibge_code"]


def category_key(category: str) -> str:
    """Return what two spellings of one category have in common."""
    key = category if category in (ANY, "") else squash(category) or category
    return _SHORT_NAMES.get(key, key)


def normalise_allocation(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Return the rules with ids for fuels and sectors, and each group's shares [0-1] scaled to sum to 1."""
    rules = conform(table, ALLOCATION, source)
    fuel = recode(rules["fuel"], lambda text: ANY if text in (ANY, "") else find_fuel(text))
    refuse_first(rules, fuel == "", lambda row: why_unknown_fuel(row["fuel"]))
    sector = recode(rules["sector"], find_sector)
    refuse_first(rules, sector == "", lambda row: why_unknown_sector(row["sector"]))
    negative = ~(rules["share"] >= 0)
    refuse_first(rules, negative, lambda _: Message("the share is negative or missing. Give 0 to 100%."))
    keys = recode(rules["category"], lambda text: category_key(text or ANY))
    rules = rules.assign(fuel=fuel, sector=sector, category_key=keys)
    total = rules["share"].groupby(row_key(rules, RULE_KEY)).transform("sum")
    refuse_first(rules.assign(total=total), np.abs(total - 1) > SUM_TOLERANCE + 1e-12, _why_not_whole)
    return rules.assign(share=rules["share"] / total)


def _why_not_whole(row: pd.Series) -> str:
    place = describe(row["ibge_code"]) if row["ibge_code"] else row["uf"]
    scope = "".join(f", {part}" for part in (row["year"], place) if part)
    return Message(
        'the shares of fuel {fuel:fuel}, category "{category}"{scope} sum to {total:.4g} ({total_pct:.4g}%). '
        "Make them sum to 100%, within {tolerance:.1%}.",
        fuel=row["fuel"], category=row["category"] or ANY, scope=scope,
        total=row["total"], total_pct=100 * row["total"], tolerance=SUM_TOLERANCE,
    )  # fmt: skip


def weight_id(text: str) -> str:
    """Return a weight's name in lower case with underscores."""
    return fold(text).replace(" ", "_")


def normalise_weights(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Return the weights that have a value, one for each name, year and municipality."""
    weights = conform(table, WEIGHTS, source)
    weights = weights.assign(weight=recode(weights["weight"], weight_id))[np.isfinite(weights["value"])]
    unknown = ~weights["ibge_code"].isin(municipalities().index)
    no_such_code = Message("no municipality has the code {code}. Use today's code.")
    refuse_first(weights, unknown, lambda row: no_such_code.format(code=row["ibge_code"]))
    key = ["weight", "year", "ibge_code"]
    weights = weights[~weights.duplicated([*key, "value"])]
    twice = Message("{town} has two values of {weight:weight} for one year. Keep one.")
    refuse_first(
        weights,
        weights.duplicated(key),
        lambda row: twice.format(town=describe(row["ibge_code"]), weight=row["weight"]),
    )
    return weights.reset_index(drop=True)


def negative_weights(weights: pd.DataFrame) -> pd.DataFrame:
    """Return a note on the weights under zero, as value added can be."""
    negative = weights[weights["value"] < 0]
    if negative.empty:
        return pd.DataFrame()
    source, rows = negative["source"].iloc[0], negative["row"].unique()
    message = at_row(source, listing(rows), Message("a negative weight is not used; the next weight stands in for it."))
    return finding("note", "weight_negative", message, source=source, row=rows[0])
