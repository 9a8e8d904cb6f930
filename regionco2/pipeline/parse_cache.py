"""Keep parsed files between runs, keyed by their content and by the code that parsed them."""

import contextlib
import hashlib
import json
import sys
from functools import cache
from pathlib import Path

import pandas as pd
import pyarrow as pa

from regionco2.pipeline.parse import Parsed
from regionco2.sources.cache import cache_folder, replacing
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.version import VERSION

# Smaller files parse faster than they load.
_SMALLEST_BYTES = 100_000
_MOST_BYTES_KEPT = 1_000_000_000


@cache
def _code_stamp() -> str:
    """Versions alone would miss an edit to an editable install, so the files' dates count too."""
    modules = [sys.modules["regionco2"], *plugin_host().manager.get_plugins()]
    stamps = {VERSION, pd.__version__, pa.__version__}
    for file in filter(None, (getattr(module, "__file__", None) for module in modules)):
        own = Path(file)
        paths = (
            [path for kind in ("*.py", "*.csv") for path in own.parent.rglob(kind)] if own.stem == "__init__" else [own]
        )
        stamps.update(f"{path} {path.stat().st_mtime_ns}" for path in paths if path.exists())
    return hashlib.sha256("\n".join(sorted(stamps)).encode(errors="replace")).hexdigest()


def _entry(file: SourceFile) -> Path:
    plugins = sorted(name for name, _ in plugin_host().manager.list_name_plugin())
    key = json.dumps([file.sha256, file.name, file.decimal, plugins, _code_stamp()])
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
    return Parsed(index["adapter"], tables)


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
    index = {"adapter": parsed.adapter, "tables": list(parsed.tables), "sha256": hashlib.sha256(body).hexdigest()}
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
