"""Place the national balance's fuel, less what sales already hold, on sites and towns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.config.settings import Settings
from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import gj_per_unit
from regionco2.factors.fuels import blend_parts, parts_of
from regionco2.factors.sets import FactorSet
from regionco2.factors.units import gj_per_toe
from regionco2.frames import categorical, constant, lookup, recode, stack
from regionco2.geography.region import Region
from regionco2.geography.registry import attribute_of, states
from regionco2.inputs.weights import Weights
from regionco2.inputs.years import WHOLE_YEAR
from regionco2.messages.findings import Findings
from regionco2.messages.message import Message, named
from regionco2.regional.activity.convert import convert
from regionco2.regional.adjustments.assign import assign
from regionco2.regional.adjustments.sites import as_sold
from regionco2.regional.estimate import notes
from regionco2.regional.estimate.keys import SITE_KEYS, Key
from regionco2.regional.estimate.own import OWN_KEY, PIPED, inherit, own_figures, with_own_figures
from regionco2.regional.estimate.piped_gas import piped_gas
from regionco2.regional.estimate.sites import PACKAGE, Evidence
from regionco2.regional.row import completed, row_columns

SOLD_FUELS = ["diesel_oil", "fuel_oil"]
# This set has the balance's own heating values. With another, a small difference would swamp the shortfall.
_BEN_VALUES = FactorSet("mcti2020", "mcti2020", {})
_MOVED = Message("{site}: its share of {source}, row {row}, by {weight}")


@dataclass(frozen=True, eq=False)
class Balance:
    """The nation's fuel (``regionco2.national.fuel_use``), and what can place it."""

    use: pd.DataFrame
    evidence: Evidence
    weights: Weights

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The rows of ``use``, each with the first block that fits it. Piped gas is summed by sector."""
        use, blocks = self.use, read_bundled(PACKAGE, "blocks.csv")
        fits = [
            (use["family"].isin(rule.fuels.split("|")) | (rule.fuels == "*"))
            & (use["use"].isin(rule.uses.split("|")) | (rule.uses == "*"))
            for rule in blocks.itertuples()
        ]
        chosen = blocks[["block", "key", "grade", "title"]].take(np.argmax(fits, axis=0)).set_axis(use.index)
        cells = use.join(chosen).assign(last_row=0)
        piped = cells[cells["block"] == "piped_gas"].sort_values("row").groupby(["year", "fuel", "sector"])
        summed = piped.head(1).assign(
            ktoe=piped["ktoe"].transform("sum"), last_row=piped["row"].transform("max"), use=""
        )
        return pd.concat([cells[~cells["block"].isin(["piped_gas", "sales"])], summed]).sort_index()

    def key_of(self, cell: Any) -> Key:
        if cell.block in PIPED:
            of_year = self.cells[(self.cells["year"] == cell.year) & self.cells["block"].isin(PIPED)]
            return piped_gas(self.evidence, self.weights, cell, of_year)
        return SITE_KEYS[cell.key](self.evidence, cell, self.use)

    def shared(self, cells: pd.DataFrame) -> pd.DataFrame:
        """Return a row for each cell and place, with its ``ktoe``. The nation takes what the key leaves."""
        known: dict[tuple[Any, ...], Key] = {}
        keys = []
        for cell in cells.itertuples():
            # Plants are picked by fuel, and piped gas's towns by whether industry burns it.
            detail = cell.fuel if "plants" in cell.key else cell.block in PIPED and cell.sector == "industrial"
            case = cell.year, cell.key, cell.block in PIPED and cell.block, detail
            keys.append(known.get(case) or known.setdefault(case, self.key_of(cell)))
        cells = cells.rename(columns={"ktoe": "cell_ktoe"}).assign(
            cell=np.arange(len(cells)),
            weight=categorical(np.array([key.citation for key in keys], dtype=object)),
            borrowed=[key.borrowed for key in keys],
            grade=[key.grade or grade for key, grade in zip(keys, cells["grade"], strict=True)],
        )
        placed = cells.take(np.repeat(cells["cell"], [len(key.places) for key in keys]))
        placed = placed.assign(**{name: np.concatenate([key.places[name] for key in keys]) for name in keys[0].places})
        placed["uf"] = np.where(
            placed["ibge_code"] > 0, attribute_of(placed["ibge_code"].to_numpy(dtype=int), "uf"), placed["uf"]
        )
        rest = cells.assign(site="", ibge_code=0, uf="", share=[1 - key.places["share"].sum() for key in keys])
        rows = pd.concat([placed, rest], ignore_index=True).query("share > 1e-9").reset_index(drop=True)
        return rows.assign(ktoe=rows["cell_ktoe"] * rows["share"], ibge_code=rows["ibge_code"].astype(np.int32))


def estimate(
    sales: pd.DataFrame,
    given: pd.DataFrame,
    balance: Balance,
    region: Region,
    years: tuple[int, ...],
    factor_set: FactorSet,
    settings: Settings,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Add the region's estimates to its sales, and give oil-fired plants their part of their towns' sales.

    ``given`` is all the user's activity, in the region or not: a cell is shared again whatever the region.
    """
    findings = Findings([*balance.evidence.findings, *notes.years_lacking(years, balance.use)])
    cells = _within_shortfall(balance.cells[balance.cells["year"].isin(years)], balance.use, given, findings)
    if cells.empty:
        return sales, findings.table()
    shares = balance.shared(cells)
    plants, shares = (shares[(shares["block"] == "oil_power") == side].reset_index(drop=True) for side in (True, False))
    # A ``replace`` gives a figure of the user's too, perhaps where no file has one.
    in_files = pd.MultiIndex.from_frame(given[OWN_KEY][given["ibge_code"].isin(sales["ibge_code"][sales["replaced"]])])
    typed = sales[sales["replaced"]]
    own = own_figures(
        stack([given, typed[~pd.MultiIndex.from_frame(typed[OWN_KEY]).isin(in_files)]]),
        set(shares["family"]) - set(SOLD_FUELS),
        factor_set,
    )
    shares, inherited = findings.keep(with_own_figures(shares, own, region))
    findings.add(*notes.on_estimates(shares, region, balance.evidence))
    rows = findings.keep(_as_rows(shares, region, sales, factor_set))
    sales = inherit(sales, inherited)
    plants = _as_rows(plants[plants["site"] != ""], region, sales, factor_set)[0]
    # A plant whose fuel the user gives needs no estimate.
    own_sites = pd.MultiIndex.from_frame(
        sales[["year", "ibge_code"]][(sales["site"] != "") & (sales["sector"] == "power_generation")]
    )
    plants = plants[~pd.MultiIndex.from_frame(plants[["year", "ibge_code"]]).isin(own_sites)]
    left, moved, _ = assign(sales, as_sold(plants, sales, settings.blends).assign(note=_MOVED.each(plants)))
    return stack([left, moved, rows]), findings.table()


def _within_shortfall(cells: pd.DataFrame, use: pd.DataFrame, given: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Fields and refineries seem to get diesel and fuel oil past the distributors: add no more than sales lack."""
    is_sold = cells["fuel"].isin(SOLD_FUELS) & (cells["block"] != "oil_power")
    wanted = cells[is_sold].groupby(["year", "fuel"])["ktoe"].sum()
    short = use.groupby(["year", "fuel"])["ktoe"].sum().reindex(wanted.index) - _national_sales(given).reindex(
        wanted.index
    )
    findings.add(*notes.on_shortfall(wanted, short))
    part = (short / wanted).clip(0, 1).fillna(0).reindex(pd.MultiIndex.from_frame(cells[["year", "fuel"]])).to_numpy()
    cells = cells.assign(balance_ktoe=cells["ktoe"], ktoe=cells["ktoe"] * np.where(is_sold, part, 1))
    return cells[cells["ktoe"] > 0]


def _national_sales(given: pd.DataFrame) -> pd.Series:
    """Return the fossil ktoe sold by year and fuel, where the files cover every state for the whole year."""
    rows = given[lookup(given["fuel"], lambda fuel: parts_of(fuel)[0] in SOLD_FUELS, bool)]
    is_total = (rows["level"] == "state").to_numpy()
    counts = (is_total | (rows["publisher"] != "")) & (rows["months"] == WHOLE_YEAR) & (rows["uf"] != "")
    sums = (
        rows["quantity"][counts]
        .groupby([rows["year"], rows["fuel"], rows["unit"], rows["uf"], pd.Series(is_total, rows.index)], observed=True)
        .sum()
    )
    sold: dict[tuple[int, str], float] = {}
    for (year, fuel, unit), by_state in (
        sums.groupby(level=[0, 1, 2, 3], observed=True).max().groupby(level=[0, 1, 2], observed=True)
    ):
        if len(by_state) == len(states()):
            bio = blend_table([(year, fuel)], {})["biofuel_fraction"].iloc[0] if fuel in blend_parts() else 0
            gj = by_state.sum() * (1 - bio) * gj_per_unit(_BEN_VALUES, parts_of(fuel)[0], unit, year).number
            sold[year, parts_of(fuel)[0]] = gj / gj_per_toe() / 1000
    return pd.Series(sold.values(), pd.MultiIndex.from_tuples(sold, names=["year", "fuel"]), dtype=float)


def _as_rows(
    shares: pd.DataFrame, region: Region, like: pd.DataFrame, factor_set: FactorSet
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return working rows for the shares that touch the region. The given quantity is the balance's own cell."""
    texts = {
        name: categorical(shares[name].to_numpy(dtype=object))
        for name in ("uf", "fuel", "sector", "site", "source", "weight")
    }
    rows = shares[["year", "ibge_code", "row", "last_row", "process"]].assign(
        **texts,
        level=constant("nation", len(shares)),
        quantity=shares["balance_ktoe"] * 1000 * gj_per_toe(),
        unit=constant("GJ", len(shares)),
    )
    rows, notes_on_units = convert(rows[(touches := region.touches(rows))], factor_set, {})
    shares = shares[touches]
    left = shares["cell_ktoe"] / shares["balance_ktoe"]
    rows = rows.assign(
        given_quantity=shares["balance_ktoe"],
        given_unit=constant("ktoe", len(rows)),
        unit_factor=rows["unit_factor"] * 1000 * gj_per_toe(),
        remainder_share=left,
        spread_share=shares["ktoe"] / shares["cell_ktoe"],
        quantity=rows["quantity"] * shares["ktoe"] / shares["balance_ktoe"],
        basis=constant("estimated", len(rows)),
        grade=recode(shares["grade"].astype(object), lambda grade: grade or "none"),
        weight_name=categorical(shares["block"].to_numpy(dtype=object)),
        category=recode(shares["use"].astype(object), lambda use: use and named("account", use)),
    )
    rows = completed(rows, row_columns().index.intersection(like.columns))
    blank = {
        name: constant("", len(rows)) if dtype == "category" else 0
        for name, dtype in like.dtypes.items()
        if name not in rows
    }
    numbers = {name: dtype for name, dtype in like.dtypes.items() if dtype != "category"}
    return rows.assign(**blank).astype(numbers).reset_index(drop=True), notes_on_units
