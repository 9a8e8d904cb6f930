"""Calibrated allocation: fit sectors to each town's sales, each state's segments and the nation's balance."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.national_shares import ben_fuel, local_shares
from regionco2.frames import lookup, recode
from regionco2.geography.registry import municipalities, positions_of, states
from regionco2.inputs.weights import Vector, Weights
from regionco2.messages.findings import Severity, finding
from regionco2.messages.message import Message
from regionco2.regional.allocation.allocate import Allocation, Method
from regionco2.regional.allocation.fitting import TOLERANCE, Fit, fit_margins
from regionco2.regional.allocation.profiles import UNASSIGNED
from regionco2.regional.allocation.rules import bundled_table
from regionco2.sources.schema import ANY
from regionco2.sources.shares import category_key

NEEDED_WEIGHTS = ("value_added_agriculture", "value_added_industry")


@cache
def _sector_weights() -> pd.DataFrame:
    return read_bundled("regionco2.regional.allocation", "calibration_weights.csv").set_index("sector")


@cache
def _state_of_place() -> np.ndarray:
    """Places are the municipalities, then the rest of each state: its sales that no town's row holds."""
    return np.concatenate([states().index.get_indexer(municipalities()["uf"]), np.arange(len(states()))])


def place_of(rows: pd.DataFrame) -> np.ndarray:
    """Return each row's position among the places of a fit; -1 if it has neither town nor state."""
    town = positions_of(rows["ibge_code"]).astype(np.int64)
    state = lookup(rows["uf"], lambda uf: states().index.get_loc(uf) if uf else -1, np.int64)
    return np.where((town < 0) & (state >= 0), len(municipalities()) + state, town)


def starting_shares(fuel: str) -> pd.DataFrame:
    """Return the bundled table for a fuel: segments by sectors."""
    table = bundled_table("categories")
    rules = table[table["fuel"] == fuel].astype({"category_key": object, "sector": object})
    return rules.pivot(index="category_key", columns="sector", values="share").fillna(0)


@dataclass(frozen=True, eq=False)
class Fitted:
    sectors: list[str]
    fit: Fit
    vectors: list[Vector]
    source: str
    findings: list[pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Calibration:
    """The evidence, for all Brazil whatever the region: so a town's result does not depend on the region.

    Attributes
    ----------
    activity
        All rows, counted once.
    state_totals
        The states' totals as given, since segments and grades are both evidence.
    """

    activity: pd.DataFrame
    state_totals: pd.DataFrame
    weights: Weights
    national_use: pd.DataFrame

    @cached_property
    def _evidence(self) -> pd.DataFrame:
        return self.state_totals.assign(category_key=recode(self.state_totals["category"], category_key))

    @cached_property
    def years_and_fuels(self) -> set[tuple[int, str]]:
        """Each year and fuel that has segments."""
        table = bundled_table("categories")
        known = set(zip(table["fuel"], table["category_key"], strict=True))
        given = self._evidence[["year", "fuel", "category_key"]].drop_duplicates().to_numpy()
        return {(year, fuel) for year, fuel, key in given if (fuel, key) in known}

    def lacks(self) -> str:
        """Say what input is absent, if any."""
        if not self.years_and_fuels:
            return Message("ANP's state sales by segment for these years")
        return "" if set(NEEDED_WEIGHTS) <= set(self.weights.names) else Message("IBGE's value added by sector")

    def by_state(self, year: int, fuel: str, categories: list[str]) -> pd.DataFrame:
        """Return sales as states by categories, from the last file that has them for each state."""
        rows = self._evidence
        rows = rows[(rows["year"] == year) & (rows["fuel"] == fuel) & rows["category_key"].isin(categories)]
        rows = rows[rows["file"] == rows.groupby("uf", observed=True)["file"].transform("max")]
        table = np.zeros((len(states()), len(categories)))
        cells = states().index.get_indexer(rows["uf"]), pd.Index(categories).get_indexer(rows["category_key"])
        np.add.at(table, cells, rows["quantity"].to_numpy())
        return pd.DataFrame(table.clip(min=0), index=states().index, columns=categories)

    def segment_names(self, keys: list[str]) -> list[str]:
        """Return the segments as the files spell them."""
        names = dict(self._evidence[["category_key", "category"]].drop_duplicates().to_numpy().tolist())
        return [names.get(key, key) for key in keys]

    def segment_shares(self, year: int, fuel: str) -> tuple[np.ndarray, str]:
        """Return places by segments [0-1], and their citation: fitted if the weights are at hand, else the state's."""
        start = starting_shares(fuel)
        if not self.lacks() and (fitted := self.fit(year, fuel, start)):
            return fitted.fit.segment_shares, fitted.source
        sold = self.by_state(year, fuel, list(start.index))
        shares = sold.div(sold.sum(axis=1), axis=0).fillna(0).to_numpy()[_state_of_place()]
        return shares, Message("the state's sales by segment")

    def fit(self, year: int, fuel: str, start: pd.DataFrame) -> Fitted | None:
        """Fit the sector shares [0-1] of one year and fuel, from the shares [0-1] in ``start`` (segments by sectors).

        Sales and segments are in the fuel's unit, and BEN's sectors are scaled to their total. The model and its
        start are our assumptions; docs/evidence.md measures its error.
        """
        state, segments = _state_of_place(), self.by_state(year, fuel, list(start.index)).to_numpy()
        if not segments.any():
            return None
        sales = self._sales(year, fuel, segments.sum(axis=1))
        scale = np.bincount(state, sales) / np.where(segments.any(axis=1), segments.sum(axis=1), 1)
        segments = segments * scale[:, None]
        start, evidence, findings = self._with_local_evidence(year, fuel, start)
        target, source = self._national_shares(year, fuel, start, tuple(evidence))
        if target is None or not segments.any(axis=1).all():
            # The nation's sectors say nothing about a few states.
            target, source = segments.sum(axis=0) @ start.to_numpy(), Message("the bundled table")
            message = Message(
                "{fuel:fuel} in {year} lacks some states' segments, so it is fitted to the bundled table, not to BEN.",
            ).format(fuel=fuel, year=year)
            findings.append(finding("warning", "calibration_partial", message, year=year, fuel=fuel))
        vectors = [self._vector(sector, year) for sector in start.columns]
        weights = _weight_matrix(vectors, sales)
        for sector, amounts in evidence.items():
            column = weights[:, start.columns.get_loc(sector)]
            column *= (amounts / np.bincount(state, column))[state]
        fit = fit_margins(sales, state, segments, target / target.sum() * sales.sum(), start.to_numpy(), weights)
        if fit.gap >= TOLERANCE:
            message = Message(
                "The fit of {fuel:fuel} in {year} does not converge: {gap:.2%} of sales are off a margin."
            )
            message = message.format(fuel=fuel, year=year, gap=fit.gap)
            severity: Severity = "warning" if fit.gap > 1e-3 else "note"
            findings.append(finding(severity, "calibration_unconverged", message, year=year, fuel=fuel))
        used = list({vector.name: vector for vector in vectors}.values())
        how = Message("fitted to the states' segments and {source}, from our assumed shares and {weights}")
        how = how.format(source=source, weights=[vector.title for vector in used])
        return Fitted(list(start.columns), fit, used, how, findings)

    def _sales(self, year: int, fuel: str, state_totals: np.ndarray) -> np.ndarray:
        rows, state = self.activity, _state_of_place()
        chosen = (rows["year"] == year) & (rows["fuel"] == fuel) & (rows["level"] == "municipality")
        towns = positions_of(rows["ibge_code"].to_numpy()[chosen])
        sales = np.bincount(towns, rows["quantity"].to_numpy()[chosen], len(state)).astype(float).clip(min=0)
        sales[len(municipalities()) :] = (state_totals - np.bincount(state, sales)).clip(min=0)
        return sales * (state_totals > 0)[state]

    def _with_local_evidence(
        self, year: int, fuel: str, start: pd.DataFrame
    ) -> tuple[pd.DataFrame, dict[str, np.ndarray], list[pd.DataFrame]]:
        evidence, findings = {}, []
        for rule in _sector_weights()[_sector_weights()["evidence"] != ""].itertuples():
            amounts = self.by_state(year, fuel, [category_key(rule.evidence)]).to_numpy()[:, 0]
            if amounts.any() and rule.like in start:
                start, evidence[rule.Index] = start.assign(**{rule.Index: start[rule.like]}), amounts / amounts.sum()
                message = Message("{sector:sector} of {fuel:fuel} follows the {grade} grade sold in each state.")
                message = message.format(sector=rule.Index, fuel=fuel, grade=rule.evidence)
                findings.append(finding("note", "state_evidence", message, fuel=fuel))
        return start, evidence, findings

    def _national_shares(
        self, year: int, fuel: str, start: pd.DataFrame, keep: tuple[str, ...]
    ) -> tuple[np.ndarray | None, str]:
        use = self.national_use[self.national_use["fuel"] == ben_fuel(fuel)]
        if use.empty:
            return None, ""
        nearest = min(use["year"].unique(), key=lambda given_year: abs(given_year - year))
        shares = local_shares(use[use["year"] == nearest], keep).set_index("sector")
        return shares["share"].reindex(start.columns, fill_value=0).to_numpy(), shares["source"].iloc[0]

    def _vector(self, sector: str, year: int) -> Vector:
        ranking = _sector_weights()["weights"]
        names = [*ranking.get(sector, ranking[ANY]).split("|"), *reversed(NEEDED_WEIGHTS)]
        return next(filter(None, (self.weights.vector(name, year) for name in names)))


def _weight_matrix(vectors: list[Vector], sales: np.ndarray) -> np.ndarray:
    """Return each place's share of each sector's weight. A place with none known starts from its state's mix."""
    state, towns = _state_of_place(), len(municipalities())
    values = np.array([vector.values for vector in vectors]).T.clip(min=0)
    values = values / np.maximum(np.nansum(values, axis=0), 1e-300)
    known = np.nan_to_num(values)
    values = np.where(
        np.isnan(values), (known.sum(axis=1) / np.maximum((~np.isnan(values)).sum(axis=1), 1))[:, None], values
    )

    def by_state(by_town: np.ndarray) -> np.ndarray:
        return np.array([np.bincount(state[:towns], column, len(states())) for column in by_town.T]).T

    weights = np.vstack([values, by_state(values * (sales[:towns] == 0)[:, None])])
    mix = by_state(values)
    # Sales in a town with no weight at all still have to go somewhere.
    usual = np.where(mix.any(axis=1, keepdims=True), mix, 1.0)[state] / towns
    return np.where(weights.any(axis=1, keepdims=True), weights, usual)


def by_calibration(calibration: Calibration) -> Method:
    """Allocate the years and fuels that the evidence covers."""

    def method(rows: pd.DataFrame, work: Allocation) -> np.ndarray:
        chosen = np.full(len(rows), UNASSIGNED, dtype=np.int32)
        if calibration.lacks():
            return chosen
        place = place_of(rows)
        for year, fuel in sorted(calibration.years_and_fuels):
            covered = np.flatnonzero((rows["year"] == year) & (rows["fuel"] == fuel) & (place >= 0))
            if len(covered) and (fitted := calibration.fit(year, fuel, starting_shares(fuel))):
                covered = covered[fitted.fit.shares[place[covered]].sum(axis=1) > 0.5]
                places, position = np.unique(place[covered], return_inverse=True)
                numbers = work.profiles.add_matrix(
                    "calibrated", fitted.source, fitted.sectors, fitted.fit.shares[places]
                )
                chosen[covered] = numbers[position]
                work.findings += [
                    *fitted.findings,
                    *(note for vector in fitted.vectors for note in vector.note_for(year)),
                ]
        return chosen

    return method
