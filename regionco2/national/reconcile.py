"""Set a bottom-up run against a national balance, fuel by fuel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import balance_fuels, factor_fuel
from regionco2.factors.conversion import CO2_PER_CARBON, carbon_tc_per_tj, oxidised_fraction
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import NON_ENERGY
from regionco2.factors.sets import FactorSet
from regionco2.factors.units import gj_per_toe
from regionco2.frames import total
from regionco2.messages.findings import as_records
from regionco2.national.flows import family_of
from regionco2.national.sector_use import fuel_use

GAP_PARTS = ["not_sold", "not_in_run", "non_energy", "bunkers", "rest"]
_JET = "jet_kerosene"
# The consolidated balance has one column for these.
_OTHER_OIL = ["refinery_gas", "petroleum_coke", "other_energy_oil_products"]
_KEY = ["year", "fuel"]


@dataclass(frozen=True, eq=False)
class Reconciliation:
    """``table`` has a row for each year and fuel.

    For Brazil, ``gap`` is ``balance`` less ``run`` and is the sum of ``GAP_PARTS``, each as ``_tj`` and ``_co2_gg``.
    For a smaller region it has ``share_of_state`` and ``share_of_nation`` instead.
    For a full run of Brazil, ``reference`` sets its total against the reference approach, by year and fuel group.
    """

    region: str
    balance: str
    is_brazil: bool
    table: pd.DataFrame
    checks: pd.DataFrame
    reference: pd.DataFrame | None = None

    def summary(self) -> dict[str, Any]:
        """Return what ``--json`` prints. Totals are of fossil fuels."""
        years = {}
        for year, rows in self.table.groupby("year"):
            fossil = rows[~rows["biogenic"]]
            figures = {name: total(fossil[name].dropna()) for name in rows if name.endswith(("_tj", "_gg"))}
            if not self.is_brazil:
                for area, column in (("state", "state_co2_gg"), ("nation", "balance_co2_gg")):
                    both = fossil[(fossil[column] > 0) & fossil["run_co2_gg"].notna()]
                    figures[f"share_of_{area}"] = both["run_co2_gg"].sum() / both[column].sum() if len(both) else None
            by_fuel = rows.drop(columns="year").set_index("fuel").replace({np.nan: None}).to_dict("index")
            years[str(year)] = figures | {"by_fuel": by_fuel}
            if self.reference is not None:
                years[str(year)]["reference"] = self.reference.loc[year].to_dict("index")
        return {"region": self.region, "balance": self.balance, "years": years, "checks": as_records(self.checks)}


def _family(fuel: pd.Series) -> pd.Series:
    """A consolidated balance has one column for both ethanols."""
    return family_of(fuel).replace(["anhydrous_ethanol", "hydrous_ethanol"], "ethanol")


def side_by_side(run: pd.DataFrame, states: pd.DataFrame, cells: pd.DataFrame, factor_set: FactorSet) -> pd.DataFrame:
    """Return, by year and fuel, the energy [TJ] of the run, its states and the balance, with ``co2_gg_per_tj``.

    The balance's side is final use plus power plants' fuel. The run's includes bunkers and reductants.
    """
    use = fuel_use(cells)
    if "industrial_waste" in set(run["fuel"]):
        use["fuel"] = use["fuel"].mask(
            (use["fuel"] == "other_non_renewable") & (use["sector"] == "industrial"), "industrial_waste"
        )
    if "other_oil_products" in set(use["fuel"]):
        is_mixed = run["fuel"].isin(_OTHER_OIL) & run["year"].isin(use["year"][use["fuel"] == "other_oil_products"])
        run = run.assign(fuel=run["fuel"].mask(is_mixed, "other_oil_products"))
    terms = balance_fuels().loc[use["fuel"]].set_axis(use.index)
    counted = ~terms["fuel_group"].isin(["uncounted", "no_carbon"])
    use = use[counted]
    fuel_years = ((factor_fuel(factor_set, fuel, year), year) for fuel, year in use[["fuel", "year"]].to_numpy())
    carbon = [
        carbon_tc_per_tj(factor_set, *key).number * oxidised_fraction(factor_set, *key).number for key in fuel_years
    ]
    energy = use["ktoe"] * gj_per_toe()
    balance = use.assign(
        fuel=_family(use["fuel"]), balance_tj=energy, co2_gg=energy * carbon * CO2_PER_CARBON / 1000,
        non_energy_tj=energy * (use["sector"] == NON_ENERGY),
    ).groupby(_KEY)[["balance_tj", "co2_gg", "non_energy_tj"]].sum()  # fmt: skip
    burnt = run[run["reporting"].isin(["scope1", "bunker", "process"])]
    burnt = burnt.assign(
        fuel=_family(burnt["fuel"]),
        run_tj=burnt["energy_tj"],
        run_gg=(burnt["co2_fossil_t"] + burnt["co2_biogenic_t"]) / 1000,
    )
    state_tj = states.groupby([states["year"], _family(states["fuel"])])["energy_tj"].sum().rename("state_tj")
    table = balance.join(burnt.groupby(_KEY)[["run_tj", "run_gg"]].sum(), how="outer").join(state_tj).reset_index()
    # One factor for both sides, so that the CO2 gap is the energy gap.
    factor = (table.pop("run_gg") / table["run_tj"]).fillna(table.pop("co2_gg") / table["balance_tj"])
    biogenic = (
        table["fuel"]
        .map(balance_fuels()["fuel_group"].str.endswith("biomass"))
        .fillna(table["fuel"].map(fuels()["origin"] == "biogenic"))
    )
    return table.assign(co2_gg_per_tj=factor, biogenic=biogenic.astype(bool))


def split_gap(table: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    """Add the gap [TJ] between the balance and a national run, and its ``GAP_PARTS``."""
    balance, non_energy, run = (table[name].fillna(0) for name in ("balance_tj", "non_energy_tj", "run_tj"))
    sold = table["fuel"].isin([*fuels().index[fuels()["expected"] == "distributors"], "ethanol", "biodiesel"])
    absent = (balance - non_energy) * table["run_tj"].isna()
    parts = {
        "not_sold_tj": absent * ~sold,
        "not_in_run_tj": absent * sold,
        "non_energy_tj": non_energy,
        "bunkers_tj": -run * (table["fuel"] == _JET) * table["year"].map(lambda year: jet_bunker_share(cells, year)),
    }
    gap = balance - run
    return table.drop(columns=["state_tj", "non_energy_tj"]).assign(
        gap_tj=gap, **parts, rest_tj=gap - sum(parts.values())
    )


def jet_bunker_share(cells: pd.DataFrame, year: int) -> float:
    """Return international over all jet fuel [0-1]: from the balance's bunker row, or else the bundled series."""
    jet = cells[(cells["year"] == year) & (cells["fuel"] == _JET)].groupby("account")["energy_ktoe"].sum()
    if jet.get("bunkers") and jet.get("air"):
        return float(-jet["bunkers"] / (jet["air"] - jet["bunkers"]))
    shares = read_bundled("regionco2.factors", "jet_bunker_shares.csv")
    return float(shares["bunker_share"][(shares["year"] - year).abs().idxmin()])


def regional_shares(table: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    """Add a region's share [0-1] of each of its fuels in its states and in the nation.

    Sales of jet fuel include international flights, so the nation's ``balance_tj`` gets its bunkers too.
    """
    table = table.dropna(subset="run_tj").drop(columns="non_energy_tj")
    abroad = (table["fuel"] == _JET) * table["year"].map(lambda year: jet_bunker_share(cells, year))
    table["balance_tj"] /= 1 - abroad
    return table.assign(
        share_of_state=table["run_tj"] / table["state_tj"], share_of_nation=table["run_tj"] / table["balance_tj"]
    )


def with_co2(table: pd.DataFrame) -> pd.DataFrame:
    """Add a CO2 column [Gg] beside each energy column."""
    factor, table = table["co2_gg_per_tj"], table.drop(columns="co2_gg_per_tj")
    co2 = {name.replace("_tj", "_co2_gg"): table[name] * factor for name in table if name.endswith("_tj")}
    return table.assign(**co2).reset_index(drop=True)


def against_reference(run: pd.DataFrame, worksheet: pd.DataFrame) -> pd.DataFrame:
    """Return the fossil CO2 [Gg] of both approaches by year and fuel group.

    The reference approach counts crude oil and coal where the run counts their products, so only groups compare.
    """
    burnt = run[(run["reporting"] == "scope1") & ~run["biogenic"]]
    group = burnt["fuel"].map(balance_fuels()["fuel_group"]).rename("fuel_group")
    top_down = worksheet[worksheet["fuel_group"].str.endswith("fossil")].groupby(["year", "fuel_group"])["co2_gg"].sum()
    table = pd.DataFrame(
        {"reference_co2_gg": top_down, "run_co2_gg": burnt.groupby([burnt["year"], group])["co2_fossil_t"].sum() / 1000}
    )
    return table.fillna(0).eval("gap_co2_gg = reference_co2_gg - run_co2_gg")
