"""Delete families and manufacturers. Stored selections hold their own copy of each pump."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from django.db import transaction

from catalog.models import CatalogState, Family, FamilyCurve, Impeller, Manufacturer

_FAMILIES = ("catalog.change_family", "catalog.delete_family")
# To merge or delete each model.
TIDYING_PERMISSIONS = {
    "family": _FAMILIES,
    "manufacturer": (*_FAMILIES, "catalog.delete_manufacturer"),
}
_CHUNK = 500


@transaction.atomic
def delete_families(ids: Iterable[Any], *, with_empty_makers: bool = False) -> int:
    """With their histories and pictures; returns how many. Makers left empty may go too."""
    count, makers, remaining = 0, set[int](), iter(ids)
    while chunk := list(islice(remaining, _CHUNK)):
        CatalogState.touch()
        families = Family.objects.filter(pk__in=chunk)
        makers.update(families.values_list("manufacturer", flat=True))
        for model in (Impeller, FamilyCurve):
            # Skips a signal for each row, which would only mark its family as changed.
            parts = model.objects.filter(family__in=chunk)
            parts._raw_delete(parts.db)
        count += families.delete()[1].get(Family._meta.label, 0)
    if with_empty_makers:
        Manufacturer.objects.filter(pk__in=makers, families=None).delete()
    return count


@transaction.atomic
def delete_manufacturer(maker: Manufacturer) -> int:
    """With all its families; returns how many."""
    count = delete_families(list(maker.families.values_list("pk", flat=True)))
    maker.delete()
    return count
