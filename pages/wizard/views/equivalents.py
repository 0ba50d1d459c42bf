"""Other manufacturers' pumps that would replace one. Nothing is stored until one is opened."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from pages.wizard.display import DisplayUnits, unit_choices
from pages.wizard.explanations import shared_cautions
from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.equivalents import EquivalentsForm
from pages.wizard.forms.request import DutyForm
from selection import access
from selection.equivalents import find_equivalents
from selection.presenting.formatting import family_name
from selection.presenting.marks import Mark, marks
from selection.schema.equivalents import Equivalent, Equivalents, EquivalentsRequest
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Duty
from service.measures import Fluid
from service.schemas import InputError


@access.open_to_visitors
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form = EquivalentsForm(Draft(request.GET))
    asked = form.build()
    if not (family := form.named_pump(request.user).family):
        raise Http404
    context: dict[str, Any] = {"form": form, "family": family}
    try:
        found = asked and find_equivalents(asked)
    except InputError as error:
        form.refuse(error)
        found = None
    if found:
        fluid = form.fluid()
        context |= {
            "found": found,
            "rows": [(pump, _check(pump, asked, found.duty, fluid)) for pump in found.equivalents],
            "has_prices": request.user.is_authenticated
            and any(pump.price is not None for pump in found.equivalents),
            "shared": shared_cautions(found.equivalents),
            "marks": _marks(found, with_prices=request.user.is_authenticated),
            "units": DisplayUnits.of(request, fluid),
            "unit_choices": unit_choices(request),
        }
    return render(request, "wizard/equivalents/page.html", context)


def _marks(found: Equivalents, with_prices: bool) -> dict[int, Mark]:
    if not with_prices:
        unpriced = [pump.model_copy(update={"price": None}) for pump in found.equivalents]
        found = found.model_copy(update={"equivalents": unpriced})
    return marks(found, family_name(found.equivalents[0].family)) if found.equivalents else {}


def _check(pump: Equivalent, asked: EquivalentsRequest, duty: Duty, fluid: Fluid) -> Typed:
    """What the first form would send to check this pump alone."""
    build = pump.model_dump(include={"diameter_mm", "speed_rpm", "stages", "poles"})
    named = {"flow_m3h": duty.flow_m3h, "head_m": duty.head_m}
    named_pump = {"pump": {"family_id": pump.family.id, **build}}
    stated = asked.model_dump() | named | named_pump
    stated["pumps"] = asked.pumps.exactly(pump.group.count).model_dump()
    return DutyForm.typed(SelectionRequest.parse(stated), fluid, ())
