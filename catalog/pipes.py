"""The pipes and fittings on offer, and the ones that a new database starts with."""

import csv
from collections import defaultdict
from functools import cached_property
from importlib.resources import files
from itertools import product
from typing import Any

from django.apps import apps as global_apps
from django.db import transaction
from django.db.models.signals import post_migrate
from django.dispatch import receiver

from catalog.models import ClassFactor, Fitting, FittingLength, PipeMaterial


class PipeCatalogue:
    """Materials (with their sizes) and fittings by code, each read when first asked for."""

    @cached_property
    def materials(self) -> dict[str, PipeMaterial]:
        return {each.code: each for each in PipeMaterial.objects.prefetch_related("sizes")}

    @cached_property
    def fittings(self) -> dict[str, Fitting]:
        return {each.code: each for each in Fitting.objects.all()}

    @cached_property
    def class_factors(self) -> dict[str, list[tuple[float, float]]]:
        """By material: rising temperatures in °C, each with the share of the class kept."""
        found = defaultdict(list)
        rows = ClassFactor.objects.values_list("material__code", "temperature_c", "factor")
        for code, celsius, factor in rows:
            found[code].append((celsius, factor))
        return dict(found)

    @cached_property
    def fitting_lengths(self) -> dict[tuple[int, int], float]:
        """In m, by the keys of a fitting and a pipe size."""
        rows = FittingLength.objects.order_by().values_list("fitting", "size", "length_m")
        return {(fitting, size): length for fitting, size, length in rows}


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
        materials, sizes, fittings, lengths = (
            apps.get_model("catalog", name).objects.using(using)
            for name in ("PipeMaterial", "PipeSize", "Fitting", "FittingLength")
        )
    except LookupError:  # Migrated back to before these tables.
        return
    with transaction.atomic(using):
        lacks_materials, lacks_fittings = not materials.exists(), not fittings.exists()
        if lacks_materials:
            created = {row["code"]: materials.create(**row) for row in _rows("pipe_materials.csv")}
            for row in _rows("pipe_sizes.csv"):
                created[row.pop("material")].sizes.create(**row)
            for row in _rows("class_factors.csv"):
                for code, (celsius, factor) in product(row.pop("materials").split(), row.items()):
                    created[code].class_factors.create(temperature_c=celsius, factor=factor)
        if lacks_fittings:
            for row in _rows("fittings.csv"):
                fittings.create(**row)
        if lacks_materials or lacks_fittings:
            _seed_lengths(sizes, fittings, lengths)


def _seed_lengths(sizes: Any, fittings: Any, lengths: Any) -> None:
    """The table has a column for each nominal size. A fitting or a size may have been deleted."""
    for row in _rows("fitting_lengths.csv"):
        if fitting := fittings.filter(code=row["fitting"]).first():
            lengths.bulk_create(
                lengths.model(fitting=fitting, size=size, length_m=row[str(size.nominal_mm)])
                for size in sizes.filter(material__code=row["material"])
                if str(size.nominal_mm) in row
            )
