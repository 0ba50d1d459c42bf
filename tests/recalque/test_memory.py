"""What a web process loads and keeps."""

import os
import platform
import subprocess
import sys

import pytest

from recalque.translations import ROOT

THREADS_AT_ONCE = """
import ctypes, threading
from recalque.memory import share_one_heap
share_one_heap()
together = threading.Barrier(4)
threads = [threading.Thread(target=lambda: (bytes(9999), together.wait())) for _ in range(4)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
ctypes.CDLL(None).malloc_stats()
"""


def run(code, **settings):
    inherited = {name: value for name, value in os.environ.items() if name != "MALLOC_ARENA_MAX"}
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, cwd=ROOT, env=inherited | settings, capture_output=True, text=True, check=True
    )


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc has these heaps")
def test_threads_share_one_heap_unless_the_operator_has_chosen():
    assert run(THREADS_AT_ONCE).stderr.count("Arena ") == 1
    assert run(THREADS_AT_ONCE, MALLOC_ARENA_MAX="3").stderr.count("Arena ") == 3


def test_the_site_starts_without_the_libraries_that_few_requests_need():
    code = "import sys, django; django.setup(); import recalque.urls; print(*sys.modules)"
    loaded = run(code, DJANGO_SETTINGS_MODULE="tests.settings").stdout.split()
    assert "pages" in loaded
    assert not {"scipy.interpolate", "scipy.optimize", "scipy.ndimage", "cv2"} & set(loaded)
