"""Motor ratings and reserve rules."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.guarded import DECIMAL_COMMAS, GuardedAdmin, GuardedModelForm
from catalog.models import Motor, ReserveBand, ReserveRule
from hydraulics.units import CV, KW
from service.numbers import format_number

# Nameplates round the conversion; one further off than this is a slip.
_NAMEPLATE_TOLERANCE = 0.15


class MotorForm(GuardedModelForm):
    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        rating, nameplate = (self.cleaned_data.get(name) for name in ("rating_cv", "rating_kw"))
        if rating and nameplate:
            converted = rating * CV / KW
            if abs(nameplate / converted - 1) > _NAMEPLATE_TOLERANCE:
                problem = gettext("Too far from this rating, which is {power} kW.")
                self.add_error("rating_kw", problem.format(power=format_number(converted, 2)))
        return cleaned


@admin.register(Motor)
class MotorAdmin(GuardedAdmin):
    form = MotorForm
    list_display = [
        "rating",
        "rating_kw",
        "efficiency_2_poles_pct",
        "efficiency_4_poles_pct",
        "efficiency_6_poles_pct",
        "efficiency_8_poles_pct",
        "active",
    ]
    list_filter = ["active"]

    @admin.display(description=_("rating (cv)"), ordering="rating_cv")
    def rating(self, motor: Motor) -> str:
        return format_number(motor.rating_cv, None)

    def has_delete_permission(self, request: HttpRequest, obj: Motor | None = None) -> bool:
        """A rating that is not on sale is made inactive."""
        return False


class BandFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        """Every shaft power must fall in exactly one band."""
        super().clean()
        if any(self.errors):
            return
        limits = [
            form.cleaned_data["up_to_cv"]
            for form in self.forms
            if form.cleaned_data and not form.cleaned_data.get("DELETE")
        ]
        if limits.count(None) != 1:
            raise forms.ValidationError(
                gettext("Leave the shaft power blank in exactly one band, for all higher powers.")
            )
        if len(set(limits)) < len(limits):
            raise forms.ValidationError(gettext("Two bands end at the same shaft power."))


class BandInline(admin.TabularInline):
    model = ReserveBand
    formset = BandFormSet
    formfield_overrides = DECIMAL_COMMAS
    extra = 1


class ReserveRuleForm(GuardedModelForm):
    def stored_rows(self) -> list[models.Model]:
        return [self.instance, *self.instance.bands.all()]

    def clean_is_default(self) -> bool:
        chosen = self.cleaned_data["is_default"]
        others = ReserveRule.objects.filter(is_default=True).exclude(pk=self.instance.pk)
        if not chosen and not others.exists():
            raise forms.ValidationError(
                gettext("One rule must be the default. Mark another one instead.")
            )
        return chosen


@admin.register(ReserveRule)
class ReserveRuleAdmin(GuardedAdmin):
    form = ReserveRuleForm
    inlines = [BandInline]
    list_display = ["name", "code", "is_default"]

    def has_delete_permission(self, request: HttpRequest, obj: ReserveRule | None = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.is_default)

    def save_model(self, request: HttpRequest, obj: ReserveRule, form: Any, change: bool) -> None:
        if obj.is_default:
            ReserveRule.objects.exclude(pk=obj.pk).update(is_default=False)
        super().save_model(request, obj, form, change)
