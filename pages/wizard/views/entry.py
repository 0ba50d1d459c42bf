"""The forms: filling one in, its running totals, and the search that it ends in."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from pages.wizard.applications import PURPOSES, opened, purpose_named
from pages.wizard.display import choose_units, chosen_units
from pages.wizard.examples import example_for
from pages.wizard.forms.draft import Draft, TooLargeError
from pages.wizard.forms.parts import Part
from pages.wizard.forms.request import RequestForm, fluid_of, form_for
from pages.wizard.sketch import draft_svg
from pages.wizard.totals import running_totals
from pages.wizard.views.common import own_projects, show, store_selection
from selection import access
from selection.models import Selection
from selection.presenting.sketch import well_svg
from selection.schema.request import SelectionRequest
from service.display_units import Units
from service.forms import readings_of
from service.measures import COLD_WATER, HEAD, LENGTH, Quantity
from service.repeats import once_per_submission
from service.schemas import InputError

RECENT_SELECTIONS = 5
_OPENED_IN = "form_units"
_BUTTONS = ("add", "remove", "csrfmiddlewaretoken")


@access.open_to_visitors
@require_http_methods(["GET", "HEAD", "POST"])
@once_per_submission
def fill_in(request: HttpRequest, way: type[RequestForm]) -> HttpResponse:
    if "example" in request.GET:
        stated = example_for(way.way, request.GET.get("application"))[1]
        example = SelectionRequest.parse(stated)
        way = form_for(example)
        return _draft_page(request, way, Draft.of(way.typed(example, COLD_WATER, ())))
    if request.method != "POST":
        return _draft_page(request, way, _opened(request, way))
    draft = Draft(request.POST).without(*_BUTTONS)
    if path := request.POST.get("add"):
        row = draft.next_row(path)
        return _draft_page(request, way, draft.adding({row: "1"}), focus=row)
    if path := request.POST.get("remove"):
        return _draft_page(request, way, draft.without(path), focus=path.rpartition(".")[0])
    form = _form(request, way, draft)
    if selection := _search(request, form):
        return show(selection)
    return _page(request, form, problems=list(form.problems()))


@access.open_to_visitors
@require_safe
def edit(request: HttpRequest, selection_id: UUID) -> HttpResponse:
    """The form that states this selection's request. Sending it makes a new selection."""
    selection = access.readable_selection(request, selection_id)
    asked, fluid = selection.snapshot.request, fluid_of(selection.snapshot.liquid)
    way = form_for(asked)
    typed = way.typed(asked, fluid, list(chosen_units(request).values()))
    if selection.project_id and access.owns(request, selection):
        typed["project"] = str(selection.project_id)
    try:
        form = _form(request, way, Draft.of(typed))
        form.hide_errors()
        # Its boxes are in the units that were typed, which must not undo a later choice of units.
        request.session[_OPENED_IN] = _typed_units(form)
        return _page(request, form, focus="")
    except TooLargeError:
        messages.error(request, _("This selection is too large for the form: use the API."))
        return redirect("wizard:results", selection.pk)


@access.open_to_visitors
@require_POST
def totals(request: HttpRequest, way: type[RequestForm]) -> HttpResponse:
    return render(request, "wizard/entry/totals.html", _totals(way(Draft(request.POST))))


def _opened(request: HttpRequest, way: type[RequestForm]) -> Draft:
    """What the address holds. A blank form starts in the units that were last used."""
    draft = Draft(request.GET)
    if set(request.GET) <= {"application"}:
        request.session.pop(_OPENED_IN, None)
        units = chosen_units(request)
        draft = draft.adding({"flow_m3h_unit": units["flow"], "head_m_unit": units["head"]})
    return opened(draft, way.first_rows)


def _form(request: HttpRequest, way: type[RequestForm], draft: Draft) -> RequestForm:
    return way(draft, own_projects(request), with_prices=request.user.is_authenticated)


def _search(request: HttpRequest, form: RequestForm) -> Selection | None:
    if not (asked := form.build()):
        return None
    try:
        selection = store_selection(request, asked, form.chosen_project)
    except InputError as error:
        form.refuse(error)
        return None
    opened_in = request.session.pop(_OPENED_IN, {})
    typed = _typed_units(form).items()
    choose_units(request, {name: unit for name, unit in typed if unit != opened_in.get(name)})
    for reading in (each for part in form.walk() for each in readings_of(part)):
        messages.info(request, reading)
    if form.cleaned_data.get("project") and not selection.project_id:
        said = _("That project is no longer open to you, so this selection is kept under none.")
        messages.warning(request, said)
    return selection


def _typed_units(form: RequestForm) -> dict[str, str]:
    """Those of the flow and the head. With no head typed, the levels' and pipes' stands for it."""
    typed = [
        (name, value)
        for part in form.walk()
        for name, value in _cleaned(part).items()
        if isinstance(value, Quantity)
    ]
    flows = [value.unit for name, value in typed if name == "flow_m3h"]
    heads = [value.unit for name, value in typed if name == "head_m"] or [
        value.unit for _name, value in typed if value.measure in (HEAD, LENGTH)
    ]
    found = {"flow": flows[:1], "head": heads}
    return {name: max(units, key=units.count) for name, units in found.items() if units}


def _cleaned(part: Part) -> dict[str, Any]:
    part.is_valid()
    return part.cleaned_data


def _draft_page(
    request: HttpRequest, way: type[RequestForm], draft: Draft, focus: str = ""
) -> HttpResponse:
    form = _form(request, way, draft)
    form.hide_errors()
    return _page(request, form, focus=focus)


def _totals(form: RequestForm) -> dict[str, Any]:
    if form.way == "start":
        return {"sketch": well_svg(None, None, None)} if form.purpose == "borehole" else {}
    is_in_feet = _typed_units(form).get("head") == "ft"
    return {
        "units": Units.chosen({"head": "ft" if is_in_feet else "m"}),
        "totals": running_totals(type(form), form.draft),
        "sketch": draft_svg(form) if "installation" in form.parts else None,
    }


def _page(request: HttpRequest, form: RequestForm, **context: Any) -> HttpResponse:
    recent = access.own_selections(request).defer("snapshot_json")[:RECENT_SELECTIONS]
    context |= _totals(form) | {
        "form": form,
        "named": form.named_pump(request.user),
        "recent": recent,
        "purposes": PURPOSES,
        "purpose": purpose_named(form.purpose),
        "has_real_pumps": any(not maker.is_demo for maker in form.draft.manufacturers),
    }
    return render(request, f"wizard/entry/{form.way}.html", context)
