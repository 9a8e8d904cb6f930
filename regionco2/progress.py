"""Say on a terminal what a long run is doing."""

import itertools
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0
_stages: list[str] = []


@contextmanager
def stage(template: str, /, **values: object) -> Iterator[None]:
    """Name the work in hand. Nothing is shown outside ``showing_progress``."""
    _stages.append(template.format(**values))
    try:
        yield
    finally:
        _stages.pop()


def update(text: str) -> None:
    """Replace the name of the work in hand."""
    if _stages:
        _stages[-1] = text


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the current stage on one line of stderr, if that is a terminal and the work is not instant."""
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()
    ticker = threading.Thread(target=_tick, args=(done,), daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()


def _tick(done: threading.Event) -> None:
    started, width = time.monotonic(), shutil.get_terminal_size().columns - 1
    if done.wait(_QUIET_SECONDS):
        return
    for mark in itertools.cycle("|/-\\"):
        line = f"{mark} {time.monotonic() - started:3.0f} s  {''.join(_stages[-1:]) or 'Working'}"
        print(f"\r{line:<{width}.{width}}", end="", file=sys.stderr, flush=True)
        if done.wait(0.15):
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
            return
