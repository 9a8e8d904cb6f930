"""The share of firewood and charcoal that regrows. Outside the IPCC method: COPPE (2002), Annex III."""

from collections.abc import Mapping

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import accounts_of

WOODS = ("firewood_direct", "firewood_for_charcoal")


def renewable_shares(sheet: pd.DataFrame, cells: pd.DataFrame | None, given: Mapping[str, float]) -> pd.Series:
    """Return each worksheet row's renewable share [0-1]; NaN for a wood whose share is unknown in that year.

    It is the user's, else the report's for 1990-94, else (wood burnt directly) the report's judgement by sector.
    """
    table = read_bundled("regionco2.national", "renewable_shares.csv")
    known = table.dropna(subset="year").astype({"year": int}).set_index(["year", "fuel"])["renewable_share"].to_dict()
    if cells is not None:
        by_account = table[table["account"] != ""].set_index("account")["renewable_share"]
        uses = [account for account in accounts_of("use", "emitting") if account != "charcoal_plants"]
        burnt = cells[cells["fuel"].isin(["firewood", WOODS[0]]) & cells["account"].isin(uses)]
        energy = burnt["energy_ktoe"].abs()
        renewable = energy * burnt["account"].map(by_account).astype(float).fillna(by_account["*"])
        by_year = renewable.groupby(burnt["year"]).sum() / energy.groupby(burnt["year"]).sum()
        known |= {(year, WOODS[0]): share for year, share in by_year.items()}
    shares = pd.Series([known.get(key) for key in zip(sheet["year"], sheet["fuel"], strict=True)], sheet.index, float)
    shares = sheet["fuel"].map(given).astype(float).fillna(shares).where(sheet["fuel"].isin(WOODS), 1.0)
    return shares.where(sheet["fuel_group"].str.endswith("biomass"))
