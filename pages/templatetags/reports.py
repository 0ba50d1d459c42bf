from typing import Any

from django import template

from reports.access import listing
from selection.models import Selection

register = template.Library()


@register.simple_tag(takes_context=True)
def report_listing(context: template.Context, selection: Selection) -> dict[str, Any]:
    return listing(context["request"], selection)
