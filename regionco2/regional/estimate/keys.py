"""The keys: who takes which share of a cell of the balance."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.messages.message import Message
from regionco2.regional.estimate.sites import Evidence

# The bundled crude and generation are of this year.
_LIST_YEAR = 2023
_GWH_PER_MW_YEAR = 8.76
# The balance of some years has no column for a plant's grade of coal, but the one beside it.
_NEAR_GRADE_KCAL = 200


@dataclass(frozen=True, eq=False)
class Key:
    """``places`` has ``site``, ``ibge_code``, ``uf`` and ``share`` [0-1]. What the shares leave stays national.

    ``borrowed`` says that the key is not of the cell's year, and ``grade`` overrides the block's.
    """

    places: pd.DataFrame
    citation: str = ""
    borrowed: bool = False
    grade: str = ""


def places(share: Any, site: Any = "", ibge_code: Any = 0, uf: Any = "") -> pd.DataFrame:
    columns = {"site": site, "ibge_code": ibge_code, "uf": uf, "share": share}
    return pd.DataFrame({name: v if np.isscalar(v) else np.asarray(v) for name, v in columns.items()})


NO_KEY = Key(places(np.zeros(0)))


def _at(sites: pd.DataFrame, shares: "pd.Series | np.ndarray") -> pd.DataFrame:
    return places(shares, sites["site"].to_numpy(dtype=object), sites["ibge_code"])


def shares_of(weights: pd.Series) -> pd.Series:
    return weights / (weights.sum() or 1)


_OUTPUTS = {
    "crude": Message("crude processed in {year} ({credit})"),
    "pig_iron": Message("pig iron made in {year} ({credit})"),
    "generation": Message("generation in {year} ({credit})"),
}


def by_output(kind: str, measure: str, evidence: Evidence, cell: Any, _: pd.DataFrame, ovens: bool = False) -> Key:
    """Share among the open sites of a kind by their output of the year, or else by their size."""
    sites = evidence.open_in(kind, cell.year)
    sites = sites[sites["coke_ovens"] == 1] if ovens else sites
    if sites.empty:
        return NO_KEY
    if (made := evidence.measures.get(measure, {}).get(cell.year)) is not None:
        output = made.set_index("site_id")["value"].reindex(sites.index, fill_value=0)
        return Key(
            _at(sites, shares_of(output)), _OUTPUTS[measure].format(year=cell.year, credit=made["credit"].iloc[0])
        )
    size = _OUTPUTS[measure] if measure == "crude" else Message("capacity ({credit})")
    return Key(
        _at(sites, shares_of(sites["key"])),
        size.format(year=_LIST_YEAR, credit=Message(sites["credit"].iloc[0].partition(";")[0])),
        bool(measure),
    )


def coal_plants(evidence: Evidence, cell: Any, use: pd.DataFrame) -> Key:
    """The coal's grade picks the plants; then generation, or else capacity, up to what they can generate."""
    plants = evidence.open_in("power", cell.year)
    plants = plants[plants["main_fuel"].str.fullmatch(r"steam_coal_\d+")]
    burnt = (
        use["fuel"][(use["year"] == cell.year) & (use["use"] == cell.use)].str.extract(r"steam_coal_(\d+)")[0].dropna()
    )

    def grade_of(fuel: str) -> str:
        nearest = min(burnt, key=lambda kcal: abs(int(kcal) - int(fuel[-4:])), default=fuel[-4:])
        return f"steam_coal_{nearest}" if abs(int(nearest) - int(fuel[-4:])) <= _NEAR_GRADE_KCAL else fuel

    plants = plants[plants["main_fuel"].map(grade_of) == cell.fuel]
    year, made = evidence.nearest("generation", cell.year)
    output = made.set_index("site_id")["value"].reindex(plants.index, fill_value=0)
    if year == cell.year and output.any():
        return Key(
            _at(plants, shares_of(output)), _OUTPUTS["generation"].format(year=year, credit=made["credit"].iloc[0])
        )
    within = np.fmin(1, plants["key"].sum() * _GWH_PER_MW_YEAR / cell.gwh)
    citation = Message("the grade of coal, and capacity ({credit})", credit="ANEEL")
    return Key(_at(plants, shares_of(plants["key"]) * within), citation, True, "rough" if cell.shares_year else "good")


def by_generation(evidence: Evidence, cell: Any, use: pd.DataFrame) -> Key:
    """Each plant takes its generation of the nearest known year. What the balance has beyond goes by spare capacity."""
    plants = evidence.open_in("power", cell.year)
    plants = plants[plants["main_fuel"] == cell.family]
    year, made = evidence.nearest("generation", cell.year)
    in_part = (
        evidence.measures["generation"].get(cell.year) if year != cell.year and cell.family == "natural_gas" else None
    )
    output = (made if in_part is None else in_part).set_index("site_id")["value"].reindex(plants.index)
    citation = _OUTPUTS["generation"].format(year=year, credit=made["credit"].iloc[0])
    gwh = use["gwh"][(use["use"] == cell.use) & (use["family"] == cell.family)].groupby(use["year"]).sum()
    total, then = gwh.get(cell.year, 0), gwh.get(year, 0)
    if not total:
        return NO_KEY
    spare = (plants["key"] * _GWH_PER_MW_YEAR - output.fillna(0)).clip(lower=0)
    if in_part is not None:
        citation = _OUTPUTS["generation"].format(year=cell.year, credit=in_part["credit"].iloc[0])
        spare, then = spare * output.isna(), output.sum()
    elif cell.family == "natural_gas":
        then = output.sum()
    known = output.fillna(0) * min(1, total / (then or total))
    known += shares_of(spare) * min(max(total - then, 0), spare.sum()) * (year != cell.year)
    known += _outside_ons(plants[output.isna()], evidence, max(total - known.sum(), 0)).reindex(
        plants.index, fill_value=0
    )
    if year == cell.year:
        return Key(
            _at(plants, shares_of(known) if cell.family == "natural_gas" else known / max(total, known.sum())), citation
        )
    citation = Message("{generation}, and spare capacity", generation=citation)
    return Key(_at(plants, known / max(total, known.sum())), citation, True, "poor")


def _outside_ons(plants: pd.DataFrame, evidence: Evidence, gwh_left: float) -> pd.Series:
    """Return the GWh of plants that ONS does not see.

    With ANEEL's whole list, they share what is left. Without it, our assumption is that one in an isolated state runs
    as much as the listed plants do on average.
    """
    if "is_new" in plants:
        most = plants["key"] * _GWH_PER_MW_YEAR * plants["is_new"].notna()
    else:
        listed, isolated = (
            evidence.open_in("power", _LIST_YEAR),
            read_bundled("regionco2.factors", "isolated_states.csv"),
        )
        gwh_per_mw = evidence.measures["generation"][_LIST_YEAR]["value"].sum() / listed["key"].sum()
        most = plants["key"] * gwh_per_mw * (plants["uf"].isin(isolated["uf"]) & (plants["main_fuel"] == "diesel_oil"))
    return shares_of(most) * min(gwh_left, most.sum())


def field_shares(evidence: Evidence, year: int) -> tuple[int, pd.DataFrame]:
    """Return the year of the key, and each state's share [0-1] of the nation's gas, as ``gas_land`` and ``gas_sea``."""
    known = evidence.nearest("gas_land", year)[0]
    output = pd.concat(evidence.measures[where][known] for where in ("gas_land", "gas_sea"))
    return known, output.groupby(["uf", "measure"])["value"].sum().unstack(fill_value=0) / output["value"].sum()


def fields(evidence: Evidence, cell: Any, _: pd.DataFrame) -> Key:
    """Fields on land stay with their state, and those at sea with the nation."""
    year, shares = field_shares(evidence, cell.year)
    key = Key(places(shares["gas_land"], uf=shares.index), Message("gas produced on land in {year} (ANP)", year=year))
    return replace(key, borrowed=year != cell.year)


SITE_KEYS: dict[str, Callable[[Evidence, Any, pd.DataFrame], Key]] = {
    "none": lambda *_: NO_KEY,
    "fields": fields,
    "coal_plants": coal_plants,
    "gas_plants": by_generation,
    "oil_plants": by_generation,
    "refinery": partial(by_output, "refinery", "crude"),
    "steel": partial(by_output, "steel", "pig_iron"),
    "coke_ovens": partial(by_output, "steel", "pig_iron", ovens=True),
    **{kind: partial(by_output, kind, "") for kind in ("cement", "petrochemical", "alumina")},
}
