"""Use a second core for pure Python work, in a process that exists for one job."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from regionco2.messages.progress import reporting_to

# A fork is safe only where no other thread is at work, so the command line allows it and the Python API does not.
may_fork: ContextVar[bool] = ContextVar("may_fork", default=False)


@contextmanager
def meanwhile(work: Callable[[], None]) -> Iterator[None]:
    """Do ``work``, which only writes files, beside the block if that is allowed, or else after it."""
    if not (may_fork.get() and sys.platform == "linux" and (os.cpu_count() or 1) > 1):
        yield
        work()
        return
    import multiprocessing

    child = multiprocessing.get_context("fork").Process(target=_quietly, args=[work], daemon=True)
    child.start()
    # Both cores are now at work.
    token = may_fork.set(False)
    try:
        yield
        child.join()
    finally:
        may_fork.reset(token)
        child.kill()
    if child.exitcode:
        # Here its fault can be raised.
        work()


def _quietly(work: Callable[[], None]) -> None:
    may_fork.set(False)
    try:
        with reporting_to(lambda _: None):
            work()
    except BaseException:
        os._exit(1)
