"""The page that shows how a schedule's columns were understood, and lets its user say otherwise."""

import zlib
from collections.abc import Iterator
from typing import Any, Self
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods

from catalog.import_report import ColumnReading
from hydraulics.vocabulary import unit_symbol
from selection.batches.billing import start_batch
from selection.batches.headers import FIELD_UNITS
from selection.batches.labels import column_names, meaning_names, other_fields
from selection.batches.mappings import IGNORED, REQUIREMENT
from selection.batches.sheets import ScheduleReading, examine_schedule
from selection.models import Project
from selection.schema.batch import ScheduleLine
from service.api.errors import describe
from service.models import ColumnMapping, KeptFile
from service.rate_limits import refusal_page, seconds_to_wait
from service.schemas import InputError

_KIND = "schedule"
# A blank choice leaves the column as its header says.
_LEAVE_OUT = "-"
_SHOWN_LINES = 5


class NamingForm(forms.Form):
    reference = forms.CharField(
        label=gettext_lazy("Name of the batch"), max_length=200, required=False
    )
    project = forms.ModelChoiceField(
        Project.objects.none(),
        label=gettext_lazy("Keep under the project"),
        empty_label=gettext_lazy("No project"),
        required=False,
    )

    def offering(self, user: User) -> Self:
        self.fields["project"].queryset = Project.open_to(user)  # type: ignore[attr-defined]
        return self


class ColumnsForm(NamingForm):
    def __init__(
        self, data: Any, kept: KeptFile, columns: list[ColumnReading], project: Any
    ) -> None:
        super().__init__(data, initial={"reference": kept.name, "project": project})
        self.offering(kept.owner)
        self.earlier: dict[str, str] = kept.columns
        # Named by header, so that a form left open cannot give a meaning to another column.
        self.columns = {f"column_{zlib.crc32(c.header.encode())}": c for c in columns}
        meanings = [
            (REQUIREMENT, _("Not for the selection: print it on the enquiry")),
            (_LEAVE_OUT, _("Leave it out altogether")),
            *_meanings(),
        ]
        for name, column in self.columns.items():
            said = self.earlier.get(column.header)
            automatic = _as_read(column) if said is None else _("As its header says")
            self.fields[name] = forms.ChoiceField(
                label=column.header, required=False, choices=[("", automatic), *meanings]
            )
            self.initial[name] = _LEAVE_OUT if said == IGNORED else said

    @property
    def rows(self) -> list[tuple[ColumnReading, forms.BoundField]]:
        return [(column, self[name]) for name, column in self.columns.items()]

    @property
    def mapping(self) -> dict[str, str]:
        chosen = {column.header: self.cleaned_data[name] for name, column in self.columns.items()}
        return {
            header: IGNORED if meaning == _LEAVE_OUT else meaning
            for header, meaning in (self.earlier | chosen).items()
            if meaning or header not in chosen
        }


def _meanings() -> Iterator[tuple[str, Any]]:
    for field, name in meaning_names().items():
        if len(units := FIELD_UNITS.get(field, {})) > 1:
            yield name, [(f"{field} ({unit})", _with_unit(name, unit)) for unit in units]
        else:
            yield field, _with_unit(name, next(iter(units), None))


def _with_unit(name: str, unit: str | None) -> str:
    return f"{name} ({unit_symbol(unit)})" if unit else name


def _as_read(column: ColumnReading) -> str:
    if column.field is None:
        return _("Not used: printed on the enquiry")
    return _with_unit(meaning_names().get(column.field) or _("Unit"), column.unit)


def as_remembered(
    request: HttpRequest, kept: KeptFile, reading: ScheduleReading
) -> ScheduleReading:
    """The reading again with what its user last said of these headers, which goes into `kept`."""
    if reading.headers and (columns := ColumnMapping.recall(request.user, _KIND, reading.headers)):
        messages.info(request, _("The columns were read as you last set them for these headers."))
        kept.columns, reading = columns, examine_schedule(bytes(kept.content), columns)
    return reading


def select_pumps(
    request: HttpRequest, kept: KeptFile, reading: ScheduleReading, project: Project | None
) -> HttpResponse:
    assert reading.schedule
    assert isinstance(request.user, User)
    kept.job_id = start_batch(reading.schedule, kept.name, request.user, project).pk
    kept.keep()
    return redirect("batches:batch", kept.job_id)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def columns_page(request: HttpRequest, id: UUID) -> HttpResponse:
    kept = get_object_or_404(KeptFile, owner=request.user, pk=id)
    if request.method == "POST" and (
        wait := seconds_to_wait(request, bulk="select" in request.POST)
    ):
        return refusal_page(request, wait)
    content = bytes(kept.content)
    reading = examine_schedule(content, kept.columns)
    form = ColumnsForm(request.POST or None, kept, reading.columns, request.GET.get("project"))
    if not form.is_valid():
        return show_columns(request, kept, reading, form)
    kept.name = form.cleaned_data["reference"] or kept.name
    if form.mapping != kept.columns:
        headers = (examine_schedule(content) if kept.columns else reading).headers
        # A file with no headers has nothing by which to know the next.
        if headers:
            ColumnMapping.remember(request.user, _KIND, headers, form.mapping)
        kept.columns, reading = form.mapping, examine_schedule(content, form.mapping)
    project = form.cleaned_data["project"]
    if reading.schedule and "select" in request.POST:
        return select_pumps(request, kept, reading, project)
    kept.keep()
    query = {"project": project.pk} if project else None
    return redirect(reverse("batches:columns", args=[kept.pk], query=query))


def show_columns(
    request: HttpRequest, kept: KeptFile, reading: ScheduleReading, form: ColumnsForm
) -> HttpResponse:
    lines = reading.schedule.lines if reading.schedule else []
    context = {
        "kept": kept,
        "form": form,
        "refusal": describe_refusal(reading),
        "notes": reading.schedule.notes if reading.schedule else [],
        "line_count": len(lines),
        "invalid_count": sum(bool(line.errors) for line in lines),
        "lines": [(line, _fault(line)) for line in _telling(lines)],
    }
    return render(request, "batches/columns.html", context)


def describe_refusal(reading: ScheduleReading) -> str:
    fields = reading.refusal.fields if reading.refusal else {}
    return " ".join(problem for problems in fields.values() for problem in problems)


def _telling(lines: list[ScheduleLine]) -> list[ScheduleLine]:
    """The first few, then the first few that are invalid."""
    invalid = [line for line in lines[_SHOWN_LINES:] if line.errors]
    return lines[:_SHOWN_LINES] + invalid[:_SHOWN_LINES]


def _fault(line: ScheduleLine) -> str:
    return describe(InputError(line.errors), column_names() | other_fields()) if line.errors else ""
