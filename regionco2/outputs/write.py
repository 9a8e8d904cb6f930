"""Write a result's files."""

import re
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from pkgutil import resolve_name

from regionco2.analyses.parts import part_folders
from regionco2.analyses.summary import summarise
from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message
from regionco2.messages.progress import stage
from regionco2.outputs.files.folder import files_under, staged, write_manifest
from regionco2.outputs.files.tables import write_csv, write_json, write_parquet
from regionco2.outputs.files.trace_folder import write_phrasebook, write_shapes
from regionco2.outputs.text.language import Language
from regionco2.results.result import Result
from regionco2.results.stored import COMPARISON_NAME, SUMMARY_PATH, read_manifest, stored_options, stored_tables
from regionco2.results.trace import TRACE_FOLDER
from regionco2.second_core import meanwhile
from regionco2.version import FORMAT_VERSION

FILE_NAMES = {
    "csv": "emissions.csv",
    "parquet": "emissions.parquet",
    "json": "summary.json",
    "gpkg": "municipalities.gpkg",
    "png": "map.png",
    "html": "report.html",
    "xlsx": "inventory.xlsx",
    "ecrf": "ecrf.xlsx",
    "docx": "report.docx",
    "svg": "map.svg",
    "pdf": "map.pdf",
    "towns": "towns/index.html",
}
_WRITERS = {
    "gpkg": "files.geopackage:write_geopackage",
    "png": "maps.panels:write_maps",
    "html": "report.page:write_report",
    "xlsx": "workbooks.inventory:write_workbook",
    "ecrf": "workbooks.ecrf:write_ecrf",
    "docx": "report.document:write_document",
    "svg": "report.charts:write_figures",
    "pdf": "report.charts:write_figures",
    "towns": "report.towns:write_towns",
}
_ON_REQUEST = ("ecrf", "docx", "svg", "pdf", "towns")
MOST_DEFAULT_CSV_ROWS = 1_000_000


def parse_formats(formats: "str | Iterable[str] | None") -> list[str]:
    """Return the formats named, in the order of ``FILE_NAMES``; none stands for the default."""
    names = re.split(r"[,;\s]+", formats) if isinstance(formats, str) else list(formats or ())
    names = [name.lower().lstrip(".") for name in names if name]
    for name in set(names) - set(FILE_NAMES):
        message = Message('Unknown format "{name}".{near} Use {formats}.')
        raise InputError(message.format(name=name, near=near_matches(name, FILE_NAMES), formats=",".join(FILE_NAMES)))
    return [name for name in FILE_NAMES if name in names]


def write_outputs(
    result: Result, parts: Mapping[str, Result], folder: Path, formats: "str | Iterable[str] | None", language: Language
) -> list[Path]:
    """Write a result, and each of its parts in a subfolder. Returns the paths written.

    A run that is written into the folder that it was opened from adds to what is there.
    """
    asked, is_home = parse_formats(formats), result.folder == folder.resolve()
    with staged(folder, keeping=is_home) as new:
        write = _add_formats if is_home else _write_run

        def write_parts(subfolders: list[tuple[str, str]]) -> None:
            for name, subfolder in subfolders:
                chosen = [each for each in asked or _default_formats(parts[name]) if each != "towns"]
                write(parts[name], new / subfolder, chosen, language)

        if subfolders := list(part_folders(parts).items()):
            with meanwhile(partial(write_parts, subfolders[1::2])):
                write_parts(subfolders[::2])
        if len(result.parts) and not is_home:
            write_csv(result.parts, new / COMPARISON_NAME)
        write(result, new, asked or _default_formats(result), language)
        names = files_under(new)
    return [folder / name for name in names]


def _default_formats(result: Result) -> list[str]:
    left_out = {*_ON_REQUEST, *(["csv"] if len(result.emissions) > MOST_DEFAULT_CSV_ROWS else [])}
    return [name for name in FILE_NAMES if name not in left_out]


def _write_run(result: Result, folder: Path, formats: list[str], language: Language) -> None:
    (folder / TRACE_FOLDER).mkdir(parents=True, exist_ok=True)
    tables = stored_tables(result)
    parquet = {folder / FILE_NAMES["parquet"]: result.emissions} if "parquet" in formats else {}
    parquet |= {folder / TRACE_FOLDER / f"{name}.parquet": table for name, table in tables.items()}
    # The workbook and the GeoPackage take as long as all the rest.
    slow = [name for name in formats if name in ("xlsx", "gpkg")] if {"png", "html"} & set(formats) else []
    if slow:
        summarise(result)
    apart = meanwhile(partial(_write_formats, result, folder, slow, language)) if slow else nullcontext()
    # Arrow writes without Python's lock, so the other files go on meanwhile.
    with stage(Message("Writing the tables")), apart, ThreadPoolExecutor(2) as pool:
        written = pool.map(write_parquet, parquet.values(), parquet)
        _write_formats(result, folder, [name for name in formats if name not in ("parquet", *slow)], language)
        write_csv(result.checks, folder / "checks.csv")
        if result.settings.grid_km:
            resolve_name("regionco2.outputs.files.grid:write_grid")(result, folder / "grid.parquet")
        if result.has_sites:
            write_csv(result.sites, folder / "sites.csv")
        write_phrasebook(tables.values(), folder)
        write_shapes(result.region, folder)
        # Rows alone show no interval or range, so there is none to keep.
        if result.stored_summary or set(formats) - {"csv", "parquet"}:
            _write_summary(result, folder / SUMMARY_PATH, language)
        list(written)
    options = stored_options(result) | {"formats": formats, "lang": language.code}
    write_manifest(folder, {"options": options, "inputs": result.inputs})


def _add_formats(result: Result, folder: Path, formats: list[str], language: Language) -> None:
    manifest = read_manifest(folder)
    _write_formats(result, folder, [name for name in formats if not _is_stored(name, folder)], language)
    every = parse_formats([*manifest["options"]["formats"], *formats])
    write_manifest(folder, manifest | {"options": manifest["options"] | {"formats": every, "lang": language.code}})


def _is_stored(name: str, folder: Path) -> bool:
    """The figures that a run stored have no language, and stay as they are."""
    return name in ("csv", "parquet", "json") and (folder / FILE_NAMES[name]).exists()


def _write_formats(result: Result, folder: Path, formats: list[str], language: Language) -> None:
    for name in formats:
        with stage(Message("Writing {file}", file=FILE_NAMES[name])):
            (folder / FILE_NAMES[name]).unlink(missing_ok=True)
            _writer(name)(result, folder / FILE_NAMES[name], language)


def _write_summary(result: Result, path: Path, _: Language) -> None:
    write_json(summarise(result) | {"format_version": FORMAT_VERSION}, path)


def _writer(name: str) -> Callable[[Result, Path, Language], None]:
    """Each writer is imported only when asked for: the map and GeoPackage libraries load slowly."""
    if name in ("csv", "parquet"):
        return lambda result, path, _: (write_csv if name == "csv" else write_parquet)(result.emissions, path)
    return _write_summary if name == "json" else resolve_name(f"regionco2.outputs.{_WRITERS[name]}")
