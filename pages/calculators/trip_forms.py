"""The forms of a pump trip: the calculator's, and the options for a selected pump."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.calculators.forms import CalculatorForm
from pages.wizard.forms.fields import Choice, number, quantity
from pages.wizard.forms.installation import LiquidPart
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.pipes import PipePart
from pages.wizard.forms.preferences import ARRANGEMENTS
from selection.calculators import pump_trip
from selection.schema.pump_trip import AirVesselInput
from service.measures import FLOW, HEAD, LENGTH


def _inertia() -> Any:
    return number(
        _("Inertia of pump and motor"), "kg·m²", help_text=_("I = GD² ÷ 4. Blank: estimated.")
    )


def _wave_speed() -> Any:
    return number(_("Wave speed"), "m/s", help_text=_("Blank: from the material."))


class VesselPart(Part):
    schema = AirVesselInput
    heading = _("Air vessel")

    air_m3 = number(_("Air in the vessel, while pumping"), "m³")
    polytropic = number(_("Polytropic exponent"))
    outflow_loss_m = quantity(_("Loss flowing out"), LENGTH, help_text=_("At the pumped flow."))
    inflow_loss_m = quantity(_("Loss flowing in"), LENGTH, help_text=_("At the pumped flow."))


class _Protected(CalculatorForm):
    flywheel_kg_m2 = number(_("Flywheel on each pump"), "kg·m²")
    allowed_vacuum_m = quantity(_("Vacuum allowed"), LENGTH)


class TrippedPumpPart(Part):
    schema = pump_trip.TrippedPump
    heading = _("Pump")

    flow_m3h = quantity(_("Flow of each pump"), FLOW, required=True)
    head_m = quantity(_("Head of each pump"), HEAD, required=True)
    speed_rpm = number(_("Speed"), "rpm", required=True)
    efficiency_pct = number(_("Efficiency"), "%", required=True)
    inertia_kg_m2 = _inertia()
    count = number(_("Identical pumps"))
    arrangement = Choice(_("Arrangement"), ARRANGEMENTS)
    stages = number(_("Stages"))


class SurgePipePart(PipePart):
    schema = pump_trip.SurgePipe

    end_level_m = quantity(
        _("Level of its far end"), LENGTH, signed=True, help_text=_("Above the source's surface.")
    )
    wave_speed_m_s = _wave_speed()
    friction_factor = number(_("Darcy's friction factor"))

    def offer_choices(self) -> None:
        """No size is suggested here, so a material alone goes with a bore that is typed."""
        super().offer_choices()
        blank, *materials = self.fields["material"].widget.choices
        other = _("another bore")
        renamed = [
            (name, [(code, f"{name} · {other}"), *sizes])
            for name, ((code, _label), *sizes) in materials
        ]
        self.offer("material", [blank, *renamed])


class PumpTripForm(_Protected):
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
