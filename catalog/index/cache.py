"""Keep this process's index, and the stored arrays it is built from, up to date."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import cast

from django.db import IntegrityError, OperationalError, transaction
from django.db.models import F, QuerySet

from catalog.index.compiling import METHOD, unpack
from catalog.index.index import CatalogIndex
from catalog.index.isolating import FAILED, blobs_of
from catalog.models import CatalogState, CompiledFamily, Family
from catalog.records import FamilyRecord
from catalog.store import FAMILY_COLUMNS, load_families

_CHUNK = 500
# A selection compiles this few families in memory rather than wait for the database's write lock.
_WORTH_STORING = 100

_lock = threading.Lock()
_index: CatalogIndex | None = None


def current_index() -> CatalogIndex:
    """One query when nothing has changed."""
    global _index
    with _lock:
        revision = CatalogState.current_revision()
        if _index is None or _index.revision != revision:
            _index = None  # Frees the old arrays before the new ones are read.
            _index = _build(revision)
        return _index


def compile_pending(just_saved: Iterable[FamilyRecord] = ()) -> None:
    """Store the arrays of families changed since last compiled, sparing the next selection."""
    for rows in _compiled(_stale_ids(), {record.id: record for record in just_saved}):
        _store(rows)


def failures() -> QuerySet[CompiledFamily]:
    """The rows of the families that could not be compiled, which the index leaves out."""
    return CompiledFamily.objects.filter(stamp=F("family__stamp"), method=METHOD, arrays=FAILED)


def retry_failures(families: QuerySet[Family]) -> None:
    """For a cause that has passed, such as a want of memory."""
    failures().filter(family__in=families).delete()
    compile_pending()
    CatalogState.touch()


def _store(rows: list[CompiledFamily]) -> None:
    # A family may be deleted meanwhile; the next caller then does this chunk again.
    with suppress(IntegrityError), transaction.atomic():
        CompiledFamily.objects.bulk_create(
            rows,
            update_conflicts=True,
            unique_fields=["family"],
            update_fields=["stamp", "method", "arrays"],
        )


def _stale_ids() -> list[int]:
    fresh = CompiledFamily.objects.filter(stamp=F("family__stamp"), method=METHOD)
    stale = Family.objects.filter(active=True).exclude(pk__in=fresh.values("family"))
    return list(stale.order_by("pk").values_list("pk", flat=True))


def _compiled(
    ids: list[int], in_hand: Mapping[int | None, FamilyRecord]
) -> Iterator[list[CompiledFamily]]:
    for start in range(0, len(ids), _CHUNK):
        chunk = ids[start : start + _CHUNK]
        records = [in_hand[pk] for pk in chunk if pk in in_hand]
        records += load_families(Family.objects.filter(pk__in=set(chunk) - in_hand.keys()))
        yield [
            CompiledFamily(
                family_id=record.id, stamp=cast(int, record.stamp), method=METHOD, arrays=blob
            )
            for record, blob in zip(records, blobs_of(records), strict=True)
        ]


def _build(revision: int) -> CatalogIndex:
    if len(_stale_ids()) > _WORTH_STORING:
        compile_pending()
    rows = (
        Family.objects.filter(active=True)
        .order_by()
        .values("id", "manufacturer__name", "manufacturer__is_demo", *FAMILY_COLUMNS)
        .annotate(arrays=F("compiled__arrays"), at=F("compiled__stamp"), by=F("compiled__method"))
    )
    families, blobs = [], {}
    for row in cast(Iterator[dict], rows.iterator()):
        blob, compiled_as = row.pop("arrays"), (row.pop("at"), row.pop("by"))
        maker, is_demo = row.pop("manufacturer__name"), row.pop("manufacturer__is_demo")
        families.append(FamilyRecord(manufacturer=maker, is_demo=is_demo, **row))
        if compiled_as == (row["stamp"], METHOD):
            blobs[row["id"]] = blob
    stale = [family.id for family in families if family.id and family.id not in blobs]
    for chunk in _compiled(stale, {}):
        blobs |= {compiled.family_id: compiled.arrays for compiled in chunk}
        if failed := [compiled for compiled in chunk if compiled.arrays == FAILED]:
            with suppress(OperationalError):  # A busy database must not fail the selection.
                _store(failed)
    families = sorted(
        (family for family in families if blobs.get(family.id)),
        key=lambda family: (family.manufacturer, family.name),
    )
    return CatalogIndex(families, unpack(blobs.pop(family.id) for family in families), revision)
