"""From a factor set to the figures that one fuel needs in one year."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, fuels
from regionco2.factors.sets import FactorSet, Value
from regionco2.factors.units import GJ_PER_MWH, LITRES_PER_M3, gj_per_toe
from regionco2.messages.errors import InputError
from regionco2.messages.findings import Severity, combine, finding
from regionco2.text import year_spans

CO2_PER_CARBON = 44 / 12
CARBON_PARAMETERS = ("carbon_tc_tj", "co2_kg_tj")
ENERGY_PARAMETERS = ("ncv_mj_kg", "energy_toe_m3", "energy_toe_1000m3", "energy_toe_t", "energy_gj_mwh")


class Figure(NamedTuple):
    """A number and the set's values that it was worked out from."""

    number: float
    values: tuple[Value, ...] = ()

    @property
    def source(self) -> str:
        return "; ".join(f"{value.parameter} = {value.value:g}: {value.source}" for value in self.values)


def _lacks(factor_set: FactorSet, fuel: str, what: str, columns: str) -> InputError:
    return InputError(
        f"No factor set has {what} for {fuel}. Give it in a table with the columns fuel and {columns}: "
        f"--factors {factor_set.base}+FILE."
    )


def kg_per_unit(factor_set: FactorSet, fuel: str, unit: str, year: int) -> Figure | None:
    """Return the mass of one l, m3 or kg of a fuel, if its density is known."""
    if unit == "kg":
        return Figure(1.0)
    density = factor_set.find(fuel, ["density_kg_m3"], year)
    return Figure(density.value / (LITRES_PER_M3 if unit == "l" else 1), (density,)) if density else None


def _at_users_density(factor_set: FactorSet, fuel: str, year: int, energy: Figure) -> Figure:
    """A set's energy per volume holds at the set's density. At the user's, it is the energy per kg that is kept."""

    def is_users(value: Value) -> bool:
        return value in factor_set.overlay.get((fuel, value.parameter), ())

    densities = factor_set.candidates(fuel, ["density_kg_m3"], year)
    if len(densities) < 2 or not is_users(densities[0]) or is_users(energy.values[0]):
        return energy
    users, bundled = densities[:2]
    return Figure(energy.number * users.value / bundled.value, (*energy.values, bundled, users))


def gj_per_unit(factor_set: FactorSet, fuel: str, unit: str, year: int) -> Figure:
    """Return the net energy in one l, m3, kg, MWh or GJ of a fuel."""
    if unit == "GJ" or (unit == "MWh" and fuel != ELECTRICITY):
        return Figure(1.0 if unit == "GJ" else GJ_PER_MWH)
    for value in factor_set.candidates(fuel, ENERGY_PARAMETERS, year):
        toe = gj_per_toe() / 1000
        own_unit, scale = dict(
            zip(ENERGY_PARAMETERS, [("kg", 1e-3), ("l", toe), ("m3", toe), ("kg", toe), ("MWh", 1.0)], strict=True)
        )[value.parameter]
        energy = Figure(value.value * scale, (value,))
        if own_unit in ("l", "m3"):
            energy = _at_users_density(factor_set, fuel, year, energy)
        if own_unit == unit:
            return energy
        ours, theirs = (kg_per_unit(factor_set, fuel, each, year) for each in (unit, own_unit))
        if ours and theirs:
            values = dict.fromkeys((*energy.values, *(ours.values or theirs.values)))
            return Figure(energy.number * ours.number / theirs.number, tuple(values))
    raise _lacks(
        factor_set,
        fuel,
        f"the energy in one {'l or m3' if unit == 'l' else unit}",
        "ncv_mj_kg (and density_kg_m3 for a volume)",
    )


def unit_multiplier(factor_set: FactorSet, fuel: str, unit: str, year: int, target: str = "") -> Figure:
    """Return what turns a pure fuel's quantity in a base ``unit`` into ``target`` (default: its unit in results)."""
    target = target or fuels().at[fuel, "unit"]
    if unit == target:
        return Figure(1.0)
    by_energy = unit in ("GJ", "MWh") or target in ("GJ", "MWh")
    given, wanted = (
        (gj_per_unit if by_energy else kg_per_unit)(factor_set, fuel, each, year) for each in (unit, target)
    )
    if given is None or wanted is None:
        raise _lacks(factor_set, fuel, "a density, to turn volume into mass or back,", "density_kg_m3")
    return Figure(given.number / wanted.number, given.values + wanted.values)


def carbon_tc_per_tj(factor_set: FactorSet, fuel: str, year: int) -> Figure:
    """Return a fuel's carbon content."""
    value = factor_set.find(fuel, CARBON_PARAMETERS, year)
    if value is None:
        raise _lacks(factor_set, fuel, "a carbon content", "carbon_tc_tj")
    return Figure(value.value / (1 if value.parameter == "carbon_tc_tj" else 1000 * CO2_PER_CARBON), (value,))


def oxidised_fraction(factor_set: FactorSet, fuel: str, year: int) -> Figure:
    """Return the share of a fuel's carbon that burns; IPCC (2006) takes 1 for every fuel."""
    value = factor_set.find(fuel, ["oxidised_fraction"], year)
    value = value or Value("oxidised_fraction", 1.0, "IPCC (2006), Vol. 2, Table 1.4", "ipcc2006")
    return Figure(value.value, (value,))


def _figures(factor_set: FactorSet, fuel: str, unit: str, year: int) -> dict[str, Figure]:
    energy = gj_per_unit(factor_set, fuel, unit, year)
    figures = {"energy_tj_per_unit": Figure(energy.number / 1000, energy.values)}
    if fuel == ELECTRICITY:
        grid = factor_set.find(fuel, ["co2_t_mwh"], year)
        return figures | {"grid_co2_t_per_mwh": Figure(grid.value, (grid,)) if grid else Figure(np.nan)}
    return figures | {
        "carbon_tc_per_tj": carbon_tc_per_tj(factor_set, fuel, year),
        "oxidised_fraction": oxidised_fraction(factor_set, fuel, year),
    }


_SOURCE_COLUMNS = {
    "energy_tj_per_unit": "energy_source",
    "carbon_tc_per_tj": "carbon_source",
    "oxidised_fraction": "oxidised_source",
    "grid_co2_t_per_mwh": "grid_source",
}


def resolve_factors(factor_set: FactorSet, wanted: Iterable[tuple[int, str, str]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the factors of each (year, pure fuel, unit) with their sources, and notes on borrowed values."""
    rows = []
    borrowed: dict[tuple[str, str], Value] = {}
    used: set[tuple[str, Value]] = set()
    for year, fuel, unit in sorted(set(wanted)):
        figures = _figures(factor_set, fuel, unit, year)
        row = {"year": year, "fuel": fuel, "unit": unit, "biogenic": fuels().at[fuel, "origin"] == "biogenic"}
        for column, source_column in _SOURCE_COLUMNS.items():
            figure = figures.get(column, Figure(np.nan))
            row |= {column: figure.number, source_column: figure.source}
            used |= {(fuel, value) for value in figure.values}
            borrowed |= {(fuel, v.parameter): v for v in figure.values if factor_set.is_borrowed(v)}
        rows.append(row)
    notes = [borrowed_note(factor_set, fuel, value) for (fuel, _), value in borrowed.items()]
    notes += _unused_notes(factor_set, used, {row["year"] for row in rows})
    columns = ["year", "fuel", "unit", "biogenic", *(name for pair in _SOURCE_COLUMNS.items() for name in pair)]
    types = {"year": "int16", "biogenic": "bool"} | dict.fromkeys(_SOURCE_COLUMNS, "float64")
    return pd.DataFrame(rows, columns=columns, dtype=object).astype(types), combine(notes)


def _unused_notes(factor_set: FactorSet, used: set[tuple[str, Value]], years: set[int]) -> list[pd.DataFrame]:
    """Warn of the user's values that no figure rests on, or that leave out some of the years."""
    notes, present = [], {fuel for fuel, _ in used}
    for (fuel, parameter), values in factor_set.overlay.items():
        # A density may also have served to convert units, and a grid factor belongs to its year.
        if parameter == "density_kg_m3" or not factor_set.files or values[0].layer != factor_set.files[0][0]:
            continue
        lacking = {year for year in years if not any(own.from_year <= year <= own.to_year for own in values)}
        grades = present & set(fuels().index[fuels()["parent"] == fuel]) | present & {fuels().at[fuel, "parent"]}
        if fuel not in present:
            reason = f"the inventory has no {fuel}" + (f", but has {', '.join(sorted(grades))}" if grades else "")
        elif lacking and fuel != ELECTRICITY:
            reason = f"it does not hold for {year_spans(lacking)}. Clear the year, or use from_year"
        elif not lacking and not any((fuel, value) in used for value in values):
            reason = (
                "electricity takes co2_t_mwh" if fuel == ELECTRICITY else "add density_kg_m3, or give it per unit sold"
            )
        else:
            continue
        message = f"{values[0].source}: your {parameter} of {fuel} is not used: {reason}."
        severity: Severity = "warning" if fuel in present or grades else "note"
        notes.append(finding(severity, "factor_unused", message))
    return notes


def borrowed_note(factor_set: FactorSet, fuel: str, value: Value) -> pd.DataFrame:
    """Return the note that a value came from outside the chosen set."""
    message = f"{factor_set.base} has no {value.parameter} for {fuel}: {value.value:g} comes from {value.source}."
    return finding("note", "factor_borrowed", message, fuel=fuel)
