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
from regionco2.messages.message import Message
from regionco2.messages.progress import stage
from regionco2.sources.cache import cache_folder, replacing
from regionco2.sources.hooks import Download
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.tables.source import system_reason

_BY_HAND = Message("Download it in a browser and pass the file with --data.")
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
        matching = [item for item in offered if f"{item.source}-".startswith(f"{name.lower()}-")]
        if not matching:
            known = list(dict.fromkeys(part for item in offered for part in (item.source.split("-")[0], item.source)))
            unknown = Message('Unknown source "{name}".{hint} Use {known}.')
            raise InputError(unknown.format(name=name, hint=near_matches(name, known), known=known))
        chosen += matching
    return list(dict.fromkeys(chosen)) or [item for item in offered if not item.names_column]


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


def cached_outlines() -> dict[Download, Path]:
    """Return the files of named outlines that have been fetched."""
    offered = (item for _, item in plugin_host().offers("regionco2_downloads") if isinstance(item, Download))
    return {item: _path(item) for item in offered if item.names_column and _path(item).is_file()}


def _store(download: Download, file: SourceFile, url: str, validators: dict[str, str]) -> None:
    record = {"url": url, "date": datetime.date.today().isoformat(), "sha256": file.sha256, "validators": validators}
    try:
        with replacing(_record_path(download)) as note, replacing(_path(download)) as content:
            content.write_bytes(file.content)
            note.write_text(json.dumps(record), encoding="utf-8")
    except OSError as error:
        message = Message("Cannot write to {folder}: {reason}. Set REGIONCO2_CACHE.")
        raise InputError(message.format(folder=cache_folder(), reason=system_reason(error))) from None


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
            problem = Message("{file} is from {date}. Run `regionco2 fetch`.", file=download.name, date=record["date"])
            return Fetched(download, "stale", file, problem)
        if self.offline:
            problem = Message("{url} is not in the cache, and --offline opens no connection.", url=download.url)
            return Fetched(download, "failed", problem=problem + " " + _BY_HAND)
        return self._from_server(download, file, record)

    def _from_server(self, download: Download, file: SourceFile | None, record: dict[str, Any]) -> Fetched:
        from regionco2.sources.transfer import CUT_SHORT, TransferError, effective_url, get

        urls, reasons = [effective_url(url) for url in (download.url, *download.other_urls)], []
        host = urlsplit(urls[0]).netloc
        for url in urls if host not in self._dead_hosts else ():
            try:
                with stage(Message("Downloading {file}", file=download.name)):
                    reply = get(url, record.get("validators", {}), download.name)
                if reply.content is None and file:
                    _store(download, file, url, record["validators"])
                    return Fetched(download, "unchanged", file)
                new = SourceFile(download.name, reply.content or b"")
                if file and reply.may_be_cut and len(new.content) < len(file.content):
                    raise TransferError(CUT_SHORT)
                if fault := self._fault_in(new, download):
                    raise TransferError(fault)
            except TransferError as error:
                reasons.append(error.reason)
                if error.unreachable:
                    self._dead_hosts[host] = error.reason
                    break
            else:
                _store(download, new, url, reply.validators)
                return Fetched(download, "downloaded", new)
        reason = reasons[0] if reasons else self._dead_hosts[host]
        problem = Message("Cannot get {url}: {reason}.", url=urls[0], reason=reason)
        if file:
            fallback = Message("The cached copy of {date} is used.", date=record["date"])
            return Fetched(download, "stale", file, problem + " " + fallback)
        return Fetched(download, "failed", problem=problem + " " + _BY_HAND)

    def _fault_in(self, file: SourceFile, download: Download) -> str:
        if file.content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
            return Message("the server sent a web page in place of the data")
        try:
            is_known = (
                file.kind == "zip" and not file.archive.testzip() if download.names_column else self.readable(file)
            )
            return "" if is_known else Message("the server sent something in an unknown layout")
        except InputError as error:
            return Message("what the server sent cannot be read ({reason})", reason=error.message)
