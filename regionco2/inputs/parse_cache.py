"""Keep parsed files between runs, keyed by their content and by the code that parsed them."""

import contextlib
import hashlib
import itertools
import json
import sys
from functools import cache
from pathlib import Path

import pandas as pd
import pyarrow as pa

from regionco2.inputs.parse import Parsed
from regionco2.messages.phrasebook import as_data, from_data, phrasebook, with_messages
from regionco2.sources.cache import cache_folder, replacing
from regionco2.sources.host import Host, installed_plugins
from regionco2.tables import SourceFile
from regionco2.version import VERSION

# Smaller files parse faster than they load.
_SMALLEST_BYTES = 100_000
_MOST_BYTES_KEPT = 1_000_000_000


@cache
def _code_stamp(host: Host) -> str:
    """Versions alone would miss an edit to an editable install, so the files' dates count too."""
    stamps, paths = {VERSION, pd.__version__, pa.__version__}, _package_files("regionco2")
    for name, plugin in host.manager.list_name_plugin():
        plugin_files = _package_files(getattr(plugin, "__module__", None) or getattr(plugin, "__name__", ""))
        paths += plugin_files
        if name not in host.bundled and (distribution := host.distributions.get(name)):
            stamps.add(f"{distribution.name} {distribution.version}")
            recorded = [Path(str(path.locate())) for path in distribution.files or () if path.suffix == ".py"]
            # An editable install records no source, so the modules beside a lone one stand in for the record.
            paths += recorded or (plugin_files[0].parent.glob("*.py") if len(plugin_files) == 1 else ())
    for path in paths:
        with contextlib.suppress(OSError):
            status = path.stat()
            stamps.add(f"{path} {status.st_mtime_ns} {status.st_size}")
    return hashlib.sha256("\n".join(sorted(stamps)).encode(errors="replace")).hexdigest()


def _package_files(module: str) -> list[Path]:
    """Return the code and tables of the outermost package that holds a module, or the lone module's file."""
    for name in itertools.accumulate(module.split("."), "{}.{}".format):
        if file := getattr(sys.modules.get(name), "__file__", None):
            module_file = Path(file)
            if module_file.stem != "__init__":
                return [module_file]
            return [path for pattern in ("*.py", "*.csv") for path in module_file.parent.rglob(pattern)]
    return []


def _entry(file: SourceFile) -> Path:
    plugins = sorted(name for name, _ in installed_plugins().manager.list_name_plugin())
    key = json.dumps([file.sha256, file.name, file.decimal, plugins, _code_stamp(installed_plugins())])
    return cache_folder() / "parsed" / hashlib.sha256(key.encode()).hexdigest()


def load(file: SourceFile) -> Parsed | None:
    """Return what an earlier run parsed from the same bytes, if it is there and whole."""
    if len(file.content) < _SMALLEST_BYTES:
        return None
    try:
        with _entry(file).open("rb") as stream:
            index = json.loads(stream.readline())
            body = stream.read()
        if hashlib.sha256(body).hexdigest() != index["sha256"]:
            return None
        reader = pa.BufferReader(body)
        tables = {
            name: pa.ipc.open_stream(reader).read_all().to_pandas(use_threads=False, split_blocks=True)
            for name in index["tables"]
        }
    except (OSError, ValueError, KeyError, TypeError, pa.ArrowException):
        return None
    tables = {name: with_messages(table, index["phrases"]) for name, table in tables.items()}
    return Parsed(from_data(index["adapter"]), tables)


def store(file: SourceFile, parsed: Parsed) -> None:
    """Keep a parsed file. A cache that cannot be written only costs time."""
    if len(file.content) < _SMALLEST_BYTES:
        return
    sink = pa.BufferOutputStream()
    for frame in parsed.tables.values():
        table = pa.Table.from_pandas(frame, preserve_index=False)
        with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as writer:
            writer.write_table(table)
    body = sink.getvalue().to_pybytes()
    index = {
        "adapter": as_data(parsed.adapter),
        "tables": list(parsed.tables),
        "phrases": phrasebook(parsed.tables.values()),
        "sha256": hashlib.sha256(body).hexdigest(),
    }
    with contextlib.suppress(OSError):
        with replacing(_entry(file)) as temporary:
            temporary.write_bytes(json.dumps(index).encode() + b"\n" + body)
        _prune(_entry(file).parent)


def _prune(folder: Path) -> None:
    kept_bytes = 0
    for path in sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime):
        kept_bytes += path.stat().st_size
        if kept_bytes > _MOST_BYTES_KEPT:
            path.unlink()
