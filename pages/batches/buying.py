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
from django.utils.html import format_html
from django.utils.translation import get_language, override
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from pages.batches.common import back, billed, labels_of, require_valid, saying_refusals, seen
from reports.access import LISTED
from reports.downloads import pdf_response
from reports.models import BatchReport
from reports.options import BATCH_KINDS, BatchReportOptions
from reports.ordering import order_batch_report, usual_identification
from selection.batches import buying, files
from selection.batches.locking import ConflictError
from selection.models import Batch
from selection.presenting.formatting import labelled_name
from selection.quotations.disclosure import disclosures
from selection.quotations.form import reply_form
from selection.quotations.wanted import wanted_lines
from selection.schema.quotations import FlaggedText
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
    moments = [
        batch.kept_lines.aggregate(at=Max("chosen_at"))["at"],
        batch.changes.aggregate(at=Max("created_at"))["at"],
    ]
    return {
        "batch": batch,
        "documents": documents,
        "is_pending": not all(each.is_finished for each in documents),
        "last_change_at": max(filter(None, moments), default=None),
    }


def usual_form(
    documents: list[BatchReport], language: str | None, batch: Batch | None = None
) -> DocumentForm:
    """Identified as the last one was, but for the project where the bill now is."""
    batch = batch or next((document.batch for document in documents), None)
    usual = usual_identification(batch, _IDENTIFICATION) if batch else {}
    return DocumentForm(initial=usual | {"language": language})


@login_required
@require_POST
def open_line(request: HttpRequest, id: UUID, number: int) -> HttpResponse:
    batch = billed(request, id)
    line = buying.line_of(batch, number)
    try:
        selection = buying.open_line(batch, number)
    except ConflictError as error:
        messages.error(request, str(error))
        return redirect(back(request, batch))
    except InputError as error:
        messages.error(request, f"{files.line_name(line)}: {describe(error)}")
        return redirect(back(request, batch))
    text = _("This is line {line} of a bill, which has {pump}.")
    pump = labelled_name(line.pump.family) if line.pump else _("no pump")
    way_back = back(request, batch, f"#line-{number}")
    said = text.format(line=number, pump=pump), way_back, _("Back to the bill")
    messages.info(request, format_html('{} <a href="{}">{}</a>', *said))
    return redirect("wizard:results", selection.pk)


@login_required
@require_POST
def choose(request: HttpRequest, id: UUID) -> HttpResponse:
    """`choice` lists `line:rank`, for one line or for all those that could share a model."""
    batch = billed(request, id)
    pairs = _CHOICE.findall(request.POST.get("choice", ""))
    if not (ranks := {int(number): int(rank) for number, rank in pairs}):
        raise Http404
    anchor = ""
    with saying_refusals(request):
        buying.choose(batch, ranks, seen(request))
        anchor = f"#line-{next(iter(ranks))}" if len(ranks) == 1 else "#shared"
    return redirect(back(request, batch, anchor))


@login_required
@require_POST
def order(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form, anchor = billed(request, id), DocumentForm(request.POST), ""
    if wait := seconds_to_wait(request, bulk=True):
        return refusal_page(request, wait)
    with saying_refusals(request, labels_of(form)):
        typed = require_valid(form)
        if typed["kind"] == "enquiry":
            typed["flagged_text"] = _flagged_text(request, batch)
        order_batch_report(batch, BatchReportOptions.parse(typed))
        anchor = "#documents"
    page = "offers" if request.POST.get("kind") == "evaluation" else "batch"
    return redirect(back(request, batch, anchor, page))


def _flagged_text(request: HttpRequest, batch: Batch) -> FlaggedText:
    """Raises InputError, quoting the texts, until the buyer has said what to do with them."""
    if request.POST.get("flagged_text") == "omit":
        return "omit"
    if request.POST.get("flagged_text") != "print" and (found := disclosures(wanted_lines(batch))):
        question = str(_("Say whether suppliers may see these texts."))
        raise InputError({"flagged_text": [question, *(each.message for each in found)]})
    return "print"


@login_required
@require_POST
def download_reply_form(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = billed(request, id)
    language = request.POST.get("language")
    with saying_refusals(request):
        flagged_text = _flagged_text(request, batch)
        with override(language if language in dict(settings.LANGUAGES) else get_language()):
            return reply_form(batch, flagged_text)
    return redirect(back(request, batch))


@login_required
@require_safe
@never_cache
def documents(request: HttpRequest, id: UUID) -> HttpResponse:
    return render(request, "batches/document_list.html", documents_of(billed(request, id)))


@login_required
@require_POST
def retry_document(request: HttpRequest, id: UUID, report_id: UUID) -> HttpResponse:
    batch = billed(request, id)
    get_object_or_404(batch.reports.defer("pdf"), pk=report_id).retry()
    return redirect(back(request, batch, "#documents"))


@login_required
@require_safe
def download_document(request: HttpRequest, id: UUID, report_id: UUID) -> HttpResponse:
    reports = billed(request, id).reports
    return pdf_response(get_object_or_404(reports, pk=report_id, status=BatchReport.Status.DONE))
