"""The form of the pump-trip calculator."""

from django.utils.translation import gettext_lazy as _

from pages.calculators.forms import CalculatorForm
from pages.wizard.forms.fields import Choice, number, quantity
from pages.wizard.forms.installation import LiquidPart
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.pipes import PipePart
from pages.wizard.forms.preferences import ARRANGEMENTS
from pages.wizard.forms.trip import Protected, VesselPart, inertia
from selection.calculators import pump_trip
from service.measures import FLOW, HEAD, LENGTH


class TrippedPumpPart(Part):
    schema = pump_trip.TrippedPump
    heading = _("Pump")

    flow_m3h = quantity(_("Flow of each pump"), FLOW, required=True)
    head_m = quantity(_("Head of each pump"), HEAD, required=True)
    speed_rpm = number(_("Speed"), "rpm", required=True)
    efficiency_pct = number(_("Efficiency"), "%", required=True)
    inertia_kg_m2 = inertia()
    count = number(_("Identical pumps"))
    arrangement = Choice(_("Arrangement"), ARRANGEMENTS)
    stages = number(_("Stages"))


class SurgePipePart(PipePart):
    schema = pump_trip.SurgePipe

    end_level_m = quantity(
        _("Level of its far end"), LENGTH, signed=True, help_text=_("Above the source's surface.")
    )
    wave_speed_m_s = number(_("Wave speed"), "m/s", help_text=_("Blank: from the material."))

    def offer_choices(self) -> None:
        self.offer_listed_sizes()


class PumpTripForm(CalculatorForm, Protected):
    schema = pump_trip.PumpTripInput
    groups = {"air_vessel": VesselPart, "pump": TrippedPumpPart, "liquid": LiquidPart}
    lists = {
        "pipes": Rows(
            SurgePipePart, _("Pipe {number}"), _("Add a pipe"), pump_trip.MAX_TRIP_PIPES, 1
        )
    }
    first_rows = {"pipes.0": "1"}

    pump_level_m = quantity(_("Pump above the source"), LENGTH, signed=True)
    altitude_m = quantity(_("Altitude of the site"), LENGTH, signed=True)
    design_pipe = Choice(_("Friction of"), [("new", _("New pipe")), ("aged", _("Aged pipe"))])
