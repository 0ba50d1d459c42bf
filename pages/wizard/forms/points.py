"""A form whose `points` are typed in units of the user's choice."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import Choice
from pages.wizard.forms.parts import Part
from service.measures import FLOW, HEAD, Fluid

PASTE_HELP = _("A flow and a head on each line; you can paste them from a spreadsheet.")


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
