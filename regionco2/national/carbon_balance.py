"""The carbon balance of e&e (2005): every cell of the energy balance as carbon, read from the top and the bottom."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import accounts, accounts_of
from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.units import gj_per_toe
from regionco2.frames import total
from regionco2.messages.findings import as_records, findings_for, warnings_first
from regionco2.messages.message import Message
from regionco2.national.flows import as_matrix

# Our assumption: a closed centre that gains or loses more of its input than this has a fault in data or factors.
IMBALANCE = 0.02
_BIOMASS = "biomass"


@cache
def coefficients() -> pd.DataFrame:
    """Return ``group``, ``carbon_tc_tj``, ``retained_fraction`` and ``oxidised_fraction`` by fuel."""
    return read_bundled("regionco2.national", "ee2005_factors.csv").set_index("fuel")


def to_carbon(cells: pd.DataFrame) -> pd.DataFrame:
    """Add ``carbon_gg`` to the cells of an energy balance, keeping the fuels that have carbon.

    ``energy_ktoe`` [ktoe] times the carbon content [t C/TJ] of e&e (2005) gives ``carbon_gg`` [Gg C].
    """
    carbon_gg = cells["energy_ktoe"] * gj_per_toe() * cells["fuel"].map(coefficients()["carbon_tc_tj"]) / 1000
    return cells.assign(carbon_gg=carbon_gg).dropna(subset="carbon_gg")


@dataclass(frozen=True, eq=False)
class CarbonBalance:
    """``cells`` has ``year``, ``account``, ``fuel`` and ``carbon_gg``, with outflows negative."""

    source: str
    cells: pd.DataFrame
    findings: list[pd.DataFrame] = field(default_factory=list)

    @cached_property
    def matrix(self) -> pd.DataFrame:
        """Gg of carbon, as (year, fuel) by account."""
        return as_matrix(self.cells, "carbon_gg")

    @cached_property
    def top_bottom(self) -> pd.DataFrame:
        """The reference approach on three rows of the matrix: gross supply, transformation and non-energy use.

        Carbon [Gg C] and ``co2_gg`` [Gg CO2] by year and fuel: the "top-bottom" method of e&e (2005).
        """
        matrix = self.matrix
        by_fuel = coefficients().loc[matrix.index.get_level_values("fuel")].set_axis(matrix.index)
        sheet = by_fuel[["group", "retained_fraction", "oxidised_fraction"]].assign(
            gross_supply_gg_c=matrix[accounts_of("supply", "supply_total")].sum(axis=1),
            transformation_gg_c=matrix[accounts_of("closed", "emitting", "transformation_total")].sum(axis=1),
            non_energy_gg_c=matrix["non_energy"],
        )
        sheet["oxidised_fraction"] = _weighted_oxidation(sheet, matrix)
        sheet["retained_gg_c"] = sheet["non_energy_gg_c"] * sheet["retained_fraction"]
        sheet["net_carbon_gg_c"] = sheet["gross_supply_gg_c"] - sheet["retained_gg_c"]
        sheet["emitted_gg_c"] = sheet["net_carbon_gg_c"] * sheet["oxidised_fraction"]
        return sheet.assign(co2_gg=sheet["emitted_gg_c"] * CO2_PER_CARBON).reset_index()

    @cached_property
    def by_sector(self) -> pd.DataFrame:
        """CO2 [Gg] from the bottom: each ``account`` that burns a fuel, and the part of non-energy use not retained.

        In an emitting centre, a product such as charcoal is a negative row against its feedstock.
        """
        sheet = self.top_bottom.set_index(["year", "fuel"])
        released = pd.concat([self.matrix[accounts_of("use")], -self.matrix[accounts_of("emitting")]], axis=1)
        released["non_energy"] *= 1 - sheet["retained_fraction"]
        co2_gg = (
            released.mul(sheet["oxidised_fraction"] * CO2_PER_CARBON, axis=0).stack().rename("co2_gg").reset_index()
        )
        # Non-energy use alone is no breakdown by sector.
        has_sectors = (
            ((co2_gg["account"] != "non_energy") & (co2_gg["co2_gg"] != 0)).groupby(co2_gg["year"]).transform("any")
        )
        rows = co2_gg[has_sectors & (co2_gg["co2_gg"] != 0)]
        sector = rows["account"].map(accounts()["sector"].replace("", "energy_sector"))
        return rows.assign(sector=sector, group=rows["fuel"].map(coefficients()["group"])).reset_index(drop=True)

    @cached_property
    def closure(self) -> pd.DataFrame:
        """Carbon [Gg C] into and out of each transformation centre. ``flagged`` marks one that does not close."""
        centres = self.matrix[accounts_of("closed", "emitting")]
        sides = {"in_gg_c": -centres.clip(upper=0), "out_gg_c": centres.clip(lower=0)}
        table = pd.DataFrame({name: side.groupby("year").sum().stack() for name, side in sides.items()}).reset_index()
        table = table[(table["in_gg_c"] > 0) | (table["out_gg_c"] > 0)].reset_index(drop=True)
        net, closed = table["out_gg_c"] - table["in_gg_c"], table["account"].isin(accounts_of("closed"))
        return table.assign(net_gg_c=net, flagged=np.where(closed, net.abs(), net) > IMBALANCE * table["in_gg_c"])

    @property
    def checks(self) -> pd.DataFrame:
        """Findings on the input, then a warning for each centre that does not close, the latest year first."""
        template = Message(
            "{account:account} in {year} takes {in_gg_c:,.0f} Gg of carbon and gives {out_gg_c:,.0f}: "
            "check data and factors."
        )
        flagged = self.closure[self.closure["flagged"]].sort_values(["year", "in_gg_c"], ascending=False)
        open_centres = findings_for(flagged, "warning", "imbalance", template.each(flagged))
        return warnings_first([*self.findings, open_centres])

    def summary(self) -> dict[str, Any]:
        """Return what ``--json`` prints."""
        return {
            "source": self.source,
            "years": {str(year): self._year(year) for year in self.matrix.index.unique("year")},
            "checks": as_records(self.checks),
        }

    def _year(self, year: int) -> dict[str, Any]:
        sheet, uses, closure = (rows[rows["year"] == year] for rows in (self.top_bottom, self.by_sector, self.closure))
        fossil, fossil_uses = sheet[sheet["group"] != _BIOMASS], uses[uses["group"] != _BIOMASS]
        top, bottom = total(fossil["co2_gg"]), total(fossil_uses["co2_gg"])
        return {
            "co2_fossil_gg": top,
            "co2_biomass_gg": total(sheet["co2_gg"][sheet["group"] == _BIOMASS]),
            "carbon_in_fossil_supply_gg": total(fossil["gross_supply_gg_c"]),
            "net_carbon_fossil_gg": total(fossil["net_carbon_gg_c"]),
            "by_group": sheet.groupby("group")["co2_gg"].sum().to_dict(),
            "by_fuel": fossil.set_index("fuel")["co2_gg"].to_dict(),
            "co2_fossil_by_use_gg": bottom,
            "top_less_bottom_gg": None if top is None or bottom is None else top - bottom,
            "by_sector": fossil_uses.groupby("sector")["co2_gg"].sum().to_dict(),
            "by_sector_and_fuel": {
                name: rows.groupby("fuel")["co2_gg"].sum().to_dict() for name, rows in fossil_uses.groupby("sector")
            },
            "closure": closure.drop(columns="year").set_index("account").to_dict("index"),
            "matrix_gg_c": {
                account: carbon[carbon != 0].to_dict()
                for account, carbon in self.matrix.loc[year].items()
                if carbon.any()
            },
        }


def _weighted_oxidation(sheet: pd.DataFrame, matrix: pd.DataFrame) -> pd.Series:
    """Wet gas becomes dry gas and liquids, and firewood is burnt or charred: weigh each pair's fractions."""
    fraction = coefficients()["oxidised_fraction"]
    transformed = sheet["transformation_gg_c"].unstack().reindex(columns=coefficients().index)
    in_plants = matrix["natural_gas_plants"].unstack().reindex(columns=coefficients().index)
    gas = in_plants.where(in_plants.fillna(0).any(axis=1), transformed, axis=0)
    kilns = matrix["charcoal_plants"].unstack().reindex(columns=["firewood"])["firewood"]
    supply = sheet["gross_supply_gg_c"].unstack().reindex(columns=["firewood"])["firewood"]
    pairs = {
        "natural_gas_wet": (-gas["natural_gas_dry"] / gas["natural_gas_wet"], "natural_gas_dry", "natural_gas_liquids"),
        "firewood": (
            -kilns.where(kilns != 0, transformed["firewood"]) / supply,
            "firewood_for_charcoal",
            "firewood_direct",
        ),
    }
    weighted = {
        fuel: share.clip(0, 1) * (fraction[one] - fraction[other]) + fraction[other]
        for fuel, (share, one, other) in pairs.items()
    }
    return pd.concat(weighted).swaplevel().reindex(sheet.index).fillna(sheet["oxidised_fraction"])
