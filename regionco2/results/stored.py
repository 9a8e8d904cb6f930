"""A run as its output folder holds it: what is stored, and how it is opened again."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import pandas as pd

from regionco2.config.settings import Adjustment, Settings, parse_years
from regionco2.factors.sets import FactorSet, Layer, Value
from regionco2.frames import from_records
from regionco2.geography.region import BoundaryOptions, Region
from regionco2.inputs.weights import Weights
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine
from regionco2.messages.message import Message
from regionco2.messages.phrasebook import with_messages
from regionco2.results import format_1
from regionco2.results.result import Result
from regionco2.results.trace import TRACE_FOLDER, Trace
from regionco2.sources.gather import MANIFEST_NAME, written_by_a_run
from regionco2.text import year_spans
from regionco2.version import FORMAT_VERSION

COMPARISON_NAME = "comparison.csv"
PHRASEBOOK_PATH = f"{TRACE_FOLDER}/messages.json"
SUMMARY_PATH = f"{TRACE_FOLDER}/summary.json"
OUTLINE_PATH = f"{TRACE_FOLDER}/outline.wkb"
MESH_FOLDER = f"{TRACE_FOLDER}/mesh"
_PLAIN_OPTIONS = (
    "weight",
    "gwp",
    "decimal",
    "bunkers",
    "blends",
    "stored_carbon",
    "grid_factors",
    "gpc",
    "coverage",
    "split_parents",
    "grid_km",
    "plan",
)


def stored_tables(result: Result) -> dict[str, pd.DataFrame]:
    """Return the tables of ``trace/``, by name."""
    weights, overlay = result.weights.table, result.factor_set.overlay
    user_factors = [(fuel, *value) for (fuel, _), values in overlay.items() for value in values]
    return (
        result.trace.tables()
        | {
            "members": result.region.members.reset_index(),
            "checks": result.checks,
            "weights": weights[weights["ibge_code"].isin(result.region.members.index)],
            "inputs": from_records(result.inputs),
            "cut_towns": result.whole_co2_t,
            "user_factors": from_records(user_factors, ["fuel", *Value._fields]),
        }
        | ({"parts": result.parts, "part_members": result.part_members} if len(result.parts) else {})
    )


def stored_options(result: Result) -> dict[str, Any]:
    """Return the options that the manifest records. Files go by their names alone."""
    settings = result.settings
    boundary = asdict(settings.boundary)
    return {
        "region": result.region.name,
        "is_named": result.region.is_named,
        "year": year_spans(result.years),
        "is_brazil": result.region.is_brazil,
        "factors": result.factor_set.name,
        "base_factors": result.factor_set.base,
        "allocation": Path(settings.allocation).name or "auto",
        **{name: getattr(settings, name) for name in _PLAIN_OPTIONS},
        **{name: value.name if isinstance(value, Path) else value for name, value in boundary.items()},
        "adjustments": [asdict(adjustment) for adjustment in settings.adjustments],
    }


def read_manifest(folder: Path) -> dict[str, Any]:
    """Return the manifest of a run that this release can open."""
    try:
        manifest = json.loads((folder / MANIFEST_NAME).read_bytes())
        if manifest.get("unfinished"):
            raise InputError(Message("A run was stopped while it wrote {folder}. Run it again.", folder=folder))
        is_newer = manifest["format_version"] > FORMAT_VERSION
        is_run = is_newer or "region" in manifest["options"]
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        is_run = False
    if not is_run:
        message = Message("{folder} has no readable {name}. Give the output folder of a run.")
        raise InputError(message.format(folder=folder, name=MANIFEST_NAME))
    if is_newer:
        raise InputError(Message("{folder} was written in a newer format. Upgrade regionco2.", folder=folder))
    return manifest


def open_result(folder: Path) -> Result:
    """Return the result that a folder holds. No input file is read."""
    manifest = read_manifest(folder)
    try:
        return _result(folder, manifest)
    except (OSError, ValueError, KeyError, TypeError) as error:
        message = Message("{path} is missing or damaged. Give the output folder of a run, or run again.")
        raise InputError(message.format(path=getattr(error, "filename", None) or folder / TRACE_FOLDER)) from error


def open_parts(folder: Path) -> dict[str, Result]:
    """Return the results in the subfolders of a run made with ``by``, by name."""
    written = written_by_a_run(folder)
    if COMPARISON_NAME not in written or not (folder / COMPARISON_NAME).exists():
        return {}
    parts = pd.read_csv(folder / COMPARISON_NAME, dtype=str, keep_default_na=False).drop_duplicates("folder")
    names = parts["part"].str.replace(r"^'(?=[=+@-])", "", regex=True)
    return {
        name: open_result(folder / subfolder)
        for name, subfolder in zip(names, parts["folder"], strict=True)
        if f"{subfolder}/{MANIFEST_NAME}" in written
    }


def _result(folder: Path, manifest: dict[str, Any]) -> Result:
    options, is_format_1 = manifest["options"], manifest["format_version"] == 1
    files = [folder / name for name in written_by_a_run(folder)]
    paths = [path for path in files if path.parent == folder / TRACE_FOLDER and path.suffix == ".parquet"]
    tables = {path.stem: pd.read_parquet(path) for path in paths}
    if is_format_1:
        options, tables = format_1.upgraded(options, tables, folder)
    else:
        phrases = json.loads((folder / PHRASEBOOK_PATH).read_bytes())
        tables = {name: with_messages(table, phrases) for name, table in tables.items()}
    summary = folder / ("summary.json" if is_format_1 else SUMMARY_PATH)
    region = Region(
        options["region"],
        tables["members"].set_index("ibge_code"),
        _outline(folder / OUTLINE_PATH) if folder / OUTLINE_PATH in files else None,
        next((path for path in files if path.parent == folder / MESH_FOLDER), None),
        is_named=options.get("is_named", True),
    )
    return Result(
        region=region,
        settings=_settings(options),
        factor_set=FactorSet(options["factors"], options["base_factors"], _overlay(tables["user_factors"])),
        years=parse_years(options["year"]),
        checks=combine([tables["checks"]]),
        trace=Trace.from_tables(tables),
        whole_co2_t=tables["cut_towns"],
        weights=Weights(tables["weights"]),
        inputs=tables["inputs"].to_dict("records") if "inputs" in tables else manifest["inputs"],
        folder=folder.resolve(),
        **{name: tables[name] for name in ("parts", "part_members") if name in tables},
        stored_summary=json.loads(summary.read_bytes()) if summary in files and summary.exists() else {},
    )


def _settings(options: dict[str, Any]) -> Settings:
    boundary = {field.name: options[field.name] for field in fields(BoundaryOptions) if options.get(field.name)}
    boundary |= {name: Path(boundary[name]) for name in boundary if name in ("mesh", "density")}
    plain = {name: options[name] for name in ("factors", "allocation", *_PLAIN_OPTIONS) if name in options}
    plain["grid_factors"] = {int(year): factor for year, factor in options["grid_factors"].items()}
    adjustments = tuple(
        Adjustment(**adjustment | {"to_towns": tuple(map(tuple, adjustment.get("to_towns", ())))})
        for adjustment in options["adjustments"]
    )
    return Settings(**plain, adjustments=adjustments, boundary=BoundaryOptions(**boundary))


def _overlay(user_factors: pd.DataFrame) -> Layer:
    layer: Layer = {}
    for fuel, *value in user_factors.to_numpy(dtype=object).tolist():
        layer.setdefault((fuel, value[0]), []).append(Value(*value))
    return layer


def _outline(path: Path) -> Any:
    # Shapely is slow to import, and most regions have no outline.
    import shapely

    return shapely.from_wkb(path.read_bytes())
