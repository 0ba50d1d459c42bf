"""The list of families, and a family's page."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db.models import Count, Exists, Max, Min, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.admin.construction import TypeAndStatusForm
from catalog.admin.family_forms import FamilyForm
from catalog.admin.family_pages import FamilyPages, findings_of, part_keys, save_form
from catalog.admin.guarded import DECIMAL_COMMAS
from catalog.admin.importing import export_response
from catalog.admin.manufacturers import labelled, upkeep_links
from catalog.admin.pages import admin_page, require
from catalog.admin.tidying import Tidying, merge_address
from catalog.attributes import OF_FAMILY
from catalog.charts import family_charts
from catalog.charts.pump_panels import speed_label
from catalog.diameters import estimated_diameters
from catalog.duplicates import find_duplicates
from catalog.index.cache import failures, retry_failures
from catalog.items import items_of
from catalog.models import Family, Impeller
from catalog.models.pumps import attribute_fields
from catalog.source_pictures import source_figures
from catalog.store import load_families
from catalog.upkeep import RefusedError, StaleEditError, commit, propose
from service.numbers import UNKNOWN, format_span


class FindingsFilter(admin.SimpleListFilter):
    title = _("findings")
    parameter_name = "findings"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("some", _("With findings")),
            ("none", _("Without findings")),
            ("failed", _("Could not be processed")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        chosen = {
            "some": queryset.exclude(findings=[]),
            "none": queryset.filter(findings=[]),
            "failed": queryset.filter(pk__in=failures().values("family")),
        }
        return chosen.get(self.value() or "", queryset)


class SpeedFilter(admin.SimpleListFilter):
    title = _("speed (rpm)")
    parameter_name = "speed"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        speeds = Impeller.objects.order_by("-speed_rpm").values_list("speed_rpm", flat=True)
        return [(repr(speed), f"{speed:g}") for speed in speeds.distinct()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if (speed := self.value() or "") not in dict(self.lookup_choices):
            return queryset
        impellers = Impeller.objects.filter(speed_rpm=float(speed))
        return queryset.filter(pk__in=impellers.values("family"))


def _section(title: str) -> list[Any]:
    return [name for name in attribute_fields(Family) if OF_FAMILY[name].section == title]


@admin.register(Family)
class FamilyAdmin(Tidying, FamilyPages):
    family_lookup = "pk"
    form = FamilyForm
    change_list_template = "admin/catalog/upkeep_list.html"
    formfield_overrides = DECIMAL_COMMAS
    list_display = [
        "name",
        "maker",
        "pump_type",
        "speeds",
        "diameters",
        "impeller_count",
        "doubts",
        "active",
    ]
    list_filter = [
        "active",
        FindingsFilter,
        "manufacturer",
        SpeedFilter,
        "pump_type",
        "kind",
        "impeller_type",
    ]
    list_select_related = ["manufacturer"]
    ordering = ["manufacturer__name", "name"]
    search_fields = ["name", "manufacturer__name", "source"]
    show_facets = admin.ShowFacets.NEVER
    actions = [
        "set_many",
        "retire",
        "reactivate",
        "merge",
        "compile_again",
        "export_xlsx",
        "export_csv",
    ]
    fieldsets = [
        (None, {"fields": ["manufacturer", "name", *_section("general")]}),
        (_("Construction"), {"fields": _section("construction")}),
        (_("Limits"), {"fields": _section("limits")}),
        (None, {"fields": ["note", "version"]}),
    ]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.duplicates_view)
        return [path("duplicates/", view, name="catalog_family_duplicates"), *super().get_urls()]

    def duplicates_view(self, request: HttpRequest) -> HttpResponse:
        require(self.has_view_permission(request))
        groups = [
            (
                each,
                merge_address(
                    "family" if each.manufacturer else "manufacturer", (m.id for m in each.members)
                ),
            )
            for each in find_duplicates()
        ]
        return admin_page(self, request, "duplicates", gettext("Duplicates"), groups=groups)

    def get_fieldsets(self, request: HttpRequest, obj: Family | None = None) -> Any:
        """Someone who may only look has no change to explain."""
        may_edit = obj is None or self.has_change_permission(request, obj)
        return self.fieldsets if may_edit else self.fieldsets[:-1]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Family]:
        return (
            super()
            .get_queryset(request)
            .annotate(
                has_failed=Exists(failures().filter(family=OuterRef("pk"))),
                impeller_total=Count("impellers"),
                slowest=Min("impellers__speed_rpm"),
                fastest=Max("impellers__speed_rpm"),
                smallest=Min("impellers__diameter_mm"),
                largest=Max("impellers__diameter_mm"),
            )
        )

    @admin.display(description=_("manufacturer"), ordering="manufacturer__name")
    def maker(self, family: Family) -> str:
        return labelled(family.manufacturer)

    @admin.display(description=_("Speed"), ordering="fastest")
    def speeds(self, family: Any) -> str:
        return speed_label(family.slowest, family.fastest) if family.slowest else UNKNOWN

    @admin.display(description=_("diameter (mm)"), ordering="largest")
    def diameters(self, family: Any) -> str:
        span = format_span([family.smallest, family.largest])
        return f"{span} ({gettext('estimated diameter')})" if estimated_diameters(family) else span

    @admin.display(description=_("impellers"), ordering="impeller_total")
    def impeller_count(self, family: Any) -> int:
        return family.impeller_total

    @admin.display(description=_("findings"))
    def doubts(self, family: Any) -> str:
        if family.has_failed:
            return f"⛔ {gettext('Could not be processed')}"
        return f"⚠ {len(family.findings)}" if family.findings else ""

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, upkeep_links(request))

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # If another save comes between validation and ours, validating again says so in the form.
        with suppress(RefusedError, StaleEditError):
            return super().changeform_view(request, *args, **kwargs)
        try:
            return super().changeform_view(request, *args, **kwargs)
        except (RefusedError, StaleEditError) as refusal:
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        record = context["adminform"].form.stored
        if record.id:
            context |= {
                "record": record,
                "has_failed": failures().filter(family=record.id).exists(),
                "estimated": estimated_diameters(record),
                "findings": findings_of(record),
                "charts": family_charts(record),
                "sources": source_figures(record),
                "impellers": zip(
                    part_keys(record.impellers),
                    record.impellers,
                    map(items_of, record.impellers),
                    strict=True,
                ),
                "curves": zip(part_keys(record.family_curves), record.family_curves, strict=True),
            }
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Family, form: Any, change: bool) -> None:
        save_form(request, form)
        obj.pk = form.record.id

    def response_add(self, request: HttpRequest, obj: Family, *args: Any, **kwargs: Any) -> Any:
        if "_save" not in request.POST or not self.has_change_permission(request):
            return super().response_add(request, obj, *args, **kwargs)
        messages.success(request, _("The family was added. Now give it its first impeller."))
        return redirect("admin:catalog_family_impeller", obj.pk, "new")

    @admin.action(description=_("Retire the selected families"), permissions=["change"])
    def retire(self, request: HttpRequest, queryset: QuerySet[Family]) -> None:
        self._set(request, queryset, {"active": False}, gettext("Families retired: {count}."))

    @admin.action(description=_("Reactivate the selected families"), permissions=["change"])
    def reactivate(self, request: HttpRequest, queryset: QuerySet[Family]) -> None:
        self._set(request, queryset, {"active": True}, gettext("Families reactivated: {count}."))

    @admin.action(
        description=_("Set the type or status of the selected families"), permissions=["change"]
    )
    def set_many(self, request: HttpRequest, queryset: QuerySet[Family]) -> HttpResponse | None:
        form = TypeAndStatusForm(request.POST if "confirmed" in request.POST else None)
        if form.is_valid():
            self._set(request, queryset, form.answers, gettext("Families changed: {count}."))
            return None
        names = ("action", "select_across", ACTION_CHECKBOX_NAME)
        repeated = [(name, value) for name in names for value in request.POST.getlist(name)]
        title = gettext("Type and status")
        return admin_page(
            self, request, "set_many", title, form=form, repeated=repeated, count=queryset.count()
        )

    def _set(
        self, request: HttpRequest, queryset: QuerySet[Family], values: dict[str, Any], outcome: str
    ) -> None:
        accepted = []
        for before in load_families(_plain(queryset).exclude(**values)):
            proposal = propose(replace(before, **values), before)
            if proposal.refusals:
                messages.error(request, f"{before.name}: {RefusedError(proposal.refusals)}")
            elif proposal.changes:
                accepted.append(proposal)
        try:
            commit(accepted, user=request.user)  # type: ignore[arg-type]
        except StaleEditError as clash:
            messages.error(request, str(clash))
        else:
            messages.success(request, outcome.format(count=len(accepted)))

    @admin.action(description=_("Process the selected families again"), permissions=["change"])
    def compile_again(self, request: HttpRequest, queryset: QuerySet[Family]) -> None:
        retry_failures(_plain(queryset))
        left = failures().filter(family__in=_plain(queryset)).count()
        outcome = gettext("Families that still could not be processed: {count}.")
        (messages.error if left else messages.success)(request, outcome.format(count=left))

    @admin.action(description=_("Export the selected families as XLSX"), permissions=["view"])
    def export_xlsx(self, request: HttpRequest, queryset: QuerySet[Family]) -> HttpResponse:
        return export_response(_plain(queryset), "xlsx")

    @admin.action(description=_("Export the selected families as CSV"), permissions=["view"])
    def export_csv(self, request: HttpRequest, queryset: QuerySet[Family]) -> HttpResponse:
        return export_response(_plain(queryset), "csv")


def _plain(listed: QuerySet[Family]) -> QuerySet[Family]:
    """The same families without the list's columns."""
    return Family.objects.filter(pk__in=listed.values("pk"))
