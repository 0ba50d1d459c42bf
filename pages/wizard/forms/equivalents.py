"""A catalogue pump to be replaced, and the duty that it serves."""

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.applications import FireLimitsPart, WellPart
from pages.wizard.forms.fields import quantity
from pages.wizard.forms.installation import LiquidPart
from pages.wizard.forms.preferences import Preferences, PumpChoicePart, Service
from pages.wizard.forms.request import DutyForm, WholeForm
from selection.schema.equivalents import EquivalentsRequest
from service.measures import FLOW, HEAD, LENGTH


class EquivalentsForm(Service, WholeForm):
    schema = EquivalentsRequest
    groups = {
        "pump": PumpChoicePart,
        "liquid": LiquidPart,
        "well": WellPart,
        "fire_limits": FireLimitsPart,
    }

    flow_m3h = quantity(_("Flow"), FLOW, placeholder=_("at its BEP"))
    head_m = quantity(_("Total head"), HEAD, placeholder=_("from its curve"))
    static_head_m = quantity(_("Static head"), HEAD, signed=True)
    npsha_m = quantity(_("NPSH available"), LENGTH)
    frequency_hz = Preferences.base_fields["frequency_hz"]
    altitude_m = DutyForm.base_fields["altitude_m"]
    voltage_v = Preferences.base_fields["voltage_v"]
    phases = Preferences.base_fields["phases"]
    fire_pump = DutyForm.base_fields["fire_pump"]
