"""The regional inventory, from Python."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.analyses.parts import with_groups, with_parts
from regionco2.analyses.scenario.projection import plan_findings
from regionco2.api.inventory import Explanation, Inventory
from regionco2.config.names import search
from regionco2.config.resolve import resolve_region
from regionco2.config.settings import (
    Settings,
    Years,
    parse_coverage,
    parse_decimal,
    parse_grid,
    parse_rule,
    parse_years,
)
from regionco2.geography.registry import attribute_of
from regionco2.inputs.fetching import fetch_sources, require_any, require_essential
from regionco2.inputs.files import load_inputs
from regionco2.inputs.load import load
from regionco2.messages.errors import InputError
from regionco2.messages.findings import as_records, combine
from regionco2.messages.message import Message, joined
from regionco2.outputs.text.digest import digest_messages
from regionco2.pipeline.check import check_inputs
from regionco2.pipeline.regional import allocated_sales, emissions_of
from regionco2.results import explain as tracing
from regionco2.results.selection import year_choice
from regionco2.results.stored import open_parts, open_result

DEFAULT_REGION = "rbpc-1995"
READ_COLUMNS = ["year", "ibge_code", "municipality", "uf", "fuel", "category", "sector", "quantity", "unit", "level"]
PathLike = str | os.PathLike[str]


def run(
    region: Any = DEFAULT_REGION,
    year: Years | None = None,
    data: Any = (),
    factors: PathLike | None = None,
    *,
    allocation: PathLike | None = None,
    weight: str | None = None,
    rule: str | None = None,
    by: str | None = None,
    boundaries: PathLike | None = None,
    density: PathLike | None = None,
    density_column: str | None = None,
    layer: str | None = None,
    gwp: str | None = None,
    decimal: str | None = None,
    include_downscaled: bool = False,
    fetch: bool = False,
    offline: bool = False,
    strict: bool = False,
    prefer: Any = (),
    coverage: str | None = None,
    grid: float | str | None = None,
    split_parents: bool = False,
    name: str | None = None,
) -> Inventory:
    """Compute the inventory of a region. The arguments are those of ``regionco2 run``.

    Parameters
    ----------
    region
        A bundled name, ``"brazil"``, a state, a municipality, a list of municipalities, a GeoDataFrame, or the path
        of a region file or folder, a list or a polygon file.
    year
        ``2023``, ``"1995-2024"`` or a list.
    data
        Files, folders, zips and DataFrames, added to the region's own.
    prefer
        The same, and they stand where another file disagrees.

    Raises
    ------
    InputError
        If the input is at fault, or ``strict`` is set and there is a warning.
    """
    _require_paths(factors=factors, allocation=allocation, boundaries=boundaries, density=density)
    boundary = {
        "rule": rule and parse_rule(rule),
        "mesh": boundaries and Path(boundaries),
        "density": density and Path(density),
        "density_column": density_column,
        "layer": layer,
    }
    resolved = resolve_region(region, {key: value for key, value in boundary.items() if value}, by or "", name or "")
    options: dict[str, Any] = {
        "years": year is not None and parse_years(year),
        "data": (*resolved.settings.data, *as_list(data)),
        "prefer": (*resolved.settings.prefer, *as_list(prefer)),
        "factors": factors and str(factors),
        "allocation": allocation and str(allocation),
        "weight": weight,
        "gwp": gwp,
        "grid_km": grid is not None and parse_grid(grid),
        "split_parents": split_parents,
        "coverage": coverage and parse_coverage(coverage),
        "gpc": include_downscaled and {**resolved.settings.gpc, "include_downscaled": True},
        "decimal": decimal and parse_decimal(decimal),
    }
    settings = resolved.settings.overridden(**{key: value for key, value in options.items() if value})
    allocated = allocated_sales(load(settings, fetch or None, offline), resolved.region)
    parts = {title: emissions_of(allocated, part) for title, part in resolved.parts.items()}
    result = emissions_of(allocated, resolved.region)
    if parts:
        result = with_parts(result, parts)
    elif resolved.groups is not None:
        result = with_groups(result, resolved.groups)
    if settings.plan:
        result = replace(result, checks=combine([plan_findings(result), result.checks]))
    if strict:
        refuse_warnings(combine(each.checks for each in (result, *parts.values())).drop_duplicates())
    return Inventory(result, {title: Inventory(part) for title, part in parts.items()})


def open_run(dir: PathLike, year: int | str | None = None) -> Inventory:
    """Return the inventory that an output folder holds, with the figures that it stored. No input file is needed.

    ``year`` is the one for outputs that show a single year; default: the last.
    """
    result = open_result(Path(dir))
    chosen = None if year is None else year_choice(result, year)
    parts = {name: replace(part, chosen_year=chosen) for name, part in open_parts(Path(dir)).items()}
    result = with_parts(result, parts) if parts and result.parts.empty else result
    return Inventory(replace(result, chosen_year=chosen), {name: Inventory(part) for name, part in parts.items()})


def regions(text: str = "", kind: str | None = None) -> list[dict[str, Any]]:
    """Return the named regions that match a text: ``name``, ``title``, ``kind`` and a count of ``municipalities``."""
    return search(text, kind or "")


def read(data: Any, *, decimal: str | None = None, adapter: str | None = None) -> pd.DataFrame:
    """Return the activity that a file holds, placed and sorted. Blends are whole; ``attrs["checks"]`` has findings."""
    inputs = load_inputs(as_list(data), decimal=parse_decimal(decimal or ""), adapter=adapter or "")
    if not inputs.of("activity") and inputs.files:
        raise InputError(Message("{name} holds no sales (it is read as: {read_as}).", **inputs.files[0]))
    activity = inputs.activity()
    codes = activity["ibge_code"].to_numpy()
    table = activity.assign(
        ibge_code=pd.arrays.IntegerArray(codes, codes == 0), municipality=attribute_of(codes, "name")
    )
    columns = [*READ_COLUMNS, *(["site", "extra"] if (table["site"] != "").any() else [])]
    text = [name for name in columns if name not in ("year", "ibge_code", "quantity", "extra")]
    table = table[columns].astype(dict.fromkeys(text, object)).sort_values(columns, ignore_index=True)
    table["level"] = table["level"].replace("nation", "unplaced")
    table.attrs["checks"] = as_records(inputs.findings())
    return table


def explain(
    folder: PathLike,
    year: int | str | None = None,
    municipality: str | int | None = None,
    sector: str | None = None,
    fuel: str | None = None,
    reporting: str | None = None,
) -> Explanation:
    """Return the chain behind a figure, from an output folder alone."""
    return Explanation(tracing.explain(open_result(Path(folder)), year, municipality, sector, fuel, reporting))


def check(data: Any, *, decimal: str | None = None) -> pd.DataFrame:
    """Return the audit of input files, with the columns of ``checks.csv``."""
    return check_inputs(load(Settings(data=tuple(as_list(data)), decimal=parse_decimal(decimal or "")), fetch=False))


def fetch(*sources: str) -> list[Path]:
    """Fill the cache with the sources named, or all, and return the files. One that fails is left out."""
    fetched = fetch_sources(sources)
    require_essential(fetched)
    require_any(fetched)
    return [download.path for download in fetched if download.file]


def refuse_warnings(checks: pd.DataFrame) -> None:
    """Raise ``InputError`` if any finding is a warning."""
    warnings = checks[checks["severity"] == "warning"]
    if len(warnings):
        refusal = Message("--strict refuses these warnings. Mend them, or leave it out.")
        raise InputError(joined([refusal, *digest_messages(warnings)], "\n"))


def as_list(data: Any) -> list[Any]:
    """Return one path or DataFrame, or several, as a list."""
    if data is None:
        return []
    return list(data) if isinstance(data, Iterable) and not isinstance(data, str | pd.DataFrame) else [data]


def _require_paths(**options: Any) -> None:
    for name, value in options.items():
        if isinstance(value, pd.DataFrame | pd.Series):
            file, save = (
                (f"{name}.csv", 'to_csv("{}", index=False)')
                if name in ("factors", "allocation")
                else (f"{name}.gpkg", 'to_file("{}")')
            )
            message = Message(
                '{name}= takes the path of a file, not a {given}. Save the table with .{save} and give {name}="{file}".'
            )
            raise InputError(message.format(name=name, given=type(value).__name__, save=save.format(file), file=file))
