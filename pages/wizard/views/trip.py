"""The pump trip of a selected pump, in the installation that it was selected for."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from pages.wizard.forms.draft import Draft
from pages.wizard.forms.trip import TRIP_PREFIX, TripOptionsForm
from pages.wizard.trip_result import protection_trials, trip_result
from pages.wizard.views.common import selection_context
from selection.access import open_to_visitors, readable_selection
from selection.trip import candidate_trip
from service.charts import ChartStyle
from service.schemas import InputError


@open_to_visitors
@require_safe
def page(request: HttpRequest, selection_id: UUID, rank: int) -> HttpResponse:
    context = selection_context(request, readable_selection(request, selection_id))
    snapshot = context["snapshot"]
    if not 1 <= rank <= len(snapshot.candidates):
        raise Http404
    pump, trip = snapshot.candidates[rank - 1], None
    form = TripOptionsForm(Draft(request.GET), TRIP_PREFIX)
    try:
        if options := form.options():
            trip = candidate_trip(snapshot, pump, options)
    except InputError as error:
        form.refuse(error)
    context |= {"pump": pump, "form": form, "problems": list(form.problems())}
    if trip:
        typed = {
            name: str(text)
            for name, text in request.GET.items()
            if text and name.startswith(TRIP_PREFIX)
        }
        order = typed | {"kind": "calculation", "rank": str(rank), "with_trip": "1"}
        context |= {
            "result": trip_result(trip, ChartStyle(height=430), pump.family.is_demo),
            "trials": protection_trials(request.path, typed, trip, f"{TRIP_PREFIX}."),
            "order_link": reverse("reports:order", args=[selection_id], query=order),
        }
    return render(request, "wizard/trip/page.html", context)
