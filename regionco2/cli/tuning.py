"""Settings for a process that does one job and exits. The Python API leaves its caller's process alone."""

import atexit
import ctypes
import gc
import sys

from regionco2.second_core import may_fork

_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4


def tune_process() -> None:
    may_fork.set(True)
    # Importing pandas makes many objects and no garbage; nor need the exit look for any.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "gnu_get_libc_version"):
        # glibc hands each large array back to the system, and the next one pays for fresh pages. Keep them.
        libc.mallopt(_M_MMAP_MAX, 0)
        libc.mallopt(_M_TRIM_THRESHOLD, 2**31 - 1)
