"""Keep a threaded server's memory near what it uses."""

import ctypes
import os
import platform

_M_ARENA_MAX = -8  # From glibc's malloc.h.


def share_one_heap() -> None:
    """Call before threads start. Elsewhere than on glibc it does nothing.

    glibc gives each thread a heap that keeps what is freed, so in time every thread would hold
    room for a patched index. Python's threads take turns, and lose nothing by sharing one.
    """
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
