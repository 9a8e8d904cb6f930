"""Replace a run's files in a folder, whole or not at all, and leave every other file alone."""

import contextlib
import json
import os
import shutil
import signal
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from regionco2.messages.errors import InputError, listing
from regionco2.messages.message import Message
from regionco2.outputs.files.tables import write_json
from regionco2.sources.gather import MANIFEST_NAME, written_by_a_run
from regionco2.tables.source import system_reason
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
        # A plain folder: a temporary one is private, and on Windows its files would stay so.
        staging = home / f"{_STAGING_PREFIX}{uuid.uuid4().hex}"
        new = staging / "new"
        new.mkdir(parents=True)
        try:
            for name in (name for name in written_by_a_run(folder) if keeping and (folder / name).exists()):
                (new / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(folder / name, new / name)
            yield new
            with _stops_deferred():
                _publish(new, folder, staging / "old")
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        message = Message("Cannot write {path}: {reason}. Close any program that has it open, or choose another --out.")
        path = error.filename2 or error.filename or folder
        raise InputError(message.format(path=path, reason=system_reason(error))) from None


@contextmanager
def _stops_deferred() -> Iterator[None]:
    """Let Ctrl-C or a request to terminate take effect only after the block. Only the main thread can ask that."""
    received: list[int] = []
    stops = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {stop: signal.signal(stop, lambda number, _: received.append(number)) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler or signal.SIG_DFL)
        for number in received:
            signal.raise_signal(number)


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
    # Old files leave before new ones come, so the two never mix. A manifest leaves first and comes last.
    leaving = sorted(earlier - {MANIFEST_NAME}, key=lambda name: (Path(name).name != MANIFEST_NAME, name))
    coming = sorted(set(names) - {MANIFEST_NAME}, key=lambda name: (Path(name).name == MANIFEST_NAME, name))
    moves = [(folder / name, old / name) for name in leaving if (folder / name).is_file()]
    moves += [(new / name, folder / name) for name in coming]
    for _, target in moves:
        target.parent.mkdir(parents=True, exist_ok=True)
    with _marked_unfinished(folder, new, sorted(earlier | set(names))):
        _move_all(moves)
    for parent in sorted({parent for name in earlier for parent in Path(name).parents[:-1]}, reverse=True):
        with contextlib.suppress(OSError):
            (folder / parent).rmdir()


@contextmanager
def _marked_unfinished(folder: Path, new: Path, files: list[str]) -> Iterator[None]:
    """Should the process be killed in the block, the manifest says so, and lets the next run replace these files."""
    manifest, mark, before = folder / MANIFEST_NAME, new.parent / "unfinished.json", new.parent / "before.json"
    content = json.loads((new / MANIFEST_NAME).read_bytes())
    write_json({key: content[key] for key in ("program", "command")} | {"unfinished": True, "files": files}, mark)
    if manifest.exists():
        shutil.copy2(manifest, before)
    mark.replace(manifest)
    try:
        yield
    except BaseException:
        before.replace(manifest) if before.exists() else manifest.unlink()
        raise
    (new / MANIFEST_NAME).replace(manifest)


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
