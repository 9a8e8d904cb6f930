"""The GPC's references for one year: a row for each fuel, or one notation key."""

from typing import Any

import numpy as np
import pandas as pd

from regionco2.analyses.gpc import by_reference, entered, notation_keys, references
from regionco2.analyses.summary import summarise_year
from regionco2.factors.fuels import ELECTRICITY
from regionco2.frames import from_records
from regionco2.messages.message import joined
from regionco2.results.result import Result

_SUMS = ["quantity", "energy_tj", "co2_fossil_t", "co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
_TEXTS = [
    "unit", "ipcc", "sector", "basis", "allocation", "technology", "energy_source", "carbon_source", "grid_source",
    "gas_source",
]  # fmt: skip
_QUALITIES = ["activity_quality", "factor_quality"]
_GRADES = "HML"


def gpc_rows(result: Result, year: int) -> pd.DataFrame:
    """Return one year's totals under their references, exported or not. A figure known to be partial grades low."""
    rows = by_reference(result.totals[result.totals["year"] == year], result.settings.gpc)
    figures = summarise_year(result, year)
    partial = [*figures["part_year_fuels"], *[ELECTRICITY] * bool(figures["municipalities_without_electricity"])]
    return rows.assign(activity_quality=rows["activity_quality"].mask(rows["fuel"].isin(partial), "L"))


def gpc_table(rows: pd.DataFrame, result: Result, year: int) -> pd.DataFrame:
    """Sum the exported rows by reference and fuel, and add the figures entered, and the keys.

    A reference never has both. Outside energy and BASIC, only those that the user names are listed.
    """
    groups = rows[rows["exported"]].groupby(["reference", "fuel"])
    figures = [{"reference": reference, "fuel": fuel} | _summed(group) for (reference, fuel), group in groups]
    figures += [
        {"reference": figure["reference"], "co2e_t": figure["co2e_t"], "explanation": figure["source"]}
        for figure in entered(result.settings.gpc, year)
    ]
    is_listed = references()["basic"] | references().index.str.match(r"II?\.")
    listed = {*references().index[is_listed], *result.settings.gpc.get("notation_keys", {})}
    keys = [
        {"reference": reference, "key": key, "explanation": explanation}
        for reference, (key, explanation) in notation_keys(rows, result.settings.gpc).items()
        if reference in listed - {figure["reference"] for figure in figures}
    ]
    blank: dict[str, Any] = dict.fromkeys(["fuel", *_TEXTS, *_QUALITIES, "key", "explanation"], "")
    blank |= dict.fromkeys([*_SUMS, "oxidised_fraction", "carbon_year"], np.nan)
    table = from_records(blank | row for row in [*figures, *keys])
    return references().drop(columns="source").reset_index().merge(table, on="reference", validate="one_to_many")


def _summed(rows: pd.DataFrame) -> dict[str, Any]:
    """Several sectors' rows of one fuel as one: sums, every distinct text, and the worst grades."""
    return (
        rows[_SUMS].sum(min_count=1).to_dict()
        | {name: joined(sorted(set(rows[name].dropna())), "; ") for name in _TEXTS}
        | {name: max(rows[name], key=_GRADES.index) for name in _QUALITIES}
        | rows[["oxidised_fraction", "carbon_year"]].iloc[0].to_dict()
    )


def lacking_from_basic(table: pd.DataFrame) -> list[str]:
    """Return the references of BASIC that are not estimated."""
    return table["reference"][table["basic"] & (table["key"] == "NE")].tolist()
