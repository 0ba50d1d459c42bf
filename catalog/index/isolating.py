"""Compile families so that one that fails costs the others nothing."""

import logging
from collections.abc import Sequence

from catalog.index.compiling import compile_families, pack
from catalog.records import FamilyRecord

# Stored in place of a family's arrays, so that it is not tried again until it changes.
FAILED = b""

logger = logging.getLogger(__name__)


def blobs_of(records: Sequence[FamilyRecord]) -> list[bytes]:
    """Each family's packed arrays, or FAILED."""
    if not records:
        return []
    try:
        return pack(compile_families(records))
    except Exception:  # MemoryError too.
        if len(records) == 1:
            logger.exception(
                "Family %s (%r) could not be compiled and is left out of selections",
                records[0].id,
                f"{records[0].manufacturer} {records[0].name}",
            )
            return [FAILED]
    # Outside the handler, whose traceback would keep the failed attempt's arrays in memory.
    half = len(records) // 2
    return blobs_of(records[:half]) + blobs_of(records[half:])
