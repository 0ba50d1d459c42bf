"""Each calculator's input as a form. Fields are named as the calculator names them."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from pages.calculators.pump_parts import KnownCurvePart, OnePumpPart, PumpPart
from pages.wizard.forms.draft import Typed
from pages.wizard.forms.fields import Choice, Points, number, quantity
from pages.wizard.forms.installation import InstallationPart, LiquidPart, SystemPart
from pages.wizard.forms.parts import Part, Rows
from pages.wizard.forms.points import PASTE_HELP, WithPoints
from pages.wizard.forms.preferences import ARRANGEMENTS, EnergyPart, Preferences
from pages.wizard.forms.request import InstallationForm, fluid_of
from selection.calculators import curves, flow_control, line, liquids, motor, operation
from selection.duty.liquid import resolve_liquid
from selection.schema.installation import LiquidInput
from selection.schema.request import MAX_PUMPS
from service.measures import DIAMETER, FLOW, HEAD, LENGTH, POWER_CV, PRESSURE_BAR, Fluid
from service.schemas import InputError

_TRIM_LAWS = [law for law in Preferences.base_fields["trim_law"].widget.choices if law[0]]


class CalculatorForm(Part):
    first_rows: ClassVar[Typed] = {}

    def offer_choices(self) -> None:
        if "reserve_rule" in self.fields:
            rules = [(rule.code, rule.name) for rule in self.draft.reserve_rules]
            self.offer("reserve_rule", [("", _("The catalogue's default")), *rules])

    def fluid(self) -> Fluid:
        """What turns the pressures typed into heads."""
        if "liquid" not in self.parts:
            return Fluid()
        try:
            liquid = LiquidInput.parse(self.parts["liquid"].values(Fluid()))
        except InputError:
            return Fluid()  # The whole input is about to be refused for the same reason.
        return fluid_of(resolve_liquid(liquid).properties)

    def stated(self) -> dict[str, Any]:
        """Groups left blank are sent empty, so that their own fields get the blame."""
        blank: dict[str, Any] = {name: {} for name in self.parts.keys() & {"system", "energy"}}
        return blank | self.values(self.fluid())


class CurveFitForm(CalculatorForm, WithPoints):
    schema = curves.CurveFitInput

    points = Points(_("Points of the curve"), help_text=PASTE_HELP)
    degree = Choice(_("Degree of the equation"), [(n, str(n)) for n in (2, 1, 3, 4, 5)])

    def stated(self) -> dict[str, Any]:
        return {"points": []} | super().stated()


class OperatingPointForm(CalculatorForm):
    schema = operation.OperatingPointInput
    groups = {"system": SystemPart, "liquid": LiquidPart}
    lists = {"pumps": Rows(PumpPart, _("Pump {number}"), _("Add a different pump"), MAX_PUMPS, 1)}
    first_rows = {"pumps.0": "1"}

    arrangement = Choice(_("The different pumps work"), ARRANGEMENTS)

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        return super().typed(
            model.model_copy(update={"pumps": model.pumps or [model.pump]}), fluid, units
        )


class SpeedForm(CalculatorForm):
    schema = operation.SpeedInput
    groups = {"pump": PumpPart, "system": SystemPart, "liquid": LiquidPart}

    flow_m3h = quantity(_("Flow wanted"), FLOW, required=True)
    speed_rpm = number(_("Speed of the curve given"), "rpm")


class ReadingPart(Part):
    schema = curves.Reading

    flow_m3h = quantity(_("Flow read on the chart"), FLOW)
    head_m = quantity(_("Head read on the chart"), HEAD)


class TrimForm(CalculatorForm):
    schema = curves.TrimInput
    groups = {"pump": KnownCurvePart, "reading": ReadingPart}

    flow_m3h = quantity(_("Flow wanted"), FLOW, required=True)
    head_m = quantity(_("Head wanted"), HEAD, required=True)
    diameter_mm = quantity(_("Diameter of the known curve"), DIAMETER, required=True)
    trim_law = Choice(_("Trim law"), _TRIM_LAWS)

    def stated(self) -> dict[str, Any]:
        found = super().stated()
        if ("pump" in found) == ("reading" in found):
            raise InputError(
                {"pump.points": gettext("Give either the curve or a point read on it.")}
            )
        return found


class _MotorChoice(CalculatorForm):
    reserve_rule = Choice(_("Motor reserve rule"))
    motor_list = Choice(
        _("Motor ratings"),
        [("abnt", "ABNT"), ("market", _("On the market, with 175, 400, 450 and 500 cv"))],
    )
    ambient_temperature_c = number(
        _("Air around the motor"), "°C", signed=True, help_text=_("Blank: up to 40 °C.")
    )


class MotorForm(_MotorChoice):
    schema = motor.MotorInput

    flow_m3h = quantity(_("Flow"), FLOW)
    head_m = quantity(_("Total head"), HEAD)
    efficiency_pct = number(_("Efficiency of the pump"), "%")
    density_kg_m3 = number(_("Density"), "kg/m³")
    shaft_power_cv = quantity(_("Or the shaft power"), POWER_CV)
    motor_efficiency_pct = number(
        _("Efficiency of the motor"), "%", help_text=_("Optional: it gives the input power.")
    )
    altitude_m = quantity(
        _("Altitude of the site"), LENGTH, signed=True, help_text=_("Blank: up to 1,000 m.")
    )
    motor_derating = number(
        _("Or the maker's derating factor"), help_text=_("The share of its rating, such as 0.9.")
    )

    def fluid(self) -> Fluid:
        density = self.cleaned_data["density_kg_m3"] or 0
        return Fluid(density, is_water=False) if density > 0 else Fluid()


class _NpshDemand(CalculatorForm):
    npshr_m = quantity(_("NPSH required"), LENGTH)
    npsh_margin_m = quantity(_("Least NPSH margin"), LENGTH)
    npsh_margin_ratio = number(_("Least NPSHa ÷ NPSHr"), help_text=_("The stricter one applies."))


class NpshForm(_NpshDemand):
    schema = line.NpshInput

    altitude_m = quantity(_("Altitude of the site"), LENGTH, signed=True)
    temperature_c = number(_("Temperature of the water"), "°C")
    suction_lift_m = quantity(
        _("Pump above the source"),
        LENGTH,
        signed=True,
        required=True,
        help_text=_("Negative if the suction is flooded."),
    )
    suction_loss_m = quantity(_("Suction loss"), LENGTH, required=True)
    tank_pressure_bar = quantity(
        _("Pressure on the surface"), PRESSURE_BAR, signed=True, help_text=_("Gauge: 0 if open.")
    )
    atmosphere = InstallationPart.base_fields["atmosphere"]
    atmospheric_head_m = InstallationPart.base_fields["atmospheric_head_m"]
    vapor_head_m = InstallationPart.base_fields["vapor_head_m"]


class LineDesignForm(_NpshDemand, _MotorChoice):
    schema = line.LineDesignInput
    groups = {"installation": InstallationPart, "liquid": LiquidPart}
    first_rows = InstallationForm.first_rows

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    efficiency_pct = number(_("Efficiency of the pump"), "%")


class FlowControlForm(CalculatorForm):
    schema = flow_control.FlowControlInput
    groups = {"pump": OnePumpPart, "system": SystemPart, "liquid": LiquidPart, "energy": EnergyPart}

    flow_m3h = quantity(_("Flow wanted"), FLOW, required=True)
    efficiency_points = Points(
        _("Points of the efficiency curve"),
        help_text=_("A flow, in the same unit as above, and an efficiency in % on each line."),
    )
    motor_efficiency_pct = number(_("Efficiency of the motor"), "%", required=True)
    trim_law = Choice(_("Trim law"), _TRIM_LAWS)

    def stated(self) -> dict[str, Any]:
        size = FLOW.size(self.parts["pump"].cleaned_data["points_flow_unit"] or FLOW.base)
        points = [[flow * size, value] for flow, value in self.cleaned_data["efficiency_points"]]
        return super().stated() | {"efficiency_points": points}


class ViscosityForm(CalculatorForm):
    schema = liquids.ViscosityInput

    flow_m3h = quantity(_("Flow"), FLOW, required=True)
    head_m = quantity(_("Head"), HEAD, required=True)
    efficiency_pct = number(_("Efficiency"), "%", required=True)
    speed_rpm = number(_("Speed"), "rpm", required=True)
    stages = number(_("Stages"))
    viscosity_cst = number(_("Kinematic viscosity"), "cSt", required=True)
    density_kg_m3 = number(_("Density"), "kg/m³", required=True)


class WaterForm(CalculatorForm):
    schema = liquids.WaterInput

    temperature_c = number(_("Temperature"), "°C", required=True)
