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
