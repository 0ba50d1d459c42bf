"""The flow that a demand gives as it is typed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from pages.wizard.forms.draft import Draft
from pages.wizard.forms.station import DemandPart
from selection import access


@access.open_to_visitors
@require_POST
def demand(request: HttpRequest) -> HttpResponse:
    part = DemandPart(Draft(request.POST), "demand")
    return render(request, "wizard/entry/demand_answer.html", {"part": part})
