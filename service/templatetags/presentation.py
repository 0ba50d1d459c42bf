"""What every page uses to show numbers, form fields and warnings."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.forms import BoundField

from service.notices import Notice
from service.numbers import UNKNOWN, format_number

register = template.Library()
# Gravest first, each with the name that the stylesheet colours it by.
_LEVELS = {"critical": "error", "caution": "warning", "note": "info"}


@register.filter
def number(value: Any, decimals: int | None = 1) -> str:
    """`{{ x|number }}`, `{{ x|number:2 }}`, or `{{ x|number:None }}` without trailing zeros."""
    return format_number(value, decimals) if isinstance(value, int | float) else UNKNOWN


@register.inclusion_tag("service/field.html")
def field(bound: BoundField) -> dict[str, Any]:
    """A field with its label, unit, help and errors."""
    return {"field": bound}


@register.inclusion_tag("service/notices.html")
def notices(found: Iterable[Notice], level: str = "warning") -> dict[str, Any]:
    """Gravest first, each named and coloured by its severity. `level` serves one that has none."""
    graded = [(each, _LEVELS.get(getattr(each, "severity", ""), level)) for each in found or ()]
    order = [*_LEVELS.values(), level]
    return {"notices": sorted(graded, key=lambda pair: order.index(pair[1]))}
