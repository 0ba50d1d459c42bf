"""A pump's curve, typed as points or as an equation."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from selection.calculators.inputs import OnePump, PumpInput
from selection.wizard.forms.draft import Typed
from selection.wizard.forms.fields import Choice, Points, number
from selection.wizard.forms.parts import Part
from selection.wizard.forms.preferences import ARRANGEMENTS
from service.forms import typed_number
from service.measures import FLOW, HEAD, Fluid
from service.numbers import parse_number

PASTE_HELP = _("A flow and a head on each line; you can paste them from a spreadsheet.")


class Coefficients(forms.CharField):
    def clean(self, value: Any) -> list[float]:
        cells = re.split(r",?\s+|;", super().clean(value))
        try:
            return [parse_number(cell) for cell in cells if cell]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class WithPoints(Part):
    points_flow_unit = Choice(_("Unit of their flows"), FLOW.choices)
    points_head_unit = Choice(_("Unit of their heads"), HEAD.choices)

    def clean(self) -> None:
        for name, measure in (("points_flow_unit", FLOW), ("points_head_unit", HEAD)):
            if self.cleaned_data[name] not in ("", None, *measure.sizes):
                self.add_error(name, _("Choose a unit from the list."))

    def values(self, fluid: Fluid) -> dict[str, Any]:
        found = super().values(fluid)
        if "points" in found:
            flow_size = FLOW.size(self.cleaned_data["points_flow_unit"] or FLOW.base)
            head_size = HEAD.size(self.cleaned_data["points_head_unit"] or HEAD.base, fluid)
            found["points"] = [[q * flow_size, h * head_size] for q, h in found["points"]]
        return found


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
