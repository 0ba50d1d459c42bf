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

from pages.batches.buying import documents_of, usual_form
from selection.batches import files
from selection.batches.billing import start_batch
from selection.batches.sheets import MAX_FILE_MB, read_schedule
from selection.models import Batch, Project
from selection.presenting import formatting
from selection.schema.batch import MAX_DUTIES, Bill, BillLine
from selection.schema.shared_models import SharedModel
from service.rate_limits import refusal_page, seconds_to_wait
from service.schemas import InputError

_RECENT_BATCHES = 30
_LINES_A_PAGE = 100


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Pump schedule"),
        widget=forms.FileInput({"accept": ".xlsx,.xls,.ods,.csv,.tsv,.txt"}),
    )
    reference = forms.CharField(label=_("Name of the batch"), max_length=200, required=False)
    project = forms.ModelChoiceField(
        Project.objects.none(),
        label=_("Keep under the project"),
        empty_label=_("No project"),
        required=False,
    )

    def offering(self, user: User) -> "UploadForm":
        self.fields["project"].queryset = Project.open_to(user)  # type: ignore[attr-defined]
        return self

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        try:
            self.schedule = read_schedule(file.read(MAX_FILE_MB * 2**20 + 1))
        except InputError as error:
            raise forms.ValidationError(error.fields["file"]) from None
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
            reference = form.cleaned_data["reference"] or form.cleaned_data["file"].name
            project = form.cleaned_data["project"]
            batch = start_batch(form.schedule, reference, request.user, project)
            return redirect("batches:batch", batch.pk)
    context = {
        "form": form,
        "batches": Batch.owned_by(request.user)[:_RECENT_BATCHES],
        "max_duties": MAX_DUTIES,
        "max_mb": MAX_FILE_MB,
    }
    return render(request, "batches/upload.html", context)


@login_required
@require_safe
def batch_page(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = get_object_or_404(Batch.owned_by(request.user), pk=id)
    context: dict[str, Any] = {"batch": batch, "projects": Project.open_to(request.user)}
    if batch.status == Batch.Status.DONE:
        context |= _bill_context(request, batch) | documents_of(batch)
        context["form"] = usual_form(context["documents"], get_language(), batch)
    return render(request, "batches/batch.html", context)


def _bill_context(request: HttpRequest, batch: Batch) -> dict[str, Any]:
    bill, only_problems = batch.bill, "problems" in request.GET
    lines = [line for line in bill.lines if not only_problems or not line.pump or line.is_critical]
    page = Paginator(lines, _LINES_A_PAGE).get_page(request.GET.get("page"))
    return {
        "bill": bill,
        "critical": len(bill.critical_lines),
        "page": page,
        "rows": [_row(line, bill.currency) for line in page],
        "shared": [_shared(model, bill) for model in bill.shared_models],
        "only_problems": only_problems,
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
    return files.bill_file(batch.bill, file_format)


@login_required
@require_safe
def download_template(request: HttpRequest, file_format: files.FileFormat) -> HttpResponse:
    return files.template_file(file_format)


@login_required
@require_safe
def download_examples(request: HttpRequest) -> HttpResponse:
    return files.examples_file()
