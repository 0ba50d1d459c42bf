"""The form and its answer. What is typed travels in the address, and nothing is stored."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.access import visible_families
from pages.installed.assessing import assessed
from pages.installed.forms import InstalledPumpForm
from pages.installed.reports import TitleBlockForm
from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.request import DutyForm, fluid_of
from selection.access import open_to_visitors
from selection.calculators.installed_pump import INSTALLED_PUMP
from selection.presenting import installed_summary as summary
from selection.schema.installed import Assessment, InstalledPumpInput
from selection.schema.request import SelectionRequest
from selection.schema.snapshot import Pick
from service.charts import HALF_PAGE, ChartStyle, responsive
from service.measures import COLD_WATER

# The demonstration pump that the example's readings are of, worn.
_EXAMPLE_FAMILY, _EXAMPLE_BUILD = "N 65-170", {"diameter_mm": 170, "speed_rpm": 3500}


@open_to_visitors
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    if "example" in request.GET:
        return redirect(reverse("installed:page", query=_example(request)))
    form = InstalledPumpForm(Draft(request.GET))
    form.choice.offer_families(visible_families(request.user))
    context: dict[str, Any] = {"calculator": INSTALLED_PUMP, "form": form}
    if "flow_m3h" not in request.GET:  # Not sent yet, though a link may have named the pump.
        form.hide_errors()
    elif answer := assessed(request, form):
        context |= _answer(answer[1])
    return render(request, "installed/page.html", context | {"problems": list(form.problems())})


@open_to_visitors
@require_safe
def models(request: HttpRequest) -> HttpResponse:
    """The list of models, narrowed by what has been typed."""
    part = InstalledPumpForm(Draft(request.GET)).choice
    part.offer_families(visible_families(request.user))
    return render(request, "installed/models.html", {"part": part})


def _example(request: HttpRequest) -> Typed:
    example = dict(INSTALLED_PUMP.example)
    demo = visible_families(request.user).filter(manufacturer__is_demo=True, name=_EXAMPLE_FAMILY)
    if family := demo.first():
        example["pump"] = {"family_id": family.pk, **_EXAMPLE_BUILD}
    if not request.user.is_authenticated:  # A visitor sees no prices, and so no payback.
        example["costs"] = example["costs"] | {"replacement": 9000}
    return InstalledPumpForm.typed(InstalledPumpInput.parse(example), COLD_WATER, ())


def _answer(found: Assessment) -> dict[str, Any]:
    priced = [each.saving for each in found.adjustments if each.ratio]
    priced += [each.saving for each in found.replacements]
    style = ChartStyle(width=HALF_PAGE, height=470)
    return {
        "found": found,
        "title_block": TitleBlockForm(),
        "measured": summary.measured_facts(found),
        "against": summary.catalogue_facts(found),
        "build": found.catalogue and summary.build(found.catalogue.curve),
        "chart": found.catalogue and responsive(summary.curve_chart, found, style=style),
        "basis": summary.basis(found),
        "columns": summary.option_columns(found),
        "kept": [_row(found, summary.adjustment_option(each)) for each in found.adjustments],
        "replacements": [
            _row(found, summary.replacement_option(each)) for each in found.replacements
        ],
        "whole_selection": _selection(found),
        "lacks_costs": any(saving.investment is None for saving in priced),
    }


def _row(found: Assessment, option: summary.Option) -> tuple[Any, ...]:
    """The option, its figures with the labels that a phone shows, and what opens a new pump."""
    labels = [f"{name} ({unit})" if unit else name for name, unit in summary.option_columns(found)]
    cells = list(zip(labels, option.figures, strict=True))
    return option, cells, option.pump and _selection(found, option.pump)


def _selection(found: Assessment, pump: Pick | None = None) -> Typed:
    """What the first form would send to search for the duty needed, or to check this pump."""
    asked = found.selection.model_dump(exclude={"limit"})
    if pump:
        build = pump.model_dump(include={"diameter_mm", "speed_rpm", "stages"})
        asked |= {"pump": {"family_id": pump.family.id, **build}, "pump_types": []}
    return DutyForm.typed(SelectionRequest.parse(asked), fluid_of(found.liquid), ())
