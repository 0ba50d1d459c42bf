"""A pipe's pressure class at the liquid's temperature, as pages and reports write it."""

from django.utils.translation import gettext as _

from selection.presenting.formatting import amount, number
from selection.schema.line_design import ClassDerating


def class_figure(class_bar: float | None, derating: ClassDerating | None) -> str:
    """For a column in bar."""
    if not derating:
        return number(class_bar, None)
    if derating.is_unfit:
        return _("unfit")
    if not class_bar:
        return number(None)
    temperature = amount(derating.temperature_c, "°C", None)
    return _("{figure} at {temperature}").format(
        figure=number(class_bar, 2), temperature=temperature
    )
