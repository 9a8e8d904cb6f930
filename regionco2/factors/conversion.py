"""From a factor set to the figures that one fuel needs in one year."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from regionco2.factors.fuels import ELECTRICITY, fuels, parts_of
from regionco2.factors.sets import FactorSet, Value
from regionco2.factors.units import GJ_PER_MWH, LITRES_PER_M3, gj_per_toe
from regionco2.messages.errors import InputError, any_of
from regionco2.messages.findings import Severity, combine, finding
from regionco2.messages.message import Message, joined
from regionco2.text import year_spans

CO2_PER_CARBON = 44 / 12
CARBON_PARAMETERS = ("carbon_tc_tj", "co2_kg_tj")
PUBLICATION_YEARS = {"pinto1999": 1999, "coppe2002": 2002, "ipcc2006": 2006, "mcti2020": 2020}
ENERGY_PARAMETERS = ("ncv_mj_kg", "energy_toe_m3", "energy_toe_1000m3", "energy_toe_t", "energy_gj_mwh")
_COMPLETE_OXIDATION = Value(
    "oxidised_fraction", 1.0, Message("IPCC (2006), Vol. 2, Table 1.4"), "ipcc2006", confidence="high"
)

_ANY_LATE_YEAR = 2100


class Figure(NamedTuple):
    """A number and the set's values that it was worked out from."""

    number: float
    values: tuple[Value, ...] = ()

    @property
    def source(self) -> str:
        """The citation of each value, for people."""
        cited = Message("{parameter:parameter} = {value:g}: {source}")
        return joined((cited.format(parameter=v.parameter, value=v.value, source=v.source) for v in self.values), "; ")


def _lacks(factor_set: FactorSet, fault: Message, columns: str) -> InputError:
    cure = Message(
        "Give it in a table with the columns fuel and {columns}: --factors {base}+FILE.",
        columns=columns,
        base=factor_set.base,
    )
    return InputError(joined([fault, cure], " "))


def kg_per_unit(factor_set: FactorSet, fuel: str, unit: str, year: int) -> Figure | None:
    """Return the mass [kg] of one l, m3 or kg of a fuel, if its density is known."""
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
    """Return the net energy [GJ] in one l, m3, kg, MWh or GJ of a fuel.

    A heating value per mass serves a volume, and the reverse, through the density.

    References
    ----------
    IPCC (2006), Vol. 2, section 1.4.1.2 and Table 1.2: net calorific values.
    """
    if unit == "GJ" or (unit == "MWh" and fuel != ELECTRICITY):
        return Figure(1.0 if unit == "GJ" else GJ_PER_MWH)
    for value in factor_set.candidates(fuel, ENERGY_PARAMETERS, year):
        toe = gj_per_toe() / 1000
        published_unit, scale = dict(
            zip(ENERGY_PARAMETERS, [("kg", 1e-3), ("l", toe), ("m3", toe), ("kg", toe), ("MWh", 1.0)], strict=True)
        )[value.parameter]
        energy = Figure(value.value * scale, (value,))
        if published_unit in ("l", "m3"):
            energy = _at_users_density(factor_set, fuel, year, energy)
        if published_unit == unit:
            return energy
        wanted_kg, published_kg = (kg_per_unit(factor_set, fuel, each, year) for each in (unit, published_unit))
        if wanted_kg and published_kg:
            values = dict.fromkeys((*energy.values, *(wanted_kg.values or published_kg.values)))
            return Figure(energy.number * wanted_kg.number / published_kg.number, tuple(values))
    fault = Message(
        "No factor set has the energy in one {unit} for {fuel:fuel}.",
        unit=any_of(["l", "m3"]) if unit == "l" else unit,
        fuel=fuel,
    )
    raise _lacks(factor_set, fault, Message("ncv_mj_kg (and density_kg_m3 for a volume)"))


def result_unit(factor_set: FactorSet, fuel: str) -> str:
    """Return a fuel's unit in results: its usual one, or GJ if no set has the energy in that."""
    unit = fuels().at[fuel, "unit"]
    try:
        gj_per_unit(factor_set, parts_of(fuel)[0], unit, _ANY_LATE_YEAR)
    except InputError:
        has_own = any(
            name == fuel and parameter in (*ENERGY_PARAMETERS, "density_kg_m3")
            for name, parameter in factor_set.overlay
        )
        return unit if has_own else "GJ"
    return unit


def unit_multiplier(factor_set: FactorSet, fuel: str, unit: str, year: int, target: str = "") -> Figure:
    """Return what turns a pure fuel's quantity in a base ``unit`` into ``target`` (default: its unit in results)."""
    target = target or result_unit(factor_set, fuel)
    if unit == target:
        return Figure(1.0)
    by_energy = unit in ("GJ", "MWh") or target in ("GJ", "MWh")
    given, wanted = (
        (gj_per_unit if by_energy else kg_per_unit)(factor_set, fuel, each, year) for each in (unit, target)
    )
    if given is None or wanted is None:
        fault = Message("No factor set has a density, to turn volume into mass or back, for {fuel:fuel}.", fuel=fuel)
        raise _lacks(factor_set, fault, "density_kg_m3")
    return Figure(given.number / wanted.number, given.values + wanted.values)


def carbon_tc_per_tj(factor_set: FactorSet, fuel: str, year: int) -> Figure:
    """Return a fuel's carbon content [t C/TJ]. One given as CO2 [kg/TJ] is divided by 1000 x 44/12.

    References
    ----------
    IPCC (2006), Vol. 2, Tables 1.3 and 1.4.
    """
    value = factor_set.find(fuel, CARBON_PARAMETERS, year)
    if value is None:
        raise _lacks(
            factor_set, Message("No factor set has a carbon content for {fuel:fuel}.", fuel=fuel), "carbon_tc_tj"
        )
    return Figure(value.value / (1 if value.parameter == "carbon_tc_tj" else 1000 * CO2_PER_CARBON), (value,))


def oxidised_fraction(factor_set: FactorSet, fuel: str, year: int) -> Figure:
    """Return the share [0-1] of a fuel's carbon that burns; 1 where no set gives it.

    References
    ----------
    IPCC (2006), Vol. 2, Table 1.4.
    """
    value = factor_set.find(fuel, ["oxidised_fraction"], year)
    value = value or _COMPLETE_OXIDATION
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
_SET_COLUMNS = {"carbon_tc_per_tj": "carbon_set", "grid_co2_t_per_mwh": "grid_set"}


def resolve_factors(factor_set: FactorSet, wanted: Iterable[tuple[int, str, str]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the factors of each (year, pure fuel, unit) with their sources, and notes on borrowed values.

    The factors are ``energy_tj_per_unit`` [TJ], ``carbon_tc_per_tj`` [t C/TJ], ``oxidised_fraction`` [0-1] and, for
    electricity, ``grid_co2_t_per_mwh`` [t CO2/MWh]. One that does not apply is NaN.

    References
    ----------
    IPCC (2006), Vol. 2, Equation 2.1, and Table 1.4 for the factor's terms.
    """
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
        for column, set_column in _SET_COLUMNS.items():
            values = figures[column].values if column in figures else ()
            row[set_column] = values[0].layer if values else ""
        rows.append(row | {"carbon_year": PUBLICATION_YEARS.get(row["carbon_set"], 0)})
    notes = [borrowed_note(factor_set, fuel, value) for (fuel, _), value in borrowed.items()]
    notes += _unused_notes(factor_set, used, {row["year"] for row in rows})
    columns = ["year", "fuel", "unit", "biogenic", *(name for pair in _SOURCE_COLUMNS.items() for name in pair)]
    columns += [*_SET_COLUMNS.values(), "carbon_year"]
    types = {"year": "int16", "carbon_year": "int16", "biogenic": "bool"} | dict.fromkeys(_SOURCE_COLUMNS, "float64")
    return pd.DataFrame(rows, columns=columns, dtype=object).astype(types), combine(notes)


def _unused_notes(factor_set: FactorSet, used: set[tuple[str, Value]], years: set[int]) -> list[pd.DataFrame]:
    """Warn of the user's values that no figure rests on, or that leave out some of the years."""
    notes, present = [], {fuel for fuel, _ in used}
    for (fuel, parameter), values in factor_set.overlay.items():
        # A density may also have served to convert units, and a grid factor belongs to its year.
        if parameter == "density_kg_m3" or not factor_set.files or values[0].layer != factor_set.files[0][0]:
            continue
        lacking = {year for year in years if not any(v.from_year <= year <= v.to_year for v in values)}
        grades = present & set(fuels().index[fuels()["parent"] == fuel]) | present & {fuels().at[fuel, "parent"]}
        if fuel not in present and grades:
            reason = Message(
                "the inventory has no {fuel:fuel}, but has {grades:fuel}", fuel=fuel, grades=sorted(grades)
            )
        elif fuel not in present:
            reason = Message("the inventory has no {fuel:fuel}", fuel=fuel)
        elif lacking and fuel != ELECTRICITY:
            reason = Message(
                "it does not hold for {years}. Clear the year, or use from_year", years=year_spans(lacking)
            )
        elif lacking or any((fuel, value) in used for value in values):
            continue
        elif fuel == ELECTRICITY:
            reason = Message("electricity takes co2_t_mwh")
        else:
            reason = Message("add density_kg_m3, or give it per unit sold")
        message = Message(
            "{source}: your {parameter} of {fuel:fuel} is not used: {reason}.",
            source=values[0].source,
            parameter=parameter,
            fuel=fuel,
            reason=reason,
        )
        severity: Severity = "warning" if fuel in present or grades else "note"
        notes.append(finding(severity, "factor_unused", message))
    return notes


def borrowed_note(factor_set: FactorSet, fuel: str, value: Value) -> pd.DataFrame:
    """Return the note that a value came from outside the chosen set."""
    message = Message(
        "{base} has no {parameter:parameter} for {fuel:fuel}: {value:g} comes from {source}.",
        base=factor_set.base,
        parameter=value.parameter,
        fuel=fuel,
        value=value.value,
        source=value.source,
    )
    return finding("note", "factor_borrowed", message, fuel=fuel)
