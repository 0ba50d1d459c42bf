"""Temporary folders that do not pile up when their process is killed.

Each is locked while in use. A lock ends with its holder, so an unlocked one is left over.
"""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

_LOCK, _FILES = "lock", "files"
# One with no lock is an earlier release's, or was only just made.
_UNLOCKED_SECONDS = 24 * 3600


@contextmanager
def scratch_folder(prefix: str, parent: Path | None = None) -> Iterator[Path]:
    """In `parent`, or the system's temporary folder, which is first cleared of leftovers."""
    remove_leftovers(prefix, parent)
    with (
        tempfile.TemporaryDirectory(prefix=prefix, dir=parent) as folder,
        FileLock(Path(folder, _LOCK)),
    ):
        files = Path(folder, _FILES)
        files.mkdir()  # Only now, as the sign that the lock has been taken.
        yield files


def remove_leftovers(prefix: str, parent: Path | None = None) -> None:
    for folder in Path(parent or tempfile.gettempdir()).glob(f"{prefix}*"):
        with suppress(OSError):  # It is in use, or another process has just removed it.
            if _is_left_over(folder):
                shutil.rmtree(folder)


def _is_left_over(folder: Path) -> bool:
    status = folder.lstat()
    is_own = not hasattr(os, "getuid") or status.st_uid == os.getuid()
    if not is_own or folder.is_symlink() or not folder.is_dir():
        return False
    if not (folder / _FILES).exists():
        return time.time() - status.st_mtime > _UNLOCKED_SECONDS
    with FileLock(folder / _LOCK, timeout=0):
        return True
