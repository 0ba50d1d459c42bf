import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import catalog.models.state


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CatalogState",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("revision", models.BigIntegerField(default=catalog.models.state.new_stamp)),
                ("has_held_pumps", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Family",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("radial", "radial"), ("mixed", "mixed flow"), ("axial", "axial")],
                        default="radial",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "impeller_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("closed", "closed"),
                            ("semi-open", "semi-open"),
                            ("open", "open"),
                        ],
                        max_length=10,
                        verbose_name="impeller type",
                    ),
                ),
                ("seal", models.CharField(blank=True, max_length=100, verbose_name="seal")),
                (
                    "suction_nozzle_mm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="suction nozzle (mm)",
                    ),
                ),
                (
                    "discharge_nozzle_mm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="discharge nozzle (mm)",
                    ),
                ),
                ("close_coupled", models.BooleanField(default=False, verbose_name="close-coupled")),
                (
                    "double_suction",
                    models.BooleanField(default=False, verbose_name="double suction"),
                ),
                (
                    "published_diameters_only",
                    models.BooleanField(default=False, verbose_name="published diameters only"),
                ),
                (
                    "min_diameter_mm",
                    models.FloatField(
                        blank=True,
                        help_text="If blank, the lesser of the smallest published and 80 % of the largest.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="smallest diameter (mm)",
                    ),
                ),
                (
                    "min_speed_rpm",
                    models.FloatField(
                        blank=True,
                        help_text="If blank, half a published speed.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="lowest speed (rpm)",
                    ),
                ),
                (
                    "max_speed_rpm",
                    models.FloatField(
                        blank=True,
                        help_text="If blank, the fastest published.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="highest speed (rpm)",
                    ),
                ),
                (
                    "max_temperature_c",
                    models.FloatField(
                        blank=True, null=True, verbose_name="highest temperature (°C)"
                    ),
                ),
                (
                    "max_pressure_bar",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="highest pressure (bar)",
                    ),
                ),
                (
                    "source",
                    models.CharField(blank=True, max_length=300, verbose_name="data source"),
                ),
                ("active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "findings",
                    models.JSONField(default=list, editable=False, verbose_name="findings"),
                ),
                (
                    "stamp",
                    models.BigIntegerField(default=catalog.models.state.new_stamp, editable=False),
                ),
            ],
            options={
                "verbose_name": "family",
                "verbose_name_plural": "families",
                "ordering": ["manufacturer__name", "name"],
            },
        ),
        migrations.CreateModel(
            name="Fitting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name_en", models.CharField(max_length=100, verbose_name="name in English")),
                ("name_pt", models.CharField(max_length=100, verbose_name="name in Portuguese")),
                ("source", models.CharField(max_length=300, verbose_name="source")),
                (
                    "length_diameters",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="equivalent length (diameters)",
                    ),
                ),
                (
                    "k",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="loss coefficient K",
                    ),
                ),
            ],
            options={
                "verbose_name": "fitting",
                "verbose_name_plural": "fittings",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Manufacturer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True, verbose_name="name")),
                ("is_demo", models.BooleanField(default=False, verbose_name="demonstration data")),
            ],
            options={
                "verbose_name": "manufacturer",
                "verbose_name_plural": "manufacturers",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Motor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "rating_cv",
                    models.FloatField(
                        unique=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="rating (cv)",
                    ),
                ),
                (
                    "rating_kw",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="nameplate (kW)",
                    ),
                ),
                (
                    "efficiency_2_poles_pct",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="typical efficiency, 2 poles (%)",
                    ),
                ),
                (
                    "efficiency_4_poles_pct",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="typical efficiency, 4 poles or more (%)",
                    ),
                ),
                ("active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "verbose_name": "motor",
                "verbose_name_plural": "motors",
                "ordering": ["rating_cv"],
            },
        ),
        migrations.CreateModel(
            name="PipeMaterial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name_en", models.CharField(max_length=100, verbose_name="name in English")),
                ("name_pt", models.CharField(max_length=100, verbose_name="name in Portuguese")),
                ("source", models.CharField(max_length=300, verbose_name="source")),
                (
                    "hazen_williams_c",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(30),
                            django.core.validators.MaxValueValidator(170),
                        ],
                        verbose_name="Hazen-Williams C, new",
                    ),
                ),
                (
                    "aged_hazen_williams_c",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(30),
                            django.core.validators.MaxValueValidator(170),
                        ],
                        verbose_name="Hazen-Williams C, aged",
                    ),
                ),
                (
                    "roughness_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="roughness, new (mm)",
                    ),
                ),
                (
                    "aged_roughness_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="roughness, aged (mm)",
                    ),
                ),
            ],
            options={
                "verbose_name": "pipe material",
                "verbose_name_plural": "pipe materials",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ReserveRule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.SlugField(unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("is_default", models.BooleanField(default=False, verbose_name="default")),
            ],
            options={
                "verbose_name": "reserve rule",
                "verbose_name_plural": "reserve rules",
                "ordering": ["-is_default", "code"],
            },
        ),
        migrations.CreateModel(
            name="CompiledFamily",
            fields=[
                (
                    "family",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="compiled",
                        serialize=False,
                        to="catalog.family",
                    ),
                ),
                ("stamp", models.BigIntegerField()),
                ("method", models.PositiveSmallIntegerField()),
                ("arrays", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="FamilyCurve",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "speed_rpm",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="speed (rpm)",
                    ),
                ),
                (
                    "stages",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="stages",
                    ),
                ),
                (
                    "efficiency_pct",
                    models.FloatField(
                        blank=True,
                        help_text="Blank for an NPSHr curve.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="contour efficiency (%)",
                    ),
                ),
                ("points", models.JSONField(default=list, verbose_name="points")),
                (
                    "family",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="family_curves",
                        to="catalog.family",
                    ),
                ),
            ],
            options={
                "verbose_name": "curve for all diameters",
                "verbose_name_plural": "curves for all diameters",
                "ordering": ["speed_rpm", "stages", "efficiency_pct"],
            },
        ),
        migrations.CreateModel(
            name="FamilyRevision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_name", models.CharField(blank=True, max_length=150, verbose_name="user")),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="created at"
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=300, verbose_name="note")),
                ("changes", models.JSONField(default=list, verbose_name="changes")),
                ("content", models.TextField()),
                ("stamp", models.BigIntegerField()),
                (
                    "family",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="catalog.family",
                        verbose_name="family",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "revision",
                "verbose_name_plural": "revisions",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ImportJob",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "queued"),
                            ("running", "running"),
                            ("done", "done"),
                            ("failed", "failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("progress", models.PositiveSmallIntegerField(default=0, verbose_name="progress")),
                ("error", models.TextField(blank=True, verbose_name="error")),
                ("language", models.CharField(blank=True, max_length=10, verbose_name="language")),
                (
                    "created_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, editable=False, verbose_name="created at"
                    ),
                ),
                ("started_at", models.DateTimeField(editable=False, null=True)),
                ("finished_at", models.DateTimeField(editable=False, null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0, editable=False)),
                ("claim", models.UUIDField(editable=False, null=True)),
                ("worker", models.CharField(blank=True, editable=False, max_length=300)),
                (
                    "queued_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "touched_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("name", models.CharField(max_length=200, verbose_name="file")),
                ("content", models.BinaryField()),
                ("options", models.JSONField(default=dict)),
                ("dry_run", models.BooleanField(default=False, verbose_name="preview only")),
                ("basis", models.CharField(blank=True, max_length=64)),
                ("report", models.JSONField(null=True)),
                ("previews", models.JSONField(default=list)),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "import",
                "verbose_name_plural": "imports",
                "ordering": ["-created_at", "id"],
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="family",
            name="manufacturer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="families",
                to="catalog.manufacturer",
                verbose_name="manufacturer",
            ),
        ),
        migrations.CreateModel(
            name="PipeSize",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "nominal_mm",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="nominal size (DN)",
                    ),
                ),
                (
                    "trade_size",
                    models.CharField(blank=True, max_length=20, verbose_name="trade size"),
                ),
                (
                    "inner_diameter_mm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(3),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="inner diameter (mm)",
                    ),
                ),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sizes",
                        to="catalog.pipematerial",
                    ),
                ),
            ],
            options={
                "verbose_name": "pipe size",
                "verbose_name_plural": "pipe sizes",
                "ordering": ["nominal_mm"],
            },
        ),
        migrations.CreateModel(
            name="ReserveBand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "up_to_cv",
                    models.FloatField(
                        blank=True,
                        help_text="Blank in the last band.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="shaft power up to (cv)",
                    ),
                ),
                (
                    "reserve_pct",
                    models.FloatField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="reserve (%)",
                    ),
                ),
                (
                    "least_rating_cv",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="motor of at least (cv)",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="bands",
                        to="catalog.reserverule",
                    ),
                ),
            ],
            options={
                "verbose_name": "reserve band",
                "verbose_name_plural": "reserve bands",
                "ordering": [models.OrderBy(models.F("up_to_cv"), nulls_last=True)],
            },
        ),
        migrations.CreateModel(
            name="Impeller",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "speed_rpm",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="speed (rpm)",
                    ),
                ),
                (
                    "diameter_mm",
                    models.FloatField(
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="diameter (mm)",
                    ),
                ),
                (
                    "stages",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="stages",
                    ),
                ),
                ("head_m", models.JSONField(default=list, verbose_name="head (m)")),
                (
                    "efficiency_pct",
                    models.JSONField(blank=True, default=list, verbose_name="efficiency (%)"),
                ),
                ("power_kw", models.JSONField(blank=True, default=list, verbose_name="power (kW)")),
                ("npshr_m", models.JSONField(blank=True, default=list, verbose_name="NPSHr (m)")),
                (
                    "factory_motor_cv",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="factory motor (cv)",
                    ),
                ),
                (
                    "price",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="price",
                    ),
                ),
                (
                    "family",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="impellers",
                        to="catalog.family",
                    ),
                ),
            ],
            options={
                "verbose_name": "impeller",
                "verbose_name_plural": "impellers",
                "ordering": ["speed_rpm", "stages", "diameter_mm"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("family", "speed_rpm", "stages", "diameter_mm"), name="one_impeller"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="family",
            constraint=models.UniqueConstraint(fields=("manufacturer", "name"), name="one_family"),
        ),
        migrations.AddConstraint(
            model_name="pipesize",
            constraint=models.UniqueConstraint(
                fields=("material", "nominal_mm"), name="one_bore_per_size"
            ),
        ),
    ]
