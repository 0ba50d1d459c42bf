"""The pages for uploading a pump schedule and reading its bill of materials."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from pages.batches import columns
from pages.batches.buying import documents_of, usual_form
from pages.batches.revising import NameForm, RevisionForm, described
from selection.batches import files
from selection.batches.sheets import MAX_FILE_MB, examine_schedule
from selection.models import Batch, Project
from selection.presenting import formatting
from selection.quotations.disclosure import disclosures
from selection.quotations.wanted import wanted_lines
from selection.schema.batch import MAX_DUTIES, Bill, BillLine
from selection.schema.shared_models import SharedModel
from service.models import KeptFile
from service.rate_limits import refusal_page, seconds_to_wait

_RECENT_BATCHES = 30
_LINES_A_PAGE = 100


class UploadForm(columns.NamingForm):
    file = forms.FileField(
        label=_("Pump schedule"),
        widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt"}),
    )

    def clean_file(self) -> Any:
        """A file with columns to ask about passes: the user may yet say what they mean."""
        file = self.cleaned_data["file"]
        self.content = file.read(MAX_FILE_MB * 2**20 + 1)
        self.reading = examine_schedule(self.content)
        self.schedule = self.reading.schedule
        if self.reading.refusal and not self.reading.columns:
            raise forms.ValidationError(columns.describe_refusal(self.reading))
        return file


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = UploadForm(initial={"project": request.GET.get("project")}).offering(request.user)
    if request.method == "POST":
        if wait := seconds_to_wait(request, bulk=True):
            return refusal_page(request, wait)
        form = UploadForm(request.POST, request.FILES).offering(request.user)
        if form.is_valid():
            return _select_or_ask(request, form)
    context = {
        "form": form,
        "batches": Batch.owned_by(request.user)[:_RECENT_BATCHES],
        "max_duties": MAX_DUTIES,
        "max_mb": MAX_FILE_MB,
    }
    return render(request, "batches/upload.html", context)


def _select_or_ask(request: HttpRequest, form: UploadForm) -> HttpResponse:
    assert isinstance(request.user, User)
    given = form.cleaned_data
    name = "".join(filter(str.isprintable, given["reference"] or given["file"].name))[:200]
    kept = KeptFile(owner=request.user, name=name, content=form.content)
    reading = columns.as_remembered(request, kept, form.reading)
    if reading.schedule and "check" not in request.POST:
        return columns.select_pumps(request, kept, reading, given["project"])
    kept.keep()
    asking = columns.ColumnsForm(None, kept, reading.columns, given["project"])
    return columns.show_columns(request, kept, reading, asking)


@login_required
@require_safe
def batch_page(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = get_object_or_404(Batch.owned_by(request.user), pk=id)
    context: dict[str, Any] = {"batch": batch, "projects": Project.open_to(request.user)}
    context["name_form"] = NameForm(initial={"reference": batch.reference})
    if batch.is_finished and batch.bill_json:
        context["revision_form"] = RevisionForm()
    if batch.status == Batch.Status.DONE:
        context |= _bill_context(request, batch) | documents_of(batch)
        context["form"] = usual_form(context["documents"], get_language(), batch)
    return render(request, "batches/batch.html", context)


def _bill_context(request: HttpRequest, batch: Batch) -> dict[str, Any]:
    bill, only_problems = batch.bill, "problems" in request.GET
    lines = [line for line in bill.lines if not only_problems or not line.pump or line.is_critical]
    page = Paginator(lines, _LINES_A_PAGE).get_page(request.GET.get("page"))
    wanted, latest = wanted_lines(batch), batch.changes.first()
    unquoted = {line.line for line in bill.lines} - {each.line.line for each in wanted}
    return {
        "bill": bill,
        "latest": latest and described(latest.described),
        "can_enquire": bool(wanted),
        "disclosures": disclosures(wanted),
        "unquoted": [files.line_name(bill.lines[number - 1]) for number in sorted(unquoted)],
        "critical": len(bill.critical_lines),
        "page": page,
        "rows": [_row(line, bill.currency) for line in page],
        "shared": [_shared(model, bill) for model in bill.shared_models],
        "only_problems": only_problems,
        "kept_file": KeptFile.objects.filter(owner=request.user.pk, job_id=batch.pk)
        .only("pk")
        .first(),
    }


def _row(line: BillLine, currency: str) -> dict[str, Any]:
    warnings = files.warnings_of(line)
    alternatives = [
        {
            "pump": pump,
            "summary": files.pump_summary(pump, currency),
            "marks": files.marks(line, pump, currency),
            "saving": files.saving(line, pump, currency),
            "warnings": [each for each in files.pump_warnings(pump) if each.severity != "note"],
        }
        for pump in line.alternatives
    ]
    return {
        "line": line,
        "name": files.line_name(line),
        "status": files.status_name(line),
        "faults": files.faults(line),
        "warnings": [each for each in warnings if each.severity != "note"],
        "notes": [each for each in warnings if each.severity == "note"],
        "make_up": line.pump and files.make_up(line.pump),
        "marks": line.pump and files.marks(line, line.pump, currency),
        "motor_cv": formatting.rating_cv(line.pump.motor if line.pump else None),
        "alternatives": alternatives,
        "liquid": files.liquid_text(line),
        "counted": files.quantity_text(line),
        "measured": files.measured(line),
        "saving": line.pump and files.saving(line, line.pump, currency),
    }


def _shared(model: SharedModel, bill: Bill) -> dict[str, Any]:
    change = model.price_change
    return {
        "name": files.model_name(model),
        "lines": [files.line_name(bill.lines[each.line - 1]) for each in model.lines],
        "choice": " ".join(f"{each.line}:{each.rank}" for each in model.lines),
        "is_chosen": all(each.is_chosen for each in model.lines),
        "price_change": formatting.price_change(change, bill.currency) if change else "",
    }


@login_required
@require_safe
def progress(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = get_object_or_404(Batch.owned_by(request.user), pk=id)
    if batch.is_finished:
        return HttpResponseClientRefresh()
    return render(request, "batches/progress.html", {"batch": batch})


@login_required
@require_POST
def retry(request: HttpRequest, id: UUID) -> HttpResponse:
    get_object_or_404(Batch.owned_by(request.user), pk=id).retry()
    return redirect("batches:batch", id)


@login_required
@require_safe
def download_bill(request: HttpRequest, id: UUID, file_format: files.FileFormat) -> HttpResponse:
    batch = get_object_or_404(Batch.owned_by(request.user), pk=id, status=Batch.Status.DONE)
    return files.bill_file(batch.bill, file_format, schedule=batch.schedule)


@login_required
@require_safe
def download_template(request: HttpRequest, file_format: files.FileFormat) -> HttpResponse:
    return files.template_file(file_format)


@login_required
@require_safe
def download_examples(request: HttpRequest) -> HttpResponse:
    return files.examples_file()
