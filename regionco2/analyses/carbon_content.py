"""A fuel's carbon content, from its heating values, its composition or its formula."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import balance_fuels
from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.fuels import find_fuel, parts_of
from regionco2.factors.units import gj_per_toe
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message

# e&e (2005): condensing a kg of water (540 kcal) and cooling it to 25 °C (75).
WATER_KCAL_PER_KG = 615
_WATER_PER_HYDROGEN = 9
_MJ_PER_KCAL = gj_per_toe() / 10_000
# Whole numbers, as in the 44/12 of the inventories.
_ATOMIC_MASS = {"C": 12, "H": 1, "O": 16, "N": 14, "S": 32}
_LITRES_PER_MOLE = 22.4
_AT_20_CELSIUS = 273.15 / 293.15
# No carbon compound gives more heat than methane; only free hydrogen does. Higher heating values, rounded.
_METHANE_KCAL_PER_KG = 13_300
_HYDROGEN_KCAL_PER_KG = 33_900
_LEAST_KCAL_PER_KG = 500
# Methane is a quarter hydrogen; the rest is room for the method's error.
_MOST_HYDROGEN = 0.3
_BY_HEATING_VALUES = Message("from heating values, as in e&e (2005)")
_HIGHER, _LOWER = Message("A higher heating value"), Message("A lower heating value")
_ATOM = re.compile(r"([A-Z])(\d+(?:\.\d+)?)?")


@dataclass(frozen=True)
class CarbonContent:
    """A fuel's carbon [kg/kg], with its lower heating value and a gas's density at 0 °C when they are known."""

    carbon_fraction: float
    lhv_kcal_per_kg: float | None
    method: str
    density_kg_m3: float | None = None
    needs_hydrocarbon: bool = False

    @property
    def co2_kg_per_kg(self) -> float:
        """Pinto's stoichiometric factor: the CO2 of complete combustion."""
        return self.carbon_fraction * CO2_PER_CARBON

    @property
    def carbon_tc_per_tj(self) -> float:
        if not self.lhv_kcal_per_kg or self.lhv_kcal_per_kg < 0:
            raise InputError(Message("Carbon per TJ needs the lower heating value. Give it in kcal/kg, with --lhv."))
        return 1000 * self.carbon_fraction / (self.lhv_kcal_per_kg * _MJ_PER_KCAL)

    def as_factors(self, fuel: str) -> pd.DataFrame:
        """Return the row of a table for ``--factors``."""
        if self.needs_hydrocarbon and not _is_hydrocarbon(fuel):
            raise InputError(
                Message(
                    "{fuel:fuel} is no hydrocarbon: the two heating values would count its oxygen, ash or inert gas as "
                    "carbon. Give --formula or --composition, with --lhv.",
                    fuel=fuel,
                )
            )
        row = {
            "fuel": fuel,
            "carbon_tc_tj": self.carbon_tc_per_tj,
            "ncv_mj_kg": (self.lhv_kcal_per_kg or 0) * _MJ_PER_KCAL,
        }
        if not self.density_kg_m3:
            return pd.DataFrame([row | {"source": self.method}]).round(4)
        source = Message(
            "{method}; density at 20 °C and 1 atm, our assumption for the volumes sold", method=self.method
        )
        return pd.DataFrame([row | {"density_kg_m3": self.density_kg_m3 * _AT_20_CELSIUS, "source": source}]).round(4)


def _is_hydrocarbon(fuel: str) -> bool:
    pure = parts_of(find_fuel(fuel))[0]
    return balance_fuels()["fuel_group"].get(pure) == "liquid_fossil" or pure.startswith("natural_gas")


def _check_heating_value(kcal_per_kg: float | None, which: str, free_hydrogen: float = 0.0) -> None:
    """Refuse a value that no fuel has. ``free_hydrogen`` is the share of H2 by mass."""
    most = _METHANE_KCAL_PER_KG + free_hydrogen * (_HYDROGEN_KCAL_PER_KG - _METHANE_KCAL_PER_KG)
    if kcal_per_kg is None or _LEAST_KCAL_PER_KG <= kcal_per_kg <= most:
        return
    cure = Message("Give it in kcal/kg.")
    for unit, mj in (("kJ/kg", 0.001), ("MJ/kg", 1)):
        if _LEAST_KCAL_PER_KG <= (meant := kcal_per_kg * mj / _MJ_PER_KCAL) <= most:
            cure = Message("If it is in {unit}, give {meant:.0f}.", unit=unit, meant=meant)
    raise InputError(
        Message(
            "{which} of {kcal_per_kg:g} kcal/kg is outside the possible {least} to {most:.0f}. {cure}",
            which=which,
            kcal_per_kg=kcal_per_kg,
            least=_LEAST_KCAL_PER_KG,
            most=most,
            cure=cure,
        )
    )


def from_heating_values(
    hhv_kcal_per_kg: float, lhv_kcal_per_kg: float, water_kcal_per_kg: float = WATER_KCAL_PER_KG
) -> CarbonContent:
    """The gap between the two values [kcal/kg] is the water formed, and so the hydrogen; the rest is carbon.

    It holds for a pure hydrocarbon only, to 6 or 7%: not for wood, ethanol or coal. e&e (2005), Table 1.
    """
    if not lhv_kcal_per_kg:
        raise InputError(Message("This method needs the lower heating value too. Give it in kcal/kg, with --lhv."))
    _check_heating_value(hhv_kcal_per_kg, _HIGHER)
    _check_heating_value(lhv_kcal_per_kg, _LOWER)
    hydrogen = (hhv_kcal_per_kg - lhv_kcal_per_kg) / water_kcal_per_kg / _WATER_PER_HYDROGEN
    if not 0 < hydrogen < _MOST_HYDROGEN:
        raise InputError(Message("The higher heating value must be somewhat above the lower, and both in kcal/kg."))
    return CarbonContent(1 - hydrogen, lhv_kcal_per_kg, _BY_HEATING_VALUES, needs_hydrocarbon=True)


def _masses(formula: str) -> tuple[float, float]:
    """Return the carbon and the whole mass of one mole [g]."""
    atoms = _ATOM.findall(formula)
    if not atoms or "".join(map("".join, atoms)) != formula or {atom for atom, _ in atoms} - set(_ATOMIC_MASS):
        raise InputError(
            Message(
                '"{formula}" is not a formula of {atoms}. Write it like C2H5OH.',
                formula=formula,
                atoms=list(_ATOMIC_MASS),
            )
        )
    masses = [(atom, _ATOMIC_MASS[atom] * float(count or 1)) for atom, count in atoms]
    if not any(mass for _, mass in masses):
        raise InputError(Message('"{formula}" has no atoms. Write it like C2H5OH.', formula=formula))
    return sum(mass for atom, mass in masses if atom == "C"), sum(mass for _, mass in masses)


def from_formula(formula: str, lhv_kcal_per_kg: float | None = None) -> CarbonContent:
    """Complete combustion of a formula such as C2H5OH, as Pinto (1999) suggests for local factors."""
    carbon, whole = _masses(formula)
    _check_heating_value(lhv_kcal_per_kg, _LOWER, free_hydrogen=float(formula == "H2"))
    return CarbonContent(carbon / whole, lhv_kcal_per_kg, Message("from the formula {formula}", formula=formula))


def from_composition(volume_fractions: Mapping[str, float], lhv_kcal_per_kg: float | None = None) -> CarbonContent:
    """Mix ideal gases given by name or formula. e&e (2005), gas note, Tables 1 to 3.

    Without ``lhv_kcal_per_kg``, it is weighted from the components if all have a bundled one.
    """
    known = read_bundled("regionco2.analyses", "gas_components.csv")
    formulas = dict(zip(known["component"], known["formula"], strict=True))
    mix = pd.Series(volume_fractions, dtype=float).rename(lambda name: formulas.get(name.lower(), name))
    if (mix < 0).any() or not min(abs(mix.sum() - 1), abs(mix.sum() / 100 - 1)) <= 0.005:
        raise InputError(
            Message(
                "The composition sums to {total:g}. Give fractions by volume that sum to 1, or to 100.", total=mix.sum()
            )
        )
    grams = pd.DataFrame(map(_masses, mix.index), mix.index, ["carbon", "whole"]).mul(mix / mix.sum(), axis=0)
    mass = float(grams["whole"].sum())
    _check_heating_value(lhv_kcal_per_kg, _LOWER, float(grams["whole"][grams.index == "H2"].sum()) / mass)
    component_lhv = known.set_index("formula")["lhv_kcal_per_kg"].reindex(mix.index)
    weighted = None if component_lhv.isna().any() else float((component_lhv * grams["whole"]).sum() / mass)
    return CarbonContent(
        float(grams["carbon"].sum()) / mass,
        lhv_kcal_per_kg or weighted,
        Message("from the gas's composition"),
        mass / _LITRES_PER_MOLE,
    )


def lower_heating_value(hhv: float, is_gas: bool) -> float:
    """Estimate it from the higher: 10% less for a gas, 5% for oil and coal. Pinto (1999), section 4.3.2."""
    return hhv * (0.90 if is_gas else 0.95)


def kiln_oxidised_fraction(chain: Mapping[str, float] | None = None) -> float:
    """Return the share [0-1] of wood's carbon emitted by the kiln and by burning its charcoal.

    ``chain`` overrides the bundled constants. COPPE (2002), Annex I, equations 9 to 16.
    """
    kiln = read_bundled("regionco2.analyses", "charcoal_chain.csv").set_index("name")["value"].to_dict() | dict(
        chain or {}
    )
    charcoal_t = kiln["energy_yield"] * kiln["wood_hhv_kcal_per_kg"] / kiln["charcoal_hhv_kcal_per_kg"]
    in_charcoal_t = charcoal_t * kiln["charcoal_carbon"]
    emitted_t = kiln["dry_wood_carbon"] * (1 - kiln["wood_moisture"]) - in_charcoal_t * (1 - kiln["charcoal_oxidised"])
    return emitted_t / lower_heating_value(kiln["wood_hhv_tj_per_t"], is_gas=False) / kiln["wood_carbon_tc_per_tj"]
