"""The list of families with the coverage chart, and a family's page."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.access import visible_families
from catalog.analysis import analyse_curve, analysis_csv
from catalog.api.analysis import pump_filename
from catalog.charts import coverage_charts
from catalog.curves import summary_of
from catalog.index.single import load_family
from catalog.models import Family, Manufacturer
from catalog.records import FamilyRecord
from catalog.source_pictures import family_picture, source_figures
from catalog.store import load_families
from pages.catalogue.analysis import analysis_context
from pages.catalogue.forms import CurveChoice, FamilyFilter
from pages.catalogue.overview import curves_context, listed_family
from pages.wizard.display import DisplayUnits, unit_choices
from pages.wizard.views.common import csv_delimiter, download
from selection.access import open_to_visitors
from service.measures import COLD_WATER

FAMILIES_A_PAGE = 25
_MOST_MAKER_TABS = 12


@open_to_visitors
@require_safe
def families(request: HttpRequest) -> HttpResponse:
    form, units = FamilyFilter(request.GET), DisplayUnits.of(request, COLD_WATER)
    found = form.families()
    page = Paginator(found.values_list("pk", flat=True), FAMILIES_A_PAGE).get_page(
        request.GET.get("page")
    )
    records = load_families(Family.objects.filter(pk__in=list(page)))
    context = {"form": form, "page": page, "families": [listed_family(r) for r in records]}
    if page.number == 1:
        context |= _coverage(request, found, units)
    return _render(request, "families", units, context)


def _coverage(request: HttpRequest, found: QuerySet[Family], units: DisplayUnits) -> dict[str, Any]:
    """The chart of one manufacturer among those found, and tabs for the others."""
    makers = Manufacturer.objects.filter(families__in=found).annotate(found=Count("families"))
    tabs = list(makers.order_by("is_demo", "name")[:_MOST_MAKER_TABS])
    if not tabs:
        return {}
    maker = next((tab for tab in tabs if str(tab.pk) == request.GET.get("chart")), tabs[0])
    charts = coverage_charts(maker, found, link=_family_url, style=units.chart_style)
    return {"makers": tabs, "maker": maker, "coverage": charts}


def _family_url(record: FamilyRecord) -> str:
    return reverse("catalogue:family", args=[record.id])


@open_to_visitors
@require_safe
def family(request: HttpRequest, id: int) -> HttpResponse:
    record = load_family(visible_families(request.user), id)
    if record is None:
        return render(request, "catalogue/gone.html", status=404)
    form, units = CurveChoice(record, request.GET), DisplayUnits.of(request, COLD_WATER)
    curve = form.curve()
    context = {
        "record": record,
        "family": summary_of(record),
        "form": form,
        "curve": curve,
        "currency": settings.RECALQUE_CURRENCY if request.user.is_authenticated else None,
        "sources": source_figures(record) if request.user.is_authenticated else [],
        **curves_context(record, curve, units.chart_style),
        **(analysis_context(curve, record.is_demo) if curve else {}),
    }
    return _render(request, "family", units, context)


@login_required
@require_safe
def source_picture(request: HttpRequest, id: int, key: str) -> HttpResponse:
    """The maker's page is not ours to publish, so visitors never get it."""
    return family_picture(id, key)


@open_to_visitors
@require_safe
def analysis_table(request: HttpRequest, id: int) -> HttpResponse:
    record = load_family(visible_families(request.user), id)
    if record is None:
        return render(request, "catalogue/gone.html", status=404)
    form = CurveChoice(record, request.GET)
    if (curve := form.curve()) is None:
        return HttpResponseBadRequest(form.errors.as_text(), "text/plain; charset=utf-8")
    content = analysis_csv(analyse_curve(curve), csv_delimiter())
    return download(
        content, pump_filename(summary_of(record), curve, "csv"), "text/csv; charset=utf-8"
    )


def _render(
    request: HttpRequest, name: str, units: DisplayUnits, context: dict[str, Any]
) -> HttpResponse:
    shared = {"units": units, "unit_choices": unit_choices(request)}
    return render(request, f"catalogue/{name}.html", context | shared)
