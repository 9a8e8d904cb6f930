"""A base year as a table of fuel by use, with the run's own rates for each cell."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from regionco2.config.plan import Measure, Plan
from regionco2.factors.blends import blend_table
from regionco2.factors.fuels import ELECTRICITY, blend_parts, parts_of, pure_fuels_in
from regionco2.factors.sectors import in_sector, sectors
from regionco2.frames import constant, distinct_rows
from regionco2.geography.registry import NO_MUNICIPALITY
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.regional.emissions.factor_tables import factors_for
from regionco2.regional.emissions.rates import MEASURES, Factors, emission_rates
from regionco2.results.result import Result

COUNTED = ("scope1", "scope2")


@dataclass(frozen=True, eq=False)
class Uses:
    """Arrays have a row for each of ``places`` (``ibge_code`` and ``sector``) and a column for each of ``fuels``.

    ``quantity`` is in each fuel's unit, and ``rates`` are each of ``MEASURES`` per unit. A blend's biofuel that a
    measure brings in neat has a second column, so that it stays out of the blend.
    """

    places: pd.DataFrame
    fuels: list[str]
    quantity: np.ndarray
    rates: dict[str, np.ndarray]
    biofuel_fractions: dict[str, float]

    def chosen(self, fuel: str = "", sector: str = "", towns: tuple[int, ...] = ()) -> np.ndarray:
        """Mark the cells of a fuel, a sector and some towns; one left out means all."""
        rows = in_sector(self.places, sector) & (self.places["ibge_code"].isin(towns).to_numpy() | (not towns))
        columns = np.isin(self.fuels, pure_fuels_in(fuel)) if fuel else np.ones(len(self.fuels), dtype=bool)
        return np.outer(rows, columns & ~(pd.Index(self.fuels).duplicated() & (fuel in blend_parts())))

    def columns(self, fuel: str) -> list[int]:
        if fuel in blend_parts():
            return [self.fuels.index(part) for part in parts_of(fuel)]
        return [len(self.fuels) - 1 - self.fuels[::-1].index(fuel)]

    def with_grid_factor(self, co2_t_per_mwh: float) -> "Uses":
        is_grid = np.array(self.fuels) == ELECTRICITY
        changed = {name: np.where(is_grid, co2_t_per_mwh, self.rates[name]) for name in ("co2_fossil_t", "co2e_t")}
        return replace(self, rates=self.rates | changed)


def base_uses(result: Result, year: int, plan: Plan) -> tuple[Uses, float]:
    """Return the uses of a year, with columns for what the measures bring in; and its grid factor, or NaN."""
    rows = result.emissions[(result.emissions["year"] == year) & result.emissions["reporting"].isin(COUNTED)]
    rows = rows.assign(ibge_code=rows["ibge_code"].fillna(NO_MUNICIPALITY).astype(int))
    places, place = distinct_rows(rows, ["ibge_code", "sector"])
    factors = _with_new_fuels(result, year, plan.measures)
    fuels = factors.fuels["fuel"].tolist()
    column = pd.Index(fuels).get_indexer(rows["fuel"].astype(object))
    fuels += [bio for _, bio in blend_parts().values() if any(measure.to == bio for measure in plan.measures)]
    quantity = np.zeros((len(places), len(fuels)))
    np.add.at(quantity, (place, column), rows["quantity"].to_numpy())
    cells = pd.MultiIndex.from_product([sectors().index, fuels], names=["sector", "fuel"]).to_frame(index=False)
    table = emission_rates(cells.assign(year=year, bunker=False, process=False), factors)
    sector = sectors().index.get_indexer(places["sector"].astype(object))
    rates = {name: np.nan_to_num(table[name].to_numpy().reshape(-1, len(fuels)))[sector] for name in MEASURES}
    blends = pd.concat(
        [blend_table([(year, fuel) for fuel in blend_parts()], result.settings.blends), result.trace.blends]
    )
    fractions = dict(blends[blends["year"] == year][["fuel", "biofuel_fraction"]].to_numpy())
    grid = factors.fuels["grid_co2_t_per_mwh"][factors.fuels["fuel"] == ELECTRICITY]
    return Uses(places, fuels, quantity, rates, fractions), float(grid.max())


def _with_new_fuels(result: Result, year: int, measures: tuple[Measure, ...]) -> Factors:
    """The factors that the run stored stand. Its factor set gives those of any other fuel."""
    own = result.trace.factors
    fuels, gases = [own.fuels[own.fuels["year"] == year]], [own.gases]
    for measure in measures:
        brought = measure.to or (measure.fuel if measure.kind == "blend" else "")
        for fuel in parts_of(brought) if brought else ():
            sale = {"year": [year], "fuel": constant(fuel, 1), "uf": constant("", 1), "unit": "", "quantity": 0.0}
            try:
                (_, more), _ = factors_for(pd.DataFrame(sale), result.factor_set, result.settings)
            except InputError as error:
                raise InputError(
                    Message('The measure "{name}": {reason}', name=measure.name, reason=error.message)
                ) from None
            fuels.append(more.fuels)
            gases.append(more.gases)
    return Factors(
        pd.concat(fuels).drop_duplicates("fuel"), pd.concat(gases).drop_duplicates(["fuel", "sector"]), own.gwp
    )
