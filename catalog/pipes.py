"""The pipes and fittings on offer, and the ones that a new database starts with."""

import csv
from functools import cached_property
from importlib.resources import files
from typing import Any

from django.apps import apps as global_apps
from django.db import transaction
from django.db.models.signals import post_migrate
from django.dispatch import receiver

from catalog.models import Fitting, PipeMaterial


class PipeCatalogue:
    """Materials (with their sizes) and fittings by code, each read when first asked for."""

    @cached_property
    def materials(self) -> dict[str, PipeMaterial]:
        return {each.code: each for each in PipeMaterial.objects.prefetch_related("sizes")}

    @cached_property
    def fittings(self) -> dict[str, Fitting]:
        return {each.code: each for each in Fitting.objects.all()}


def pipe_catalogue() -> PipeCatalogue:
    return PipeCatalogue()


def _rows(name: str) -> list[dict[str, str]]:
    rows = csv.DictReader((files("fixtures") / name).read_text("utf-8").splitlines())
    return [{column: cell for column, cell in row.items() if cell} for row in rows]


@receiver(post_migrate)
def seed_pipes(sender: Any, using: str, apps: Any = global_apps, **_: Any) -> None:
    """Fill only empty tables, so that an administrator's edits and deletions last."""
    if sender.label != "catalog":
        return
    try:
        materials, fittings = (
            apps.get_model("catalog", name).objects.using(using)
            for name in ("PipeMaterial", "Fitting")
        )
    except LookupError:  # Migrated back to before these tables.
        return
    with transaction.atomic(using):
        if not materials.exists():
            created = {row["code"]: materials.create(**row) for row in _rows("pipe_materials.csv")}
            for row in _rows("pipe_sizes.csv"):
                created[row.pop("material")].sizes.create(**row)
        if not fittings.exists():
            for row in _rows("fittings.csv"):
                fittings.create(**row)
