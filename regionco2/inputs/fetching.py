"""Bring the public sources into a run."""

from collections.abc import Iterable

from regionco2.inputs.files import read_file
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, joined
from regionco2.sources.downloads import Fetched, Fetcher, choose_downloads
from regionco2.sources.host import plugin_host


def fetch_sources(sources: Iterable[str] = (), refresh: bool = True, offline: bool = False) -> list[Fetched]:
    """Fill the cache, and return what became of each download."""
    fetcher = Fetcher(lambda file: read_file(file, plugin_host()) is not None, refresh, offline)
    return [fetcher.fetch(download) for download in choose_downloads(sources)]


def require_sales(fetched: list[Fetched], offline: bool = False) -> None:
    """Refuse to go on without an essential file. Offline, the part that the user chose to fetch is enough."""
    essential = [outcome for outcome in fetched if outcome.download.essential]
    failed = [outcome for outcome in essential if outcome.file is None]
    if failed and not (offline and len(failed) < len(essential)):
        others = Message("{count:,} more file(s) failed too.", count=len(failed) - 1) if len(failed) > 1 else ""
        raise InputError(joined([failed[0].problem, others], " "))
