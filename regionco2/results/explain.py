"""Where a number comes from: the chain from an input file's rows to tonnes of CO2, recomputed from the trace."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from regionco2.factors.conversion import CO2_PER_CARBON
from regionco2.factors.fuels import ELECTRICITY, pure_fuels_in
from regionco2.factors.sectors import in_sector, sector_choice
from regionco2.frames import categorical, distinct_rows, recode, set_where, total
from regionco2.geography.registry import describe, describe_all, resolve_municipality
from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message, joined, named
from regionco2.regional.emissions.clip import town_profiles
from regionco2.regional.emissions.rates import MEASURES, REPORTING, emission_rates
from regionco2.regional.emissions.unblend import unblend
from regionco2.results.result import Result
from regionco2.results.selection import fuel_choice, year_choice
from regionco2.results.trace import Trace

# With more input rows than this, a chain stands for a file's rows together, and its shares are weighted means.
MOST_ROWS_APART = 12
_BUNKER_SOURCE = Message("the international share")
_BY_PEOPLE = Message("farm fuel by land, and the rest by people")
_GAS_FACTORS = ["ch4_kg_per_tj", "n2o_kg_per_tj", "gas_source"]
_INPUT_ROW = ["source", "row", "given_category", "given_quantity"]


@dataclass(frozen=True)
class Step:
    """One multiplication. ``result`` is the running product of its ``chain``, which starts with the input."""

    chain: int
    step: str
    value: float | None
    result: float
    unit: str
    source: str = ""
    is_mean: bool = False


@dataclass(frozen=True)
class Chains:
    """The chains whose last results sum to the figure. Each of ``chains`` has its ``fuel`` and ``sectors``."""

    region: str
    selection: dict[str, Any]
    figures: dict[str, float | None]
    elsewhere: dict[str, float | None]
    gwp: dict[str, float]
    chains: list[dict[str, Any]]
    steps: list[Step]

    def summary(self) -> dict[str, Any]:
        """Return what ``--json`` prints."""
        steps = [asdict(step) for step in self.steps]
        head = {"region": self.region, **self.selection, **self.figures, "co2_in_other_reporting_t": self.elsewhere}
        return head | {"gwp": self.gwp, "chains": self.chains, "steps": steps}


def explain(
    run: Result,
    year: Any = None,
    municipality: Any = None,
    sector: str | None = None,
    fuel: str | None = None,
    reporting: str | None = None,
) -> Chains:
    """Explain one year (default: the last) of a municipality, sector and fuel, or of the total over any left out.

    ``reporting`` defaults to scope 1, or to the one annex that the selection is in.
    """
    if reporting not in (None, *REPORTING):
        raise InputError(Message('Unknown reporting "{given}". Use {known}.', given=reporting, known=REPORTING))
    code = resolve_municipality(municipality) if municipality else None
    selection = {
        "year": year_choice(run, year),
        "ibge_code": code,
        "municipality": describe(code) if code else None,
        "sector": sector_choice(sector) if sector else None,
        "fuel": fuel_choice(fuel) if fuel else None,
    }
    terms = _terms(run.trace, selection)
    chosen = reporting or min(terms["reporting"].unique(), key=REPORTING.index)
    if not (terms["reporting"] == chosen).any():
        message = Message("That selection has nothing in {chosen}. It is in: {others}.")
        raise InputError(message.format(chosen=chosen, others=listing(terms["reporting"].unique())))
    inside, others = terms[terms["reporting"] == chosen], terms[terms["reporting"] != chosen]
    figures = {name: total(inside[name] * inside["amount"]) for name in MEASURES}
    elsewhere = {
        name: total(rows["co2_fossil_t"] * rows["amount"]) for name, rows in others.groupby("reporting", observed=True)
    }
    gwp = {gas: float(run.trace.factors.gwp[gas]) for gas in ("CH4", "N2O")}
    return Chains(run.region.name, selection | {"reporting": chosen}, figures, elsewhere, gwp, *_chains(inside))


def _terms(trace: Trace, selection: dict[str, Any]) -> pd.DataFrame:
    """Return a row for each sale, pure fuel and sector selected, with its ``amount`` of fuel and its rates."""
    sales = trace.activity[trace.activity["year"] == selection["year"]]
    if selection["ibge_code"]:
        sales = sales[sales["ibge_code"] == selection["ibge_code"]]
        if sales.empty:
            message = Message(
                "The run has nothing for {municipality} in {year}: it is outside the region, or has no data. "
                "That is not a zero."
            )
            raise InputError(message.format(**selection))
    sales = sales.assign(given_category=set_where(sales["category"], sales["category_source"] != "", ""))
    pure = unblend(
        sales.assign(sale=sales.index, sold_as=sales["fuel"], sold=sales["quantity"], quantity=1.0), trace.blends
    )
    pure = pure.rename(columns={"quantity": "blend_share"})
    rows = pure[pure["fuel"].isin(pure_fuels_in(selection["fuel"]))] if selection["fuel"] else pure
    if rows.empty:
        message = Message("There is no {fuel:fuel} here. The fuels with data: {fuels}.")
        raise InputError(message.format(fuel=selection["fuel"], fuels=listing(pure["fuel"].unique(), 20, kind="fuel")))
    every = rows.merge(trace.allocation.rename(columns={"source": "share_source"}), on="profile")
    terms = every[in_sector(every, selection["sector"] or "")].reset_index(drop=True)
    if terms.empty:
        message = Message("Nothing here is in {sector:sector}. The sectors: {sectors}.")
        sectors = listing(every["sector"].unique(), 20, kind="sector")
        raise InputError(message.format(sector=selection["sector"], sectors=sectors))
    cells, position = distinct_rows(terms, ["year", "fuel", "sector", "bunker", "process"])
    rates = emission_rates(cells, trace.factors).drop(columns=[*cells, "unit"]).take(position).reset_index(drop=True)
    blend_source = trace.blends[trace.blends["year"] == selection["year"]].set_index("fuel")["source"].to_dict()
    # Where farm fuel counts by land, the steps shown are the chosen sectors' own share inside, and the whole town's.
    entries = trace.allocation
    chosen = np.bincount(entries["profile"], entries["share"] * in_sector(entries, selection["sector"] or ""))
    inside, in_town = chosen[terms["profile"]], chosen[town_profiles(terms)]
    shift = np.divide(inside, in_town, out=np.ones(len(terms)), where=inside > 0)
    return terms.join(rates).assign(
        amount=terms["sold"] * terms["blend_share"] * terms["share"],
        region_share=terms["region_share"] * shift,
        share=terms["share"] / shift,
        blend_source=recode(terms["sold_as"], lambda fuel: blend_source.get(fuel, "")),
    )


def _chains(terms: pd.DataFrame) -> tuple[list[dict[str, Any]], list[Step]]:
    key = ["fuel", "sold_as", "source", "given_unit", "basis", "stored_fraction", "site"]
    few = terms["sale"].nunique() <= MOST_ROWS_APART
    key += ["sale"] if few else []
    if not few and terms["site"].nunique() > MOST_ROWS_APART:
        terms = terms.assign(site="")
    chains: list[dict[str, Any]] = []
    steps: list[Step] = []
    for number, (_, rows) in enumerate(terms.astype({"fuel": object}).groupby(key, observed=True), start=1):
        first, codes = rows.iloc[0], rows["ibge_code"].unique()
        chains.append(
            {
                "chain": number,
                "fuel": first["fuel"],
                "sold_as": first["sold_as"],
                "municipality": describe(codes[0]) if len(codes) == 1 and codes[0] else None,
                "category": first["category"] if rows["category"].nunique() == 1 else "",
                "site": first["site"],
                "basis": first["basis"],
                "unit": first["unit"],
                "gases": _gases(rows),
                "sectors": rows.groupby("sector", observed=True)["amount"].sum().to_dict(),
            }
        )
        steps += _steps(number, rows)
    return chains, steps


def _gases(rows: pd.DataFrame) -> list[dict[str, Any]]:
    """Return CH4 and N2O for each pair of their factors: energy times kg/TJ."""
    burnt = rows.assign(**{name: rows[name] * rows["amount"] for name in ("energy_tj", "ch4_t", "n2o_t")})
    burnt = burnt.dropna(subset=_GAS_FACTORS[:2]).assign(gas_source=lambda table: categorical(table["gas_source"]))
    sums = burnt.groupby(_GAS_FACTORS, observed=True)[["energy_tj", "ch4_t", "n2o_t"]].sum()
    return sums.reset_index().to_dict("records")


def _steps(chain: int, rows: pd.DataFrame) -> list[Step]:
    first, inputs = rows.iloc[0], rows.drop_duplicates(_INPUT_ROW)
    given = float(inputs["given_quantity"].sum())
    steps = [Step(chain, "input", given, given, first["given_unit"], _rows_cited(inputs))]
    for name, values, result, source in _shares(rows):
        is_mean = values.nunique() > 1 or (name == "allocation" and len(inputs) > 1)
        mean = result / steps[-1].result if steps[-1].result else None
        value = (
            mean
            if is_mean or (name in ("spread", "key", "portion", "category") and rows["sale"].nunique() > 1)
            else float(values.iloc[0])
        )
        is_adjusted = name == "portion" and (rows["adjustment"] != "").any()
        if name in ("region_share", "allocation", "key") or is_adjusted or value is None or abs(value - 1) > 1e-12:
            steps.append(Step(chain, name, value, result, first["unit"], source, is_mean))
    for name, factor, unit, source in _factors(first):
        steps.append(Step(chain, name, float(factor), steps[-1].result * float(factor), unit, source))
    return steps


def _shares(rows: pd.DataFrame) -> Iterator[tuple[str, pd.Series, float, str]]:
    """Yield each multiplier's name, its values, the summed quantity after it, and its source."""
    first, sales = rows.iloc[0], rows.drop_duplicates("sale")
    inputs, towns = sales.drop_duplicates(_INPUT_ROW), sales.drop_duplicates([*_INPUT_ROW, "ibge_code", "uf"])
    # The rows that one was split into by borrowed categories are still one, until that step.
    copies = sales.duplicated([*_INPUT_ROW, "ibge_code", "portion", "category_source"]) & (
        sales["category_source"] != ""
    )
    portions = sales[~copies]
    stages = [
        ("unit", "unit_factor", inputs, f"{first['given_unit']} → {first['unit']}"),
        ("remainder", "remainder_share", inputs, ""),
        (
            "key" if first["basis"] == "estimated" else "spread",
            "spread_share",
            towns,
            listing(filter(None, sales["weight"].unique()), 3),
        ),
        ("portion", "portion", portions, listing(filter(None, sales["adjustment"].unique()), 3) or _BUNKER_SOURCE),
        ("category", "category_share", sales, listing(filter(None, sales["category_source"].unique()), 3)),
        ("region_share", "region_share", sales, _BY_PEOPLE if (sales["town_profile"] >= 0).any() else ""),
        ("blend", "blend_share", sales, first["blend_source"]),
    ]
    so_far = ["given_quantity"]
    for name, column, table, source in stages:
        so_far.append(column)
        yield name, table[column], float(table[so_far].prod(axis=1).sum()), source
    profiles = rows[["allocation", "share_source"]].drop_duplicates().to_numpy(dtype=object)
    methods = [joined([named("method", method), source], ": ") for method, source in profiles]
    yield "allocation", rows.groupby("sale")["share"].sum().round(14), float(rows["amount"].sum()), listing(methods, 3)


def _factors(row: pd.Series) -> list[tuple[str, float, str, str]]:
    if row["fuel"] == ELECTRICITY:
        return [("grid", row["grid_co2_t_per_mwh"], "t CO2", row["grid_source"])]
    factors = [
        ("energy", row["energy_tj_per_unit"], "TJ", row["energy_source"]),
        ("carbon", row["carbon_tc_per_tj"], "t C", row["carbon_source"]),
        ("not_stored", 1 - row["stored_fraction"], "t C", ""),
        ("oxidised", row["oxidised_fraction"], "t C", row["oxidised_source"]),
        ("co2", CO2_PER_CARBON, "t CO2", "44/12"),
    ]
    return factors + [("biogenic", 0.0, "t CO2", "")] * bool(row["biogenic"])


def _rows_cited(inputs: pd.DataFrame) -> str:
    source = inputs["source"].iloc[0]
    if not inputs["row"].any():
        return source
    spans = np.where(
        inputs["last_row"] > inputs["row"],
        inputs["row"].astype(str) + "…" + inputs["last_row"].astype(str),
        inputs["row"].astype(str),
    )
    rows = listing(dict.fromkeys(spans.tolist()), MOST_ROWS_APART)
    cited = Message("{source}, row {row}", source=source, row=rows)
    summed = inputs[(inputs["last_row"] > inputs["row"]) & (inputs["basis"] != "estimated")]
    if summed.empty:
        return cited
    first = summed.iloc[0]
    places = np.where(summed["level"] == "municipality", describe_all(summed["ibge_code"]), summed["uf"].astype(object))
    picked = [named("fuel", first["sold_as"]), listing(filter(None, summed["given_category"].unique()), 4)]
    picked += [listing(dict.fromkeys(places[summed["level"] != "region"]), 4), str(first["year"])]
    return Message("{rows}: of these, the rows of {filter}", rows=cited, filter=joined(picked))
