"""A pump's page and its what-if. A near miss gets the same page."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from selection import access
from selection.models import Selection
from selection.schema.snapshot import Candidate, Rejection, Snapshot
from selection.search import search
from selection.wizard.views.common import (
    selection_context,
    store_selection,
)
from selection.wizard.what_if import Outcome, WhatIf
from service.rate_limits import rate_limited
from service.schemas import InputError


@dataclass(frozen=True)
class Subject:
    """`outcome` is None when the what-if has errors."""

    selection: Selection
    entry: Candidate | Rejection
    form: WhatIf
    outcome: Outcome | None


@access.open_to_visitors
@require_http_methods(["GET", "HEAD", "POST"])
@rate_limited
def page(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> HttpResponse:
    subject = subject_of(request, selection_id, rank, missed)
    if request.method == "POST" and subject.outcome:
        kept = store_selection(request, subject.form.request(), subject.selection.project)
        return redirect("wizard:pump" if kept.snapshot.candidates else "wizard:miss", kept.pk, 1)
    context: dict[str, Any] = selection_context(request, subject.selection) | {
        "entry": subject.entry,
        "form": subject.form,
        "problems": subject.form.take_problems(),
        "missed": missed,
        "here": reverse("wizard:miss" if missed else "wizard:pump", args=[selection_id, rank]),
    }
    if outcome := subject.outcome:
        context |= {"snapshot": outcome.snapshot, "pump": outcome.pump, "reasons": outcome.reasons}
    return render(request, "wizard/pump/page.html", context)


def subject_of(request: HttpRequest, selection_id: UUID, rank: int, missed: bool) -> Subject:
    selection = access.readable_selection(request, selection_id)
    stored = access.visible_snapshot(request, selection)
    entries = stored.rejected if missed else stored.candidates
    if not 1 <= rank <= len(entries):
        raise Http404
    entry = entries[rank - 1]
    form, outcome = WhatIf(request.GET, stored.request, entry), Outcome.of(stored, entry)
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
