"""Find the files that ``--data`` stands for."""

import json
import os
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message
from regionco2.tables import SourceFile
from regionco2.tables.source import is_clutter, open_file, unpack

MANIFEST_NAME = "manifest.json"
_PART_OF_A_REGION = (".toml", ".md")


class Given(NamedTuple):
    """A file, and whether the user named it rather than the folder or zip around it."""

    file: SourceFile
    named: bool


def gather(data: Iterable[Any], decimal: str = "", skip: Iterable[Path] = ()) -> Iterator[Given]:
    """Yield the files in a list of files, folders, zips and DataFrames, in order, each under a name of its own."""
    taken: dict[str, str] = {}
    for number, item in enumerate(data, start=1):
        for file, named in _files_of(item, f"DataFrame {number}", decimal, {path.resolve() for path in skip}):
            name, copy = file.name, 1
            while taken.setdefault(name, file.sha256) != file.sha256:
                copy += 1
                name = f"{file.name} ({copy})"
            yield Given(file if copy == 1 else SourceFile(name, file.content, decimal), named)


def _files_of(item: Any, frame_name: str, decimal: str, skip: set[Path]) -> Iterator[Given]:
    if isinstance(item, SourceFile):
        yield Given(item, True)
    elif isinstance(item, pd.DataFrame):
        yield Given(SourceFile.from_frame(frame_name, item, decimal), True)
    elif not isinstance(item, str | os.PathLike):
        raise InputError(Message("data takes paths and DataFrames, not {type}.", type=type(item).__name__))
    elif os.path.isdir(path := Path(item).expanduser()):  # noqa: PTH112 (a long name must not raise)
        paths = [found for found in _walk(path) if found.resolve() not in skip]
        if not paths:
            raise InputError(Message("{path}: the folder has no data file. Check the path.", path=path))
        with ThreadPoolExecutor(2) as pool:
            opened = pool.map(partial(_hashed, decimal=decimal), paths)
            yield from (Given(file, False) for outer in opened for file in unpack(outer))
    elif os.path.isfile(path):  # noqa: PTH113
        files = unpack(open_file(path, decimal))
        if not files:
            raise InputError(Message("{path}: the zip is empty. Get it again.", path=path))
        yield from (Given(file, len(files) == 1) for file in files)
    else:
        neighbours = [other.name for other in path.parent.iterdir()] if os.path.isdir(path.parent) else []  # noqa: PTH112
        hint = near_matches(path.name, neighbours)
        raise InputError(Message("{path}: no such file or folder. Check the path.{hint}", path=path, hint=hint))


def _hashed(path: Path, decimal: str) -> SourceFile:
    """Reading and hashing need no Python lock, so they run ahead of the parsing."""
    file = open_file(path, decimal)
    _ = file.sha256
    return file


def _walk(folder: Path) -> Iterator[Path]:
    for root, folders, names in os.walk(folder):
        # An earlier run's emissions.csv looks like an activity table, and must not be read back in.
        results = {name.split("/")[0] for name in written_by_a_run(Path(root))}
        folders[:] = sorted(name for name in folders if not is_clutter(name) and name not in results)
        wanted = (name for name in names if not is_clutter(name) and not name.lower().endswith(_PART_OF_A_REGION))
        yield from (Path(root, name) for name in sorted(wanted) if name not in results)


def written_by_a_run(folder: Path) -> list[str]:
    """Return the paths, relative to ``folder``, of the files that its manifest says a run wrote there."""
    try:
        manifest = json.loads((folder / MANIFEST_NAME).read_bytes())
        names = [*manifest["files"], MANIFEST_NAME] if manifest["program"] == "regionco2" else []
        return [name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())]
    except (OSError, ValueError, KeyError, TypeError):
        return []
