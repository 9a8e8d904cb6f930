"""Bring an output folder of format 1 to today's tables. It held some facts only in findings and titles."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regionco2.factors.sets import DEFAULT_FACTOR_SET, FACTOR_SETS
from regionco2.frames import lookup, recode
from regionco2.messages.findings import CHECK_COLUMNS, combine, finding
from regionco2.messages.message import Message
from regionco2.regional.row import completed, traced_columns
from regionco2.results.trace import Trace
from regionco2.sources.schema import WEIGHTS, empty

# A part year whose length the folder does not give.
_UNKNOWN_MONTHS = 0


def upgraded(
    options: dict[str, Any], tables: dict[str, pd.DataFrame], folder: Path
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """Return the manifest's options and the tables of ``trace/`` as they are stored today."""
    checks = combine([pd.read_csv(folder / "checks.csv", dtype=CHECK_COLUMNS, keep_default_na=False, na_values=[""])])
    base = options["factors"].partition("+")[0]
    lacks = Message(
        "This folder is of format 1. It lacks the population and other weights by municipality, the outline, your own "
        "mesh and factor table, and its findings and citations in Portuguese. Run again from the inputs to have them."
    )
    tables = tables | {
        "activity": _activity(tables["activity"], checks),
        "factors": _factors(tables["factors"]),
        "checks": combine([checks, finding("note", "old_format", lacks)]),
        "weights": empty(WEIGHTS),
        "user_factors": pd.DataFrame(),
    }
    trace, members = Trace.from_tables(tables), tables["members"].set_index("ibge_code")
    whole = trace.activity.assign(quantity=trace.activity["quantity"] / trace.activity["region_share"])
    tables["cut_towns"] = trace.whole_town_co2(whole, members)
    return options | {"base_factors": base if base in FACTOR_SETS else DEFAULT_FACTOR_SET}, tables


def _activity(rows: pd.DataFrame, checks: pd.DataFrame) -> pd.DataFrame:
    rows = rows.assign(
        weight_name=recode(rows["weight"], lambda title: title.split(" ")[0]),
        replaced=lookup(rows["adjustment"], lambda note: note.startswith("replace: "), bool),
    )
    rows = completed(rows, traced_columns())
    for part in checks[checks["code"] == "part_year"].drop_duplicates(["year", "fuel", "ibge_code"]).itertuples():
        in_place = pd.isna(part.ibge_code) or rows["ibge_code"] == part.ibge_code
        rows.loc[(rows["year"] == part.year) & (rows["fuel"] == part.fuel) & in_place, "months"] = _UNKNOWN_MONTHS
    for change in checks[checks["code"] == "series_break"].sort_values("year").itertuples():
        rows.loc[(rows["year"] >= change.year) & (rows["fuel"] == change.fuel), "series_from"] = np.int16(change.year)
    return rows


def _factors(fuels: pd.DataFrame) -> pd.DataFrame:
    carbon, grid = (fuels[name].fillna("").astype(str) for name in ("carbon_source", "grid_source"))
    return fuels.assign(
        carbon_set=np.where(carbon.str.contains("IPCC"), "ipcc2006", ""),
        grid_set=np.where(grid.str.contains("SIN"), "grid", ""),
        carbon_year=carbon.str.extract(r"\((\d{4})\)")[0].fillna("0").astype(int),
    )
