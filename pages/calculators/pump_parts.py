"""A pump's curve, typed as points or as an equation."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.draft import Typed
from pages.wizard.forms.fields import Choice, Points, number
from pages.wizard.forms.points import PASTE_HELP, WithPoints
from pages.wizard.forms.preferences import ARRANGEMENTS
from selection.calculators.inputs import OnePump, PumpInput
from service.forms import typed_number
from service.measures import Fluid
from service.numbers import parse_number


class Coefficients(forms.CharField):
    def clean(self, value: Any) -> list[float]:
        cells = re.split(r",?\s+|;", super().clean(value))
        try:
            return [parse_number(cell) for cell in cells if cell]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class OnePumpPart(WithPoints):
    schema = OnePump
    heading = _("Pump")

    points = Points(_("Points of the pump's curve"), help_text=PASTE_HELP)
    coefficients = Coefficients(
        label=_("Or its equation: a; b; c"),
        required=False,
        max_length=300,
        help_text=_("H = a + bQ + cQ², with H in m and Q in m³/h."),
    )

    def clean(self) -> None:
        super().clean()
        given = [name for name in ("points", "coefficients") if self.cleaned_data.get(name)]
        if not given and not self.errors and not self.may_be_blank:
            self.add_error("points", _("Give the curve's points, or its equation."))

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        equation = "; ".join(map(typed_number, model.coefficients))
        return super().typed(model, fluid, units) | {"coefficients": equation}


class KnownCurvePart(OnePumpPart):
    """The trim calculator can do without it."""

    may_be_blank = True


class PumpPart(OnePumpPart):
    schema = PumpInput

    count = number(_("Identical pumps"))
    arrangement = Choice(_("Arrangement"), ARRANGEMENTS)
    speed_ratio = number(_("Speed ratio"), help_text=_("Over the speed of the curve given."))
