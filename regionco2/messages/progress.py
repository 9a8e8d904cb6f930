"""Tell whoever started a run what it is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# Context variables, so that runs in two threads never hear of each other.
_listener: ContextVar[Callable[[str], None]] = ContextVar("listener", default=lambda _: None)
_stage: ContextVar[str] = ContextVar("stage", default="")


@contextmanager
def reporting_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Hand ``listener`` each stage of the work done inside the block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def update(text: str) -> None:
    """Say how far the stage in hand has come."""
    _listener.get()(text)


@contextmanager
def stage(text: str) -> Iterator[None]:
    """Name the work in hand."""
    token = _stage.set(text)
    update(text)
    try:
        yield
    finally:
        _stage.reset(token)
        update(_stage.get())
