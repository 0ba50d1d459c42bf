"""Ways into the acceptance test, and the order of its PDF."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from pages.batches.common import billed
from pages.calculators.acceptance import AcceptanceForm
from pages.installed.reports import holder
from pages.wizard.forms.draft import Draft
from reports.options import AcceptanceOptions
from reports.ordering import order_assessment_report
from selection import guarantees
from selection.access import open_to_visitors, owns, readable_selection
from selection.calculators.acceptance import judge_test
from selection.models import Project, QuotedPump
from selection.schema.acceptance import AcceptanceInput, Guaranteed
from service.forms import typed_number
from service.measures import FLOW, HEAD
from service.schemas import InputError


@open_to_visitors
@require_safe
def of_selected_pump(request: HttpRequest, selection_id: UUID, rank: int) -> HttpResponse:
    selection = readable_selection(request, selection_id)
    snapshot = selection.snapshot
    if not 1 <= rank <= len(snapshot.candidates):
        raise Http404
    known = guarantees.of_candidate(snapshot, snapshot.candidates[rank - 1])
    return _prefilled(request, known, selection.project if owns(request, selection) else None)


@login_required
@require_safe
def of_offer(request: HttpRequest, id: UUID, offer_id: UUID, number: int) -> HttpResponse:
    batch = billed(request, id)
    pump = get_object_or_404(QuotedPump.of(batch), quotation=offer_id, number=number)
    return _prefilled(request, guarantees.of_offer(batch, pump), batch.project)


@open_to_visitors
@require_POST
def order(request: HttpRequest) -> HttpResponse:
    """Takes the calculator's own form."""
    form = AcceptanceForm(Draft(request.POST).without("csrfmiddlewaretoken"))
    if all([part.is_valid() for part in form.walk()]):  # noqa: C419 (read every part)
        try:
            given = AcceptanceInput.parse(form.stated())
            names = AcceptanceOptions.model_fields.keys() & form.cleaned_data.keys()
            options = AcceptanceOptions.parse({name: form.cleaned_data[name] for name in names})
            report = order_assessment_report(given, judge_test(given), options, **holder(request))
            return redirect("installed:report", report.pk)
        except InputError:
            pass  # The calculator's page says what is wrong.
    page = f"{_page()}?{form.draft.data.urlencode()}"
    return HttpResponseClientRedirect(page) if "HX-Request" in request.headers else redirect(page)


def _prefilled(request: HttpRequest, known: Guaranteed, project: Project | None) -> HttpResponse:
    for warning in known.warnings:
        messages.warning(request, warning.message)
    typed = {f"guarantee.{name}": typed_number(value) for name, value in known.guarantee.items()}
    typed |= {"guarantee.flow_m3h_unit": FLOW.base, "guarantee.head_m_unit": HEAD.base}
    typed |= known.model_dump(include={"grade", "reference", "pump", "supplier"})
    if known.guarantee_is_viscous:
        typed["guarantee_is_viscous"] = "on"
    if project:
        typed |= {"project": project.name, "client": project.client}
    return redirect(_page({name: text for name, text in typed.items() if text}))


def _page(query: dict[str, str] | None = None) -> str:
    return reverse("calculators:calculator", args=["acceptance-test"], query=query)
