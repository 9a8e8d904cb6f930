"""Write a result's files."""

import re
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from regionco2.analyses.summary import summarise
from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.progress import stage
from regionco2.outputs.files.folder import files_under, staged, write_manifest
from regionco2.outputs.files.tables import write_csv, write_json, write_parquet
from regionco2.outputs.text.comparison import comparison, part_folders
from regionco2.outputs.text.language import Language
from regionco2.results.result import Result
from regionco2.results.trace import TRACE_FOLDER
from regionco2.text import year_spans

FILE_NAMES = {
    "csv": "emissions.csv",
    "parquet": "emissions.parquet",
    "json": "summary.json",
    "gpkg": "municipalities.gpkg",
    "png": "map.png",
    "html": "report.html",
    "xlsx": "inventory.xlsx",
    "ecrf": "ecrf.xlsx",
}
_WRITERS = {
    "gpkg": "files.geopackage:write_geopackage",
    "png": "maps.panels:write_maps",
    "html": "report.page:write_report",
    "xlsx": "workbooks.inventory:write_workbook",
    "ecrf": "workbooks.ecrf:write_ecrf",
}
MOST_DEFAULT_CSV_ROWS = 1_000_000


def parse_formats(formats: "str | Iterable[str] | None") -> list[str]:
    """Return the formats named, in the order of ``FILE_NAMES``; none stands for the default."""
    names = re.split(r"[,;\s]+", formats) if isinstance(formats, str) else list(formats or ())
    names = [name.lower().lstrip(".") for name in names if name]
    for name in set(names) - set(FILE_NAMES):
        raise InputError(f'Unknown format "{name}".{near_matches(name, FILE_NAMES)} Use {",".join(FILE_NAMES)}.')
    return [name for name in FILE_NAMES if name in names]


def write_outputs(
    result: Result, parts: Mapping[str, Result], folder: Path, formats: "str | Iterable[str] | None", language: Language
) -> list[Path]:
    """Write a result, and each of its parts in a subfolder. Returns the paths written."""
    asked = parse_formats(formats)
    with staged(folder) as new:
        for name, subfolder in part_folders(parts).items():
            _write_result(parts[name], new / subfolder, asked, language)
        if parts:
            write_csv(comparison(parts), new / "comparison.csv")
        _write_result(result, new, asked, language)
        names = files_under(new)
    return [folder / name for name in names]


def _write_result(result: Result, folder: Path, asked: list[str], language: Language) -> None:
    left_out = {"ecrf", *(["csv"] if len(result.emissions) > MOST_DEFAULT_CSV_ROWS else [])}
    formats = asked or [name for name in FILE_NAMES if name not in left_out]
    (folder / TRACE_FOLDER).mkdir(parents=True)
    traced = result.trace.tables() | {"members": result.region.members.reset_index()}
    parquet = {FILE_NAMES["parquet"]: result.emissions} if "parquet" in formats else {}
    parquet |= {f"{TRACE_FOLDER}/{name}.parquet": table for name, table in traced.items()}
    # Arrow writes without Python's lock, so the other formats go on meanwhile.
    with stage("Writing the tables"), ThreadPoolExecutor(2) as pool:
        written = pool.map(write_parquet, parquet.values(), (folder / name for name in parquet))
        for name in (own for own in formats if own != "parquet"):
            with stage(f"Writing {FILE_NAMES[name]}"):
                _writer(name)(result, folder / FILE_NAMES[name], language)
        write_csv(result.checks, folder / "checks.csv")
        list(written)
    write_manifest(folder, _manifest(result, formats, language))


def _writer(name: str) -> Callable[[Result, Path, Language], None]:
    """Each writer is imported only when asked for: the map and GeoPackage libraries load slowly."""
    if name == "csv":
        return lambda result, path, _: write_csv(result.emissions, path)
    if name == "json":
        return lambda result, path, _: write_json(summarise(result), path)
    return resolve_name(f"regionco2.outputs.{_WRITERS[name]}")


def _manifest(result: Result, formats: list[str], language: Language) -> dict[str, Any]:
    settings = result.settings
    boundary = {
        key: value.name if isinstance(value, Path) else value for key, value in asdict(settings.boundary).items()
    }
    return {
        "options": {
            "region": result.region.name,
            "year": year_spans(result.years),
            "is_brazil": result.region.is_brazil,
            "factors": result.factor_set.name,
            "allocation": Path(settings.allocation).name or "auto",
            **{key: getattr(settings, key) for key in ("weight", "gwp", "decimal")},
            **{key: dict(getattr(settings, key)) for key in ("bunkers", "blends", "stored_carbon", "grid_factors")},
            **boundary,
            "adjustments": [asdict(adjustment) for adjustment in settings.adjustments],
            "gpc": dict(settings.gpc),
            "formats": formats,
            "lang": language.code,
        },
        "inputs": result.inputs,
    }
