"""Each printed result of the four publications beside regionco2's, computed from the printed inputs."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

import regionco2
from regionco2.analyses import carbon_content
from regionco2.analyses.cane import cane_balance
from regionco2.analyses.comparisons import change, import_dependence, ratios, shares, standard_toe, yearly_growth
from regionco2.factors.overlay import load_factor_set

PRINTED = Path(__file__).parent / "printed"
COPPE_IDS = {"firewood_direct": "firewood_direct_burning", "vegetable_residues": "plant_residues"} | dict.fromkeys(
    ["refinery_gas", "other_energy_oil_products", "other_non_energy_oil_products"], "other_oil"
)
EE_IDS = {
    "other_energy_oil_products": "other_petroleum_energy",
    "other_non_energy_oil_products": "other_petroleum_non_energy",
    "other_renewable": "other_recovered",
}


@dataclass(frozen=True)
class Comparison:
    """``corrected`` holds the right value of each misprinted item; ours must be within ``tolerance`` of that."""

    title: str
    printed: pd.Series
    ours: pd.Series
    tolerance: float
    corrected: dict | None = None

    def table(self) -> pd.DataFrame:
        printed = self.printed.dropna()
        table = pd.DataFrame({"printed": printed, "ours": pd.Series(self.ours).reindex(printed.index)})
        right = [(self.corrected or {}).get(item, value) for item, value in printed.items()]
        return table.assign(misprint=printed != right, gap=(table["ours"] - right).abs())


def printed(name: str, *index: str) -> pd.DataFrame:
    return pd.read_csv(PRINTED / f"{name}.csv").set_index(list(index))


def pairs(title: str, tolerance: float, items: dict[str, tuple[float, ...]]) -> Comparison:
    """Each item is (printed, ours), or (printed, ours, corrected)."""
    theirs, ours = (pd.Series({name: own[at] for name, own in items.items()}) for at in (0, 1))
    return Comparison(title, theirs, ours, tolerance, {name: own[2] for name, own in items.items() if len(own) > 2})


def pinto1999() -> Iterator[Comparison]:
    inventory = regionco2.run("rbpc-1995")
    rows, total = inventory.emissions.query("reporting == 'scope1'"), inventory.summary()["years"]["1995"]
    yield pairs("Totals (TJ, Gg CO2)", 1, {
        "Fossil energy": (94_885, total["energy_fossil_tj"]),
        "Fossil CO2": (6841, total["co2_fossil_t"] / 1000),
        "Biomass CO2": (3720, total["co2_biogenic_t"] / 1000, 3781.2),
    })  # fmt: skip
    by_fuel = rows.groupby("fuel", observed=True)[["energy_tj", "co2_fossil_t", "co2_biogenic_t"]].sum()
    table = printed("pinto1999_inventory", "fuel")
    yield Comparison(
        "Table 6.1, energy (TJ)", table["energy_tj"], by_fuel["energy_tj"], 1, {"anhydrous_ethanol": 3298.3}
    )
    co2_gg = (by_fuel["co2_fossil_t"] + by_fuel["co2_biogenic_t"]) / 1000
    yield Comparison("Table 6.3, CO2 (Gg)", table["emissions_gg_co2"], co2_gg, 1, {"anhydrous_ethanol": 239.5})
    cells = rows.groupby(["fuel", "sector_group"], observed=False)[["energy_tj", "co2_fossil_t"]].sum()
    energy, co2 = (
        printed(f"pinto1999_{name}", "fuel", "sector").iloc[:, 0]
        for name in ("fuel_by_sector", "emissions_by_fuel_sector")
    )
    yield Comparison("Table 6.2, energy by fuel and sector (TJ)", energy, cells["energy_tj"], 1)
    yield Comparison("Table 6.4, CO2 by fuel and sector (Gg)", co2, cells["co2_fossil_t"] / 1000, 1)
    groups = 100 * shares(pd.Series(total["by_sector_group"]))
    yield pairs("Shares (%)", 0.5, {
        "Transport": (49, groups["transport"]),
        "Industry": (35, groups["industrial"]),
        "Of São Paulo's 61,886 Gg": (11, total["co2_fossil_t"] / 61_886 / 10),
    })  # fmt: skip
    yield pairs(
        "Per head (t)",
        0.005,
        {
            "With its 3,334,892 people; rbpc-1995 uses IBGE's lower estimate": (
                2.07,
                total["co2_fossil_t"] / 3_334_892,
                2.05,
            )
        },
    )
    given = {
        "cane_t": 15_088_000,
        "ethanol_production_tj": 13_869,
        "hydrous_use_l": 351_344_042,
        "anhydrous_use_l": 115_717_712,
    }
    as_printed, right = (
        cane_balance("RBPC", 1995, given, load_factor_set("pinto1999")),
        regionco2.cane("rbpc-1995").figures,
    )
    names = {"fossil_input": "diesel_oil", "straw_plant": "cane_straw", "fuel_oil_plant": "fuel_oil"}
    ours = as_printed.table.rename(names).iloc[:, 1:].add_suffix("_co2").stack() / 1000
    theirs = pd.concat(
        [printed("pinto1999_cane_balance", "item").drop("total"), printed("pinto1999_straw_vs_fuel_oil", "fuel")]
    )
    yield Comparison(
        "Tables 7.1 and 7.3, from the printed anhydrous volume (Gg CO2)", theirs.iloc[:, :3].stack() / 1000, ours, 0.1
    )
    yield pairs("Cane (Gg CO2; Table 7.2 in TJ)", 0.5, {
        "Balance, from the printed volume": (-517, as_printed.figures["balance_gg"]),
        "Balance, from the corrected volume": (-517, right["balance_gg"], -455.3),
        "Field diesel": (104, right["field_diesel_co2_gg"]),
        "Avoided by anhydrous ethanol": (61.7, right["anhydrous_avoided_gg"], 226.3),
        "Avoided by straw": (1161, right["straw_avoided_gg"]),
        "Straw, net potential": (13_051, right["straw_net_tj"]),
    })  # fmt: skip


def with_totals(sheet: pd.DataFrame, column: str, ids: dict[str, str] | None = None) -> pd.DataFrame:
    """Return years by fuels, groups and the fossil and biomass totals."""
    side = "total_" + sheet["fuel_group"].str.rpartition("_")[2]
    keys = (sheet["fuel"].replace(ids or {}), sheet["fuel_group"], side)
    return pd.concat([sheet[column].groupby([sheet["year"], key]).sum(min_count=1).unstack() for key in keys], axis=1)


def changes_like(table: pd.DataFrame, by_year: pd.DataFrame) -> pd.Series:
    return pd.Series({key: 100 * change(by_year[key[2]], *key[:2]) for key in table.index if key[2] in by_year})


def coppe2002() -> Iterator[Comparison]:
    approach = regionco2.reference("coppe2002")
    sheet, years = approach.worksheet, pd.DataFrame(approach.summary()["years"]).T.rename(int)
    totals, co2 = printed("coppe2002_worksheet_totals", "year", "fuel_group").iloc[:, 0], with_totals(sheet, "co2_gg")
    for side in ("fossil", "biomass"):
        yield Comparison(f"CO2, {side} (Gg)", totals.xs(f"total_{side}", level=1), co2[f"total_{side}"], 0.5)
    yield Comparison("Annex II, CO2 by group (Gg)", totals, co2.stack(), 1)
    carbon = with_totals(sheet, "emitted_carbon_gg", COPPE_IDS)
    for side, tables in (("fossil", (7, 8)), ("biomass", (14, 15))):
        levels = printed(f"coppe2002_{side}_emissions", "year", "item")
        yield Comparison(f"Table {tables[0]}, carbon by fuel (Gg)", levels["emissions_gg_c"], carbon.stack(), 1)
        part = 100 * carbon.div(carbon[f"total_{side}"], axis=0).stack()
        yield Comparison(
            f"Table {tables[0]}, shares (%)", levels["share_pct"], part, 0.5, {(1993, "firewood_for_charcoal"): 24.6}
        )
        moves = printed(f"coppe2002_{side}_emissions_change", "from_year", "to_year", "item")
        yield Comparison(
            f"Table {tables[1]}, changes (%)",
            moves["change_pct"],
            changes_like(moves, carbon),
            0.5,
            {(1991, 1992, "total_fossil"): 2.0},
        )
    moves = printed("coppe2002_supply_change", "from_year", "to_year", "item").drop("total", level="item")
    supply = changes_like(moves, with_totals(sheet, "apparent_consumption_ktoe"))
    yield Comparison("Table 10, changes of supply (%)", moves["change_pct"], supply, 0.3)
    kilns = printed("coppe2002_nonrenewable_biomass_emissions", "item", "year").loc[
        "firewood_for_charcoal", "emissions_gg_c"
    ]
    unrenewed = with_totals(sheet.assign(own=sheet["emitted_carbon_gg"] * (1 - sheet["renewable_share"])), "own")
    yield Comparison("Annex III, non-renewable wood for charcoal (Gg C)", kilns, unrenewed["firewood_for_charcoal"], 1)
    gross = printed("coppe2002_total_emissions", "item", "year").loc["total", "emissions_gg_c"]
    yield Comparison(
        "Annex III, fossil plus non-renewable (Gg C)", gross, years["co2_fossil_and_nonrenewable_gg"] * 12 / 44, 1
    )
    avoided = printed("coppe2002_avoided_emissions", "year")["additional_emissions_gg_c"]
    yield Comparison(
        "Annex III, avoided by renewable biomass (Gg C)", avoided, years["co2_avoided_by_biomass_gg"] * 12 / 44, 1
    )
    yield from coppe_context()


def coppe_context() -> Iterator[Comparison]:
    given = (
        printed("coppe2002_indicator_inputs", "country", "year")
        .iloc[:, 1:]
        .set_axis(["supply", "emissions", "gdp", "capita"], axis=1)
    )
    theirs = printed("coppe2002_indicators", "country", "period").rename(
        columns=lambda name: "_".join(name.split("_")[:3])
    )
    ours = ratios(given, ["emissions", "supply", "gdp"], ["supply", "gdp", "capita"]).rename(str, level=1)
    yield Comparison("Annex IV, indicators", theirs.drop("mean", level=1).stack(), ours.stack(), 0.05)
    supply = {
        "1990": (129.3, standard_toe(187.3, 59.9 + 7.7), 149.3),
        "1994": (143.3, standard_toe(210.8, 70.4 + 9.2), 165.3),
    }
    yield pairs("Annex IV, supply in standard Mtoe", 0.1, supply)
    trade = printed("coppe2002_import_dependence", "year", "item")
    dependence = 100 * import_dependence(trade["production_mtoe"], trade["net_imports_mtoe"])
    yield Comparison("Table 6, import dependence (%)", trade["dependence_pct"], dependence, 0.5)
    yield pairs(
        "Annex I, wood for charcoal",
        0.0005,
        {"Oxidised fraction": (0.891, carbon_content.kiln_oxidised_fraction(), 0.890)},
    )


def mcti2020() -> Iterator[Comparison]:
    sheet = regionco2.reference("mcti2020").worksheet
    totals, co2 = (
        printed("mcti2020_worksheet_totals", "aggregate", "year")["co2_gg"].sort_index(),
        with_totals(sheet, "co2_gg"),
    )
    whole = totals["total_fossil"].drop([2005, 2006, 2009, 2010])
    yield Comparison(
        "Fossil CO2, years with whole worksheets (Gg)", whole, co2["total_fossil"], 30, {1994: 199_642.0, 2003: 261_894}
    )
    yield Comparison("Biomass CO2 (Gg)", totals["total_biomass"], co2["total_biomass"], 45)
    yield Comparison("Gases, CO2 (Gg)", totals["gaseous_fossil"], co2["gaseous_fossil"], 2.5)
    yield Comparison("Solids, CO2 (Gg)", totals["solid_fossil"], co2["solid_fossil"], 30, {1994: 15_295.0})
    supply = (
        printed("mcti2020_table01_apparent_consumption", "year", "aggregate").iloc[:, 0].drop([2005, 2010], level=0)
    )
    yield Comparison(
        "Table 1, apparent consumption (ktoe)", supply, with_totals(sheet, "apparent_consumption_ktoe").stack(), 1
    )
    by_fuel = printed("mcti2020_table06_fossil_co2_by_fuel", "year", "item")["co2_gg"].drop([2005, 2010], level=0)
    known = by_fuel[by_fuel.index.isin(co2.stack().dropna().index)]
    yield Comparison("Table 6, CO2 by fuel (Gg)", known, co2.stack(), 30, {(2015, "other_kerosene"): -8})
    yield pairs("Growth from 1990 to 2016 (%)", 0.5, {
        "In all": (121, 100 * change(co2["total_fossil"], 1990, 2016)),
        "A year": (4.6, 100 * yearly_growth(co2["total_fossil"], 1990, 2016), 3.1),
    })  # fmt: skip


def ee2005() -> Iterator[Comparison]:
    balance = regionco2.balance("ee2005")
    ours, year = balance.top_bottom.query("year == 1994").set_index("fuel")["co2_gg"], balance.summary()["years"]
    totals = printed("ee2005_top_bottom_1994_totals", "group")["emissions_gg_co2"]
    yield pairs("Top-bottom CO2, 1994 (Gg)", 10, {
        "Fossil": (totals["fossil"], year["1994"]["co2_fossil_gg"]),
        "Coal and products": (totals["coal_and_products"], year["1994"]["by_group"]["coal_and_products"]),
        "Biomass": (totals["biomass"], year["1994"]["co2_biomass_gg"]),
    })  # fmt: skip
    rows = pd.read_csv(PRINTED / "ee2005_top_bottom_1994.csv").query("fuel != 'other_non_renewable'")
    theirs = rows.set_index((rows["fuel"] + "_" + rows["variant"]).fillna(rows["fuel"]))["emissions_gg_co2"]
    yield Comparison("Table 6, CO2 by fuel (Gg)", theirs, ours.rename(EE_IDS), 10)
    net = {name: own["net_gg_c"] for name, own in year["2002"]["closure"].items()}
    yield pairs("Table 4, closure in 2002 (Gg C)", 2, {
        "Refineries": (-466, net["refineries"]),
        "Coking plants": (470, net["coking_plants"]),
        "Gas plants": (568, net["natural_gas_plants"], -87),
        "Gasification": (26, net["gasification_plants"], 3),
    })  # fmt: skip
    factors = printed("ee2005_carbon_factors", "fuel").dropna(subset="calculated_tc_per_tj")
    worked = factors.apply(
        lambda row: carbon_content.from_heating_values(row.hhv_kcal_per_kg, row.lhv_kcal_per_kg).carbon_tc_per_tj,
        axis=1,
    )
    yield Comparison(
        "Table 1, carbon from heating values (t C/TJ)", factors["calculated_tc_per_tj"], worked, 0.1, {"tar": 25.7}
    )
    gas = carbon_content.from_composition(
        printed("ee2005_gas_composition", "component")["volume_fraction"].drop("mixture").to_dict()
    )
    gaps = pd.read_csv(PRINTED / "ee2005_gas_carbon_by_heating_values.csv").iloc[:, [1, 2, -1]].itertuples(index=False)
    by_gap = {
        f"Carbon, from a gap of {gap} and {heat} kcal/kg": (
            carbon,
            carbon_content.from_heating_values(10_000 + gap, 10_000, heat).carbon_fraction,
        )
        for gap, heat, carbon in gaps
    }
    yield pairs("Gas note (kg/kg, kg/m3)", 0.001, {
        "Carbon, by composition": (0.737, gas.carbon_fraction),
        "Density": (0.791, gas.density_kg_m3),
        **by_gap,
    })  # fmt: skip
    yield pairs("Gas note (kcal/kg)", 5, {"Lower heating value": (11_430, gas.lhv_kcal_per_kg)})


REPORTS = {"pinto1999": pinto1999, "coppe2002": coppe2002, "mcti2020": mcti2020, "ee2005": ee2005}
