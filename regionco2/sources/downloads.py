"""Get the public files. One enters the cache only whole, and only if an adapter can read it."""

import datetime
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, hint
from regionco2.messages.progress import stage
from regionco2.sources.cache import cache_folder, replacing
from regionco2.sources.download_cache import cached, cached_names, path_of, store
from regionco2.sources.hooks import Download
from regionco2.sources.host import plugin_host
from regionco2.sources.mirror import effective_url
from regionco2.tables import SourceFile

_BY_HAND = hint(
    Message("Save it in a browser, then run `regionco2 fetch --add FILE`; or add `--data FILE --fetch` to the run.")
)
_REMEMBERED = Message("it failed on {date}, and only `regionco2 fetch` tries it again")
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
        return path_of(self.download.name)

    def findings(self) -> list[pd.DataFrame]:
        code = "download_failed" if self.file is None else "stale_cache"
        return [finding("warning", code, self.problem, source=self.download.name)] if self.problem else []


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


def cached_outlines() -> dict[Download, Path]:
    """Return the files of named outlines that have been fetched."""
    offered = (item for _, item in plugin_host().offers("regionco2_downloads") if isinstance(item, Download))
    return {item: path_of(item.name) for item in offered if item.names_column and path_of(item.name).is_file()}


def _failures_path() -> Path:
    return cache_folder() / "failed-downloads.json"


def _failures() -> dict[str, str]:
    """Return the date on which each address last failed. With nothing cached, every run tries again."""
    try:
        return dict(json.loads(_failures_path().read_bytes())) if cached_names() else {}
    except (OSError, ValueError, TypeError):
        return {}


@dataclass
class Fetcher:
    """Gets downloads in turn, giving up early on a host that cannot be reached or keeps failing.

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
    _failing_hosts: set[str] = field(default_factory=set)
    _failed: dict[str, str] = field(default_factory=_failures)

    def fetch_all(self, downloads: Iterable[Download]) -> list[Fetched]:
        """Get each, and remember which failed, so that later runs do not wait for them."""
        before, fetched = dict(self._failed), list(map(self.fetch, downloads))
        if self._failed != before and cached_names():
            with suppress(OSError), replacing(_failures_path()) as partial:
                partial.write_text(json.dumps(self._failed), encoding="utf-8")
        return fetched

    def fetch(self, download: Download) -> Fetched:
        file, record = cached(download.name)
        if file and (self.offline or not self.refresh):
            if (datetime.date.today() - datetime.date.fromisoformat(record["date"])).days <= _STALE_AFTER_DAYS:
                return Fetched(download, "cached", file, _doubt(download, record.get("may_be_cut", False)))
            problem = Message("{file} is from {date}.", file=download.name, date=record["date"])
            return Fetched(download, "stale", file, problem + hint(Message("Run `regionco2 fetch`.")))
        url = effective_url(download.url)
        reason: str
        if self.offline:
            reason = Message("it is not in the cache, and the run is offline")
        elif url in self._failed and not self.refresh:
            reason = _REMEMBERED.format(date=self._failed[url])
        else:
            outcome = self._from_server(download, file, record)
            if isinstance(outcome, Fetched):
                self._failed.pop(url, None)
                return outcome
            self._failed[url], reason = datetime.date.today().isoformat(), outcome
        problem = Message("Cannot get {url}: {reason}.", url=url, reason=reason)
        if file:
            return Fetched(
                download,
                "stale",
                file,
                problem + " " + Message("The cached copy of {date} is used.", date=record["date"]),
            )
        return Fetched(download, "failed", problem=problem + _BY_HAND)

    def _from_server(self, download: Download, file: SourceFile | None, record: dict[str, Any]) -> Fetched | str:
        """Return what was fetched, or the reason why not. After one file's retries, a host gets one more request."""
        from regionco2.sources.transfer import CUT_SHORT, TransferError, get

        host, reasons = urlsplit(download.url).netloc, []
        for url in map(effective_url, (download.url, *download.other_urls)):
            if host in self._dead_hosts:
                break
            try:
                with stage(Message("Downloading {file}", file=download.name)):
                    reply = get(url, record.get("validators", {}), download.name, host not in self._failing_hosts)
                self._failing_hosts.discard(host)
                if reply.content is None and file:
                    store(file, **{key: value for key, value in record.items() if key != "date"})
                    return Fetched(download, "unchanged", file)
                new = SourceFile(download.name, reply.content or b"")
                if file and reply.may_be_cut and len(new.content) < len(file.content):
                    raise TransferError(CUT_SHORT, lasting=True)
                if fault := self._fault_in(new, download):
                    raise TransferError(fault, lasting=True)
            except TransferError as error:
                reasons.append(error.reason)
                if error.unreachable or (not error.lasting and host in self._failing_hosts):
                    self._dead_hosts[host] = error.reason
                if not error.lasting:
                    self._failing_hosts.add(host)
                    break
            else:
                store(new, url=url, validators=reply.validators, may_be_cut=reply.may_be_cut)
                return Fetched(download, "downloaded", new, _doubt(download, reply.may_be_cut))
        return reasons[0] if reasons else self._dead_hosts[host]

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


def _doubt(download: Download, may_be_cut: bool) -> str:
    message = Message("The server did not say how long {file} is, so it may have been cut short.", file=download.name)
    return message if may_be_cut else ""
