"""Replace a run's files in a folder, whole or not at all, and leave every other file alone."""

import contextlib
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message
from regionco2.outputs.files.tables import write_json
from regionco2.sources.gather import MANIFEST_NAME, written_by_a_run
from regionco2.version import FORMAT_VERSION, VERSION

_STAGING_PREFIX = ".regionco2-partial-"
_ABANDONED_AFTER_SECONDS = 24 * 3600


def files_under(folder: Path) -> list[str]:
    """Return the relative paths of all files in a folder."""
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def write_manifest(folder: Path, content: dict[str, Any], command: str = "run") -> None:
    """Record what wrote the files now in a folder, so that the next run knows which it may replace."""
    program = {"format_version": FORMAT_VERSION, "program": "regionco2", "program_version": VERSION, "command": command}
    files = [name for name in files_under(folder) if name != MANIFEST_NAME]
    write_json(program | content | {"files": files}, folder / MANIFEST_NAME)


@contextmanager
def staged(folder: Path, keeping: bool = False) -> Iterator[Path]:
    """Yield a folder to write into. If the block ends well, its files take the place of the earlier run's.

    It starts empty or, if ``keeping``, as a copy of the earlier run.
    """
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(Message("{folder} is a file. Give a folder for the outputs.", folder=folder))
        folder = folder.resolve()
        folder.parent.mkdir(parents=True, exist_ok=True)
        # Beside the folder, so that a killed run leaves nothing in it; inside only if that is another disk.
        beside = os.access(folder.parent, os.W_OK) and not os.path.ismount(folder)
        home = folder.parent if beside or not folder.exists() else folder
        _sweep(home)
        with tempfile.TemporaryDirectory(prefix=_STAGING_PREFIX, dir=home, ignore_cleanup_errors=True) as temporary:
            new = Path(temporary, "new")
            new.mkdir()
            for name in (name for name in written_by_a_run(folder) if keeping and (folder / name).exists()):
                (new / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(folder / name, new / name)
            yield new
            _publish(new, folder, Path(temporary, "old"))
    except OSError as error:
        message = Message("Cannot write {path}: {reason}. Close any program that has it open, or choose another --out.")
        path = error.filename2 or error.filename or folder
        raise InputError(message.format(path=path, reason=error.strerror or error)) from None


def _sweep(home: Path) -> None:
    for path in home.glob(f"{_STAGING_PREFIX}*"):
        with contextlib.suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                shutil.rmtree(path)


def _publish(new: Path, folder: Path, old: Path) -> None:
    if not folder.exists():
        new.rename(folder)
        return
    names, earlier = files_under(new), set(written_by_a_run(folder))
    if foreign := [name for name in names if name not in earlier and os.path.lexists(folder / name)]:
        message = Message("{folder} has {files}, which no run wrote. Move them, or choose another --out.")
        raise InputError(message.format(folder=folder, files=listing(foreign)))
    if earlier and len({json.loads((at / MANIFEST_NAME).read_bytes()).get("command") for at in (new, folder)}) > 1:
        raise InputError(Message("{folder} holds the outputs of another command. Choose another --out.", folder=folder))
    # The manifest goes last: until then the folder still answers for the earlier run.
    ordered = sorted(earlier | set(names), key=lambda name: (name == MANIFEST_NAME, name))
    moves = [
        (source / name, target / name)
        for name in ordered
        for source, target in ((folder, old), (new, folder))
        if (source / name).is_file()
    ]
    for _, target in moves:
        target.parent.mkdir(parents=True, exist_ok=True)
    _move_all(moves)
    for parent in sorted({parent for name in earlier for parent in Path(name).parents[:-1]}, reverse=True):
        with contextlib.suppress(OSError):
            (folder / parent).rmdir()


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """A file that is open in a spreadsheet cannot be moved on Windows; then every move is undone."""
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise
