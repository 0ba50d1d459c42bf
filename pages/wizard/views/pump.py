"""A pump's page and its what-if. A near miss gets the same page."""

from dataclasses import dataclass
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_safe

from catalog.analysis import analyse_curve, analysis_csv
from pages.wizard.views.common import (
    csv_delimiter,
    download,
    selection_context,
    show,
    store_selection,
)
from pages.wizard.what_if import Outcome, WhatIf
from selection import access
from selection.epanet import epanet_input
from selection.models import Selection
from selection.presenting.formatting import family_name
from selection.presenting.marks import marks
from selection.schema.snapshot import Candidate, ImpellerWorking, Rejection, Snapshot
from selection.search import search
from service.repeats import once_per_submission
from service.schemas import InputError


@dataclass(frozen=True)
class Subject:
    """`outcome` is None when the what-if has errors."""

    selection: Selection
    entry: Candidate | Rejection
    form: WhatIf
    outcome: Outcome | None

    @property
    def impeller(self) -> ImpellerWorking | None:
        """Whose range of diameters the slider covers."""
        pump = (
            self.entry if isinstance(self.entry, Candidate) else self.outcome and self.outcome.pump
        )
        return pump.impeller if pump and not self.form.asked.published_diameters_only else None


@access.open_to_visitors
@require_http_methods(["GET", "HEAD", "POST"])
@once_per_submission
def page(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> HttpResponse:
    subject = _subject(request, selection_id, rank, missed)
    if request.method == "POST" and subject.outcome:
        return show(store_selection(request, subject.form.request(), subject.selection.project))
    context = selection_context(request, subject.selection)
    context |= {
        "has_next": not missed and rank < len(context["snapshot"].candidates),
        "marks": {} if missed or subject.form.is_trial else marks(context["snapshot"]),
        "impeller": subject.impeller,
        "entry": subject.entry,
        "form": subject.form,
        "problems": subject.form.take_problems(),
        "missed": missed,
        "here": reverse("wizard:miss" if missed else "wizard:pump", args=[selection_id, rank]),
    }
    if outcome := subject.outcome:
        context |= {"snapshot": outcome.snapshot, "pump": outcome.pump, "reasons": outcome.reasons}
    return render(request, "wizard/pump/page.html", context)


@access.open_to_visitors
@require_safe
def analysis(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> HttpResponse:
    _snapshot, pump = _drawn(_subject(request, selection_id, rank, missed))
    content = analysis_csv(analyse_curve(pump.curve), csv_delimiter())
    return download(content, _filename(pump, "csv"), "text/csv; charset=utf-8")


@access.open_to_visitors
@require_safe
def epanet(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> HttpResponse:
    snapshot, pump = _drawn(_subject(request, selection_id, rank, missed))
    return download(epanet_input(snapshot, pump), _filename(pump, "inp"), "text/plain")


def _drawn(subject: Subject) -> tuple[Snapshot, Candidate]:
    if not (subject.outcome and subject.outcome.pump):
        raise Http404
    return subject.outcome.snapshot, subject.outcome.pump


def _filename(pump: Candidate, extension: str) -> str:
    name = slugify(family_name(pump.family))[:80] or "pump"
    size = f"-{pump.diameter_mm:g}mm" if pump.diameter_mm else ""
    return f"{name}{size}-{pump.speed_rpm:.0f}rpm.{extension}"


def _subject(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> Subject:
    selection = access.readable_selection(request, selection_id)
    stored = access.visible_snapshot(request, selection)
    entries = stored.rejected if missed else stored.candidates
    if not 1 <= rank <= len(entries):
        raise Http404
    entry = entries[rank - 1]
    # "Keep it" sends the boxes, which may be newer than the trial in its address.
    typed = request.GET.copy()
    typed.update(request.POST)
    form, outcome = WhatIf(typed, stored.request, entry), Outcome.of(stored, entry)
    if not form.is_valid():
        return Subject(selection, entry, form, None)
    if outcome.pump and not form.is_trial:
        return Subject(selection, entry, form, outcome)
    return Subject(selection, entry, form, _tried(form, access.sees_prices(request, selection)))


def _tried(form: WhatIf, with_prices: bool) -> Outcome | None:
    try:
        found: Snapshot = search(form.request(), with_prices=with_prices)
    except InputError as error:
        form.refuse(error)
        return None
    entries: list[Candidate | Rejection] = [*found.candidates, *found.rejected]
    return Outcome.of(found, entries[0]) if entries else Outcome(found, None, found.warnings)
