"""Load every input of a run."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from regionco2.config.described import read_described
from regionco2.config.settings import DescribedTable
from regionco2.frames import stack
from regionco2.inputs import parse_cache
from regionco2.inputs.parse import Parsed, check_reading, parse
from regionco2.inputs.site_points import no_points
from regionco2.inputs.weights import Weights
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message, joined
from regionco2.messages.progress import stage
from regionco2.sources.activity import refuse_first
from regionco2.sources.gather import gather
from regionco2.sources.host import Host, plugin_host
from regionco2.sources.schema import KEYS, WEIGHTS, empty
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file


@dataclass
class Inputs:
    """The tables of all files, by the field names of ``Reading``, in the order given."""

    tables: dict[str, list[pd.DataFrame]] = field(default_factory=dict)
    files: list[dict[str, str]] = field(default_factory=list)
    host: Host = field(default_factory=plugin_host)
    readings: list[Parsed] = field(default_factory=list)

    def add(self, file: SourceFile, parsed: Parsed, preferred: bool = False) -> None:
        for name, table in parsed.tables.items():
            number = np.int16(len(self.files))
            self.tables.setdefault(name, []).append(
                table.assign(file=number, preferred=preferred) if name == "activity" else table
            )
        self.readings.append(parsed)
        self.files.append({"name": file.name, "sha256": file.sha256, "read_as": parsed.adapter})

    def note(self, findings: Iterable[pd.DataFrame]) -> None:
        self.tables.setdefault("findings", []).extend(findings)

    def of(self, table_name: str) -> list[pd.DataFrame]:
        return self.tables.get(table_name, [])

    def required_activity(self) -> list[pd.DataFrame]:
        """Return each file's placed activity; there must be some."""
        if not self.of("activity"):
            raise InputError(
                Message("No file holds fuel sales or electricity use. Give one with --data, or use --fetch.")
            )
        return self.of("activity")

    def activity(self, years: Collection[int] = ()) -> pd.DataFrame:
        """Return the placed activity of some years, or of all."""
        tables = self.required_activity()
        if not years:
            return stack(tables)
        wanted = [np.isin(table["year"].to_numpy(), list(years), kind="table") for table in tables]
        return stack([table if rows.all() else table[rows] for table, rows in zip(tables, wanted, strict=True)])

    @cached_property
    def weights(self) -> Weights:
        table = stack([empty(WEIGHTS), *self.of("weights")])
        undated = table[table["year"] == 0].drop_duplicates(["weight", "ibge_code", "value"])
        reason = Message(
            "another file has another {weight:weight} for this municipality, and neither gives its year. "
            "Add the year to each: in a column, the title or the sheet's name."
        )
        clashes = undated[undated.duplicated(["weight", "ibge_code"])].head(1)
        refuse_first(clashes, np.ones(len(clashes), dtype=bool), lambda row: reason.format(weight=row["weight"]))
        return Weights(table)

    def balance(self) -> pd.DataFrame | None:
        """Return the cells of the energy balances. A later file revises an earlier one, by year and fuel."""
        if not self.of("balance"):
            return None
        cells = pd.concat(self.of("balance"), keys=range(len(self.of("balance"))), names=["file", None]).reset_index(
            "file"
        )
        return cells[
            cells["file"] == cells.groupby(["year", "fuel"], observed=True)["file"].transform("max")
        ].reset_index(drop=True)

    def keys(self) -> pd.DataFrame:
        """Return what shares out the balance. Where two files give one figure, the last stands."""
        same = ["measure", "year", "month", "site_id", "uf", "fuel", "use"]
        return stack([empty(KEYS), *self.of("keys")]).drop_duplicates(same, keep="last")

    def site_points(self) -> pd.DataFrame:
        return stack([no_points(), *self.of("site_points")])

    def findings(self) -> pd.DataFrame:
        return combine([*self.of("findings"), *self.host.findings()])


def read_file(file: SourceFile, host: Host) -> Parsed | None:
    """Return what a file holds, or None if no adapter knows it."""
    if cached := parse_cache.load(file):
        return cached
    failures = host.failed_recognitions
    claim = host.adapter_for(file)
    if claim is None:
        return None
    parsed = parse(file, *claim)
    # A cached read asks no adapter, so it would lose the warning about one that failed on this file.
    if host.failed_recognitions == failures:
        parse_cache.store(file, parsed)
    return parsed


def load_inputs(
    data: Iterable[Any],
    tables: Iterable[DescribedTable] = (),
    decimal: str = "",
    skip: Iterable[Path] = (),
    adapter: str = "",
    prefer: Iterable[Any] = (),
) -> Inputs:
    """Read files, folders, zips, DataFrames and described tables. ``skip`` names files that are read elsewhere."""
    inputs, tables, prefer = Inputs(), list(tables), list(prefer)
    described = {table.path.resolve() for table in tables}

    def undescribed(items: Iterable[Any]) -> list[Any]:
        return [item for item in items if not (isinstance(item, str | Path) and Path(item).resolve() in described)]

    preferred = {
        file.sha256: (file, named) for file, named in gather(undescribed(prefer), decimal, [*skip, *described])
    }
    chosen = {Path(item).resolve() for item in prefer if isinstance(item, str | Path)}
    others = (
        pair for pair in gather(undescribed(data), decimal, [*skip, *described]) if pair[0].sha256 not in preferred
    )
    for file, named in chain(others, preferred.values()):
        with stage(Message("Reading {file}", file=file.name)):
            parsed = parse(file, *inputs.host.adapter_named(adapter, file)) if adapter else read_file(file, inputs.host)
        if parsed:
            inputs.add(file, parsed, file.sha256 in preferred)
        elif named:
            raise InputError(why_unknown(file, inputs.host))
        else:
            message = Message("{file} was skipped: no adapter knows its layout.", file=file.name)
            inputs.note([finding("warning", "file_skipped", message, source=file.name)])
    for path in dict.fromkeys(table.path.resolve() for table in tables):
        inputs.add(
            *_read_entries([table for table in tables if table.path.resolve() == path], decimal, inputs.host),
            path in chosen,
        )
    return inputs


def _read_entries(entries: list[DescribedTable], decimal: str, host: Host) -> tuple[SourceFile, Parsed]:
    """Entries on one file describe different cells of it, so they add up as the rows of one table do."""
    if entries[-1].adapter:
        file = open_file(entries[-1].path, entries[-1].decimal or decimal)
        return file, parse(file, *host.adapter_named(entries[-1].adapter, file))
    readings = []
    for entry in (entry for at, entry in enumerate(entries) if entry not in entries[:at]):
        file = open_file(entry.path, entry.decimal or decimal)
        readings.append(check_reading(read_described(file, entry), file.name))
    tables = {"activity": stack([reading["activity"] for reading in readings])}
    tables["findings"] = combine(reading["findings"] for reading in readings if "findings" in reading)
    return file, Parsed(Message("described table"), tables)


def why_unknown(file: SourceFile, host: Host) -> str:
    """Say that no adapter knows a file, with what it seems to hold and the cure."""
    head = [row for sheet in file.sheets[:1] for row in sheet.head[:10] if any(row)]
    if not head:
        return Message(
            "{file} is empty, or holds binary bytes such as NUL. Give a CSV file or a workbook.", file=file.name
        )
    widest = max(head, key=lambda row: sum(map(bool, row)))
    unknown = Message(
        '{file}: no adapter knows this layout (its header seems to be "{header}"). An activity table needs the columns '
        "year, fuel, quantity and unit, and ibge_code or municipality for a town. Rename the columns, or describe the "
        "file under [[tables]] in a region file. `regionco2 plugins` lists the layouts.",
        file=file.name,
        header="; ".join(widest)[:200],
    )
    broken = Message('The plugin "{plugin}" is broken: {fault}.')
    return joined([unknown, *(broken.format(plugin=name, fault=fault) for name, fault in host.faults.items())], " ")
