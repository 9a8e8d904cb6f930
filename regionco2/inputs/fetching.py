"""Bring the public sources into a run, by download or by hand."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from regionco2.inputs.files import read_file, why_unknown
from regionco2.inputs.parse import Parsed
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, joined
from regionco2.sources.download_cache import cached, cached_names, path_of, store
from regionco2.sources.downloads import Fetched, Fetcher, choose_downloads
from regionco2.sources.hooks import Download
from regionco2.sources.host import plugin_host
from regionco2.tables import SourceFile
from regionco2.tables.source import open_file

_BY_HAND = "by-hand-"


def _fetcher(refresh: bool, offline: bool) -> Fetcher:
    return Fetcher(lambda file: read_file(file, plugin_host()) is not None, refresh, offline)


def fetch_sources(sources: Iterable[str] = ()) -> list[Fetched]:
    """Fill the cache, and return what became of each download."""
    return _fetcher(True, False).fetch_all(choose_downloads(sources))


def fetch_for_run(refresh: bool, offline: bool) -> list[Fetched]:
    """Return the usual downloads, the fallbacks of those that failed, and the other files put in the cache by hand."""
    fetcher, downloads = _fetcher(refresh, offline), choose_downloads()
    fetched = fetcher.fetch_all(download for download in downloads if not download.fallback_for)
    failed = {outcome.download.source for outcome in fetched if outcome.file is None}
    fetched += fetcher.fetch_all(download for download in downloads if failed & set(download.fallback_for))
    return [*fetched, *(Fetched(download, "cached", cached(download.name)[0]) for download in _others())]


def _others() -> list[Download]:
    names = [name for name in cached_names() if name.startswith(_BY_HAND)]
    return [Download("by-hand", name, "", title=Message("Saved by hand")) for name in names]


def require_essential(fetched: list[Fetched], offline: bool = False) -> None:
    """Refuse to go on without a plugin's essential file. Offline, the part that the user chose to fetch is enough."""
    essential = [outcome for outcome in fetched if outcome.download.essential]
    failed = [outcome for outcome in essential if outcome.file is None]
    if failed and not (offline and len(failed) < len(essential)):
        others = Message("{count:,} more file(s) failed too.", count=len(failed) - 1) if len(failed) > 1 else ""
        raise InputError(joined([failed[0].problem, others], " "))


def require_any(fetched: list[Fetched]) -> None:
    """Refuse if every file that was asked for failed."""
    if fetched and not any(outcome.file for outcome in fetched):
        raise nothing_came(fetched)


def nothing_came(fetched: list[Fetched]) -> InputError:
    """Return the error that gives the first reason, and a checklist of what to get by hand."""
    failed = [outcome for outcome in fetched if outcome.file is None]
    lines: list[str] = [outcome.problem for outcome in failed[:1]]
    lines.append(
        Message("No sales could be had. Any of these files will do to start; `regionco2 fetch --list` lists them all.")
    )
    wanted = [outcome.download for outcome in failed if outcome.download.holds]
    for page in dict.fromkeys(download.page for download in wanted):
        lines += [
            page,
            *("  [ ] " + download.title + f": {download.url}" for download in wanted if download.page == page),
        ]
    return InputError(joined(lines, "\n"))


def add_by_hand(path: Path) -> Download:
    """Put a file in the cache: in the place of the download that it is, if its content shows that."""
    file, host = open_file(path), plugin_host()
    if (parsed := read_file(file, host)) is None:
        raise InputError(why_unknown(file, host))
    same = [download for download in choose_downloads() if download.holds in parsed.holds]
    if not same and any(adapter.generic for _, adapter in host.adapters() if adapter.name == parsed.adapter):
        raise InputError(
            Message(
                "{file} is a table of your own, and the cache serves every region. Give it with --data.", file=file.name
            )
        )
    download = same[0] if same else Download("by-hand", _BY_HAND + path.name, "")
    earlier = cached(download.name)[0]
    if earlier and _size(read_file(earlier, host)) > _size(parsed) / 0.9:
        message = Message(
            "{file} has fewer rows than the cached {path}, so it may be cut. To use it, delete that one first."
        )
        raise InputError(message.format(file=file.name, path=path_of(download.name)))
    store(SourceFile(download.name, file.content), url="")
    return download


def _size(parsed: Parsed | None) -> int:
    return sum(len(parsed.tables.get(name, ())) for name in ("activity", "weights")) if parsed else 0


def data_sets() -> list[dict[str, Any]]:
    """Return each data set: what it is for, where to get it, and what the cache has of it."""
    rows = []
    for download in [*choose_downloads(), *_others()]:
        file, record = cached(download.name)
        parsed = read_file(file, plugin_host()) if file else None
        years = (
            [
                table["year"].max()
                for name, table in parsed.tables.items()
                if name != "findings" and "year" in table and len(table)
            ]
            if parsed
            else []
        )
        rows.append(
            {
                "source": download.source,
                "name": download.name,
                "title": download.title,
                "cached": file is not None,
                "date": record.get("date"),
                "last_year": int(max(years, default=0)) or None,
                "page": download.page,
                "url": download.url,
            }
        )
    return rows
