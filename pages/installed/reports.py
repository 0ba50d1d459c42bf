"""Order, follow and download an assessment's PDF."""

from uuid import UUID

from django import forms
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from pages.installed.assessing import assessed
from pages.installed.forms import InstalledPumpForm
from pages.reports.forms import OrderForm
from pages.wizard.forms.draft import Draft
from reports.downloads import pdf_response
from reports.models import AssessmentReport
from reports.options import AssessmentOptions
from reports.ordering import order_assessment_report
from selection.access import open_to_visitors, visitor_key
from service.jobs import Status


class TitleBlockForm(forms.Form):
    project = OrderForm.base_fields["project"]
    client = OrderForm.base_fields["client"]
    engineer = OrderForm.base_fields["engineer"]
    crea = OrderForm.base_fields["crea"]
    art = OrderForm.base_fields["art"]


@open_to_visitors
@require_POST
def order(request: HttpRequest) -> HttpResponse:
    """The readings come in the address, as they do for the page."""
    title_block = TitleBlockForm(request.POST)
    if not title_block.is_valid():  # Its boxes hold no more than is valid.
        raise BadRequest
    if not (answer := assessed(request, InstalledPumpForm(Draft(request.GET)))):
        page = f"{reverse('installed:page')}?{request.GET.urlencode()}"
        return HttpResponse(headers={"HX-Redirect": page}) if _is_htmx(request) else redirect(page)
    given, found = answer
    options = AssessmentOptions.parse(title_block.cleaned_data)
    report = order_assessment_report(given, found, options, **holder(request))
    return redirect("installed:report", report.pk)


@open_to_visitors
@require_safe
@never_cache
def status(request: HttpRequest, id: UUID) -> HttpResponse:
    template = "installed/report_status.html" if _is_htmx(request) else "installed/report.html"
    return render(request, template, {"report": _own(request, id)})


@open_to_visitors
@require_safe
def download(request: HttpRequest, id: UUID) -> HttpResponse:
    report = _own(request, id)
    if report.status != Status.DONE:
        raise Http404
    return pdf_response(report)


def _is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def holder(request: HttpRequest) -> dict[str, object]:
    if request.user.is_authenticated:
        return {"owner": request.user}
    return {"owner": None, "visitor_key": visitor_key(request)}


def _own(request: HttpRequest, id: UUID) -> AssessmentReport:
    return get_object_or_404(AssessmentReport.objects.defer("pdf"), pk=id, **holder(request))
