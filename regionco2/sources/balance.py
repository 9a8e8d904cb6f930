"""Check an adapter's energy balance, and put it in the one vocabulary."""

import numpy as np
import pandas as pd

from regionco2.errors import near_matches
from regionco2.factors.balance_terms import accounts, accounts_of, balance_fuels, find_account, find_balance_fuel
from regionco2.frames import recode
from regionco2.sources.activity import refuse_first
from regionco2.sources.schema import BALANCE, conform


def normalise_balance(table: pd.DataFrame, source: str) -> pd.DataFrame:
    """Return the cells with ids for accounts and fuels. A subtotal stays only where its parts are absent."""
    cells = conform(table, BALANCE, source)
    account, fuel = recode(cells["account"], find_account), recode(cells["fuel"], find_balance_fuel)
    refuse_first(cells, account == "", lambda row: _why_unknown("account", row["account"], accounts().index))
    refuse_first(cells, fuel == "", lambda row: _why_unknown("fuel", row["fuel"], balance_fuels().index))
    refuse_first(
        cells, ~np.isfinite(cells["energy_ktoe"]), lambda _: "the energy is missing. Type it, or remove the row."
    )
    cells = cells.assign(account=account.astype(object), fuel=fuel.astype(object))
    sector = accounts()["sector"]
    parts = {
        "gross_supply": accounts_of("supply"),
        "transformation": accounts_of("closed", "emitting"),
        "industry": list(sector.index[sector == "industrial"].drop("industry")),
        "transport": list(sector.index[sector.str.startswith("transport")].drop("transport")),
    }
    doubled = cells["account"] == "subtotal"
    for total, own in parts.items():
        has_parts = cells["account"].isin(own).groupby([cells["year"], cells["fuel"]]).transform("any")
        doubled |= (cells["account"] == total) & has_parts
    return cells[~doubled].reset_index(drop=True)


def _why_unknown(what: str, text: str, known: pd.Index) -> str:
    return f'unknown {what} "{text}".{near_matches(text, known)} Rename it.'
