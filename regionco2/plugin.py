"""The plugin API: everything that a plugin may import from regionco2."""

from regionco2.errors import InputError, listing, near_matches
from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.factors.units import find_unit
from regionco2.findings import amount, finding, findings_for, label
from regionco2.frames import constant, distinct_rows, lookup, recode, row_key, set_where, stack
from regionco2.geography.registry import (
    NO_MUNICIPALITY,
    code_digits,
    find_code,
    find_name,
    find_state,
    municipalities,
    resolve_municipality,
    split_place,
    states,
)
from regionco2.sources.hooks import Adapter, NamedRegion, Reading, hookimpl
from regionco2.sources.schema import ANY
from regionco2.tables import Sheet, SourceFile, Table, parse_numbers
from regionco2.text import fold, squash

__all__ = [
    "ANY", "NO_MUNICIPALITY", "Adapter", "InputError", "NamedRegion", "Reading", "Sheet", "SourceFile", "Table",
    "amount", "code_digits", "constant", "distinct_rows", "find_code", "find_fuel", "find_name", "find_sector",
    "find_state", "find_unit", "finding", "findings_for", "fold", "hookimpl", "label", "listing", "lookup",
    "municipalities", "near_matches", "parse_numbers", "recode", "resolve_municipality", "row_key", "set_where",
    "split_place", "squash", "stack", "states", "why_unknown_fuel", "why_unknown_sector",
]  # fmt: skip
