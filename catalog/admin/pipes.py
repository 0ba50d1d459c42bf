"""Pipe materials with their sizes, and fittings."""

from django.contrib import admin

from catalog.models import Fitting, PipeMaterial, PipeSize


class PipeSizeInline(admin.TabularInline):
    model = PipeSize
    extra = 1


@admin.register(PipeMaterial)
class PipeMaterialAdmin(admin.ModelAdmin):
    list_display = ["__str__", "code", "hazen_williams_c", "roughness_mm", "source"]
    search_fields = ["code", "name_en", "name_pt"]
    inlines = [PipeSizeInline]


@admin.register(Fitting)
class FittingAdmin(admin.ModelAdmin):
    list_display = ["__str__", "code", "length_diameters", "k", "source"]
    search_fields = ["code", "name_en", "name_pt"]
