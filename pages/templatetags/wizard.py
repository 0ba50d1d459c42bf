"""How the wizard's templates word a snapshot, draw its charts and lay out its forms."""

import math
from functools import partial
from typing import Any

from django import template
from django.utils.safestring import SafeString

from catalog.seals import seal_name
from pages.wizard import explanations, links
from pages.wizard.applications import purpose_named
from pages.wizard.display import DisplayUnits, Unit, chosen_units
from pages.wizard.forms.draft import Draft, Typed
from pages.wizard.forms.parts import Part
from pages.wizard.listing import BEST_WHEN_HIGH
from selection.presenting import charts, checklist, formatting
from selection.presenting.application_figures import Figure, application_figures, application_line
from selection.presenting.pipe_class import class_figure
from selection.schema.requirements import PROMPTS
from selection.schema.snapshot import Candidate, OperatingPoint, ScoreTerm
from service.charts import responsive
from service.numbers import UNKNOWN, format_number

register = template.Library()

for _function in (
    formatting.configuration,
    formatting.construction,
    formatting.curve_origin,
    formatting.diameter,
    formatting.family_name,
    formatting.friction_name,
    formatting.grouping,
    formatting.in_cv,
    formatting.item_summary,
    formatting.liquid_name,
    formatting.money,
    formatting.point_status,
    formatting.rating,
    formatting.rating_cv,
    formatting.reasons_to_rank_later,
    formatting.service_factor,
    formatting.shut_off_head,
    class_figure,
    formatting.speed,
    formatting.stages,
    formatting.supply,
    formatting.supply,
    formatting.tolerance,
    seal_name,
    checklist.cavitation,
    checklist.all_checks,
    explanations.besides,
    explanations.build,
    explanations.cautions,
    explanations.of_severity,
    explanations.term_value,
    explanations.why_ranked,
    links.curve_query,
    links.duty_query,
):
    register.filter(_function)


def _known(value: Any) -> float | None:
    """A template gives "" for the attribute of something that is None."""
    return value if isinstance(value, int | float) else None


@register.filter
def figure(value: Any, unit: Unit) -> str:
    """A value in the API's unit, as a bare number in the reader's."""
    known = _known(value)
    return UNKNOWN if known is None else formatting.number(known / unit.size, unit.decimals)


@register.filter
def in_unit(value: float, unit: Unit) -> float:
    return value / unit.size


@register.filter
def measured(value: Any, unit: Unit) -> str:
    known = _known(value)
    return (
        UNKNOWN if known is None else formatting.amount(known / unit.size, str(unit), unit.decimals)
    )


@register.simple_tag
def amount(value: Any, unit: str, decimals: int | None = 1) -> str:
    return formatting.amount(_known(value), unit, decimals)


@register.simple_tag
def change(value: Any, unit: Unit | None = None, decimals: int = 1) -> str:
    """A difference, with its sign. Nothing, if it is unknown."""
    if (known := _known(value)) is None:
        return ""
    size, decimals = (unit.size, unit.decimals) if unit else (1, decimals)
    rounded = round(known / size, decimals)
    sign = "+" if rounded > 0 else "−" if rounded < 0 else ""
    return sign + format_number(abs(rounded), decimals)


@register.filter
def term_name(term: ScoreTerm) -> str:
    return str(explanations.TERM_NAMES[term.name])


@register.filter
def purpose_name(application: str) -> str:
    return str(purpose_named(application).name)


@register.simple_tag(takes_context=True)
def figures_of(context: Any, pump: Candidate) -> list[Figure]:
    as_flow = partial(measured, unit=context["units"].flow)
    return application_figures(pump, context["snapshot"].request, as_flow)


@register.simple_tag(takes_context=True)
def main_figures_of(context: Any, pump: Candidate) -> str:
    as_flow = partial(measured, unit=context["units"].flow)
    return application_line(pump, context["snapshot"].request, as_flow)


@register.filter
def lettered(pump: Candidate) -> list[tuple[str, OperatingPoint]]:
    letters = formatting.scenario_letters(pump)
    points = [*pump.scenarios, *pump.barred_scenarios]
    return [(letters.get(point.scenario.message, ""), point) for point in points]


@register.inclusion_tag("wizard/mark.html", takes_context=True)
def mark(context: Any, pump: Candidate) -> dict[str, Any]:
    return {"mark": context["marks"].get(pump.rank)}


@register.filter
def slider_start(smallest_mm: float) -> float:
    """A slider's steps count from its start, and diameters come in half millimetres."""
    return math.ceil(smallest_mm * 2) / 2


@register.simple_tag(takes_context=True)
def pump_chart(context: Any, pump: Candidate) -> SafeString:
    style = context["units"].chart_style
    return responsive(charts.pump_chart, context["snapshot"], pump, style=style)


@register.simple_tag(takes_context=True)
def comparison_chart(context: Any, pumps: list[Candidate]) -> SafeString:
    style = context["units"].chart_style
    return responsive(charts.comparison_chart, context["snapshot"], pumps, style=style)


@register.simple_tag(takes_context=True)
def thumbnail(context: Any, pump: Candidate) -> SafeString:
    return charts.thumbnail(context["snapshot"], pump)


@register.inclusion_tag("wizard/results/sort_heading.html", takes_context=True)
def sort_heading(context: Any, key: str, label: str, unit: Any = "") -> dict[str, Any]:
    order = context["listing"].order
    is_current = order.removeprefix("-") == key
    descends = not order.startswith("-") if is_current else key in BEST_WHEN_HIGH
    query = context["request"].GET.copy()
    query["sort"] = f"-{key}" if descends else key
    direction = "descending" if order.startswith("-") else "ascending"
    return {
        "key": key,
        "label": label,
        "unit": unit,
        "query": query.urlencode(),
        "direction": direction if is_current else "",
    }


@register.inclusion_tag("wizard/entry/fields.html")
def fields(part: Part, names: str) -> dict[str, Any]:
    """A grid of the named fields, of those that this form has."""
    return {"entries": [part[name] for name in names.split() if name in part.fields]}


@register.filter
def inputs(typed: Typed) -> list[tuple[str, str]]:
    """A name and a text for each hidden input. A list takes several."""
    return [(name, text) for name, texts in Draft.of(typed).data.lists() for text in texts]


@register.filter
def holds(part: Part, names: str) -> bool:
    """Whether a fold with these fields has anything to show, and so starts open."""
    present = (*part.fields, *part.parts, *part.rows)
    return any(part.holds(name) for name in names.split() if name in present)


@register.filter
def prompted(section: str) -> str:
    """The names of the request's fields that belong in this group of boxes."""
    return " ".join(name for name, prompt in PROMPTS.items() if prompt.section == section)


@register.simple_tag(takes_context=True)
def duty_name(context: Any, selection: Any) -> str:
    """For a list, which does not know the liquid: a head is given as a length."""
    units = DisplayUnits.chosen(chosen_units(context["request"]))
    head = amount(selection.head_m / units.length.size, str(units.length))
    return f"{measured(selection.flow_m3h, units.flow)} · {head}"
