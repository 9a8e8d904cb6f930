"""A project: an ordinary region folder, which is edited without losing its comments."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import resources
from itertools import count
from pathlib import Path
from typing import Any

import tomlkit

from regionco2.config.region_file import REGION_FILE_NAME, RegionFile, read_region_file, read_toml
from regionco2.config.resolve import resolve_region
from regionco2.factors.sets import FACTOR_SETS
from regionco2.geography.region import Region
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message
from regionco2.results.stored import read_manifest
from regionco2.sources.cache import replacing
from regionco2.sources.gather import MANIFEST_NAME
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file
from regionco2.text import slug

EXTENT_KEYS = ("municipalities", "regions", "boundary")
EXAMPLES = ("rbpc-1995", "tutorial")
_EDITING = threading.RLock()


def unused(path: Path) -> Path:
    """Return the path, or the same with a number, so that nothing is overwritten."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(each for each in numbered if not each.exists()) if path.exists() else path


def within(home: Path, path: Path) -> Path:
    if not path.resolve().is_relative_to(home):
        message = Message("{path} is outside the app's folder, which it never leaves. Copy the file into the project.")
        raise InputError(message.format(path=path))
    return path


@dataclass(frozen=True)
class Project:
    """``home`` is the app's folder, resolved."""

    home: Path
    id: str

    @classmethod
    def all_in(cls, home: Path) -> list["Project"]:
        files = sorted(home.glob(f"[!.]*/{REGION_FILE_NAME}"))
        return [cls(home, file.parent.name) for file in files if file.resolve().is_relative_to(home)]

    @classmethod
    def create(cls, home: Path, name: str, example: str = "") -> "Project":
        project = cls(home, unused(home / slug(example or name)).name)
        if example:
            offered = plugin_host().regions().get(example)
            source = (
                offered.path.parent if offered and offered.path else Path(str(resources.files("regionco2_tutorial")))
            )
            shutil.copytree(source, project.folder, ignore=shutil.ignore_patterns("__*"), copy_function=shutil.copyfile)
            project.folder.chmod(0o755)
            next(project.folder.glob("*.toml")).rename(project.file)
        else:
            project.folder.mkdir()
            keys = {"name": name, "coverage": "full", "rule": "people", "fetch": True}
            project.file.write_text(tomlkit.dumps(keys), encoding="utf-8")
        return project

    @property
    def folder(self) -> Path:
        return self.home / self.id

    @property
    def file(self) -> Path:
        return self.folder / REGION_FILE_NAME

    def document(self) -> Any:
        file = open_file(self.file)
        read_toml(file, self.file)
        return tomlkit.parse(file.text)

    @property
    def is_toml(self) -> bool:
        try:
            return self.document() is not None
        except InputError:
            return False

    @property
    def name(self) -> str:
        return str(self.document().get("name") or self.id) if self.is_toml else self.id

    def given(self, document: Any = None) -> RegionFile:
        """Return what the region file says, once every path in it is known to stay inside the app's folder."""
        entries = (self.document() if document is None else document).unwrap()
        if not has_extent(entries):
            # A new project has no members yet, but its other settings can be checked.
            entries |= {"regions": ["brazil"]}
        given = read_region_file(SourceFile(REGION_FILE_NAME, tomlkit.dumps(entries).encode()), self.file)
        for path in _paths(given):
            within(self.home, path)
            for inner in path.rglob("*") if path.is_dir() else path.parent.glob(f"{path.stem}.*"):
                within(self.home, inner)
        return given

    def region(self, document: Any = None) -> Region | None:
        document = self.document() if document is None else document
        return resolve_region(self.given(document)).region if has_extent(document) else None

    @contextmanager
    def editing(self) -> Iterator[Any]:
        """Yield the region file to change. It is saved only if the block ends well and the result is sound."""
        with _EDITING:
            document = self.document()
            yield document
            self.given(document)
            with replacing(self.file) as partial:
                partial.write_bytes(tomlkit.dumps(document).encode())

    def set_aside(self, path: Path) -> None:
        """Nothing is deleted: what the user removes goes to a folder of its own."""
        target = within(self.home, unused(self.folder / "removed" / path.name))
        target.parent.mkdir(exist_ok=True)
        within(self.home, path).rename(target)

    def keep_a_copy(self) -> None:
        """Set aside the region file as it is, before an edit that replaces its region."""
        self.set_aside(shutil.copyfile(self.file, unused(self.folder / "region-before.toml")))

    def runs(self) -> dict[str, dict[str, Any]]:
        """Return the manifest of each finished run under ``out``, the newest first."""
        found = {}
        paths = [
            path for path in self.folder.glob(f"out/[!.]*/{MANIFEST_NAME}") if path.resolve().is_relative_to(self.home)
        ]
        for path in sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True):
            try:
                found[path.parent.name] = read_manifest(path.parent)
            except InputError:
                continue
        return found


def has_extent(document: Any) -> bool:
    return any(document.get(key) for key in EXTENT_KEYS)


def listed(document: Any, key: str) -> Any:
    """Return a key's list, to change in place. A single value becomes a list of one."""
    if not isinstance(document.get(key), list):
        document[key] = [document[key]] if key in document else []
    return document[key]


def _paths(given: RegionFile) -> Iterator[Path]:
    settings = given.settings
    named = [given.extent, *settings.data, *settings.prefer, settings.boundary.mesh, settings.boundary.density]
    yield from (path for path in (*named, *(table.path for table in settings.tables)) if path)
    for period in (settings, *map(settings.in_year, settings.by_year)):
        base, _, rest = period.factors.partition("+")
        for text in (rest if base.lower() in FACTOR_SETS else period.factors, period.allocation):
            if text and (Path(text).is_absolute() or Path(text).expanduser().exists()):
                yield Path(text).expanduser()
