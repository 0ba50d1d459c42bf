"""The list of calculators, and the page of each."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from pages.calculators import (
    acceptance,
    forms,
    line_answers,
    pump_answers,
    station,
    trip_answer,
    trip_forms,
    wet_well,
)
from pages.calculators.answers import Answer
from pages.installed.reports import TitleBlockForm
from pages.wizard.forms.draft import Draft
from reports.options import ReportOptions
from selection.access import open_to_visitors
from selection.calculators import CALCULATORS
from service.measures import COLD_WATER
from service.schemas import InputError


class Page(NamedTuple):
    form: type[forms.CalculatorForm]
    answer: Callable[[Any, Any], Answer]


PAGES = {
    "curve-fit": Page(forms.CurveFitForm, pump_answers.curve_fit),
    "operating-point": Page(forms.OperatingPointForm, pump_answers.operating_point),
    "speed": Page(forms.SpeedForm, pump_answers.speed),
    "trim": Page(forms.TrimForm, pump_answers.trim),
    "motor": Page(forms.MotorForm, line_answers.motor),
    "npsh": Page(forms.NpshForm, line_answers.npsh),
    "demand": Page(station.DemandForm, station.demand),
    "economic-diameter": Page(station.EconomicDiameterForm, station.economic_diameter),
    "line-design": Page(forms.LineDesignForm, line_answers.line_design),
    "pump-trip": Page(trip_forms.PumpTripForm, trip_answer.pump_trip),
    "flow-control": Page(forms.FlowControlForm, pump_answers.controls),
    "acceptance-test": Page(acceptance.AcceptanceForm, acceptance.acceptance_test),
    "wet-well": Page(wet_well.WetWellForm, wet_well.wet_well),
    "viscosity": Page(forms.ViscosityForm, line_answers.viscosity),
    "water": Page(forms.WaterForm, line_answers.water),
}


@open_to_visitors
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    listed = list(CALCULATORS.items())  # `pages.installed` serves the one that PAGES lacks.
    return render(request, "calculators/index.html", {"calculators": listed})


@open_to_visitors
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest, name: str) -> HttpResponse:
    """What is typed travels in the address, so a calculation can be bookmarked or sent on."""
    if name not in PAGES:
        raise Http404
    draft, focus = _draft(request, name)
    form = PAGES[name].form(draft)
    answer = _answer(name, form)
    if request.method != "POST" or focus:
        form.hide_errors()
    context = {
        "calculator": CALCULATORS[name],
        "action": request.path,
        "form": form,
        "focus": focus,
        "answer": answer,
        "problems": list(form.problems()),
    }
    if isinstance(form, forms.LineDesignForm):  # The wizard names these fields alike.
        stated = draft.without("efficiency_pct", "npshr_m").data.lists()
        query = [(field, text) for field, texts in stated for text in texts if text]
        context["wizard_link"] = reverse("wizard:installation", query=query)
    if name == "pump-trip":
        context["title_block"] = TitleBlockForm()
    if isinstance(answer, trip_answer.TripAnswer):
        context |= trip_answer.actions(request.path, draft, answer.trip)
    return render(request, f"calculators/{name}.html", context)


@open_to_visitors
@require_POST
def trip_pdf(request: HttpRequest) -> HttpResponse:
    """The figures come in the address, as they may for the page."""
    from reports.trip_calculator import trip_pdf_response  # Slow to import; seldom needed.

    title_block = TitleBlockForm(request.POST)
    if not title_block.is_valid():  # Its boxes hold no more than is valid.
        raise BadRequest
    answer = _answer("pump-trip", PAGES["pump-trip"].form(Draft(request.GET)))
    if not isinstance(answer, trip_answer.TripAnswer):
        return redirect(reverse("calculators:calculator", args=["pump-trip"], query=request.GET))
    options = ReportOptions.parse(title_block.cleaned_data | {"language": get_language()})
    return trip_pdf_response(answer.trip, options)


def _draft(request: HttpRequest, name: str) -> tuple[Draft, str]:
    """What the form holds, and the list that has just gained or lost a row."""
    form, described = PAGES[name].form, CALCULATORS[name]
    if request.method == "POST":
        draft = Draft(request.POST).without("add", "remove", "csrfmiddlewaretoken")
        if path := request.POST.get("add"):
            return draft.adding({draft.next_row(path): "1"}), draft.next_row(path)
        if row := request.POST.get("remove"):
            return draft.without(row), row.rpartition(".")[0]
        return draft, ""
    if "example" in request.GET:
        return Draft.of(form.typed(described.input.parse(described.example), COLD_WATER, ())), ""
    draft = Draft(request.GET)
    return draft if draft.size else draft.adding(form.first_rows), ""


def _answer(name: str, form: forms.CalculatorForm) -> Answer | None:
    """The answer; or None, with each error beside its field."""
    if not all([part.is_valid() for part in form.walk()]):  # noqa: C419 (read every part)
        return None
    try:
        given = CALCULATORS[name].input.parse(form.stated())
        return PAGES[name].answer(given, CALCULATORS[name].run(given))
    except InputError as error:
        for path, messages in error.fields.items():
            form.blame(path.split("."), messages)
        return None
