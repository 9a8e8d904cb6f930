"""How one file is read, and what it covers, without running anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from regionco2.config.settings import DescribedTable
from regionco2.geography.region import Region
from regionco2.inputs.files import Inputs, load_inputs
from regionco2.inputs.years import WHOLE_YEAR, coverage
from regionco2.messages.errors import InputError
from regionco2.sources.download_cache import cached, cached_names
from regionco2.sources.host import plugin_host
from regionco2.tables.source import open_file


@dataclass(frozen=True)
class Survey:
    """Either ``error``, with the ``header`` of a table that no adapter knows; or how the file was read."""

    read_as: Sequence[str] = ()
    rows: int = 0
    covered: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=["fuel", "year", "is_whole", "in_towns"])
    )
    warnings: Sequence[str] = ()
    error: str = ""
    header: Sequence[str] = ()


def survey_file(
    path: Path, tables: Sequence[DescribedTable] = (), decimal: str = "", region: Region | None = None
) -> Survey:
    """With a region, the file covers only what concerns it."""
    try:
        return _survey(load_inputs([path], [table for table in tables if table.path == path], decimal), region)
    except InputError as error:
        return Survey(error=error.message, header=_unknown_header(path))


def survey_cache() -> Survey:
    """Survey everything that has been downloaded."""
    files = (file for name in cached_names() if not name.endswith(".zip") and (file := cached(name)[0]))
    try:
        return _survey(load_inputs(files))
    except InputError as error:
        return Survey(error=error.message)


def _survey(inputs: Inputs, region: Region | None = None) -> Survey:
    checks, covered = inputs.findings(), Survey().covered
    activity = inputs.of("activity")
    if region:
        activity = [
            rows[region.touches(rows) | (rows["uf"].isin(region.states) & (rows["level"] == "state"))]
            for rows in activity
        ]
    if activity := list(filter(len, activity)):
        by_town = [table["file"].iloc[0] for table in activity if (table["level"] == "municipality").any()]
        cells = coverage(activity).astype({"fuel": object})
        covered = cells.assign(is_whole=cells["months"] == WHOLE_YEAR, in_towns=cells["file"].isin(by_town))
    rows = sum(len(table) for name, tables in inputs.tables.items() if name != "findings" for table in tables)
    layouts = {adapter.name: adapter.description for _, adapter in inputs.host.adapters()}
    warnings = list(checks["message"][checks["severity"] == "warning"])
    return Survey([layouts.get(file["read_as"], file["read_as"]) for file in inputs.files], rows, covered, warnings)


def _unknown_header(path: Path) -> list[str]:
    try:
        file = open_file(path)
        rows = [] if plugin_host().adapter_for(file) else [row for sheet in file.sheets[:1] for row in sheet.head[:10]]
    except InputError:
        return []
    return list(filter(None, max(rows, key=lambda row: sum(map(bool, row)), default=[])))
