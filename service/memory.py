"""Keep a worker's memory near what it uses."""

import ctypes
import gc
import platform


def give_back() -> None:
    """Return to the system what a large job has freed, which glibc would otherwise keep."""
    gc.collect()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
