"""Pipe materials with their sizes, and fittings."""

from django.contrib import admin
from django.db import models

from catalog.admin.guarded import DECIMAL_COMMAS, GuardedAdmin, GuardedModelForm
from catalog.models import Fitting, PipeMaterial, PipeSize


class PipeSizeInline(admin.TabularInline):
    model = PipeSize
    formfield_overrides = DECIMAL_COMMAS
    extra = 1


class PipeMaterialForm(GuardedModelForm):
    def stored_rows(self) -> list[models.Model]:
        return [self.instance, *self.instance.sizes.all()]


@admin.register(PipeMaterial)
class PipeMaterialAdmin(GuardedAdmin):
    form = PipeMaterialForm
    list_display = ["__str__", "code", "hazen_williams_c", "roughness_mm", "source"]
    search_fields = ["code", "name_en", "name_pt"]
    inlines = [PipeSizeInline]


@admin.register(Fitting)
class FittingAdmin(GuardedAdmin):
    list_display = ["__str__", "code", "length_diameters", "k", "source"]
    search_fields = ["code", "name_en", "name_pt"]
