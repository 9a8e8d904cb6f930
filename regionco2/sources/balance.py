"""Check an adapter's energy balance, and put it in the one vocabulary."""

import numpy as np
import pandas as pd

from regionco2.factors.balance_terms import accounts, accounts_of, balance_fuels, find_account, find_balance_fuel
from regionco2.factors.fuels import blend_parts, find_fuel
from regionco2.frames import recode
from regionco2.messages.errors import all_of, near_matches
from regionco2.messages.findings import combine, findings_for
from regionco2.messages.message import Message
from regionco2.sources.activity import refuse_first
from regionco2.sources.schema import BALANCE, conform

# Printed totals are rounded.
_TOTAL_TOLERANCE = 0.01
# A consolidated balance has one total for both fuels of each pair.
_SHARED_COLUMNS = {"jet_kerosene": "other_kerosene", "aviation_gasoline": "motor_gasoline"}


def normalise_balance(table: pd.DataFrame, source: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the cells with ids for accounts and fuels, and findings. A total stays only where its parts are absent.

    Parameters
    ----------
    table
        ``year``, ``account``, ``fuel``, ``energy_ktoe`` [ktoe], in the signs of the Balanço Energético Nacional.
    source
        The file's name, for rows that give none.
    """
    cells = conform(table, BALANCE, source)
    account, fuel = recode(cells["account"], find_account), recode(cells["fuel"], find_balance_fuel)
    refuse_first(cells, account == "", lambda row: _why_unknown_account(row["account"]))
    refuse_first(cells, fuel == "", lambda row: _why_unknown_fuel(row["fuel"]))
    refuse_first(
        cells,
        ~np.isfinite(cells["energy_ktoe"]),
        lambda _: Message("the energy is missing. Type it, or remove the row."),
    )
    cells = cells.assign(account=account.astype(object), fuel=fuel.astype(object))
    refuse_first(
        cells,
        cells["account"].isin(["non_energy", "reductant"]) & (cells["energy_ktoe"] < 0),
        lambda row: Message(
            "{account:account} is negative, which would add to the emissions. Give it as a positive use.",
            account=row["account"],
        ),
    )
    sector = accounts()["sector"]
    parts_by_total = {
        "gross_supply": accounts_of("supply"),
        "transformation": accounts_of("closed", "emitting"),
        "industry": list(sector.index[sector == "industrial"].drop("industry")),
        "transport": list(sector.index[sector.str.startswith("transport")].drop("transport")),
    }
    doubled, findings = cells["account"] == "subtotal", []
    for total, parts in parts_by_total.items():
        has_parts, gaps = _beside_its_parts(cells, total, parts)
        doubled |= has_parts
        findings.append(gaps)
    return cells[~doubled].reset_index(drop=True), combine(findings)


def _beside_its_parts(cells: pd.DataFrame, total: str, parts: list[str]) -> tuple[pd.Series, pd.DataFrame]:
    """Mark the cells of a total that its parts replace, and warn where they do not add up to it."""
    energy, is_part, is_total = cells["energy_ktoe"], cells["account"].isin(parts), cells["account"] == total
    of_fuel, of_column = (
        energy.where(is_part).groupby([cells["year"], fuel]).transform("sum", min_count=1)
        for fuel in (cells["fuel"], cells["fuel"].replace(_SHARED_COLUMNS))
    )
    agrees = np.isclose(of_fuel, energy, _TOTAL_TOLERANCE) | np.isclose(of_column, energy, _TOTAL_TOLERANCE)
    replaced = is_total & (of_fuel.notna() | agrees)
    off = cells[replaced & ~agrees]
    message = Message(
        "{source}, row {row}: the {account:account} total of {fuel:fuel} is {energy_ktoe:,.1f} ktoe, but its parts sum "
        "to {parts_ktoe:,.1f}. Only the parts count: add those that are missing."
    ).each(off, parts_ktoe=of_fuel[off.index])
    return replaced, findings_for(off, "warning", "total_gap", message)


def _why_unknown_fuel(text: str) -> str:
    if (blend := find_fuel(text)) in blend_parts():
        parts = all_of(blend_parts()[blend])
        return Message('"{text}" is a blend, and a balance has none. Split it into {parts}.', text=text, parts=parts)
    return Message('unknown fuel "{text}".{hint} Rename it.', text=text, hint=near_matches(text, balance_fuels().index))


def _why_unknown_account(text: str) -> str:
    return Message('unknown account "{text}".{hint} Rename it.', text=text, hint=near_matches(text, accounts().index))
