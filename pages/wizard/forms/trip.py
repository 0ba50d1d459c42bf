"""What a pump trip takes beyond the pump and its line."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import number, quantity
from pages.wizard.forms.parts import Part
from selection.schema.pump_trip import AirVesselInput, TripOptions
from service.measures import COLD_WATER, LENGTH
from service.schemas import InputError

# On the trip's page and in the order of a report alike, so that figures can be carried over.
TRIP_PREFIX = "pump_trip"


def inertia() -> Any:
    return number(
        _("Inertia of pump and motor"), "kg·m²", help_text=_("I = GD² ÷ 4. Blank: estimated.")
    )


class VesselPart(Part):
    schema = AirVesselInput
    heading = _("Air vessel")

    air_m3 = number(_("Air in the vessel, while pumping"), "m³")
    polytropic = number(_("Polytropic exponent"))
    outflow_loss_m = quantity(_("Loss flowing out"), LENGTH, help_text=_("At the pumped flow."))
    inflow_loss_m = quantity(_("Loss flowing in"), LENGTH, help_text=_("At the pumped flow."))


class Protected(Part):
    flywheel_kg_m2 = number(_("Flywheel on each pump"), "kg·m²")
    allowed_vacuum_m = quantity(_("Vacuum allowed"), LENGTH)


class TripOptionsForm(Protected):
    """On a selected pump's trip page, and in the order of a report."""

    schema = TripOptions
    groups = {"air_vessel": VesselPart}

    inertia_kg_m2 = inertia()
    wave_speed_m_s = number(
        _("Wave speed"),
        "m/s",
        help_text=_("Of the pipes whose wall is unknown or, with none such, of them all."),
    )
    efficiency_pct = number(
        _("Efficiency of the pump"), "%", help_text=_("Only if the maker publishes none.")
    )

    def options(self) -> TripOptions | None:
        """None, with each error beside its field, if they cannot be read."""
        if not all([part.is_valid() for part in self.walk()]):  # noqa: C419 (read every part)
            return None
        try:
            return TripOptions.parse(self.values(COLD_WATER))
        except InputError as error:
            self.refuse(error)
            return None

    def refuse(self, error: InputError) -> None:
        for path, messages in error.fields.items():
            self.blame(path.split("."), messages)
