"""The downloaded files, each with a record of its address, date and SHA-256; and the whole cache as one zip."""

import datetime
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.sources.cache import cache_folder, replacing
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file, system_reason

_PACK_INDEX = "regionco2-pack.json"


def path_of(name: str) -> Path:
    return cache_folder() / "downloads" / Path(name).name


def _record_path(name: str) -> Path:
    return path_of(name).with_name(f".{path_of(name).name}.json")


def cached(name: str) -> tuple[SourceFile | None, dict[str, Any]]:
    """Return a file and its record, if it is whole."""
    try:
        record = json.loads(_record_path(name).read_bytes())
        file = SourceFile(name, path_of(name).read_bytes())
        return (file, record) if file.sha256 == record["sha256"] else (None, {})
    except (OSError, ValueError, KeyError, TypeError):
        return None, {}


def cached_names() -> list[str]:
    return sorted(path.name for path in path_of("any").parent.glob("[!.]*") if _record_path(path.name).exists())


def state() -> tuple[tuple[str, int], ...]:
    """Return something that changes whenever the cache does."""
    return tuple((str(path_of(name)), _record_path(name).stat().st_mtime_ns) for name in cached_names())


def store(file: SourceFile, **record: Any) -> None:
    record = {"date": datetime.date.today().isoformat(), "validators": {}, **record, "sha256": file.sha256}
    try:
        with replacing(_record_path(file.name)) as note, replacing(path_of(file.name)) as content:
            content.write_bytes(file.content)
            note.write_text(json.dumps(record), encoding="utf-8")
    except OSError as error:
        message = Message("Cannot write to {folder}: {reason}. Set REGIONCO2_CACHE.")
        raise InputError(message.format(folder=cache_folder(), reason=system_reason(error))) from None


def pack(path: Path) -> list[str]:
    """Write the cache as a zip, and return the names in it."""
    whole = [(file, record) for file, record in map(cached, cached_names()) if file]
    if not whole:
        raise InputError(Message("The cache is empty. Run `regionco2 fetch` first."))
    if path.is_file() and not is_pack(open_file(path)):
        raise InputError(Message("{existing} exists already. Choose another name.", existing=path))
    try:
        with replacing(path) as partial, zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(_PACK_INDEX, json.dumps({file.name: record for file, record in whole}, indent=2))
            for file, _ in whole:
                archive.writestr(file.name, file.content)
    except OSError as error:
        raise InputError(
            Message("Cannot write {path}: {cause}. Choose another folder.", path=path, cause=system_reason(error))
        ) from None
    return [file.name for file, _ in whole]


def is_pack(file: SourceFile) -> bool:
    return file.kind == "zip" and _PACK_INDEX in file.archive.namelist()


def unpack(path: Path) -> list[str]:
    """Check every file of a pack, and only then store them. One that is newer in the cache stays."""
    try:
        archive = open_file(path).archive
        records = json.loads(archive.read(_PACK_INDEX))
        files = [SourceFile(name, archive.read(name)) for name in records]
        dates = [datetime.date.fromisoformat(records[file.name]["date"]).isoformat() for file in files]
        is_sound = all(file.sha256 == records[file.name]["sha256"] and _is_plain_name(file.name) for file in files)
    except InputError:
        raise
    except (KeyError, ValueError, TypeError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        is_sound = False
    if not is_sound:
        raise InputError(
            Message(
                "{file} is no pack of regionco2's, or is damaged. Make it again with `regionco2 fetch --pack`.",
                file=path.name,
            )
        )
    newer = [file for file, date in zip(files, dates, strict=True) if date >= cached(file.name)[1].get("date", "")]
    for file in newer:
        store(file, **records[file.name])
    return [file.name for file in newer]


def _is_plain_name(name: str) -> bool:
    return bool(name) and not name.startswith(".") and not set(name) & set("/\\:\0")
