"""What a buyer does with a bill: open a line, choose a pump, and order the PDFs."""

import re
from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from reports.access import LISTED
from reports.downloads import pdf_response
from reports.models import BatchReport
from reports.options import BATCH_KINDS, BatchReportOptions
from reports.ordering import order_batch_report, usual_identification
from selection.batches import buying, files
from selection.models import Batch
from selection.presenting.formatting import labelled_name
from service.api.errors import describe
from service.rate_limits import refusal_page, seconds_to_wait
from service.schemas import InputError

_IDENTIFICATION = {"project", "client", "revision", "engineer"}
_CHOICE = re.compile(r"([0-9]{1,4}):([0-9]{1,2})")


class DocumentForm(forms.Form):
    kind = forms.ChoiceField(choices=list(BATCH_KINDS.items()))
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    include_prices = forms.BooleanField(label=_("Include prices"), required=False)
    include_alternatives = forms.BooleanField(label=_("Include other pumps"), required=False)
    project = forms.CharField(label=_("Project"), max_length=200, required=False)
    client = forms.CharField(label=_("Client"), max_length=200, required=False)
    revision = forms.CharField(label=_("Revision"), max_length=40, required=False)
    engineer = forms.CharField(label=_("Responsible engineer"), max_length=200, required=False)


def documents_of(batch: Batch) -> dict[str, Any]:
    """The context of batches/document_list.html."""
    documents = list(batch.reports.defer("pdf")[:LISTED])
    return {
        "batch": batch,
        "documents": documents,
        "is_pending": not all(each.is_finished for each in documents),
        **batch.kept_lines.aggregate(last_choice_at=Max("chosen_at")),
    }


def usual_form(
    documents: list[BatchReport], language: str | None, batch: Batch | None = None
) -> DocumentForm:
    """Identified as the last one was, but for the project where the bill now is."""
    batch = batch or next((document.batch for document in documents), None)
    usual = usual_identification(batch, _IDENTIFICATION) if batch else {}
    return DocumentForm(initial=usual | {"language": language})


def _billed(request: HttpRequest, batch_id: UUID) -> Batch:
    return get_object_or_404(Batch.owned_by(request.user), pk=batch_id, status=Batch.Status.DONE)


def _back(request: HttpRequest, batch: Batch, anchor: str = "") -> str:
    """Each form's address carries the page and the filter that it was sent from."""
    query = request.GET.urlencode()
    return reverse("batches:batch", args=[batch.pk]) + (query and f"?{query}") + anchor


@login_required
@require_POST
def open_line(request: HttpRequest, id: UUID, number: int) -> HttpResponse:
    batch = _billed(request, id)
    line = buying.line_of(batch, number)
    try:
        selection = buying.open_line(batch, number)
    except InputError as error:
        messages.error(request, f"{files.line_name(line)}: {describe(error)}")
        return redirect(_back(request, batch))
    text = _("This is line {line} of a bill, which has {pump}.")
    pump = labelled_name(line.pump.family) if line.pump else _("no pump")
    way_back = _back(request, batch, f"#line-{number}")
    said = text.format(line=number, pump=pump), way_back, _("Back to the bill")
    messages.info(request, format_html('{} <a href="{}">{}</a>', *said))
    return redirect("wizard:results", selection.pk)


@login_required
@require_POST
def choose(request: HttpRequest, id: UUID) -> HttpResponse:
    """`choice` lists `line:rank`, for one line or for all those that could share a model."""
    batch = _billed(request, id)
    pairs = _CHOICE.findall(request.POST.get("choice", ""))
    if not (ranks := {int(number): int(rank) for number, rank in pairs}):
        raise Http404
    try:
        buying.choose(batch, ranks)
    except InputError as error:
        messages.error(request, " ".join(error.fields["rank"]))
        return redirect(_back(request, batch))
    anchor = f"#line-{next(iter(ranks))}" if len(ranks) == 1 else "#shared"
    return redirect(_back(request, batch, anchor))


@login_required
@require_POST
def order(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form = _billed(request, id), DocumentForm(request.POST)
    if wait := seconds_to_wait(request, bulk=True):
        return refusal_page(request, wait)
    try:
        if not form.is_valid():
            raise InputError({name: list(map(str, found)) for name, found in form.errors.items()})
        order_batch_report(batch, BatchReportOptions.parse(form.cleaned_data))
    except InputError as error:
        labels = {name: str(field.label or _("Report")) for name, field in form.fields.items()}
        messages.error(request, describe(error, labels))
        return redirect(_back(request, batch))
    return redirect(_back(request, batch, "#documents"))


@login_required
@require_safe
@never_cache
def documents(request: HttpRequest, id: UUID) -> HttpResponse:
    return render(request, "batches/document_list.html", documents_of(_billed(request, id)))


@login_required
@require_POST
def retry_document(request: HttpRequest, id: UUID, report_id: UUID) -> HttpResponse:
    batch = _billed(request, id)
    get_object_or_404(batch.reports.defer("pdf"), pk=report_id).retry()
    return redirect(_back(request, batch, "#documents"))


@login_required
@require_safe
def download_document(request: HttpRequest, id: UUID, report_id: UUID) -> HttpResponse:
    reports = _billed(request, id).reports
    return pdf_response(get_object_or_404(reports, pk=report_id, status=BatchReport.Status.DONE))
