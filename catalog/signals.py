"""Keep the catalogue's revision moving, whichever code saves a model."""

from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from catalog.models import (
    CatalogState,
    Family,
    FamilyCurve,
    Impeller,
    Manufacturer,
    Motor,
    ReserveBand,
    ReserveRule,
    SourcePage,
)
from catalog.store import mark_changed


@receiver([post_save, post_delete], sender=Family)
def family_changed(instance: Family, **_: Any) -> None:
    mark_changed([instance.pk])


@receiver(post_delete, sender=Family)
def family_deleted(**_: Any) -> None:
    SourcePage.objects.filter(families=None).only("pk").delete()


@receiver([post_save, post_delete], sender=Impeller)
@receiver([post_save, post_delete], sender=FamilyCurve)
def curves_changed(instance: Impeller | FamilyCurve, **_: Any) -> None:
    mark_changed([instance.family_id])


@receiver([post_save, post_delete], sender=Manufacturer)
@receiver([post_save, post_delete], sender=Motor)
@receiver([post_save, post_delete], sender=ReserveRule)
@receiver([post_save, post_delete], sender=ReserveBand)
def reference_changed(**_: Any) -> None:
    CatalogState.touch()
