"""The download cache: a file enters it only whole, and only if an adapter can read it."""

import datetime
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.progress import stage
from regionco2.sources.cache import cache_folder, replacing
from regionco2.sources.hooks import Download
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile

_BY_HAND = "Download it in a browser and pass the file with --data."
_STALE_AFTER_DAYS = 365


@dataclass(frozen=True)
class Fetched:
    """What became of one download: "downloaded", "unchanged", "cached", "stale" or "failed"."""

    download: Download
    status: str
    file: SourceFile | None = None
    problem: str = ""

    @property
    def path(self) -> Path:
        return _path(self.download)

    def findings(self) -> list[pd.DataFrame]:
        code = {"stale": "stale_cache", "failed": "download_failed"}.get(self.status)
        return [finding("warning", code, self.problem, source=self.download.name)] if code else []


def choose_downloads(sources: Iterable[str] = ()) -> list[Download]:
    """Return the downloads of the sources named ("anp" stands for every "anp-..."), or all of them."""
    offered = [item for _, item in plugin_host().offers("regionco2_downloads") if isinstance(item, Download)]
    chosen = []
    for name in sources:
        own = [item for item in offered if f"{item.source}-".startswith(f"{name.lower()}-")]
        if not own:
            known = list(dict.fromkeys(part for item in offered for part in (item.source.split("-")[0], item.source)))
            raise InputError(f'Unknown source "{name}".{near_matches(name, known)} Use {", ".join(known)}.')
        chosen += own
    return list(dict.fromkeys(chosen)) or offered


def _path(download: Download) -> Path:
    return cache_folder() / "downloads" / Path(download.name).name


def _record_path(download: Download) -> Path:
    return _path(download).with_name(f".{_path(download).name}.json")


def _cached(download: Download) -> tuple[SourceFile | None, dict[str, Any]]:
    try:
        record = json.loads(_record_path(download).read_bytes())
        file = SourceFile(download.name, _path(download).read_bytes())
        return (file, record) if file.sha256 == record["sha256"] else (None, {})
    except (OSError, ValueError, KeyError, TypeError):
        return None, {}


def _store(download: Download, file: SourceFile, url: str, validators: dict[str, str]) -> None:
    record = {"url": url, "date": datetime.date.today().isoformat(), "sha256": file.sha256, "validators": validators}
    try:
        with replacing(_record_path(download)) as note, replacing(_path(download)) as content:
            content.write_bytes(file.content)
            note.write_text(json.dumps(record), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write to {cache_folder()}: {error.strerror}. Set REGIONCO2_CACHE.") from None


@dataclass
class Fetcher:
    """Gets downloads in turn, giving up early on a host that cannot be reached.

    Attributes
    ----------
    readable
        Says whether an adapter knows a file; raises ``InputError`` if it is damaged.
    refresh
        Ask the server even when the file is cached.
    """

    readable: Callable[[SourceFile], bool]
    refresh: bool = False
    offline: bool = False
    _dead_hosts: dict[str, str] = field(default_factory=dict)

    def fetch(self, download: Download) -> Fetched:
        file, record = _cached(download)
        if file and (self.offline or not self.refresh):
            if (datetime.date.today() - datetime.date.fromisoformat(record["date"])).days <= _STALE_AFTER_DAYS:
                return Fetched(download, "cached", file)
            return Fetched(download, "stale", file, f"{download.name} is from {record['date']}. Run `regionco2 fetch`.")
        if self.offline:
            problem = f"{download.url} is not in the cache, and --offline opens no connection. {_BY_HAND}"
            return Fetched(download, "failed", problem=problem)
        return self._from_server(download, file, record)

    def _from_server(self, download: Download, file: SourceFile | None, record: dict[str, Any]) -> Fetched:
        from regionco2.sources.transfer import TransferError, effective_url, get

        urls, reasons = [effective_url(url) for url in (download.url, *download.other_urls)], []
        host = urlsplit(urls[0]).netloc
        for url in urls if host not in self._dead_hosts else ():
            try:
                with stage(f"Downloading {download.name}"):
                    reply = get(url, record.get("validators", {}), download.name)
                if reply.content is None and file:
                    _store(download, file, url, record["validators"])
                    return Fetched(download, "unchanged", file)
                new = SourceFile(download.name, reply.content or b"")
                if file and reply.may_be_cut and len(new.content) < len(file.content):
                    raise TransferError("the transfer was cut short")
                if fault := self._fault_in(new):
                    raise TransferError(fault)
            except TransferError as error:
                reasons.append(str(error))
                if error.unreachable:
                    self._dead_hosts[host] = str(error)
                    break
            else:
                _store(download, new, url, reply.validators)
                return Fetched(download, "downloaded", new)
        problem = f"Cannot get {urls[0]}: {reasons[0] if reasons else self._dead_hosts[host]}."
        if file:
            return Fetched(download, "stale", file, f"{problem} The cached copy of {record['date']} is used.")
        return Fetched(download, "failed", problem=f"{problem} {_BY_HAND}")

    def _fault_in(self, file: SourceFile) -> str:
        if file.content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
            return "the server sent a web page in place of the data"
        try:
            return "" if self.readable(file) else "the server sent something in an unknown layout"
        except InputError as error:
            return f"what the server sent cannot be read ({error})"
