"""What the page's script needs. A row for each sector would not fit, so it gets each sale, the sectors' shares, and
each fuel's CO2 per unit; a test holds its sums equal to ``emissions.csv``.

The payload is base64 of gzip of: the length of a JSON header (4 bytes), that header, and the arrays that it lists.
"""

import base64
import gzip
import json
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import shapely

from regionco2.analyses.intervals import KNOWN_SECTOR
from regionco2.analyses.summary import summarise
from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import fuels, parts_of
from regionco2.factors.sectors import sectors, shown_groups
from regionco2.frames import distinct_rows
from regionco2.geography.boundaries import project
from regionco2.geography.registry import municipalities
from regionco2.outputs.colours import fuel_colours
from regionco2.outputs.files.tables import plain
from regionco2.outputs.maps import classes
from regionco2.outputs.maps.shapes import MOST_PARTS_NAMED, result_shapes, rings, svg_path
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.names import names_of
from regionco2.outputs.text.words import fuels_by_size
from regionco2.regional.row import MULTIPLIERS, bases, status_of
from regionco2.results.result import NO_DATA, Result

_MAP_UNITS = 6000
_SALE_TYPE = [
    "fuel",
    "category",
    "source",
    "given_unit",
    "unit",
    "basis",
    "weight",
    "adjustment",
    "category_source",
    "bunker",
    "process",
    "site",
    "level",
    "uf",
]


def payload(result: Result, trend: Trend, language: Language) -> str:
    sales, arrays = _sales(result, language)
    profiles, profile_arrays = _profiles(result, language)
    arrays |= profile_arrays | {"population": np.concatenate([result.population(year) for year in result.years])}
    has = {basis: (np.arange(8) >> bit & 1) > 0 for bit, basis in enumerate(bases().index)}
    depots = result.checks[result.checks["code"] == "depot"]
    header = {
        "steps": {step: language.say(name) for step, name in names_of("step", language.code).items()},
        "statuses": [language.name("status", status or NO_DATA) for status in status_of(has).tolist()],
        "years": result.years,
        "lastYear": result.last_year,
        "towns": _towns(result),
        "depots": [[row.year, row.ibge_code, parts_of(row.fuel)[0]] for row in depots.itertuples()],
        "map": _map(result, language),
        "trend": {"fuels": trend.fuels, "breaks": trend.breaks},
        "intervals": {
            year: figures["interval_95_by_shown_group_t"] | figures["interval_95_by_fuel_t"]
            for year, figures in summarise(result)["years"].items()
        },
        "arrays": [[name, array.dtype.name, len(array)] for name, array in arrays.items()],
    }
    text = json.dumps(plain(header | sales | profiles | _vocabulary(result, language)), separators=(",", ":")).encode()
    body = b"".join([len(text).to_bytes(4, "little"), text, *(array.tobytes() for array in arrays.values())])
    return base64.b64encode(gzip.compress(body, compresslevel=3, mtime=0)).decode()


def _towns(result: Result) -> dict[str, list[Any]]:
    shares = result.region.shares
    towns = municipalities().loc[shares.index]
    return {
        "code": shares.index.tolist(),
        "name": (towns["name"] + ", " + towns["uf"]).tolist(),
        "share": shares.tolist(),
        "area": result.region.area_km2.tolist(),
        "installed": towns["installed_year"].fillna(0).tolist(),
    }


def _sales(result: Result, language: Language) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Rows are sorted by year. A multiplier that is 1 throughout is left out."""
    rows = result.trace.activity.sort_values("year", kind="stable")
    types, type_of_sale = distinct_rows(rows, _SALE_TYPE)
    types = _said(
        types.assign(basisBit=1 << bases().index.get_indexer(types["basis"])),
        ["source", "category", "weight", "adjustment", "category_source"],
        language,
    )
    arrays = {
        "town": result.region.shares.index.get_indexer(rows["ibge_code"]).astype(np.int16),
        "saleType": type_of_sale.astype(np.int32),
        **{name: rows[name].to_numpy(dtype=np.int32) for name in ("profile", "row", "last_row")},
        **{name: rows[name].to_numpy(dtype=float) for name in MULTIPLIERS if (rows[name] != 1).any()},
    }
    starts = np.searchsorted(rows["year"], [*result.years, result.years[-1] + 1])
    return {"saleTypes": types.to_dict("records"), "yearStarts": starts.tolist(), "multipliers": MULTIPLIERS}, arrays


def _profiles(result: Result, language: Language) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    entries = result.trace.allocation
    methods, method = distinct_rows(entries, ["allocation", "source"])
    arrays = {
        "profileStart": np.concatenate([[0], np.cumsum(np.bincount(entries["profile"]))]).astype(np.int32),
        "sector": entries["sector"].cat.set_categories(sectors().index).cat.codes.to_numpy(dtype=np.int16),
        "share": entries["share"].to_numpy(dtype=float),
        "method": method.astype(np.int32),
    }
    described = [f"{language.name('method', name)}: {language.say(source)}" for name, source in methods.to_numpy()]
    return {"methods": described, "modelledMethods": (~methods["allocation"].isin(KNOWN_SECTOR)).tolist()}, arrays


def _said(table: pd.DataFrame, columns: Iterable[str], language: Language) -> pd.DataFrame:
    return table.assign(**{column: list(map(language.say, table[column])) for column in columns})


def _vocabulary(result: Result, language: Language) -> dict[str, Any]:
    factors, name, fossil = result.trace.factors.fuels, f"name_{language.code}", result.fossil_totals
    factors = _said(factors, factors.filter(like="_source"), language).set_index(["year", "fuel"])
    blends = _said(result.trace.blends, ["source"], language).set_index(["year", "fuel"])["source"]
    rates = result.trace.fossil_rates.set_index(["year", "fuel"])
    rates = rates.assign(blend_source=blends.reindex(rates.index)).reset_index().join(factors, on=["year", "fossil"])
    cells = fossil.groupby(["year", "fuel", "sector"], as_index=False)["co2_fossil_t"].sum()
    return {
        "rates": {f"{row['year']} {row['fuel']}": row for row in rates.to_dict("records")},
        "fuelColours": fuel_colours(fuels_by_size(fossil)),
        "fuelNames": {fuel: language.name("fuel", fuel) for fuel in fuels().index},
        "fossilFuels": fuels_by_size(fossil),
        "sectors": [{"id": key, "group": row["shown_group"], "name": row[name]} for key, row in sectors().iterrows()],
        "groups": [{"id": key, "name": text} for key, text in shown_groups()[name].items()],
        "totals": cells.to_dict("records"),
    }


def _map(result: Result, language: Language) -> dict[str, Any]:
    shapes = result_shapes(result)
    west, south, east, north = shapes.bounds
    per_km = _MAP_UNITS / max(east - west, north - south)

    def paths(polygons: pd.Series) -> pd.Series:
        lines = rings(polygons.to_numpy()) if len(polygons) else []
        return pd.Series([svg_path(each, (west, north), per_km) for each in lines], polygons.index, object)

    def spots(points: np.ndarray) -> list[list[float]]:
        return ((points - [west, north]) * [per_km, -per_km]).round().tolist()

    def middles(polygons: pd.Series) -> pd.Series:
        points = shapely.get_coordinates(shapely.point_on_surface(polygons.to_numpy()))
        return pd.Series(spots(points), polygons.index, object)

    sites = result.trace.sites.dropna() if shapes.crs else result.trace.sites.iloc[:0]
    places: Any = project(shapely.points(sites["longitude"], sites["latitude"]), shapes.crs) if len(sites) else []
    named = shapes.parts if len(shapes.parts) <= MOST_PARTS_NAMED else shapes.parts.iloc[:0]
    return {
        "size": [(east - west) * per_km, (north - south) * per_km],
        "unitsPerKm": per_km,
        "towns": paths(shapes.inside).reindex(result.region.shares.index, fill_value="").tolist(),
        "wholeTowns": "" if shapes.inside is shapes.towns else "".join(paths(shapes.towns)),
        "spots": middles(shapes.inside).reindex(result.region.shares.index).tolist(),
        "outline": svg_path([*shapes.outline, *shapes.state_lines], (west, north), per_km, ""),
        "parts": "".join(paths(shapes.parts)),
        "partNames": [[language.say(name), spot] for name, spot in middles(named).items()],
        "sites": list(zip(sites["site"], spots(shapely.get_coordinates(places)), strict=True)),
        "palette": classes.PALETTE,
        "quantiles": classes.QUANTILES,
        "roundSteps": classes.ROUND_STEPS.tolist(),
        "colours": {"none": classes.NO_DATA_COLOUR, "zero": classes.ZERO_COLOUR, "negative": classes.NEGATIVE_COLOUR},
    }
