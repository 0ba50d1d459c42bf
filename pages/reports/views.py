"""Pages that order, follow, retry and download reports."""

from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from pages.reports.forms import OrderForm, reissue_form, unit_boxes, usual_choices
from pages.wizard.display import DisplayUnits, chosen_units
from pages.wizard.forms.request import fluid_of
from reports.access import listing, readable_report
from reports.downloads import docx_response, pdf_response
from reports.options import ReportOptions
from reports.ordering import order_report
from selection.access import open_to_visitors, owns, readable_selection, visible_snapshot
from selection.models import Selection
from selection.presenting.formatting import in_unit
from service.jobs import Status
from service.repeats import once_per_submission


@open_to_visitors
@never_cache
@once_per_submission
def order(request: HttpRequest, id: UUID) -> HttpResponse:
    selection = readable_selection(request, id)
    snapshot, units = visible_snapshot(request, selection), chosen_units(request)
    if request.method != "POST":
        return _order_page(
            request, selection, reissue_form(selection, snapshot, request.GET, units)
        )
    choices = unit_boxes(units) | request.POST.dict()
    return _order(request, selection, OrderForm(snapshot, choices, request.POST))


@open_to_visitors
@require_POST
@once_per_submission
def datasheet(request: HttpRequest, id: UUID) -> HttpResponse:
    selection = readable_selection(request, id)
    choices = usual_choices(selection, request.POST.get("rank")) | unit_boxes(chosen_units(request))
    choices |= {
        name: True for name in ("include_prices", "include_alternatives") if name in request.POST
    }
    return _order(request, selection, OrderForm(visible_snapshot(request, selection), choices))


@open_to_visitors
@require_safe
@never_cache
def status(request: HttpRequest, id: UUID) -> HttpResponse:
    return _list(request, readable_selection(request, id))


@open_to_visitors
@require_POST
def retry(request: HttpRequest, id: UUID) -> HttpResponse:
    report = readable_report(request, id)
    _require_ownership(request, report.selection)
    report.retry()
    return _after_ordering(request, report.selection, report.ordered)


@open_to_visitors
@require_safe
def download(request: HttpRequest, id: UUID) -> HttpResponse:
    report = readable_report(request, id)
    if report.status != Status.DONE:
        raise Http404
    return pdf_response(report)


@open_to_visitors
@require_safe
def download_docx(request: HttpRequest, id: UUID) -> HttpResponse:
    report = readable_report(request, id)
    if report.status != Status.DONE or not report.is_editable:
        raise Http404
    return docx_response(report)


def _require_ownership(request: HttpRequest, selection: Selection) -> None:
    """A report names a responsible engineer, so a shared link is not enough to issue one."""
    if not owns(request, selection):
        raise PermissionDenied


def _order(request: HttpRequest, selection: Selection, form: OrderForm) -> HttpResponse:
    _require_ownership(request, selection)
    if not (options := form.valid_options()):
        return _order_page(request, selection, form)
    order_report(selection, options, request.user if request.user.is_authenticated else None)
    return _after_ordering(request, selection, options)


def _after_ordering(
    request: HttpRequest, selection: Selection, options: ReportOptions
) -> HttpResponse:
    if request.headers.get("HX-Request"):
        return _list(request, selection)
    return redirect(f"{reverse('reports:order', args=[selection.pk])}?rank={options.rank}#reports")


def _order_page(request: HttpRequest, selection: Selection, form: OrderForm) -> HttpResponse:
    context = {"selection": selection, "form": form, "listing": listing(request, selection)}
    units = DisplayUnits.of(request, fluid_of(selection.snapshot.liquid))
    context["duty"] = (
        f"{in_unit(selection.flow_m3h, units.flow)} · {in_unit(selection.head_m, units.head)}"
    )
    return render(request, "reports/order.html", context)


def _list(request: HttpRequest, selection: Selection) -> HttpResponse:
    return render(request, "reports/list.html", {"listing": listing(request, selection)})
