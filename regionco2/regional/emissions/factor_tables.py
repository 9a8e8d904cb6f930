"""Gather the blends and factors that a table of sales needs."""

from functools import partial

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.config.settings import Settings
from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import resolve_factors, result_unit
from regionco2.factors.fuels import ELECTRICITY, blend_parts, fuels
from regionco2.factors.gases import gas_factors, warming_potentials
from regionco2.factors.sectors import NON_ENERGY
from regionco2.factors.sets import FactorSet
from regionco2.frames import distinct_rows, lookup
from regionco2.messages.findings import combine, finding, findings_for
from regionco2.messages.message import Message, hint
from regionco2.regional.emissions.rates import Factors
from regionco2.regional.emissions.unblend import pure_parts
from regionco2.text import year_spans

NATIONAL_GRID_SET = "grid"
_OWN_FACTOR = hint(Message("Give one under [grid_factors] in a region file."))


def factors_for(
    sales: pd.DataFrame, factor_set: FactorSet, settings: Settings
) -> tuple[tuple[pd.DataFrame, Factors], pd.DataFrame]:
    """Return the blends and the factors for every year and fuel in ``sales``, and findings on them."""
    fuel_years, _ = distinct_rows(sales, ["year", "fuel"])
    sold = zip(fuel_years["year"].tolist(), fuel_years["fuel"].tolist(), strict=True)
    blends = blend_table(((year, fuel) for year, fuel in sold if fuel in blend_parts()), settings.blends)
    parts = pure_parts(fuel_years, blends)
    wanted = zip(
        parts["year"].tolist(),
        parts["part"],
        lookup(parts["part"], partial(result_unit, factor_set), object),
        strict=True,
    )
    by_fuel, borrowed = resolve_factors(factor_set, wanted)
    unburnt = (by_fuel["fuel"].map(fuels()["use"]) == NON_ENERGY).astype(float)
    by_fuel["stored_fraction"] = by_fuel["fuel"].map(dict(settings.stored_carbon)).astype(float).fillna(unburnt)
    factors = Factors(by_fuel, gas_factors(by_fuel["fuel"]), warming_potentials(settings.gwp))
    return (blends, factors), combine([borrowed, *_blend_notes(blends), *_gaps(factors), _isolated(sales, factors)])


def _blend_notes(blends: pd.DataFrame) -> list[pd.DataFrame]:
    extended, weak = blends[blends["confidence"] == "extended"], blends[blends["confidence"] == "low"]
    assumed = Message(
        "The biofuel share of {fuel:fuel} in {year} is {source}.{advice}",
        advice=hint(Message("Set it under [blends].")),
    )
    notes = [findings_for(extended, "warning", "blend_assumed", assumed.each(extended))]
    unchecked = Message("The biofuel share of {fuel:fuel} in {years} rests on secondary sources, unchecked.")
    for fuel, years in weak.groupby("fuel")["year"]:
        message = unchecked.format(fuel=fuel, years=year_spans(years))
        notes.append(finding("note", "blend_uncertain", message, fuel=fuel))
    return notes


def _gaps(factors: Factors) -> list[pd.DataFrame]:
    table = factors.fuels
    no_grid = table[(table["fuel"] == ELECTRICITY) & table["grid_co2_t_per_mwh"].isna()]
    message = Message("No grid factor is bundled for {year}, so scope 2 is unknown.{advice}", advice=_OWN_FACTOR)
    notes = [findings_for(no_grid, "warning", "no_grid_factor", message.each(no_grid))]
    if (table["grid_set"] == NATIONAL_GRID_SET).any():
        message = Message(
            "Scope 2 uses the national grid's mean factor, CO2 only. An isolated system needs its own.{advice}",
            advice=_OWN_FACTOR,
        )
        notes.append(finding("note", "national_grid", message, fuel=ELECTRICITY))
    notes.append(_grid_breaks(table["year"][table["grid_set"] == NATIONAL_GRID_SET]))
    message = Message(
        "No CH4 or N2O factor is bundled for {fuel:fuel}: those cells are empty, and its CO2e is its fossil CO2."
    )
    for fuel in factors.gases.loc[factors.gases["ch4_kg_per_tj"].isna(), "fuel"].unique():
        if fuel != ELECTRICITY and fuels().at[fuel, "use"] != NON_ENERGY:
            notes.append(finding("warning", "no_gas_factor", message.format(fuel=fuel), fuel=fuel))
    return notes


def _grid_breaks(years: pd.Series) -> pd.DataFrame:
    breaks = read_bundled("regionco2.factors", "grid_breaks.csv")
    crossed = breaks[breaks["year"].between(years.min() + 1, years.max())].assign(fuel=ELECTRICITY)
    message = Message("The grid factor breaks in {year}, so scope 2 is not comparable across it: {reason}.")
    return findings_for(crossed, "warning", "series_break", message.each(crossed))


def _isolated(sales: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    last_years = read_bundled("regionco2.factors", "isolated_states.csv").set_index("uf")["last_year"]
    national = factors.fuels["year"][factors.fuels["grid_set"] == NATIONAL_GRID_SET]
    rows = sales[(sales["fuel"] == ELECTRICITY) & sales["uf"].isin(last_years.index) & sales["year"].isin(national)]
    rows = rows.groupby(["year", "uf", "fuel", "unit"], observed=True, as_index=False)["quantity"].sum()
    rows = rows[rows["year"].to_numpy() <= last_years.reindex(rows["uf"]).to_numpy()]
    message = Message(
        "{uf} was not on the national grid in {year}, yet its {quantity:,.0f} MWh take that grid's factor, which is "
        "far too low for diesel plants.{advice}",
        advice=_OWN_FACTOR,
    )
    return findings_for(rows, "warning", "isolated_system", message.each(rows))
