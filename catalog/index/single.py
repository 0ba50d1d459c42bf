"""One family's arrays, for its pages, its curves and its equivalents."""

import hashlib
import threading

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.index.compiling import METHOD, Compiled, unpack
from catalog.index.isolating import FAILED, blobs_of
from catalog.models import CompiledFamily, Family
from catalog.records import FamilyRecord
from catalog.store import load_families
from service.schemas import InputError

_KEPT = 16

_lock = threading.Lock()
# By content and not by stamp, since a caller may have edited its record. The oldest is first.
_blobs: dict[bytes, bytes] = {}


def load_family(families: QuerySet[Family], family_id: int) -> FamilyRecord | None:
    """One of these families, with its stored arrays at hand for `compiled_family`."""
    for record in load_families(families.filter(pk=family_id)):
        stored = CompiledFamily.objects.filter(family=family_id, stamp=record.stamp or 0)
        for blob in stored.filter(method=METHOD).values_list("arrays", flat=True):
            _keep(_key(record), bytes(blob))
        return record
    return None


def compiled_family(record: FamilyRecord, field: str) -> Compiled:
    """Raises InputError, blaming `field`, if the family cannot be compiled."""
    key = _key(record)
    if (blob := _blobs.get(key)) is None:
        blob = blobs_of([record])[0]
    _keep(key, blob)
    if blob == FAILED:
        message = _("This family's curves could not be processed. Tell the catalogue's maintainer.")
        raise InputError({field: message})
    return unpack([blob])


def _key(record: FamilyRecord) -> bytes:
    return hashlib.blake2b(repr(record).encode()).digest()


def _keep(key: bytes, blob: bytes) -> None:
    with _lock:
        _blobs.pop(key, None)
        _blobs[key] = blob
        if len(_blobs) > _KEPT:
            del _blobs[next(iter(_blobs))]
