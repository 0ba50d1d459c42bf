import secrets
from typing import Any

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

PVC = {20: 1, 30: 0.87, 35: 0.79, 40: 0.70, 45: 0.64, 50: 0.58}
PE_100 = {20: 1, 30: 0.94, 35: 0.89, 40: 0.84, 45: 0.80, 50: 0.76, 60: 0.68}
CLASS_FACTORS = {
    "pvc": PVC,
    "pvc-pba": PVC,
    "pvc-pba-12": PVC,
    "pvc-pba-20": PVC,
    "pvc-defofo": PVC,
    "pvc-irrigation-40": PVC,
    "pvc-irrigation-80": PVC,
    "hdpe": PE_100,
}
PVC_SIZES = (15, 20, 25, 32, 40, 50, 65, 75, 100)
# By code: the length in diameters that it was released with, and its lengths in those sizes.
PVC_FITTINGS = {
    "elbow-90": (45, (1.1, 1.2, 1.5, 2, 3.2, 3.4, 3.7, 3.9, 4.3)),
    "elbow-45": (20, (0.4, 0.5, 0.7, 1, 1.3, 1.5, 1.7, 1.8, 1.9)),
    "bend-90": (30, (0.4, 0.5, 0.6, 0.7, 1.2, 1.3, 1.4, 1.5, 1.6)),
    "bend-45": (15, (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)),
    "tee-run": (20, (0.7, 0.8, 0.9, 1.5, 2.2, 2.3, 2.4, 2.5, 2.6)),
    "tee-branch": (50, (2.3, 2.4, 3.1, 4.6, 7.3, 7.6, 7.8, 8, 8.3)),
    "tee-bilateral": (65, (2.3, 2.4, 3.1, 4.6, 7.3, 7.6, 7.8, 8, 8.3)),
    "entrance": (17, (0.3, 0.4, 0.5, 0.6, 1, 1.5, 1.6, 2, 2.2)),
    "entrance-projecting": (35, (0.9, 1, 1.2, 1.8, 2.3, 2.8, 3.3, 3.7, 4)),
    "exit": (35, (0.8, 0.9, 1.3, 1.4, 3.2, 3.3, 3.5, 3.7, 3.9)),
    "gate-valve": (8, (0.1, 0.2, 0.3, 0.4, 0.7, 0.8, 0.9, 0.9, 1)),
    "globe-valve": (350, (11.1, 11.4, 15, 22, 35.8, 37.9, 38, 40, 42.3)),
    "angle-valve": (170, (5.9, 6.1, 8.4, 10.5, 17, 18.5, 19, 20, 22.1)),
    "check-valve": (100, (2.5, 2.7, 3.8, 4.9, 6.8, 7.1, 8.2, 9.3, 10.4)),
    "foot-valve": (250, (8.1, 9.5, 13.3, 15.5, 18.3, 23.7, 25, 26.8, 28.6)),
}
# By rating in cv, then by poles.
MOTORS = {0.25: {2: 65.6, 4: 69.5}, 0.3333: {2: 69.5, 4: 73.4}}


def fill_in(apps: Any, schema_editor: Any) -> None:
    """The rows that a database started with get the new figures, where that undoes no edit."""
    materials, sizes, fittings, motors, state = (
        apps.get_model("catalog", name).objects
        for name in ("PipeMaterial", "PipeSize", "Fitting", "Motor", "CatalogState")
    )
    for material in materials.filter(code__in=CLASS_FACTORS):
        for celsius, factor in CLASS_FACTORS[material.code].items():
            material.class_factors.create(temperature_c=celsius, factor=factor)
    pvc = list(sizes.filter(material__code="pvc", nominal_mm__in=PVC_SIZES))
    for code, (diameters, lengths) in PVC_FITTINGS.items():
        # A length that an administrator changed held for PVC too, and goes on holding.
        for fitting in fittings.filter(code=code, length_diameters=diameters):
            for size in pvc:
                length = lengths[PVC_SIZES.index(size.nominal_mm)]
                fitting.lengths.create(size=size, length_m=length)
    for rating, by_poles in MOTORS.items():
        for poles, efficiency in by_poles.items():
            column = f"efficiency_{poles}_poles_pct"
            motors.filter(rating_cv=rating, **{column: None}).update(**{column: efficiency})
    # Clients keep the list of motors for as long as the revision stands.
    state.update(revision=secrets.randbits(62))


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0005_service_factor"),
    ]

    operations = [
        migrations.CreateModel(
            name="ClassFactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "temperature_c",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(450),
                        ],
                        verbose_name="temperature (°C)",
                    ),
                ),
                (
                    "factor",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="share of the class kept",
                    ),
                ),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="class_factors",
                        to="catalog.pipematerial",
                    ),
                ),
            ],
            options={
                "verbose_name": "class at a temperature",
                "verbose_name_plural": "class by temperature (the pipe is unfit above the last)",
                "ordering": ["temperature_c"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("material", "temperature_c"), name="one_factor_per_temperature"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="FittingLength",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "length_m",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="equivalent length (m)",
                    ),
                ),
                (
                    "fitting",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lengths",
                        to="catalog.fitting",
                    ),
                ),
                (
                    "size",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fitting_lengths",
                        to="catalog.pipesize",
                        verbose_name="pipe size",
                    ),
                ),
            ],
            options={
                "verbose_name": "length in one pipe size",
                "verbose_name_plural": "lengths in particular pipe sizes",
                "ordering": ["size__material_id", "size__nominal_mm", "fitting_id"],
                "constraints": [
                    models.UniqueConstraint(fields=("fitting", "size"), name="one_length_per_size")
                ],
            },
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
