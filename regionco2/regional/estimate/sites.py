"""The large sites, and what is known of their output: bundled, and brought up to date by the user's files."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.geography.region import Region
from regionco2.messages.errors import listing
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, hint

PACKAGE = "regionco2.regional.estimate"
_WHOLE_YEAR = 0.99
# The list holds the large plants that ran before this year. An older one that it lacks is some factory's own.
_LIST_YEAR = 2022
_MEASURE = ["measure", "year", "site_id", "uf", "value", "credit", "all_sites"]


@cache
def listed_sites() -> pd.DataFrame:
    return read_bundled(PACKAGE, "sites.csv").set_index("site_id")


@dataclass(frozen=True, eq=False)
class Evidence:
    """``sites`` is by ``site_id``. ``measures`` has a ``value`` by ``measure``, ``year`` and site or state."""

    sites: pd.DataFrame
    measures: dict[str, dict[int, pd.DataFrame]]
    findings: list[pd.DataFrame]

    def open_in(self, kind: str, year: int) -> pd.DataFrame:
        kinds, first, last = (self.sites[name].to_numpy() for name in ("kind", "first_year", "last_year"))
        return self.sites[(kinds == kind) & ~(first > year) & ~(last < year)]

    def nearest(self, measure: str, year: int) -> tuple[int, pd.DataFrame]:
        """Return the nearest year in which a measure covers every site or state, and its rows."""
        whole = (known for known, rows in self.measures[measure].items() if rows["all_sites"].iloc[0])
        known = min(whole, key=lambda known: (abs(known - year), -known))
        return known, self.measures[measure][known]


def evidence(keys: pd.DataFrame) -> Evidence:
    """Lay the user's keys over the bundled ones. A year counts only when it is whole."""
    keys = keys.astype(dict.fromkeys(["measure", "site_id", "uf", "fuel", "site", "source"], object))
    given = keys[keys["measure"].isin(_bundled_measures()["measure"].unique())]
    year = ["measure", "year"]
    covered = given.drop_duplicates([*year, "month"]).groupby(year)["year_share"].sum()
    is_whole = covered.reindex(pd.MultiIndex.from_frame(given[year])).to_numpy() >= _WHOLE_YEAR
    message = Message("{source} covers only part of {year}, so that year's key is not taken from it.")
    partial = given[~is_whole].drop_duplicates(year)
    notes = [
        finding("warning", "estimate_borrowed", message.format(source=row.source, year=row.year), year=row.year)
        for row in partial.itertuples()
    ]
    given = (
        given[is_whole]
        .groupby([*year, "site_id", "uf"], as_index=False)
        .agg(value=("value", "sum"), credit=("source", "first"))
    )
    measures: dict[str, dict[int, pd.DataFrame]] = {}
    for table in (_bundled_measures(), given.assign(all_sites=1)):
        for (measure, of_year), rows in table.groupby(year):
            measures.setdefault(measure, {})[int(of_year)] = rows
    return Evidence(_with_plants(keys[keys["measure"] == "capacity"]), measures, notes)


@cache
def _bundled_measures() -> pd.DataFrame:
    sales, output = read_bundled(PACKAGE, "gas_distributors.csv"), read_bundled(PACKAGE, "gas_production.csv")
    by_state = [
        sales.assign(measure="gas_sales", value=sales["without_power_mm3_day"], credit="FGV CERI"),
        output.assign(measure="gas_" + output["where"], value=output["million_m3"], credit="ANP"),
    ]
    tables = [
        read_bundled(PACKAGE, "site_years.csv").assign(uf=""),
        *(t.assign(site_id="", all_sites=1) for t in by_state),
    ]
    return pd.concat([table[_MEASURE] for table in tables])


def _with_plants(plants: pd.DataFrame) -> pd.DataFrame:
    sites, plants = listed_sites().copy(), plants.drop_duplicates("site_id", keep="last").set_index("site_id")
    known = plants.index.intersection(sites.index[sites["kind"] == "power"])
    sites.loc[known, "key"] = plants["value"][known]
    new = plants[~plants.index.isin(sites.index) & ((plants["year"] >= _LIST_YEAR) | (plants["fuel"] == "diesel_oil"))]
    if new.empty:
        return sites
    new = new.rename(columns={"value": "key", "fuel": "main_fuel", "year": "first_year", "source": "credit"})
    new = new.assign(kind="power", key_unit="MW", last_year=np.nan, coke_ovens=0, is_new=True)
    return pd.concat([sites, new[[*new.columns.intersection(sites.columns), "is_new"]]])


def left_out_sites(region: Region, years: tuple[int, ...]) -> list[pd.DataFrame]:
    """Name the listed sites of a region whose run has only distributors' sales."""
    sites = listed_sites()
    here = sites["ibge_code"].isin(region.shares.index) & ~sites["main_fuel"].isin(["diesel_oil", "fuel_oil"])
    names = sites["site"][here & ~(sites["first_year"] > max(years)) & ~(sites["last_year"] < min(years))]
    message = Message(
        "These sites burn fuel that distributors do not sell: {sites}.{advice}",
        advice=hint(Message("--coverage full estimates it.")),
    )
    return [finding("note", "large_sites", message.format(sites=listing(names, 5)))] if len(names) else []
