"""Keep this process's index, and the stored arrays it is built from, up to date."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import cast

from django.db import IntegrityError, OperationalError, connection, transaction
from django.db.models import F, QuerySet

from catalog.index.compiling import METHOD, unpack
from catalog.index.index import CatalogIndex, name_order
from catalog.index.isolating import FAILED, blobs_of
from catalog.models import CatalogState, CompiledFamily, Family, Manufacturer
from catalog.records import FamilyRecord
from catalog.store import FAMILY_COLUMNS, load_families

_CHUNK = 500
# A selection compiles this few families in memory rather than wait for the database's write lock.
_WORTH_STORING = 100
# Past this share of families changed, the index is read again whole, which also frees their room.
_WORTH_PATCHING = 0.1


@dataclass(frozen=True)
class _Held:
    """An index, and what it was read from: the families' stamps, and their makers' rows."""

    index: CatalogIndex
    stamps: dict[int, int]
    makers: dict[int, tuple[str, bool]]


_lock = threading.Lock()
_held: _Held | None = None


def current_index() -> CatalogIndex:
    """One query when nothing has changed."""
    global _held
    with _lock:
        revision = CatalogState.current_revision()
        if _held is None or _held.index.revision != revision:
            rows = Manufacturer.objects.values_list("pk", "name", "is_demo")
            makers = {pk: (name, is_demo) for pk, name, is_demo in rows}
            # Failing that, this frees the old arrays before the new ones are read.
            _held = _held and _patched(_held, revision, makers)
            _held = _held or _whole(revision, makers)
        return _held.index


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


def _whole(revision: int, makers: dict[int, tuple[str, bool]]) -> _Held:
    if len(_stale_ids()) > _WORTH_STORING:
        compile_pending()
    index = _read(Family.objects.all(), revision)
    return _Held(index, _stamps(index), makers)


def _patched(held: _Held, revision: int, makers: dict[int, tuple[str, bool]]) -> _Held | None:
    """With only the families that have changed read again, if that is quicker."""
    if any(makers.get(pk, row) != row for pk, row in held.makers.items()):
        return None
    with connection.cursor() as cursor:  # Through the ORM, this would take longest.
        cursor.execute(f"SELECT id, stamp FROM {Family._meta.db_table} WHERE active")
        stamps = dict(cursor.fetchall())
    changed = [pk for pk, stamp in stamps.items() if held.stamps.get(pk) != stamp]
    gone = {*changed, *(held.stamps.keys() - stamps.keys())}
    waste = len(held.index.families) - held.index.size + len(gone)
    if len(changed) > _WORTH_STORING or waste > _WORTH_PATCHING * len(stamps):
        return None
    more = _read(Family.objects.filter(pk__in=changed), revision)
    for pk in changed:  # One that failed to compile is looked for again next time.
        del stamps[pk]
    return _Held(held.index.replacing(gone, more), stamps | _stamps(more), makers)


def _stamps(index: CatalogIndex) -> dict[int, int]:
    return {cast(int, family.id): cast(int, family.stamp) for family in index.families}


def _read(chosen: QuerySet[Family], revision: int) -> CatalogIndex:
    rows = (
        chosen.filter(active=True)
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
    families = sorted((family for family in families if blobs.get(family.id)), key=name_order)
    return CatalogIndex(families, unpack(blobs.pop(family.id) for family in families), revision)
