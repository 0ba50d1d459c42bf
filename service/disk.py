"""Tell a full disk from other failures, so that reading goes on and a write is told why not."""

import errno
import logging
import math
import shutil
import sqlite3
import time
from pathlib import Path

from django.db import connection

logger = logging.getLogger(__name__)

# SQLite reuses its log's space, so small writes go on working after larger ones have begun to fail.
LEAST_FREE_BYTES = 2**20
REMEMBERED_SECONDS = 15
# SQLite reports a used-up disk quota, or no room for its shared memory, as a failure to write.
_SQLITE_CODES = {sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}
_POSTGRESQL_STATE = "53100"

_failed_at = -math.inf


def is_disk_full(error: BaseException | None) -> bool:
    """Whether that caused this error, however it was wrapped. If so, `has_room` remembers it."""
    global _failed_at
    while error:
        if (
            getattr(error, "sqlite_errorcode", None) in _SQLITE_CODES
            or getattr(error, "sqlstate", None) == _POSTGRESQL_STATE
            or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        ):
            if not _has_just_failed():
                logger.error("The disk is full, and nothing can be saved: %s", error)
            _failed_at = time.monotonic()
            return True
        error = error.__cause__ or error.__context__
    return False


def has_room() -> bool:
    """Another machine's disk is known only by the writes that fail."""
    if _has_just_failed():
        return False
    if connection.vendor != "sqlite":
        return True
    folder = Path(connection.settings_dict["NAME"]).parent
    return shutil.disk_usage(folder).free >= LEAST_FREE_BYTES


def _has_just_failed() -> bool:
    return time.monotonic() - _failed_at < REMEMBERED_SECONDS
