"""The tables that adapters return: each column with its default, or ``REQUIRED``.

Every table may have ``source`` (default: the file's name) and ``row`` (the row that the user sees in the file).
"""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from regionco2.frames import constant, recode
from regionco2.messages.message import Message

REQUIRED = None
ANY = "*"

ACTIVITY: dict[str, Any] = {
    "year": REQUIRED,
    # The place as the file gives it. A state alone is that state's total; no place at all is the region's.
    "ibge_code": "",
    "municipality": "",
    "uf": "",
    # Any spelling that the fuel, sector and unit tables know.
    "fuel": REQUIRED,
    "category": "",
    "sector": "",
    "quantity": REQUIRED,
    "unit": REQUIRED,
    # How to place the row: one of TRUST.
    "trust": "",
    # Totals of a publisher only check its own municipal rows; they are never spread beside them.
    "publisher": "",
    # The seller. Two files that name different providers add up.
    "provider": "",
    # Set when the categories or sectors of a file are one way to cut the whole, such as "segment".
    # Another cut of the same sales is then an overlap, not an addition.
    "breakdown": "",
    # How many months of this year and fuel the file covers.
    "months": 12,
    # Which ones, as bits from January up; 0 stands for the first ``months`` of the year.
    "month_bits": 0,
    # How many of the file's months this series has no row for.
    "months_lacking": 0,
    # The year in which the publisher last changed this series' method, if it did: no trend crosses that year.
    "series_from": 0,
    # When the quantity sums several rows of the file, such as months: the last of them.
    "last_row": 0,
    # One facility, never its town's whole figure. With a point [degrees], it needs no other place.
    "site": "",
    "latitude": np.nan,
    "longitude": np.nan,
    # Whether a site's fuel comes on top of the sales that cover it.
    "extra": False,
}

TRUST = {  # not shown
    "": "code, name and state must agree, or the file is refused",
    "code": "the code decides; failing that the name; failing that the row stays in its state's total",
    "name": "name and state decide; failing that the code's first six digits; failing that as above",
    "name_only": "name and state decide; the code belongs to another row, and is no fallback",
    "neighbours": "as 'code', but where code and name are two towns, the volumes of neighbouring years decide",
    "none": "the source gives no municipality: the row counts in its state, or in Brazil",
    "nation": "the row is part of a total of Brazil: what other files leave of it counts in Brazil alone",
}

ALLOCATION: dict[str, Any] = {
    "fuel": ANY,
    "category": ANY,
    "sector": REQUIRED,
    # A fraction [0-1]. The shares of one fuel, category, year and place sum to 1.
    "share": REQUIRED,
    # 0 and "" stand for any.
    "year": 0,
    "uf": "",
    "ibge_code": 0,
    "reason": "",
}

WEIGHTS: dict[str, Any] = {
    # "population", "fleet", "value_added_industry"...
    "weight": REQUIRED,
    # 0 when the file does not say.
    "year": 0,
    # Today's 7-digit code.
    "ibge_code": REQUIRED,
    "value": REQUIRED,
}

BALANCE: dict[str, Any] = {
    "year": REQUIRED,
    # Any spelling in ``factors/data/balance_accounts.csv`` and ``balance_fuels.csv``.
    "account": REQUIRED,
    "fuel": REQUIRED,
    # In BEN's signs: exports, bunkers, a stock build and inputs to transformation are negative.
    "energy_ktoe": REQUIRED,
    # The unit that the file's figure was read in, if the file can state another.
    "unit": "",
}

KEYS: dict[str, Any] = {
    # What shares out the national balance. By site: "generation" [GWh], "crude" [1000 m3], "capacity" [MW].
    # By state: "gas_sales" [million m3 a day], "gas_land" and "gas_sea" [million m3].
    # By fuel and use, from the balance: "self_producer_power_plants" and "energy_sector" [ktoe], "public_gwh".
    "measure": REQUIRED,
    "year": REQUIRED,
    "value": REQUIRED,
    # 0 for the whole year, and the part [0-1] of the year that the value covers.
    "month": 0,
    "year_share": 1.0,
    # "ceg" and the six digits of ANEEL's code, or "anp_" and a refinery's short name.
    "site_id": "",
    "uf": "",
    "fuel": "",
    "use": "",
    # For "capacity", whose year is the plant's first.
    "site": "",
    "ibge_code": 0,
    "latitude": np.nan,
    "longitude": np.nan,
}
SCHEMAS = {"activity": ACTIVITY, "allocation": ALLOCATION, "weights": WEIGHTS, "balance": BALANCE, "keys": KEYS}

# Adapters that were written before these existed may have a like column of their own, such as "state" or "lat".
_NEWER_COLUMNS = ("site", "latitude", "longitude", "extra")
_NUMERIC = {
    "year": "int16",
    "months": "int8",
    "month_bits": "int16",
    "months_lacking": "int8",
    "series_from": "int16",
    "row": "int32",
    "last_row": "int32",
    "month": "int8",
    "extra": "bool",
} | dict.fromkeys(["quantity", "share", "value", "energy_ktoe", "year_share", "latitude", "longitude"], "float64")


def conform(table: pd.DataFrame, schema: Mapping[str, Any], source: str) -> pd.DataFrame:
    """Return an adapter's table with exactly the schema's columns: text as categoricals, defaults filled in."""
    if missing := [name for name, default in schema.items() if default is REQUIRED and name not in table]:
        raise ValueError(Message("the adapter's table lacks the column {names}", names=missing))
    if faults := misspelt_columns(table, schema):
        raise ValueError(next(iter(faults.values())))
    for name in table.columns.intersection(["quantity", "share", "value", "energy_ktoe"]):
        # "1.234" would pass for a number, and be read as one and a bit.
        if (
            name in schema
            and pd.api.types.infer_dtype(table[name]) in ("string", "mixed", "mixed-integer", "categorical")
            and len(table)
        ):
            raise ValueError(Message("the adapter's {column} is text: read it with Table.numbers", column=name))
    table = table.reset_index(drop=True)
    columns: dict[str, Any] = {}
    for name, default in {**schema, "source": source, "row": 0}.items():
        dtype = "int32" if name == "ibge_code" and default != "" else _NUMERIC.get(name)
        if name not in table:
            columns[name] = np.full(len(table), default, dtype=dtype) if dtype else constant(default, len(table))
        else:
            columns[name] = table[name].to_numpy(dtype=dtype) if dtype else _as_text(table[name], default or "")
    return pd.DataFrame(columns, copy=False)


def misspelt_columns(table: pd.DataFrame, schema: Mapping[str, Any]) -> dict[str, str]:
    """Return the fault of each unknown column that resembles an absent one, which would silently take its default."""
    absent = [name for name in schema if name not in table and name not in _NEWER_COLUMNS]
    fault = Message('the adapter\'s column "{column}" is not read: it may stand for "{name}"')
    return {
        column: fault.format(column=column, name=name)
        for column in table.columns
        if column not in schema
        for name in get_close_matches(str(column).lower(), absent, n=1, cutoff=0.8)
    }


def empty(schema: Mapping[str, Any]) -> pd.DataFrame:
    """Return a table of this schema with no rows."""
    return conform(pd.DataFrame({name: [] for name in schema}), schema, "")


def _as_text(column: pd.Series, default: str) -> pd.Series:
    if column.hasnans:
        column = column.astype(object).where(column.notna(), default)
    return recode(column, lambda value: value if isinstance(value, str) else str(value))
