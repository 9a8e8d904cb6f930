"""The plugin API: everything that a plugin may import from regionco2."""

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import find_account, find_balance_fuel
from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.factors.units import find_unit, ktoe_per
from regionco2.frames import (
    categorical,
    constant,
    distinct_rows,
    from_records,
    lookup,
    recode,
    row_key,
    set_where,
    stack,
)
from regionco2.geography.matching import CUT_NAME_MARK
from regionco2.geography.registry import (
    NO_MUNICIPALITY,
    code_digits,
    find_code,
    find_name,
    find_state,
    ibge_regions,
    municipalities,
    resolve_municipality,
    split_place,
    states,
)
from regionco2.messages.errors import InputError, all_of, any_of, listing, near_matches
from regionco2.messages.findings import amount, finding, findings_for, label
from regionco2.messages.message import Message, at_row, joined
from regionco2.sources.activity_table import activity_rows, as_activity, columns_across
from regionco2.sources.hooks import Adapter, Download, NamedRegion, Reading, hookimpl
from regionco2.sources.months import dated_months, short_series, sum_months
from regionco2.sources.periods import month_in, periods_in
from regionco2.sources.places import PLACE_COLUMNS, match_places
from regionco2.sources.schema import ANY
from regionco2.sources.unread.columns import check_unread_columns
from regionco2.sources.unread.labels import unread_sheets
from regionco2.sources.unread.units import refuse_other_unit
from regionco2.tables import Sheet, SourceFile, Table, parse_numbers
from regionco2.tables.numbers import Convention
from regionco2.tables.years import year_in
from regionco2.text import fold, squash

__all__ = [
    "ANY", "CUT_NAME_MARK", "NO_MUNICIPALITY", "PLACE_COLUMNS", "Adapter", "Convention", "Download", "InputError",
    "Message", "NamedRegion", "Reading", "Sheet", "SourceFile", "Table", "activity_rows", "all_of", "amount",
    "any_of", "as_activity", "at_row", "categorical", "check_unread_columns", "code_digits", "columns_across",
    "constant", "dated_months", "distinct_rows", "find_account", "find_balance_fuel", "find_code", "find_fuel",
    "find_name", "find_sector", "find_state", "find_unit", "finding", "findings_for", "fold", "from_records",
    "hookimpl", "ibge_regions",
    "joined", "ktoe_per", "label", "listing", "lookup", "match_places", "month_in", "municipalities",
    "near_matches", "parse_numbers", "periods_in", "read_bundled", "recode", "refuse_other_unit",
    "resolve_municipality", "row_key", "set_where", "short_series", "split_place", "squash", "stack", "states",
    "sum_months", "unread_sheets", "why_unknown_fuel", "why_unknown_sector", "year_in",
]  # fmt: skip
