"""A file given as input, known by its content."""

import errno
import hashlib
import io
import zipfile
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Literal

import pandas as pd

from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.tables import limits
from regionco2.tables.decoding import looks_like_text, to_text
from regionco2.tables.ledger import ledger_of
from regionco2.tables.sheet import Sheet, TextSheet, cell_text
from regionco2.tables.table import Table, find_header
from regionco2.tables.workbook import open_workbook

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError, OSError, ValueError)
_DEEPEST_ZIP = 3
_UNZIPPED_BYTES = Message("unzipped bytes")
_SYSTEM_REASONS: dict[int | None, str] = {
    errno.EACCES: Message("Permission denied"),
    errno.ENAMETOOLONG: Message("File name too long"),
    errno.ENOSPC: Message("No space left on device"),
    errno.ENOTDIR: Message("Not a directory"),
    errno.EROFS: Message("Read-only file system"),
}


@dataclass(frozen=True, eq=False)
class SourceFile:
    """The bytes of one file. ``decimal`` is the decimal mark that the user named, or ""."""

    name: str
    content: bytes
    decimal: str = ""

    @classmethod
    def from_frame(cls, name: str, frame: pd.DataFrame, decimal: str = "") -> "SourceFile":
        """Make the file that a DataFrame stands for. Its header is row 1."""
        if any(frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        cells = frame.astype(object).where(frame.notna(), None).map(cell_text)
        return cls(name, cells.to_csv(index=False, sep=";", lineterminator="\n").encode(), decimal)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @cached_property
    def kind(self) -> Literal["text", "workbook", "zip", "other"]:
        if self.content.startswith(_OLD_EXCEL):
            return "workbook"
        if self.content.startswith(b"PK\x03\x04"):
            return "workbook" if _WORKBOOK_PARTS & set(self.archive.namelist()) else "zip"
        return "text" if looks_like_text(self.content) and not self.content.startswith(b"%PDF") else "other"

    @cached_property
    def archive(self) -> zipfile.ZipFile:
        """The zip archive that the file is, within the size limits."""
        try:
            archive = zipfile.ZipFile(io.BytesIO(self.content))
        except _ZIP_FAULTS:
            damaged = Message("{file}: the zip or workbook is cut short or damaged. Get it again.", file=self.name)
            raise InputError(damaged) from None
        members = archive.infolist()
        limits.enforce(self.name, len(members), limits.MAX_ZIP_MEMBERS, Message("zipped files"))
        limits.enforce(self.name, sum(m.file_size for m in members), limits.MAX_UNZIPPED_BYTES, _UNZIPPED_BYTES)
        return archive

    @cached_property
    def text(self) -> str:
        """The decoded content of a text file; "" for any other."""
        return to_text(self.content, self.name) if self.kind == "text" else ""

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The sheets of a workbook, the one sheet of a text file, or none."""
        if self.kind == "workbook":
            return open_workbook(self.name, self.content, self.decimal)
        return (
            [TextSheet(self.name, to_text(self.content, self.name).encode(), self.decimal)]
            if self.kind == "text"
            else []
        )

    def find_tables(self, columns: Mapping[str, Sequence[str]], required: Collection[str]) -> Iterator[Table]:
        """Yield the table of each sheet that has a header row with the ``required`` columns.

        ``columns`` gives the headers that each column may have; case, accents and punctuation do not matter.
        """
        for sheet in self.sheets:
            if header_row := find_header(sheet, columns, required):
                yield Table(sheet, header_row, columns)

    def find_table(self, columns: Mapping[str, Sequence[str]], required: Collection[str]) -> Table | None:
        """Return the first such table, if there is one. It is cheap: no row is parsed yet."""
        return next(self.find_tables(columns, required), None)

    def ignore(self, what: Sheet | str | Iterable[Sheet | str], reason: str) -> None:
        """Pass over sheets, given as such or by name, on purpose. ``reason`` is for programmers."""
        chosen = [what] if isinstance(what, Sheet | str) else list(what)
        for sheet in self.sheets:
            ledger_of(sheet).ignored |= sheet in chosen or sheet.name in chosen


def open_file(path: Path, decimal: str = "") -> SourceFile:
    """Read a file from disk, within the size limit."""
    try:
        if not path.is_file():
            raise InputError(Message("{path}: no such file. Check the path.", path=path))
        limits.enforce(path.name, path.stat().st_size, limits.MAX_FILE_BYTES, Message("bytes"))
        # A name that is not UTF-8 could not be written to the outputs.
        return SourceFile(path.name.encode(errors="replace").decode(), path.read_bytes(), decimal)
    except OSError as error:
        unread = Message("{path}: cannot be read ({reason}). Close it and check its permissions.")
        raise InputError(unread.format(path=path, reason=system_reason(error))) from None


def system_reason(error: OSError) -> str:
    """Say why the system refused a file: a message for the usual causes, else the system's words."""
    return _SYSTEM_REASONS.get(error.errno) or error.strerror or str(error)


def open_files(path: Path, decimal: str = "") -> list[SourceFile]:
    """Return the file at ``path``, or the files inside it if it is a zip."""
    return unpack(open_file(path, decimal))


def unpack(file: SourceFile, depth: int = 0) -> list[SourceFile]:
    """Return the files inside a zip, or the file itself."""
    if file.kind != "zip":
        return [file]
    limits.enforce(file.name, depth + 1, _DEEPEST_ZIP, Message("zips one inside another"))
    files: list[SourceFile] = []
    for member in sorted(file.archive.infolist(), key=lambda member: member.filename):
        if member.is_dir() or any(is_clutter(part) for part in PurePosixPath(member.filename).parts):
            continue
        try:
            content = file.archive.read(member)
        except _ZIP_FAULTS:
            damaged = Message("{file}: {member} is damaged or has a password. Zip it again.")
            raise InputError(damaged.format(file=file.name, member=member.filename)) from None
        files += unpack(SourceFile(f"{file.name}/{member.filename}", content, file.decimal), depth + 1)
        limits.enforce(file.name, sum(len(f.content) for f in files), limits.MAX_UNZIPPED_BYTES, _UNZIPPED_BYTES)
    return files


def is_clutter(name: str) -> bool:
    """Say whether a file or folder name is one that systems and spreadsheets leave behind."""
    return name.startswith((".", "~$", "__MACOSX")) or name.lower() in ("thumbs.db", "desktop.ini")
