import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="family",
            name="body_diameter_mm",
            field=models.FloatField(
                blank=True,
                help_text="The widest section of a borehole pump.",
                null=True,
                validators=[django.core.validators.MinValueValidator(0.001)],
                verbose_name="body diameter (mm)",
            ),
        ),
        migrations.AddField(
            model_name="family",
            name="free_passage_mm",
            field=models.FloatField(
                blank=True,
                help_text="The largest sphere that passes.",
                null=True,
                validators=[django.core.validators.MinValueValidator(0.001)],
                verbose_name="free passage (mm)",
            ),
        ),
        migrations.AddField(
            model_name="family",
            name="pump_type",
            field=models.CharField(
                blank=True,
                choices=[
                    ("end-suction", "end-suction"),
                    ("split-case", "split-case"),
                    ("inline", "in-line"),
                    ("multistage", "multistage"),
                    ("self-priming", "self-priming"),
                    ("peripheral", "peripheral"),
                    ("borehole", "borehole"),
                    ("submersible", "submersible"),
                    ("vertical-turbine", "vertical turbine"),
                ],
                max_length=20,
                verbose_name="pump type",
            ),
        ),
        migrations.AddField(
            model_name="impeller",
            name="min_flow_m3h",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(0.001)],
                verbose_name="minimum flow (m³/h)",
            ),
        ),
        migrations.AddField(
            model_name="impeller",
            name="phases",
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="phases"),
        ),
        migrations.AddField(
            model_name="impeller",
            name="voltage",
            field=models.CharField(blank=True, max_length=50, verbose_name="voltage"),
        ),
        migrations.AlterField(
            model_name="impeller",
            name="diameter_mm",
            field=models.FloatField(
                blank=True,
                null=True,
                validators=[django.core.validators.MinValueValidator(0.001)],
                verbose_name="diameter (mm)",
            ),
        ),
        migrations.AddConstraint(
            model_name="impeller",
            constraint=models.UniqueConstraint(
                condition=models.Q(("diameter_mm", None)),
                fields=("family", "speed_rpm", "stages"),
                name="one_impeller_without_diameter",
            ),
        ),
    ]
