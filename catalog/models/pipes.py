"""Commercial pipes and fittings."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

_HAZEN_WILLIAMS = [MinValueValidator(30), MaxValueValidator(170)]
_ROUGHNESS = [MinValueValidator(0), MaxValueValidator(50)]
_LOSS = [MinValueValidator(0), MaxValueValidator(100_000)]


class PipingItem(models.Model):
    code = models.SlugField(_("code"), unique=True)
    name_en = models.CharField(_("name in English"), max_length=100)
    name_pt = models.CharField(_("name in Portuguese"), max_length=100)
    source = models.CharField(_("source"), max_length=300)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return self.name_pt if (get_language() or "").startswith("pt") else self.name_en


class PipeMaterial(PipingItem):
    """A range of pipe sizes with one kind of wall."""

    hazen_williams_c = models.FloatField(_("Hazen-Williams C, new"), validators=_HAZEN_WILLIAMS)
    aged_hazen_williams_c = models.FloatField(
        _("Hazen-Williams C, aged"), validators=_HAZEN_WILLIAMS
    )
    roughness_mm = models.FloatField(_("roughness, new (mm)"), validators=_ROUGHNESS)
    aged_roughness_mm = models.FloatField(_("roughness, aged (mm)"), validators=_ROUGHNESS)

    class Meta:
        ordering = ["id"]
        verbose_name = _("pipe material")
        verbose_name_plural = _("pipe materials")

    def clean(self) -> None:
        for field, smoother, rougher in (
            ("aged_hazen_williams_c", self.aged_hazen_williams_c, self.hazen_williams_c),
            ("aged_roughness_mm", self.roughness_mm, self.aged_roughness_mm),
        ):
            if smoother is not None and rougher is not None and smoother > rougher:
                raise ValidationError({field: _("Aged pipe cannot be smoother than new pipe.")})


class PipeSize(models.Model):
    material = models.ForeignKey(PipeMaterial, models.CASCADE, related_name="sizes")
    nominal_mm = models.PositiveIntegerField(
        _("nominal size (DN)"), validators=[MinValueValidator(1), MaxValueValidator(10_000)]
    )
    trade_size = models.CharField(_("trade size"), max_length=20, blank=True)
    inner_diameter_mm = models.FloatField(
        _("inner diameter (mm)"), validators=[MinValueValidator(3), MaxValueValidator(10_000)]
    )
    pressure_class_bar = models.FloatField(
        _("pressure class (bar)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.1), MaxValueValidator(1000)],
    )

    class Meta:
        ordering = ["nominal_mm"]
        constraints = [
            models.UniqueConstraint(fields=["material", "nominal_mm"], name="one_bore_per_size")
        ]
        verbose_name = _("pipe size")
        verbose_name_plural = _("pipe sizes")

    def __str__(self) -> str:
        return f"DN {self.nominal_mm}" + (f" ({self.trade_size})" if self.trade_size else "")


class ClassFactor(models.Model):
    """The share of its pressure class that a plastic keeps. Past the hottest, it is unfit."""

    material = models.ForeignKey(PipeMaterial, models.CASCADE, related_name="class_factors")
    temperature_c = models.FloatField(
        _("temperature (°C)"), validators=[MinValueValidator(0), MaxValueValidator(450)]
    )
    factor = models.FloatField(
        _("share of the class kept"), validators=[MinValueValidator(0.01), MaxValueValidator(1)]
    )

    class Meta:
        ordering = ["temperature_c"]
        constraints = [
            models.UniqueConstraint(
                fields=["material", "temperature_c"], name="one_factor_per_temperature"
            )
        ]
        verbose_name = _("class at a temperature")
        verbose_name_plural = _("class by temperature (the pipe is unfit above the last)")

    def __str__(self) -> str:
        return f"{self.temperature_c:g} °C"


class Fitting(PipingItem):
    length_diameters = models.FloatField(_("equivalent length (diameters)"), validators=_LOSS)
    k = models.FloatField(_("loss coefficient K"), validators=_LOSS)

    class Meta:
        ordering = ["id"]
        verbose_name = _("fitting")
        verbose_name_plural = _("fittings")


class FittingLength(models.Model):
    """Stands in for the fitting's length in diameters, in one size of one material."""

    fitting = models.ForeignKey(Fitting, models.CASCADE, related_name="lengths")
    size = models.ForeignKey(
        PipeSize, models.CASCADE, related_name="fitting_lengths", verbose_name=_("pipe size")
    )
    length_m = models.FloatField(
        _("equivalent length (m)"), validators=[MinValueValidator(0), MaxValueValidator(10_000)]
    )

    class Meta:
        ordering = ["size__material_id", "size__nominal_mm", "fitting_id"]
        constraints = [
            models.UniqueConstraint(fields=["fitting", "size"], name="one_length_per_size")
        ]
        verbose_name = _("length in one pipe size")
        verbose_name_plural = _("lengths in particular pipe sizes")

    def __str__(self) -> str:
        return f"{self.size.material}, {self.size}"

    @property
    def material(self) -> str:
        return self.size.material.code

    @property
    def nominal_mm(self) -> int:
        return self.size.nominal_mm
