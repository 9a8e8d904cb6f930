"""Read one file with its adapter, and check and place what it holds."""

from dataclasses import dataclass, replace

import pandas as pd

from regionco2.inputs.place import place
from regionco2.inputs.site_points import locate_sites
from regionco2.messages.errors import InputError
from regionco2.messages.findings import combine, finding
from regionco2.messages.message import Message
from regionco2.sources.activity import normalise
from regionco2.sources.balance import normalise_balance
from regionco2.sources.hooks import Adapter, Reading
from regionco2.sources.host import describe_exception, installed_plugins
from regionco2.sources.schema import SCHEMAS, conform, misspelt_columns
from regionco2.sources.shares import negative_weights, normalise_allocation, normalise_weights
from regionco2.sources.unread.settle import settle, without_repeats
from regionco2.tables import SourceFile
from regionco2.tables.ledger import forget


@dataclass(frozen=True, eq=False)
class Parsed:
    """One file's ``tables``, by the field names of ``Reading``; activity is placed."""

    adapter: str
    tables: dict[str, pd.DataFrame]

    @property
    def holds(self) -> set[str]:
        """Each way in which ``Download.holds`` could describe the file."""
        rows = self.tables.get("activity")
        kinds = [] if rows is None else [*rows["fuel"].unique(), *rows["breakdown"].unique()]
        return {self.adapter, *(f"{self.adapter} {kind}" for kind in kinds)}


def parse(file: SourceFile, plugin: str, adapter: Adapter) -> Parsed:
    """Read a file. A fault of the adapter's is reported with its plugin's name."""
    try:
        reading = read_settled(file, adapter, strict=plugin in installed_plugins().bundled)
        return Parsed(adapter.name, check_reading(reading, file.name))
    except (InputError, MemoryError):
        raise
    except Exception as error:
        failed = Message(
            '{file}: the adapter "{adapter}" of the plugin "{plugin}" failed ({error}). '
            "Check the file against its published layout, or report this to the plugin's authors.",
            file=file.name, adapter=adapter.name, plugin=plugin, error=describe_exception(error),
        )  # fmt: skip
        raise InputError(failed) from error
    finally:
        # A ledger and its tables point at each other, and would keep the file's cells in memory.
        _forget_ledgers(file)


def _forget_ledgers(file: SourceFile) -> None:
    for sheet in file.sheets if "sheets" in vars(file) else ():
        forget(sheet)


def read_settled(file: SourceFile, adapter: Adapter, strict: bool) -> Reading:
    """Read a file and settle what the adapter left. Unless ``strict``, what would be refused is a warning."""
    _forget_ledgers(file)
    reading = adapter.read(file)
    tables = {name: table for name in SCHEMAS if (table := getattr(reading, name)) is not None}
    findings = list(reading.findings)
    for name, table in () if strict else tables.copy().items():
        faults = misspelt_columns(table, SCHEMAS[name])
        tables[name] = table.drop(columns=list(faults))
        findings += [
            finding("warning", "column_misspelt", f"{file.name}: " + fault, source=file.name)
            for fault in faults.values()
        ]
    if "sheets" in vars(file):
        findings.append(settle(file, next(filter(len, tables.values()), None), strict=strict))
    return replace(reading, **tables, findings=[without_repeats(findings)])


def check_reading(reading: Reading, name: str) -> dict[str, pd.DataFrame]:
    """Return the tables of a reading in the core's schemas, with its findings and those of placing."""
    tables, findings = {}, list(reading.findings)
    if reading.activity is not None and len(reading.activity):
        activity, points = locate_sites(normalise(reading.activity, name))
        tables["activity"], repairs = place(activity)
        tables |= {"site_points": points} if len(points) else {}
        findings.append(repairs)
    if reading.allocation is not None and len(reading.allocation):
        tables["allocation"] = normalise_allocation(reading.allocation, name)
    if reading.weights is not None and len(reading.weights):
        tables["weights"] = normalise_weights(reading.weights, name)
        findings.append(negative_weights(tables["weights"]))
    if reading.balance is not None and len(reading.balance):
        tables["balance"], gaps = normalise_balance(reading.balance, name)
        findings.append(gaps)
    if reading.keys is not None and len(reading.keys):
        tables["keys"] = conform(reading.keys, SCHEMAS["keys"], name)
    if not tables:
        message = Message(
            "{file} has a header but no figures under it. Add the rows, or leave the file out.", file=name
        )
        raise InputError(message)
    return tables | ({"findings": combine(findings)} if any(map(len, findings)) else {})
