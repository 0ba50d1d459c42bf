"""Manufacturers, their coverage charts, and the removal of the demonstration catalogue."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.guarded import GuardedAdmin, GuardedModelForm
from catalog.admin.pages import admin_page, require
from catalog.admin.tidying import Tidying
from catalog.charts import coverage_charts
from catalog.demo import remove_demo
from catalog.models import Family, Manufacturer
from catalog.names import loose_key
from catalog.records import FamilyRecord

_REMOVES_DEMO = "catalog.delete_manufacturer"


def labelled(maker: Manufacturer) -> str:
    if not maker.is_demo:
        return maker.name
    return format_html('{} <span class="demo-mark">{}</span>', maker, _("Demonstration data"))


def upkeep_links(request: HttpRequest) -> dict[str, bool]:
    has_demo = Manufacturer.objects.filter(is_demo=True).exists()
    return {"may_remove_demo": has_demo and request.user.has_perm(_REMOVES_DEMO)}


class ManufacturerForm(GuardedModelForm):
    def clean_name(self) -> str:
        name = self.cleaned_data["name"]
        others = Manufacturer.objects.exclude(pk=self.instance.pk).values_list("name", flat=True)
        for other in others if name != self.instance.name else ():
            if loose_key(other) == loose_key(name):
                message = gettext("“{name}” is already in the catalogue. Use it, or merge the two.")
                raise ValidationError(message.format(name=other))
        return name


@admin.register(Manufacturer)
class ManufacturerAdmin(Tidying, GuardedAdmin):
    form = ManufacturerForm
    family_lookup = "manufacturer"
    actions = ["merge"]
    change_list_template = "admin/catalog/upkeep_list.html"
    list_display = ["labelled_name", "families_link", "coverage_link"]
    ordering = ["name"]
    search_fields = ["name"]
    readonly_fields = ["is_demo"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Manufacturer]:
        return super().get_queryset(request).annotate(family_total=Count("families"))

    @admin.display(description=_("name"), ordering="name")
    def labelled_name(self, maker: Manufacturer) -> str:
        return labelled(maker)

    @admin.display(description=_("families"), ordering="family_total")
    def families_link(self, maker: Any) -> str:
        url = reverse(
            "admin:catalog_family_changelist", query={"manufacturer__id__exact": maker.pk}
        )
        return format_html('<a href="{}">{}</a>', url, maker.family_total)

    @admin.display(description=_("Coverage"))
    def coverage_link(self, maker: Manufacturer) -> str:
        url = reverse("admin:catalog_manufacturer_coverage", args=[maker.pk])
        return format_html('<a href="{}">{}</a>', url, _("Coverage chart"))

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, upkeep_links(request))

    def get_urls(self) -> list[URLPattern]:
        guard = self.admin_site.admin_view
        coverage = guard(self.coverage_view)
        return [
            path("coverage/", coverage, name="catalog_manufacturer_coverage"),
            path("<int:pk>/coverage/", coverage, name="catalog_manufacturer_coverage"),
            path("remove-demo/", guard(self.remove_demo_view), name="catalog_remove_demo"),
            *super().get_urls(),
        ]

    def coverage_view(self, request: HttpRequest, pk: int | None = None) -> HttpResponse:
        require(request.user.has_perm("catalog.view_family"))
        makers = Manufacturer.objects.all()
        if pk is None:
            maker = makers.filter(families__active=True).first() or makers.first()
        else:
            maker = get_object_or_404(makers, pk=pk)
        charts = coverage_charts(maker, link=_family_url) if maker else []
        title = gettext("Coverage")
        return admin_page(
            self, request, "coverage", title, makers=makers, maker=maker, charts=charts
        )

    def remove_demo_view(self, request: HttpRequest) -> HttpResponse:
        require(request.user.has_perm(_REMOVES_DEMO))
        if request.method == "POST":
            outcome = gettext("Demonstration families removed: {count}.")
            messages.success(request, outcome.format(count=remove_demo()))
            return redirect("admin:catalog_manufacturer_changelist")
        makers = self.get_queryset(request).filter(is_demo=True)
        remaining = Family.objects.filter(manufacturer__is_demo=False).count()
        title = gettext("Remove the demonstration catalogue")
        return admin_page(self, request, "remove_demo", title, makers=makers, remaining=remaining)


def _family_url(record: FamilyRecord) -> str:
    return reverse("admin:catalog_family_change", args=[record.id])
