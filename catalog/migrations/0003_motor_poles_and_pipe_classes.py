from typing import Any

import django.core.validators
from django.db import migrations, models

# By rating in cv: 6 poles, 8 poles.
EFFICIENCIES = {
    0.5: (75.3, 72),
    1: (82.5, 75.5),
    2: (88.5, 84),
    5: (89.5, 86.5),
    10: (91, 89.5),
    20: (91.7, 90.2),
    50: (94.1, 92.4),
    100: (95, 93.6),
    250: (95.8, 95),
    950: (95.8, 95),
}
# By code: names, source, class in bar, and sizes.
NEW_PIPES = {
    "pvc-pba-12": (
        "PVC PBA, class 12",
        "PVC PBA, classe 12",
        "Brazilian PBA class 12",
        6,
        [(50, "DE 60", 54.6), (65, "DE 75", 68.2), (75, "DE 85", 77.2), (100, "DE 110", 100.0)],
    ),
    "pvc-pba-20": (
        "PVC PBA, class 20",
        "PVC PBA, classe 20",
        "Brazilian PBA class 20",
        10,
        [(50, "DE 60", 51.4), (65, "DE 75", 64.4), (75, "DE 85", 72.8), (100, "DE 110", 94.4)],
    ),
    "pvc-irrigation-40": (
        "PVC irrigation, PN 40",
        "PVC para irrigação, PN 40",
        "Brazilian PN 40 irrigation",
        4,
        [
            (35, "DE 38.1", 35.7),
            (50, "DE 50.5", 48.1),
            (75, "DE 75.5", 72.5),
            (100, "DE 101.6", 97.6),
            (125, "DE 125", 120.0),
            (150, "DE 150", 144.0),
        ],
    ),
    "pvc-irrigation-80": (
        "PVC irrigation, PN 80",
        "PVC para irrigação, PN 80",
        "Brazilian PN 80 irrigation",
        8,
        [(50, "DE 50.5", 46.7), (75, "DE 75.5", 70.5), (100, "DE 101.6", 94.4)],
    ),
}


def fill_in(apps: Any, schema_editor: Any) -> None:
    """The rows that a database started with get what a new one starts with."""
    for rating, (six, eight) in EFFICIENCIES.items():
        motors = apps.get_model("catalog", "Motor").objects.filter(rating_cv=rating)
        motors.update(efficiency_6_poles_pct=six, efficiency_8_poles_pct=eight)
    sizes = apps.get_model("catalog", "PipeSize").objects
    for code, largest, bar in (
        ("pvc", 300, 10),
        ("pvc", 100, 7.5),
        ("pvc-pba", 100, 7.5),
        ("pvc-defofo", 300, 10),
        ("hdpe", 630, 10),
    ):
        sizes.filter(material__code=code, nominal_mm__lte=largest).update(pressure_class_bar=bar)
    materials = apps.get_model("catalog", "PipeMaterial").objects
    for material in materials.filter(code__in=["pvc", "pvc-pba"]):
        size = {"trade_size": "DE 75", "inner_diameter_mm": 66.6, "pressure_class_bar": 7.5}
        sizes.get_or_create(material=material, nominal_mm=65, defaults=size)
    if materials.exists():  # Else the table is filled whole after migrating.
        for code, (name_en, name_pt, kind, bar, bores) in NEW_PIPES.items():
            if not materials.filter(code=code).exists():
                source = f"Typical bores of {kind} pipe. C and roughness are typical values, aged meaning about 20 years."
                material = materials.create(
                    code=code,
                    name_en=name_en,
                    name_pt=name_pt,
                    source=source,
                    hazen_williams_c=150,
                    aged_hazen_williams_c=130,
                    roughness_mm=0.01,
                    aged_roughness_mm=0.06,
                )
                for nominal, trade, bore in bores:
                    sizes.create(
                        material=material,
                        nominal_mm=nominal,
                        trade_size=trade,
                        inner_diameter_mm=bore,
                        pressure_class_bar=bar,
                    )


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0002_pump_types_and_models"),
    ]

    operations = [
        migrations.AddField(
            model_name="motor",
            name="efficiency_6_poles_pct",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(10),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="typical efficiency, 6 poles (%)",
            ),
        ),
        migrations.AddField(
            model_name="motor",
            name="efficiency_8_poles_pct",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(10),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="typical efficiency, 8 poles (%)",
            ),
        ),
        migrations.AddField(
            model_name="pipesize",
            name="pressure_class_bar",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0.1),
                    django.core.validators.MaxValueValidator(1000),
                ],
                verbose_name="pressure class (bar)",
            ),
        ),
        migrations.AlterField(
            model_name="motor",
            name="efficiency_4_poles_pct",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(10),
                    django.core.validators.MaxValueValidator(100),
                ],
                verbose_name="typical efficiency, 4 poles (%)",
            ),
        ),
        migrations.RunPython(fill_in, migrations.RunPython.noop),
    ]
