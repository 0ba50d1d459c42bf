"""Pipe materials with their sizes, and fittings."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models

from catalog.admin.guarded import DECIMAL_COMMAS, GuardedAdmin, GuardedModelForm
from catalog.models import ClassFactor, Fitting, FittingLength, PipeMaterial, PipeSize


class PipeSizeInline(admin.TabularInline):
    model = PipeSize
    formfield_overrides = DECIMAL_COMMAS
    extra = 1


class ClassFactorInline(admin.TabularInline):
    model = ClassFactor
    formfield_overrides = DECIMAL_COMMAS
    extra = 1


class PipeMaterialForm(GuardedModelForm):
    def stored_rows(self) -> list[models.Model]:
        return [self.instance, *self.instance.sizes.all(), *self.instance.class_factors.all()]


@admin.register(PipeMaterial)
class PipeMaterialAdmin(GuardedAdmin):
    form = PipeMaterialForm
    list_display = ["__str__", "code", "hazen_williams_c", "roughness_mm", "source"]
    search_fields = ["code", "name_en", "name_pt"]
    inlines = [PipeSizeInline, ClassFactorInline]


class SizeChoice(forms.ModelChoiceField):
    def label_from_instance(self, size: Any) -> str:
        return f"{size.material}, {size}"


class FittingLengthInline(admin.TabularInline):
    model = FittingLength
    formfield_overrides = DECIMAL_COMMAS
    extra = 1

    def formfield_for_foreignkey(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "size":
            sizes = PipeSize.objects.select_related("material").order_by("material", "nominal_mm")
            kwargs |= {"form_class": SizeChoice, "queryset": sizes}
        return super().formfield_for_foreignkey(db_field, request, **kwargs)


class FittingForm(GuardedModelForm):
    def stored_rows(self) -> list[models.Model]:
        return [self.instance, *self.instance.lengths.all()]


@admin.register(Fitting)
class FittingAdmin(GuardedAdmin):
    form = FittingForm
    inlines = [FittingLengthInline]
    list_display = ["__str__", "code", "length_diameters", "k", "source"]
    search_fields = ["code", "name_en", "name_pt"]
