"""Bunkers: set apart the fuel for international journeys, by the share that the user gives."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from regionco2.factors.fuels import parts_of
from regionco2.frames import lookup, recode, set_where, stack
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message

AVIATION_FUELS = ("jet_kerosene", "aviation_gasoline")
_BY_AIRPORT = Message("international flights, by ANAC's departures of early 2025, scaled to the balance's bunkers")
_MAY_LEAVE = ["", "transport_air", "transport_water", "transport_unspecified"]


def split_bunkers(
    sales: pd.DataFrame, shares: Mapping[str, float], by_airport: np.ndarray | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Split rows into a domestic and a ``bunker`` part, scaling ``portion`` and ``quantity``.

    ``shares`` [0-1] are by pure fuel. Rows whose own sector is not air or water transport stay whole.
    ``by_airport`` holds each row's share, for jet fuel that ``shares`` leaves out.

    References
    ----------
    Pinto (1999) puts bunkers in an annex, at the place of refuelling, and gives no share.
    """
    notes = []
    by_airport = None if "jet_kerosene" in shares else by_airport
    if "jet_kerosene" not in shares and by_airport is None and (sales["fuel"] == "jet_kerosene").any():
        message = Message(
            "All jet fuel is in scope 1, international flights included. [bunkers] in a region file annexes them."
        )
        notes.append(finding("note", "no_bunker_share", message, fuel="jet_kerosene"))
    if not shares and by_airport is None:
        return sales, combine(notes)
    share = lookup(sales["fuel"], lambda fuel: shares.get(parts_of(fuel)[0], 0.0), float)
    share = (share if by_airport is None else share + by_airport) * sales["sector"].isin(_MAY_LEAVE).to_numpy()
    if by_airport is not None:
        sales = sales.assign(
            adjustment=set_where(sales["adjustment"], (by_airport > 0) & (sales["adjustment"] == ""), _BY_AIRPORT)
        )
    for fuel in sorted(set(shares) - {parts_of(name)[0] for name in sales["fuel"][share > 0].unique()}):
        if shares[fuel]:
            message = Message(
                "[bunkers] gives a share of {fuel}, but none is sold here to shipping, aviation or no sector.",
                fuel=fuel,
            )
            notes.append(finding("note", "setting_unused", message, fuel=fuel))
    abroad = scale(sales, share)[share > 0].assign(bunker=True)
    abroad["sector"] = recode(abroad["fuel"], lambda f: "transport_air" if f in AVIATION_FUELS else "transport_water")
    return stack([scale(sales, 1 - share)[share < 1], abroad]), combine(notes)


def scale(rows: pd.DataFrame, part: "float | np.ndarray") -> pd.DataFrame:
    """Return a part [0-1] of each row, recorded in ``portion``."""
    return rows.assign(portion=rows["portion"] * part, quantity=rows["quantity"] * part)
