"""What a run produces, as plain tables."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regionco2.config.settings import Settings
from regionco2.factors.fuels import ELECTRICITY
from regionco2.factors.sectors import sector_groups, sectors
from regionco2.factors.sets import FactorSet
from regionco2.frames import distinct_rows, total
from regionco2.geography.region import Region
from regionco2.geography.registry import exists_in, municipalities, positions_of
from regionco2.inputs.weights import POPULATION, Weights
from regionco2.regional.emissions.rates import MEASURES, Factors, emission_rates
from regionco2.regional.row import bases, in_total, status_of
from regionco2.results.completeness import completeness
from regionco2.results.trace import Trace

NO_DATA, NOT_YET_EXISTING = "no data", "not yet existing"  # not shown
TOTALS_KEY = ["year", "sector_group", "sector", "fuel", "reporting", "basis", "allocation"]


@dataclass(frozen=True, eq=False)
class Result:
    """An inventory's tables.

    Attributes
    ----------
    whole_co2_t
        Scope 1 fossil CO2 of the cut municipalities before clipping: ``year``, ``ibge_code``, ``co2_fossil_t``.
    inputs
        The ``name``, ``sha256`` and ``read_as`` of each input file.
    folder, stored_summary
        For a run that was opened again: where from, and the figures that it stored, which stand.
    chosen_year
        The year for outputs that show one, if not the last.
    parts, part_members
        With ``by``: the rows of ``comparison.csv``; and ``part``, ``ibge_code``, ``share``, with any ``outline`` as WKB
        on each part's first row.
    """

    region: Region
    settings: Settings
    factor_set: FactorSet
    years: tuple[int, ...]
    checks: pd.DataFrame
    trace: Trace
    whole_co2_t: pd.DataFrame
    weights: Weights
    inputs: list[dict[str, str]]
    folder: Path | None = None
    stored_summary: dict[str, Any] = field(default_factory=dict)
    chosen_year: int | None = None
    parts: pd.DataFrame = field(default_factory=pd.DataFrame)
    part_members: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def emissions(self) -> pd.DataFrame:
        return self.trace.emissions

    @cached_property
    def last_year(self) -> int:
        """The year that single-year outputs show: the one chosen, or the last with data."""
        years = self.trace.activity["year"]
        return self.chosen_year or (int(years.max()) if len(years) else self.years[-1])

    @cached_property
    def totals(self) -> pd.DataFrame:
        """The emissions summed over municipalities, with the factors of each row beside them."""
        return sum_over_places(self.emissions, self.trace.factors)

    @cached_property
    def completeness(self) -> pd.DataFrame:
        return completeness(self.trace.activity)

    def completeness_in(self, year: int) -> pd.DataFrame:
        """Return one year's rows of ``completeness``, which is sorted by year."""
        first, end = self.completeness["year"].searchsorted([year, year + 1])
        return self.completeness.iloc[first:end]

    @cached_property
    def fossil_totals(self) -> pd.DataFrame:
        """The rows of ``totals`` that make up the headline figure: fossil fuels in scope 1."""
        return self.totals[in_total(self.totals) & ~self.totals["biogenic"]]

    @property
    def is_cut_by_layer(self) -> bool:
        """Whether cut members count by the bundled layer of people, whose error is measured."""
        return "area_share" in self.region.members and not self.settings.boundary.density

    def in_fossil_total(self, rows: pd.DataFrame) -> pd.Series:
        """Mark the rows of ``emissions`` that make up the fossil total."""
        return in_total(rows) & ~self.is_biofuel(rows)

    def is_biofuel(self, rows: pd.DataFrame) -> pd.Series:
        """Mark the rows of ``emissions`` whose fuel is biogenic."""
        factors = self.trace.factors.fuels
        return rows["fuel"].isin(factors["fuel"][factors["biogenic"]])

    @cached_property
    def municipal(self) -> pd.DataFrame:
        """Scope 1 by year and member. ``status`` tells a figure from no data; no data is NaN, never 0."""
        codes, years = self.region.shares.index.to_numpy(), np.array(self.years)
        towns = municipalities().loc[codes]
        table = pd.DataFrame(
            {
                "year": years.repeat(len(codes)),
                "ibge_code": np.tile(codes, len(years)),
                "municipality": np.tile(towns["name"].to_numpy(), len(years)),
                "uf": np.tile(towns["uf"].to_numpy(), len(years)),
                "share": np.tile(self.region.shares.to_numpy(), len(years)),
            }
        )
        rows = self.emissions
        counted = (in_total(rows) & rows["ibge_code"].notna()).to_numpy()
        member = np.searchsorted(codes, rows["ibge_code"].to_numpy(dtype=np.int32, na_value=0)[counted])
        cell = np.searchsorted(years, rows["year"].to_numpy()[counted]) * len(codes) + member
        has_data = np.bincount(cell, minlength=len(table)) > 0

        def by_town(values: np.ndarray) -> np.ndarray:
            return np.where(has_data, np.bincount(cell, values, len(table)), np.nan)

        fossil = rows["co2_fossil_t"].to_numpy()[counted]
        table["co2_fossil_t"], table["co2e_t"] = by_town(fossil), by_town(rows["co2e_t"].to_numpy()[counted])
        is_fossil = ~self.is_biofuel(rows)
        for group, members in _group_columns().items():
            in_group = (is_fossil & rows["sector"].isin(members)).to_numpy()[counted]
            table[group] = np.where(by_town(in_group) > 0, by_town(fossil * in_group), np.nan)
        population = np.concatenate([self.population(year).to_numpy() for year in self.years])
        area_km2 = np.tile(self.region.area_km2.to_numpy(), len(years))
        table["population"], table["area_km2"] = population, area_km2
        table["co2_fossil_t_per_head"] = table["co2_fossil_t"] / np.where(population > 0, population, np.nan)
        table["co2_fossil_t_per_km2"] = table["co2_fossil_t"] / area_km2
        has = {basis: by_town((rows["basis"] == basis).to_numpy()[counted]) > 0 for basis in bases().index}
        exists = np.concatenate([exists_in(year)[positions_of(codes)] for year in self.years])
        table["status"] = np.where(has_data, status_of(has), np.where(exists, NO_DATA, NOT_YET_EXISTING))
        table["estimated_co2_t"] = by_town(fossil * (rows["basis"] == "estimated").to_numpy()[counted])
        process = rows[rows["reporting"] == "process"].groupby(["year", "ibge_code"])["co2_fossil_t"].sum()
        table["process_co2_t"] = process.reindex(pd.MultiIndex.from_frame(table[["year", "ibge_code"]])).to_numpy()
        return table

    @cached_property
    def has_sites(self) -> bool:
        return bool((self.emissions["site"] != "").any())

    @cached_property
    def sites(self) -> pd.DataFrame:
        """The rows of ``sites.csv``: each site's emissions by year, fuel and reporting, with its point."""
        key = ["year", "site", "ibge_code", "municipality", "uf", "sector", "fuel", "reporting", "basis", "unit"]
        rows = self.emissions[self.emissions["site"] != ""].astype(
            dict.fromkeys(key[3:], object) | {"site": object, "ibge_code": int}
        )
        summed = rows.groupby(key, as_index=False)[["quantity", *MEASURES]].sum(min_count=1)
        return summed.merge(self.trace.sites.astype({"site": object}), "left", ["site", "ibge_code"], validate="m:1")

    def sites_in(self, year: int) -> pd.DataFrame:
        """Return a row for each site of one year, largest first: its scope 1, its reductants and its point."""
        rows = self.sites[self.sites["year"] == year]
        rows = rows.assign(
            process_co2_t=rows["co2_fossil_t"] * (rows["reporting"] == "process"),
            scope2_co2_t=rows["co2_fossil_t"] * (rows["reporting"] == "scope2"),
            co2_fossil_t=rows["co2_fossil_t"] * in_total(rows),
        )
        how = dict.fromkeys(["municipality", "uf", "latitude", "longitude"], "first") | {"basis": "min"}
        how |= dict.fromkeys(["co2_fossil_t", "process_co2_t", "scope2_co2_t"], "sum")
        table = rows.groupby(["site", "ibge_code"], as_index=False).agg(how)
        return table.iloc[np.argsort(-(table["co2_fossil_t"] + table["process_co2_t"]), kind="stable")]

    @cached_property
    def municipal_as_shown(self) -> pd.DataFrame:
        """``municipal``, with the energy industries taken out of ``other``."""
        return self.municipal.assign(other=self.municipal["other"] - self.municipal["energy"].fillna(0))

    def weight_inside(self, name: str, year: int) -> pd.Series:
        """Return each member's weight, such as population, times its share; NaN where unknown."""
        vector = self.weights.people(year) if name == POPULATION else self.weights.vector(name, year)
        shares = self.region.shares
        if vector is None:
            return shares * np.nan
        positions = positions_of(shares.index)
        return shares * np.where(exists_in(year)[positions], vector.values[positions], 0.0)

    def people_with_data(self, year: int) -> float | None:
        """Return the people of the members that have a figure of some fuel: what a figure per head is divided by."""
        rows = self.completeness_in(year)
        codes = rows["ibge_code"][rows["fuel"] != ELECTRICITY].unique()
        people = self.population(year)
        return total(people if 0 in codes else people[people.index.isin(codes)])

    def population(self, year: int) -> pd.Series:
        """Return the people in each member's part of the region, in the nearest year given."""
        return self._populations[year]

    @cached_property
    def _populations(self) -> dict[int, pd.Series]:
        return {year: self.weight_inside(POPULATION, year) for year in self.years}


def _group_columns() -> dict[str, pd.Index]:
    """The sectors of each stored group, and of the energy industries, which are a part of "other"."""
    by_group = {group: sectors().index[sectors()["sector_group"] == group] for group in sector_groups().index}
    return by_group | {"energy": sectors().index[sectors()["shown_group"] == "energy"]}


def sum_over_places(emissions: pd.DataFrame, factors: Factors) -> pd.DataFrame:
    """Return ``quantity``, the measures and the factors for each ``TOTALS_KEY``."""
    cells, position = distinct_rows(emissions, [name for name in TOTALS_KEY if name != "sector_group"])
    quantity = np.bincount(position, emissions["quantity"].to_numpy(), len(cells))
    cells = cells.assign(
        sector_group=cells["sector"].astype(object).map(sectors()["sector_group"]),
        shown_group=cells["sector"].astype(object).map(sectors()["shown_group"]),
        bunker=cells["reporting"] == "bunker",
        process=cells["reporting"] == "process",
    )
    totals = emission_rates(cells, factors).assign(quantity=quantity)
    totals[MEASURES] = totals[MEASURES].mul(quantity, axis=0)
    return totals.astype(dict.fromkeys([*TOTALS_KEY[1:], "shown_group"], object)).sort_values(
        TOTALS_KEY, ignore_index=True
    )
