"""How templates show a station's demand, plan and pipe sizes."""

from dataclasses import replace
from typing import Any

from django import template
from django.utils.safestring import SafeString

from selection.presenting import station
from selection.presenting.plan_chart import plan_chart
from selection.schema.snapshot import Candidate
from service.charts import responsive

register = template.Library()
register.filter(station.demand_line)
register.simple_tag(station.plan_table)
register.simple_tag(station.sizes_table)


@register.simple_tag(takes_context=True)
def chart_of_plan(context: Any, pump: Candidate) -> SafeString:
    style = replace(context["units"].chart_style, height=380)
    return responsive(plan_chart, context["snapshot"], pump, style=style)


@register.filter
def beside(first: Any, second: Any) -> list[tuple[Any, Any]]:
    return list(zip(first, second, strict=True))
