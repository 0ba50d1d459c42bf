"""Move families between records and the database, in bulk."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

from catalog.items import Item, dump_items
from catalog.models import CatalogState, Family, FamilyCurve, Impeller, Manufacturer
from catalog.models.state import new_stamp
from catalog.records import FamilyCurveRecord, FamilyRecord, ImpellerRecord

_NOT_COLUMNS = {"manufacturer", "is_demo", "impellers", "family_curves", "id"}
FAMILY_COLUMNS = [field.name for field in fields(FamilyRecord) if field.name not in _NOT_COLUMNS]
_CHUNK = 500
_PARTS: tuple[tuple[Any, Any, str], ...] = (
    (Impeller, ImpellerRecord, "impellers"),
    (FamilyCurve, FamilyCurveRecord, "family_curves"),
)


def load_families(families: QuerySet[Family]) -> list[FamilyRecord]:
    rows = families.values("id", "manufacturer__name", "manufacturer__is_demo", *FAMILY_COLUMNS)
    records = {
        row["id"]: FamilyRecord(
            manufacturer=row.pop("manufacturer__name"),
            is_demo=row.pop("manufacturer__is_demo"),
            **row,
        )
        for row in rows
    }
    ids = list(records)
    for start in range(0, len(ids), _CHUNK):
        for model, record_type, attribute in _PARTS:
            names = [field.name for field in fields(record_type)]
            parts = model.objects.filter(family__in=ids[start : start + _CHUNK])
            for family_id, *values in parts.values_list("family_id", *names):
                getattr(records[family_id], attribute).append(record_type(*values))
    for record in records.values():
        for impeller in record.impellers:
            if impeller.other_items:
                impeller.other_items = list(map(Item.from_json, impeller.other_items))  # type: ignore[arg-type]
    return list(records.values())


@transaction.atomic
def save_families(records: Sequence[FamilyRecord]) -> None:
    """Create or wholly replace each family, matched by manufacturer and name; sets ids.

    It does not audit: users' data goes through `catalog.upkeep`.
    """
    CatalogState.touch(has_held_pumps=True)
    makers = {
        name: Manufacturer.objects.get_or_create(name=name, defaults={"is_demo": is_demo})[0]
        for name, is_demo in {r.manufacturer: r.is_demo for r in records}.items()
    }
    for start in range(0, len(records), _CHUNK):
        _save_chunk(records[start : start + _CHUNK], makers)


def _save_chunk(records: Sequence[FamilyRecord], makers: dict[str, Manufacturer]) -> None:
    for record in records:
        record.stamp = new_stamp()
    families = Family.objects.bulk_create(
        [
            Family(
                manufacturer=makers[record.manufacturer],
                **{name: getattr(record, name) for name in FAMILY_COLUMNS},
            )
            for record in records
        ],
        update_conflicts=True,
        unique_fields=["manufacturer", "name"],
        update_fields=[name for name in FAMILY_COLUMNS if name != "name"],
    )
    for record, family in zip(records, families, strict=True):
        record.id = family.pk
    for model, record_type, attribute in _PARTS:
        # Skips the per-row signals, whose work the new stamps have already done.
        stale = model.objects.filter(family__in=families)
        stale._raw_delete(stale.db)
        names = [field.name for field in fields(record_type)]
        rows = [
            [record.id, *(_column_value(getattr(part, name)) for name in names)]
            for record in records
            for part in getattr(record, attribute)
        ]
        _insert(model._meta.db_table, ["family_id", *names], rows)


def _column_value(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    return dump_items(value) if value and isinstance(value[0], Item) else json.dumps(value)


def _insert(table: str, columns: list[str], rows: list[list[Any]]) -> None:
    """In a large import, `bulk_create` takes four times as long."""
    quote = connection.ops.quote_name
    names, places = ", ".join(map(quote, columns)), ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {quote(table)} ({names}) VALUES ({places})", rows)


def mark_changed(family_ids: Iterable[int]) -> None:
    """Tell every process's index of a change made with `update()`, which sends no signal."""
    with transaction.atomic():
        CatalogState.touch(has_held_pumps=True)
        Family.objects.filter(pk__in=list(family_ids)).update(stamp=new_stamp())
