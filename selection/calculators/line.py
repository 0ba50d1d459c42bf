"""The suction check, and the whole design of a pumping line for a pump that the user knows."""

import math

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field

from hydraulics.arrays import known
from hydraulics.circuits import Line, Resistance
from hydraulics.suction import Suction, atmospheric_pressure, needs_priming, required_npsha
from hydraulics.units import BAR
from selection.calculators.base import Calculator, PlotCurve, plot
from selection.calculators.inputs import Efficiency
from selection.calculators.motor import MotorInput, MotorOutput, choose_motor
from selection.duty import resolve_duty
from selection.duty.liquid import DEFAULT_TEMPERATURE_C, resolve_liquid
from selection.schema.installation import (
    Altitude,
    Atmosphere,
    AtmosphericHead,
    Installation,
    LiquidInput,
    VaporHead,
)
from selection.schema.line_design import LineDesign, LiquidProperties
from selection.schema.quantities import AmbientTemperature, Flow, Level, MotorList
from selection.schema.request import SelectionRequest
from service.notices import Notice, Term, notice
from service.schemas import Input, InputError, Output, Text


class NpshDemand(Input):
    npshr_m: float | None = Field(None, ge=0, le=1000, description="0 or null means unknown.")
    npsh_margin_m: float = Field(0.6, ge=0, le=100)
    npsh_margin_ratio: float = Field(1.1, ge=1, le=10)


class Cavitation(Output):
    """Verdicts are null where NPSH is unknown: that is never a pass."""

    npsha_m: float | None
    cavitates: bool | None = Field(description="NPSHa is under NPSHr.")
    max_suction_lift_m: float | None = Field(description="Before any margin; negative: flooded.")
    required_m: float | None = Field(description="NPSHr with the safety margin.")
    meets_margin: bool | None
    safe_suction_lift_m: float | None = Field(description="The highest that keeps the margin.")
    warnings: list[Notice]


def _check(suction: Suction, flow: float, demand: NpshDemand) -> Cavitation:
    npsha, npshr = float(suction.npsha(flow)), demand.npshr_m or math.nan
    required = float(required_npsha(npshr, demand.npsh_margin_m, demand.npsh_margin_ratio))
    checked = math.isfinite(npsha - npshr)
    warnings = [] if checked else [notice("cavitation_not_checked")]
    if not checked and npsha <= demand.npsh_margin_m:
        warnings.append(notice("short_of_npsh_margin", lower_m=demand.npsh_margin_m - npsha))
    if npsha < required:
        code = "pump_cavitates" if npsha < npshr else "short_of_npsh_margin"
        warnings.append(notice(code, lower_m=required - npsha))
    return Cavitation(
        npsha_m=known(npsha),
        cavitates=npsha < npshr if checked else None,
        max_suction_lift_m=known(suction.max_lift(flow, npshr)),
        required_m=known(required),
        meets_margin=npsha >= required if checked else None,
        safe_suction_lift_m=known(suction.max_lift(flow, required)),
        warnings=warnings,
    )


class NpshInput(NpshDemand):
    altitude_m: Altitude = 0
    temperature_c: float = Field(DEFAULT_TEMPERATURE_C, ge=0, le=150, description="Of the water.")
    suction_lift_m: Level = Field(description="Negative if flooded.")
    suction_loss_m: float = Field(ge=0, le=1000)
    tank_pressure_bar: float = Field(0, ge=-1.1, le=500, description="Gauge, on the surface.")
    atmosphere: Atmosphere = "standard"
    atmospheric_head_m: AtmosphericHead | None = None
    vapor_head_m: VaporHead | None = None


class NpshOutput(Cavitation):
    atmospheric_head_m: float
    pressure_head_m: float
    vapor_head_m: float


def check_npsh(given: NpshInput) -> NpshOutput:
    water = resolve_liquid(LiquidInput(temperature_c=given.temperature_c), given.atmosphere)
    liquid = water.with_vapor_head(given.vapor_head_m).liquid
    atmosphere = atmospheric_pressure(given.altitude_m, textbook=given.atmosphere == "textbook")
    if given.atmospheric_head_m:
        atmosphere = liquid.pressure(given.atmospheric_head_m)
    gauge = given.tank_pressure_bar * BAR
    if atmosphere + gauge < 0:
        problem = gettext("This is below a perfect vacuum at this altitude.")
        raise InputError({"tank_pressure_bar": problem})
    fixed_loss = Line((Resistance(given.suction_loss_m, exponent=0),))
    suction = Suction(liquid, atmosphere + gauge, given.suction_lift_m, fixed_loss)
    check = _check(suction, 0.0, given)
    remarks = [notice("liquid_boils_in_tank")] if suction.head_above_vapor < 0 else []
    if check.npsha_m is not None and check.npsha_m <= 0:
        remarks.append(notice("no_npsh_available", npsha_m=check.npsha_m))
    if needs_priming(given.suction_lift_m, liquid.head(gauge)):
        remarks.append(notice("suction_needs_priming", lift_m=given.suction_lift_m))
    return NpshOutput(
        **dict(check) | {"warnings": check.warnings + remarks},
        atmospheric_head_m=liquid.head(atmosphere),
        pressure_head_m=liquid.head(gauge),
        vapor_head_m=liquid.head(liquid.vapor_pressure),
    )


class LineDesignInput(NpshDemand):
    flow_m3h: Flow
    installation: Installation
    liquid: LiquidInput | None = Field(None, description="Default: water at 20 °C.")
    efficiency_pct: Efficiency | None = Field(None, description="The pump's; gives the motor.")
    reserve_rule: Text | None = None
    motor_list: MotorList = "abnt"
    ambient_temperature_c: AmbientTemperature | None = None


class ScenarioHead(Output):
    """With the whole duty flow."""

    scenario: Term
    static_head_m: float
    head_m: float
    npsha_m: float | None


class LineDesignOutput(Output):
    flow_m3h: float
    head_m: float
    npsha_m: float | None
    liquid: LiquidProperties
    line_design: LineDesign
    motor: MotorOutput | None
    cavitation: Cavitation = Field(description="In the scenario with least NPSH available.")
    scenarios: list[ScenarioHead]
    warnings: list[Notice]
    curves: list[PlotCurve]


def design_line(given: LineDesignInput) -> LineDesignOutput:
    duty = resolve_duty(
        SelectionRequest(
            flow_m3h=given.flow_m3h, installation=given.installation, liquid=given.liquid
        )
    )
    suction = min(duty.scenarios, key=lambda scenario: float(scenario.npsha(duty.flow))).suction
    assert duty.line_design
    assert suction
    motor = None
    if given.efficiency_pct:
        stated = given.model_dump(include=set(MotorInput.model_fields))
        stated["altitude_m"] = given.installation.altitude_m
        motor = choose_motor(
            MotorInput(**stated, head_m=duty.head, density_kg_m3=duty.liquid.density)
        )
    return LineDesignOutput(
        flow_m3h=given.flow_m3h,
        head_m=duty.head,
        npsha_m=duty.line_design.npsh.npsha_m,
        liquid=duty.liquid_properties,
        line_design=duty.line_design,
        motor=motor,
        cavitation=_check(suction, duty.flow, given),
        scenarios=[
            ScenarioHead(
                scenario=scenario.name,
                static_head_m=scenario.static_head,
                head_m=float(scenario.head(duty.flow)),
                npsha_m=known(scenario.npsha(duty.flow)),
            )
            for scenario in duty.scenarios
        ],
        warnings=duty.warnings,
        curves=[plot("curve_system", duty.scenarios[0].head, 0, 1.5 * duty.flow)],
    )


NPSH = Calculator(
    _("NPSH and suction lift"),
    _("NPSH available at a site, whether the pump cavitates, and how high it may stand."),
    NpshInput,
    NpshOutput,
    check_npsh,
    {
        "altitude_m": 900,
        "temperature_c": 30,
        "suction_lift_m": 4,
        "suction_loss_m": 1,
        "npshr_m": 6,
    },
)
LINE_DESIGN = Calculator(
    _("Pumping line"),
    _("Diameters, losses, total head, motor and cavitation check, from levels and pipes."),
    LineDesignInput,
    LineDesignOutput,
    design_line,
    {
        "flow_m3h": 30,
        "efficiency_pct": 65,
        "npshr_m": 3,
        "installation": {
            "altitude_m": 500,
            "pump_level_m": 100,
            "source": {"level_m": 96},
            "suction": [
                {
                    "length_m": 10,
                    "material": "pvc",
                    "fittings": [{"code": "foot-valve"}, {"code": "bend-90"}, {"code": "reducer"}],
                }
            ],
            "discharge": [
                {
                    "length_m": 300,
                    "material": "pvc",
                    "fittings": [
                        {"code": "check-valve"},
                        {"code": "gate-valve"},
                        {"code": "bend-90", "count": 3},
                    ],
                }
            ],
            "reservoirs": [{"level_m": 134}],
        },
    },
)
