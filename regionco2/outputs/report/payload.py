"""What the page's script needs. It carries the trace, which is far smaller than the emissions, and multiplies it out.

The payload is base64 of gzip of: the length of a JSON header (4 bytes), that header, and the arrays that it lists.
"""

import base64
import gzip
import json
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from regionco2.analyses.trend import Trend
from regionco2.factors.fuels import blend_parts, fuels
from regionco2.factors.sectors import sectors, shown_groups
from regionco2.frames import distinct_rows
from regionco2.geography.registry import municipalities
from regionco2.outputs.files.tables import plain
from regionco2.outputs.maps import classes
from regionco2.outputs.maps.shapes import region_shapes, rings
from regionco2.outputs.text.language import Language
from regionco2.outputs.text.names import names_of
from regionco2.outputs.text.words import fuels_by_size
from regionco2.regional.row import MULTIPLIERS, is_modelled
from regionco2.results.result import Result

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
]


def payload(result: Result, summary: dict[str, Any], trend: Trend, words: dict[str, str], language: Language) -> str:
    sales, arrays = _sales(result, language)
    profiles, profile_arrays = _profiles(result, language)
    arrays |= profile_arrays | {"population": np.concatenate([result.population(year) for year in result.years])}
    header = {
        "locale": "pt-BR" if language.code == "pt" else "en-GB",
        "words": words,
        "steps": {step: language.say(name) for step, name in names_of("step", language.code).items()},
        "years": result.years,
        "lastYear": result.last_year,
        "towns": _towns(result),
        "map": _map(result),
        "trend": {"fuels": trend.fuels, "breaks": trend.breaks},
        "intervals": {
            year: figures["interval_95_by_shown_group_t"] | figures["interval_95_by_fuel_t"]
            for year, figures in summary["years"].items()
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
        "area": (towns["area_km2"] * shares).tolist(),
        "installed": towns["installed_year"].fillna(0).tolist(),
    }


def _sales(result: Result, language: Language) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Rows are sorted by year. A multiplier that is 1 throughout is left out."""
    rows = result.trace.activity.sort_values("year", kind="stable")
    types, type_of_sale = distinct_rows(rows, _SALE_TYPE)
    types = _said(
        types.assign(modelled=is_modelled(types)), ["source", "weight", "adjustment", "category_source"], language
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
    return {"methods": described}, arrays


def _said(table: pd.DataFrame, columns: Iterable[str], language: Language) -> pd.DataFrame:
    return table.assign(**{column: list(map(language.say, table[column])) for column in columns})


def _vocabulary(result: Result, language: Language) -> dict[str, Any]:
    factors, name = result.trace.factors.fuels, f"name_{language.code}"
    burnt = factors["fuel"].map((fuels()["use"] == "fuel") & (fuels()["origin"] != "grid"))
    factors = _said(factors.assign(burnt=burnt), factors.filter(like="_source"), language)
    fossil = result.fossil_totals
    cells = fossil.groupby(["year", "fuel", "sector"], as_index=False)["co2_fossil_t"].sum()
    return {
        "factors": {f"{row['year']} {row['fuel']}": row for row in factors.to_dict("records")},
        "blends": {
            f"{row.year} {row.fuel}": {
                "parts": blend_parts()[row.fuel],
                "bio": row.biofuel_fraction,
                "source": language.say(row.source),
            }
            for row in result.trace.blends.itertuples()
        },
        "fuelNames": {fuel: language.name("fuel", fuel) for fuel in fuels().index},
        "fossilFuels": fuels_by_size(fossil),
        "sectors": [{"id": key, "group": row["shown_group"], "name": row[name]} for key, row in sectors().iterrows()],
        "groups": [{"id": key, "name": text} for key, text in shown_groups()[name].items()],
        "totals": cells.to_dict("records"),
    }


def _map(result: Result) -> dict[str, Any]:
    shapes = region_shapes(result.region)
    west, south, east, north = shapes.bounds
    per_km = _MAP_UNITS / max(east - west, north - south)

    def path(lines: list[np.ndarray], close: str = "") -> str:
        grids = (np.rint((line - [west, north]) * [per_km, -per_km]).astype(int) for line in lines)
        moves = ((grid[0], step[step.any(axis=1)]) for grid in grids for step in [np.diff(grid, axis=0)])
        return "".join(
            f"M{x} {y}l{' '.join(map(str, step.ravel().tolist())) or '0 0'}{close}" for (x, y), step in moves
        )

    def paths(polygons: pd.Series) -> pd.Series:
        return pd.Series(
            [path(lines, "z") for lines in rings(polygons.to_numpy())] if len(polygons) else [], polygons.index, object
        )

    return {
        "size": [(east - west) * per_km, (north - south) * per_km],
        "unitsPerKm": per_km,
        "towns": paths(shapes.inside).reindex(result.region.shares.index, fill_value="").tolist(),
        "wholeTowns": "" if shapes.inside is shapes.towns else "".join(paths(shapes.towns)),
        "outline": path([*shapes.outline, *shapes.state_lines]),
        "palette": classes.PALETTE,
        "quantiles": classes.QUANTILES,
        "roundSteps": classes.ROUND_STEPS.tolist(),
        "colours": {"none": classes.NO_DATA_COLOUR, "zero": classes.ZERO_COLOUR, "negative": classes.NEGATIVE_COLOUR},
    }
