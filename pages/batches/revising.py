"""Edit a line, take a revised schedule, see what changed, and rename or delete a bill."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from pages.batches import columns
from pages.batches.common import (
    back,
    billed,
    blame,
    labels_of,
    own_batch,
    require_valid,
    saying_refusals,
    seen,
    user_of,
)
from pages.batches.line_form import LineForm, field_labels
from selection.batches import files, revising
from selection.batches.billing import rename
from selection.batches.buying import line_of
from selection.batches.lines import checked_line
from selection.batches.locking import ConflictError
from selection.batches.sheets import MAX_FILE_MB, examine_schedule
from selection.presenting.formatting import number
from selection.schema.changes import BillChange, FieldChange, LineState
from service.models import KeptFile
from service.numbers import UNKNOWN
from service.rate_limits import refusal_page, seconds_to_wait
from service.schemas import InputError

SHEETS = ".xlsx,.xls,.ods,.csv,.tsv,.txt"


class RevisionForm(forms.Form):
    file = forms.FileField(label=_("Revised schedule"), widget=forms.FileInput({"accept": SHEETS}))


class NameForm(forms.Form):
    reference = forms.CharField(label=_("Name of the batch"), max_length=200, required=False)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def edit_line(request: HttpRequest, id: UUID, number: int) -> HttpResponse:
    batch, status = billed(request, id), 200
    line, version = line_of(batch, number), batch.version
    asked = batch.schedule.lines[number - 1]
    form = LineForm(asked, line.errors, request.POST if request.method == "POST" else None)
    if form.is_bound and (drawn_at := seen(request)) is not None:
        version = drawn_at
    if form.is_valid():
        try:
            revising.edit_line(batch, number, checked_line(form.duty()), user_of(request), version)
        except InputError as error:
            blame(form, error, field_labels())
        except ConflictError as error:
            status, version = 409, batch.version
            messages.error(request, str(error))
            line, now = line_of(batch, number), batch.schedule.lines[number - 1]
            # After a revision, another tag may stand in this place.
            form = form.redrawn(now) if form.is_about(now) else LineForm(now, line.errors)
        else:
            return redirect(back(request, batch, f"#line-{number}"))
    context: dict[str, Any] = {
        "batch": batch,
        "form": form,
        "name": files.line_name(line),
        "version": version,
    }
    context["faults"] = files.faults(line) if line.errors else []
    context["way_back"] = back(request, batch, f"#line-{number}")
    return render(request, "batches/line.html", context, status=status)


@login_required
@require_POST
def revise(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form = own_batch(request, id), RevisionForm(request.POST, request.FILES)
    if wait := seconds_to_wait(request, bulk=True):
        return refusal_page(request, wait)
    with saying_refusals(request, labels_of(form)):
        content = require_valid(form)["file"].read(MAX_FILE_MB * 2**20 + 1)
        kept = KeptFile(owner=user_of(request), content=content)
        reading = columns.as_remembered(request, kept, examine_schedule(content))
        if not reading.schedule:
            raise InputError({"file": columns.describe_refusal(reading)})
        revising.start_revision(batch, reading.schedule, user_of(request), seen(request))
    return redirect("batches:batch", id)


@login_required
@require_safe
def changes(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = billed(request, id)
    context = {"batch": batch, "changes": list(map(described, revising.changes_of(batch)))}
    return render(request, "batches/changes.html", context | {"currency": batch.bill.currency})


def described(change: BillChange) -> dict[str, Any]:
    """The context of batches/change.html."""
    labels = field_labels()
    kinds = {"added": _("added"), "changed": _("changed"), "removed": _("removed")}
    rows = [
        {
            "line": line,
            "kind": kinds[line.change],
            "fields": [_field_text(each, labels) for each in line.fields],
            "before": _state_text(line.before),
            "after": _state_text(line.after),
        }
        for line in change.lines
    ]
    lost = [line.tag or str(line.line) for line in change.lines if line.choice == "lost"]
    replaced = [line.tag or str(line.line) for line in change.lines if line.replaces_edit]
    return {"change": change, "rows": rows, "lost": lost, "replaced": replaced}


def _field_text(change: FieldChange, labels: dict[str, str]) -> str:
    label = labels.get(change.field, change.field.removeprefix("requirements."))
    return f"{label}: {_value_text(change.before)} → {_value_text(change.after)}"


def _value_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(_("yes") if value else _("no"))
    if isinstance(value, list):
        return "; ".join(map(_value_text, value)) or UNKNOWN
    return number(value, None) if isinstance(value, int | float) else str(value or UNKNOWN)


def _state_text(state: LineState | None) -> str:
    if not state or not state.pump:
        return files.status_name(state) if state else UNKNOWN
    return f"{state.quantity} × {state.pump}"


@login_required
@require_POST
def change_name(request: HttpRequest, id: UUID) -> HttpResponse:
    batch, form = own_batch(request, id), NameForm(request.POST)
    with saying_refusals(request, labels_of(form)):
        rename(batch, require_valid(form)["reference"])
    return redirect("batches:batch", id)


@login_required
@require_POST
def delete(request: HttpRequest, id: UUID) -> HttpResponse:
    batch = own_batch(request, id)
    messages.success(request, _("The bill “{name}” was deleted.").format(name=batch))
    batch.delete()
    return redirect("batches:upload")
