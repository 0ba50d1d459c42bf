"""The wet well's form and answer."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from pages.calculators.answers import Answer
from pages.calculators.forms import CalculatorForm
from pages.wizard.forms.applications import WetWellPart
from pages.wizard.forms.fields import quantity
from selection.calculators.wet_well import WetWellInput
from selection.presenting.formatting import amount
from selection.schema.applications import WetWellSizing
from service.measures import DIAMETER, FLOW


class WetWellForm(CalculatorForm):
    schema = WetWellInput

    pump_flow_m3h = quantity(_("Flow of one pump"), FLOW, required=True)
    starts_per_hour = WetWellPart.base_fields["starts_per_hour"]
    inflow_m3h = WetWellPart.base_fields["inflow_m3h"]
    plan_area_m2 = WetWellPart.base_fields["plan_area_m2"]
    max_detention_min = WetWellPart.base_fields["max_detention_min"]
    inlet_diameter_mm = quantity(
        _("Diameter of the inlet"), DIAMETER, help_text=_("The suction's bell mouth.")
    )


def wet_well(given: WetWellInput, found: WetWellSizing) -> Answer:
    headline = [(gettext("Useful volume"), amount(found.useful_volume_m3, "m³", 2))]
    if found.submergence_m is not None:
        headline.append((gettext("Least submergence"), amount(found.submergence_m, "m", 2)))
    return Answer(
        headline,
        [
            (gettext("Useful depth"), amount(found.useful_depth_m, "m", 2)),
            (gettext("Shortest cycle"), amount(found.shortest_cycle_min, "min")),
            (gettext("Cycle at the average inflow"), amount(found.cycle_min, "min")),
            (gettext("Velocity at the inlet"), amount(found.inlet_velocity_m_s, "m/s", 2)),
            (gettext("Dead volume"), amount(found.dead_volume_m3, "m³", 2)),
            (gettext("Detention time"), amount(found.detention_min, "min")),
        ],
        found.warnings,
    )
