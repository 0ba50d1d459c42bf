"""Pump families and their curves, stored as published: lists of [flow in m³/h, value]."""

from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.attributes import ATTRIBUTES
from catalog.models.state import new_stamp
from service.numbers import UNKNOWN

_POSITIVE = [MinValueValidator(0.001)]


def _optional_size(label: Any, help_text: Any = "") -> Any:
    return models.FloatField(
        label,
        null=True,
        blank=True,
        validators=_POSITIVE,
        help_text=help_text,
    )


class Manufacturer(models.Model):
    name = models.CharField(_("name"), max_length=100, unique=True)
    is_demo = models.BooleanField(_("demonstration data"), default=False)

    class Meta:
        ordering = ["name"]
        verbose_name = _("manufacturer")
        verbose_name_plural = _("manufacturers")

    def __str__(self) -> str:
        return self.name


class Family(models.Model):
    class Kind(models.TextChoices):
        RADIAL = "radial", _("radial")
        MIXED = "mixed", _("mixed flow")
        AXIAL = "axial", _("axial")

    class ImpellerType(models.TextChoices):
        CLOSED = "closed", _("closed")
        SEMI_OPEN = "semi-open", _("semi-open")
        OPEN = "open", _("open")

    class PumpType(models.TextChoices):
        END_SUCTION = "end-suction", _("end-suction")
        SPLIT_CASE = "split-case", _("split-case")
        INLINE = "inline", _("in-line")
        MULTISTAGE = "multistage", _("multistage")
        SELF_PRIMING = "self-priming", _("self-priming")
        PERIPHERAL = "peripheral", _("peripheral")
        BOREHOLE = "borehole", _("borehole")
        SUBMERSIBLE = "submersible", _("submersible")
        VERTICAL_TURBINE = "vertical-turbine", _("vertical turbine")

    manufacturer = models.ForeignKey(
        Manufacturer, models.PROTECT, related_name="families", verbose_name=_("manufacturer")
    )
    name = models.CharField(_("name"), max_length=100)
    pump_type = models.CharField(_("pump type"), max_length=20, choices=PumpType, blank=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.RADIAL)
    impeller_type = models.CharField(
        _("impeller type"), max_length=10, choices=ImpellerType, blank=True
    )
    seal = models.CharField(_("seal"), max_length=100, blank=True)
    suction_nozzle_mm = _optional_size(_("suction nozzle (mm)"))
    discharge_nozzle_mm = _optional_size(_("discharge nozzle (mm)"))
    body_diameter_mm = _optional_size(
        _("body diameter (mm)"), _("The widest section of a borehole pump.")
    )
    free_passage_mm = _optional_size(_("free passage (mm)"), _("The largest sphere that passes."))
    close_coupled = models.BooleanField(_("close-coupled"), default=False)
    double_suction = models.BooleanField(_("double suction"), default=False)
    published_diameters_only = models.BooleanField(_("published diameters only"), default=False)
    min_diameter_mm = _optional_size(
        _("smallest diameter (mm)"),
        _("If blank, the lesser of the smallest published and 80 % of the largest."),
    )
    min_speed_rpm = _optional_size(_("lowest speed (rpm)"), _("If blank, half a published speed."))
    max_speed_rpm = _optional_size(_("highest speed (rpm)"), _("If blank, the fastest published."))
    max_temperature_c = models.FloatField(_("highest temperature (°C)"), null=True, blank=True)
    max_pressure_bar = _optional_size(_("highest pressure (bar)"))
    active = models.BooleanField(pgettext_lazy("family", "active"), default=True)
    source = models.CharField(_("data source"), max_length=300, blank=True)
    # As `catalog.sources` describes them.
    source_pages = models.JSONField(default=list, editable=False)
    findings = models.JSONField(_("findings"), default=list, editable=False)
    stamp = models.BigIntegerField(default=new_stamp, editable=False)

    class Meta:
        ordering = ["manufacturer__name", "name"]
        verbose_name = _("family")
        verbose_name_plural = _("families")
        constraints = [models.UniqueConstraint(fields=["manufacturer", "name"], name="one_family")]

    def __str__(self) -> str:
        return f"{self.manufacturer} {self.name}"


class Impeller(models.Model):
    """One published diameter at one speed and stage count. Head and power are the whole pump's."""

    family = models.ForeignKey(Family, models.CASCADE, related_name="impellers")
    speed_rpm = models.FloatField(_("speed (rpm)"), validators=_POSITIVE)
    diameter_mm = _optional_size(_("diameter (mm)"))
    stages = models.PositiveSmallIntegerField(
        _("stages"), default=1, validators=[MinValueValidator(1)]
    )
    head_m = models.JSONField(_("head (m)"), default=list)
    efficiency_pct = models.JSONField(_("efficiency (%)"), default=list, blank=True)
    power_kw = models.JSONField(_("power (kW)"), default=list, blank=True)
    npshr_m = models.JSONField(_("NPSHr (m)"), default=list, blank=True)
    min_flow_m3h = _optional_size(_("minimum flow (m³/h)"))
    factory_motor_cv = _optional_size(_("factory motor (cv)"))
    service_factor = _optional_size(_("service factor"))
    voltage = models.CharField(_("voltage"), max_length=50, blank=True)
    phases = models.PositiveSmallIntegerField(_("phases"), null=True, blank=True)
    price = models.DecimalField(
        _("price"), max_digits=12, decimal_places=2, null=True, blank=True, validators=_POSITIVE
    )
    price_date = models.DateField(_("date of the price"), null=True, blank=True)
    sku = models.CharField(_("item code"), max_length=100, blank=True)
    material = models.CharField(_("material"), max_length=200, blank=True)
    stock = models.PositiveIntegerField(_("stock"), null=True, blank=True)
    lead_time_days = models.PositiveIntegerField(_("lead time (days)"), null=True, blank=True)
    # As `catalog.items` describes them.
    other_items = models.JSONField(default=list, editable=False)

    class Meta:
        ordering = ["speed_rpm", "stages", "diameter_mm"]
        verbose_name = _("impeller")
        verbose_name_plural = _("impellers")
        constraints = [
            models.UniqueConstraint(
                fields=["family", "speed_rpm", "stages", "diameter_mm"], name="one_impeller"
            ),
            # To the constraint above, no NULL equals another.
            models.UniqueConstraint(
                fields=["family", "speed_rpm", "stages"],
                condition=models.Q(diameter_mm=None),
                name="one_impeller_without_diameter",
            ),
        ]

    def __str__(self) -> str:
        size = UNKNOWN if self.diameter_mm is None else f"{self.diameter_mm:g} mm"
        return f"{size} × {self.stages}, {self.speed_rpm:g} rpm"


class FamilyCurve(models.Model):
    """A line across all diameters: NPSHr, or the heads along an iso-efficiency contour."""

    family = models.ForeignKey(Family, models.CASCADE, related_name="family_curves")
    speed_rpm = models.FloatField(_("speed (rpm)"), validators=_POSITIVE)
    stages = models.PositiveSmallIntegerField(
        _("stages"), default=1, validators=[MinValueValidator(1)]
    )
    efficiency_pct = _optional_size(_("contour efficiency (%)"), _("Blank for an NPSHr curve."))
    points = models.JSONField(_("points"), default=list)

    class Meta:
        ordering = ["speed_rpm", "stages", "efficiency_pct"]
        verbose_name = _("curve for all diameters")
        verbose_name_plural = _("curves for all diameters")

    def __str__(self) -> str:
        name = "NPSHr" if self.efficiency_pct is None else f"{self.efficiency_pct:g} %"
        return f"{name}, {self.speed_rpm:g} rpm"


def attribute_fields(model: type[Family | Impeller]) -> dict[str, Any]:
    """The model's fields that `catalog.attributes` declares, in the order that forms show them."""
    return {field.name: field for field in model._meta.fields if field.name in ATTRIBUTES}
