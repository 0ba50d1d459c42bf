"""Take in suppliers' offers: a filled reply form, a typed line, and the mending of either."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from pages.batches.common import (
    back,
    billed,
    blame,
    labels_of,
    require_valid,
    saying_refusals,
    seen,
    user_of,
)
from pages.batches.quote_form import QuoteForm
from pages.batches.revising import SHEETS
from selection.batches.locking import ConflictError
from selection.models import Batch, CurveSheet, Quotation
from selection.quotations import records
from selection.quotations.replies import MAX_REPLY_MB, read_reply
from selection.quotations.wanted import wanted_lines
from selection.schema.quotations import QuotationRequest, QuotedLine
from service.api.errors import describe
from service.api.operations import download
from service.schemas import InputError

_ANY_FILE = "application/octet-stream"


class ReplyForm(forms.Form):
    file = forms.FileField(label=_("Filled reply form"), widget=forms.FileInput({"accept": SHEETS}))
    supplier = forms.CharField(
        label=_("Supplier"), max_length=200, required=False, help_text=_("Blank: as in the form.")
    )


def _quotation(request: HttpRequest, batch_id: UUID, offer_id: UUID) -> tuple[Batch, Quotation]:
    batch = billed(request, batch_id)
    return batch, get_object_or_404(batch.quotations.defer("content"), pk=offer_id)


def _sent(request: HttpRequest) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


@login_required
@require_POST
def upload_reply(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form = billed(request, id), ReplyForm(request.POST, request.FILES)
    with saying_refusals(request, labels_of(form)):
        typed = require_valid(form)
        name, content = typed["file"].name, typed["file"].read(MAX_REPLY_MB * 2**20 + 1)
        reply = read_reply(batch, content, typed["supplier"], name)
        quotation = records.add_quotation(batch, reply, name, content)
        said = _("The offer of {supplier} was read. Lines: {count}.")
        messages.success(request, said.format(supplier=quotation, count=len(reply.rows)))
        if reply.notes or records.state_of(batch, quotation).errors:
            return redirect("batches:offer", id, quotation.pk)
    return redirect("batches:offers", id)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def type_offer(request: HttpRequest, id: UUID, number: int) -> HttpResponse:
    batch = billed(request, id)
    if not (wanted := next((w for w in wanted_lines(batch) if w.line.line == number), None)):
        raise Http404
    # The tag that was on the page, which a revision may since have moved.
    blank = QuotedLine(tag=request.POST.get("for_tag", wanted.tag)[:220].replace("\0", ""))
    form = QuoteForm(blank, wanted, batch.bill.currency, None, *_sent(request))
    way_back = back(request, batch, f"#line-{number}", "offers")
    if form.is_valid():
        try:
            typed = QuotationRequest(supplier=form.cleaned_data["supplier"], lines=[form.line()])
            quotation = records.add_quotation(batch, records.reply_of(batch, typed))
            _attach(request, batch, quotation, 1, form)
        except InputError as error:
            blame(form, error)
        except ConflictError as error:
            form.add_error(None, str(error))
        else:
            return redirect(way_back)
    context = {"batch": batch, "form": form, "wanted": wanted, "way_back": way_back}
    context["suppliers"] = sorted(set(batch.quotations.values_list("supplier", flat=True)))
    return render(request, "batches/quote.html", context)


def _attach(
    request: HttpRequest, batch: Batch, quotation: Quotation, number: int, form: QuoteForm
) -> None:
    if sheet := form.cleaned_data["sheet"]:
        records.attach_sheet(batch, quotation, number, sheet[0], sheet[1], user_of(request))


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def mend_offer(request: HttpRequest, id: UUID, offer_id: UUID, number: int) -> HttpResponse:
    batch, quotation = _quotation(request, id, offer_id)
    pump, lines = records.pump_of(quotation, number), wanted_lines(batch)
    wanted = next((each for each in lines if each.line.line == pump.line), None)
    about = pump.row.quoted, wanted, batch.bill.currency, [each.tag for each in lines]
    form, version = QuoteForm(*about, *_sent(request)), seen(request)
    if form.is_valid():
        try:
            if set(form.changed_data) - {"sheet"} or not pump.is_usable:
                records.mend(batch, quotation, number, form.line(), version)
            _attach(request, batch, quotation, number, form)
        except InputError as error:
            blame(form, error)
        except ConflictError as error:
            messages.error(request, str(error))
            form, version = QuoteForm(*about), None
        else:
            if records.state_of(batch, quotation).errors:
                return redirect("batches:offer", id, offer_id)
            anchor = f"#line-{records.pump_of(quotation, number).line}"
            return redirect(back(request, batch, anchor, "offers"))
    context = {
        "batch": batch,
        "form": form,
        "wanted": wanted,
        "quotation": quotation,
        "pump": pump,
        "sheet": records.sheet_state(pump),
        "fault": "" if pump.is_usable else records.fault_of(pump, batch.bill.currency),
        "version": batch.version if version is None else version,
        "way_back": back(request, batch, page="offers"),
    }
    return render(request, "batches/quote.html", context)


@login_required
@require_safe
def offer_page(request: HttpRequest, id: UUID, offer_id: UUID) -> HttpResponse:
    batch, quotation = _quotation(request, id, offer_id)
    offer, labels = records.state_of(batch, quotation), records.error_labels(batch.bill.currency)
    rows = [(line, describe(InputError(line.errors), labels)) for line in offer.lines]
    context = {"batch": batch, "quotation": quotation, "offer": offer, "rows": rows}
    return render(request, "batches/offer.html", context | {"currency": batch.bill.currency})


@login_required
@require_POST
def delete_offer(request: HttpRequest, id: UUID, offer_id: UUID) -> HttpResponse:
    with saying_refusals(request):
        records.delete_quotation(*_quotation(request, id, offer_id))
    return redirect("batches:offers", id)


@login_required
@require_safe
def download_reply(request: HttpRequest, id: UUID, offer_id: UUID) -> HttpResponse:
    quotation = _quotation(request, id, offer_id)[1]
    if not quotation.content:
        raise Http404
    return download(bytes(quotation.content), _ANY_FILE, quotation.filename or "offer")


@login_required
@require_safe
def download_sheet(request: HttpRequest, id: UUID, offer_id: UUID, number: int) -> HttpResponse:
    pump = records.pump_of(_quotation(request, id, offer_id)[1], number)
    sheet = get_object_or_404(CurveSheet, pump=pump)
    return download(bytes(sheet.content), _ANY_FILE, sheet.filename or "curve")
