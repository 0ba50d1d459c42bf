"""Commercial motors, and the rules for the reserve above shaft power."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

_POSITIVE = [MinValueValidator(0.001)]
_EFFICIENCY = [MinValueValidator(10), MaxValueValidator(100)]


class Motor(models.Model):
    rating_cv = models.FloatField(_("rating (cv)"), unique=True, validators=_POSITIVE)
    rating_kw = models.FloatField(_("nameplate (kW)"), validators=_POSITIVE)
    efficiency_2_poles_pct = models.FloatField(
        _("typical efficiency, 2 poles (%)"), null=True, blank=True, validators=_EFFICIENCY
    )
    efficiency_4_poles_pct = models.FloatField(
        _("typical efficiency, 4 poles (%)"), null=True, blank=True, validators=_EFFICIENCY
    )
    efficiency_6_poles_pct = models.FloatField(
        _("typical efficiency, 6 poles (%)"), null=True, blank=True, validators=_EFFICIENCY
    )
    efficiency_8_poles_pct = models.FloatField(
        _("typical efficiency, 8 poles (%)"), null=True, blank=True, validators=_EFFICIENCY
    )
    active = models.BooleanField(_("active"), default=True)

    class Meta:
        ordering = ["rating_cv"]
        verbose_name = _("motor")
        verbose_name_plural = _("motors")

    def __str__(self) -> str:
        return f"{self.rating_cv:.4g} cv"


class ReserveRule(models.Model):
    code = models.SlugField(_("code"), unique=True)
    name = models.CharField(_("name"), max_length=100)
    is_default = models.BooleanField(_("default"), default=False)

    class Meta:
        ordering = ["-is_default", "code"]
        verbose_name = _("reserve rule")
        verbose_name_plural = _("reserve rules")

    def __str__(self) -> str:
        return self.name


class ReserveBand(models.Model):
    """Up to a shaft power, the motor has this reserve and is no smaller than this rating."""

    rule = models.ForeignKey(ReserveRule, models.CASCADE, related_name="bands")
    up_to_cv = models.FloatField(
        _("shaft power up to (cv)"),
        null=True,
        blank=True,
        validators=_POSITIVE,
        help_text=_("Blank in the last band."),
    )
    reserve_pct = models.FloatField(
        _("reserve (%)"), default=0, validators=[MinValueValidator(0), MaxValueValidator(200)]
    )
    least_rating_cv = models.FloatField(
        _("motor of at least (cv)"), null=True, blank=True, validators=_POSITIVE
    )

    class Meta:
        ordering = [models.F("up_to_cv").asc(nulls_last=True)]
        verbose_name = _("reserve band")
        verbose_name_plural = _("reserve bands")

    def __str__(self) -> str:
        return f"+{self.reserve_pct:g} %"
