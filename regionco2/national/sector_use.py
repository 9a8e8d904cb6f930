"""National sector shares from a balance that the user gives, so that a new BEN needs no new release."""

import pandas as pd

from regionco2.factors.balance_terms import accounts
from regionco2.factors.national_shares import ben_fuel, ben_sector_use


def fuel_use(cells: pd.DataFrame) -> pd.DataFrame:
    """Return ``ktoe`` by ``year``, ``fuel``, ``sector`` and ``source``: final use, and fuel burnt for power."""
    sector = cells["account"].map(accounts()["sector"])
    burnt = sector == "power_generation"
    use = cells.assign(sector=sector, ktoe=cells["energy_ktoe"].mask(burnt, -cells["energy_ktoe"].clip(upper=0)))
    use = use[(sector != "") & (use["ktoe"] != 0)].astype({"source": object, "year": int})
    return use.groupby(["year", "fuel", "sector", "source"], as_index=False)["ktoe"].sum()


def national_use(cells: pd.DataFrame | None) -> pd.DataFrame:
    """Return the bundled use by sector, with a balance's own in its place for each year and fuel that it has."""
    bundled = ben_sector_use()
    if cells is None:
        return bundled
    given = fuel_use(cells)
    given = given[(given["fuel"] != "biodiesel") & (given["sector"] != "other")]
    given = given.assign(fuel=given["fuel"].replace("natural_gas_wet", "natural_gas").map(ben_fuel))
    given = given.assign(source=given.groupby(["year", "fuel"])["source"].transform("first"))
    replaced = pd.MultiIndex.from_frame(bundled[["year", "fuel"]]).isin(
        pd.MultiIndex.from_frame(given[["year", "fuel"]])
    )
    return pd.concat([bundled[~replaced], given], ignore_index=True)


def without_plants(use: pd.DataFrame) -> pd.DataFrame:
    """Leave out the fuel of power stations and the energy sector, for a run that gives it to their own towns."""
    return use[~use["sector"].isin(["power_generation", "energy_sector"]) | (use["fuel"] == "electricity")]
