"""From a shaft power or a duty to a commercial motor."""

import math
from collections.abc import Iterator
from typing import Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from catalog.motors import motor_range
from hydraulics.arrays import known
from hydraulics.similarity import hydraulic_power
from hydraulics.units import CV, HP, KW, M3H, PERCENT, REFERENCE_DENSITY
from selection.calculators.base import Calculator
from selection.calculators.inputs import Efficiency
from selection.motor_site import MotorSite
from selection.schema.installation import Altitude
from selection.schema.quantities import AmbientTemperature, Derating, Flow, Head, MotorList
from service.notices import Notice, notice
from service.schemas import Input, InputError, Output, Text


class MotorInput(Input):
    shaft_power_cv: float | None = Field(None, gt=0, le=1e6, description="Instead of a duty.")
    flow_m3h: Flow | None = None
    head_m: Head | None = None
    efficiency_pct: Efficiency | None = Field(None, description="The pump's.")
    density_kg_m3: float = Field(REFERENCE_DENSITY, ge=300, le=3000)
    motor_efficiency_pct: Efficiency | None = Field(None, description="For input power only.")
    reserve_rule: Text | None = Field(None, description="Code of a catalogue reserve rule.")
    motor_list: MotorList = "abnt"
    altitude_m: Altitude | None = None
    ambient_temperature_c: AmbientTemperature | None = None
    motor_derating: Derating | None = None

    @model_validator(mode="after")
    def _has_power_or_duty(self) -> Self:
        for name in ("flow_m3h", "head_m", "efficiency_pct"):
            if (getattr(self, name) is None) == (self.shaft_power_cv is None):
                problem = gettext("Give either the shaft power, or flow, head and efficiency.")
                raise InputError({name: problem})
        return self


class MotorOutput(Output):
    hydraulic_power_cv: float | None
    shaft_power_cv: float
    shaft_power_kw: float
    shaft_power_hp: float
    input_power_cv: float | None
    input_power_kw: float | None
    reserve_rule: str
    rule_reserve_pct: float | None
    required_cv: float | None = Field(description="Shaft power over `derating`, with the reserve.")
    rating_cv: float | None = Field(description="Null where no motor fits.")
    rating_kw: float | None = Field(description="The nameplate's label, not a conversion.")
    reserve_pct: float | None = Field(description="The real reserve of this motor.")
    warnings: list[Notice]
    derating: float = Field(1, description="The share of its rating left by heat and altitude.")


def choose_motor(given: MotorInput) -> MotorOutput:
    useful, shaft = math.nan, (given.shaft_power_cv or math.nan) * CV
    if given.flow_m3h and given.head_m and given.efficiency_pct:
        useful = hydraulic_power(given.flow_m3h * M3H, given.head_m, given.density_kg_m3)
        shaft = useful / (given.efficiency_pct * PERCENT)
    motors = motor_range(given.reserve_rule, motor_list=given.motor_list)
    site = MotorSite(given.altitude_m, given.ambient_temperature_c, given.motor_derating)
    sizing = motors.size(shaft, site.derating)
    rating = float(sizing.rating)
    drawn = shaft / ((given.motor_efficiency_pct or math.nan) * PERCENT)
    return MotorOutput(
        hydraulic_power_cv=known(useful / CV),
        shaft_power_cv=given.shaft_power_cv or shaft / CV,
        shaft_power_kw=shaft / KW,
        shaft_power_hp=shaft / HP,
        input_power_cv=known(drawn / CV),
        input_power_kw=known(drawn / KW),
        reserve_rule=motors.rule,
        rule_reserve_pct=known(sizing.reserve / PERCENT),
        required_cv=known(sizing.required / CV),
        rating_cv=known(round(rating / CV, 9)),
        rating_kw=known(round(motors.nameplate(rating) / KW, 9)),
        reserve_pct=known((rating * site.derating / shaft - 1) / PERCENT),
        warnings=list(_warnings(given, site, shaft, rating)),
        derating=site.derating,
    )


def _warnings(given: MotorInput, site: MotorSite, shaft: float, rating: float) -> Iterator[Notice]:
    if math.isnan(rating):
        yield notice("no_listed_motor_fits")
    if site.is_extrapolated:
        yield notice("motor_derating_extrapolated")
    if site.derating < 1:
        yield notice("motor_derated", share_pct=site.derating / PERCENT)
    market = motor_range(given.reserve_rule, motor_list="market").size(shaft, site.derating).rating
    if market < rating:
        yield notice("smaller_market_motor", rating_cv=round(float(market) / CV, 9))


MOTOR = Calculator(
    _("Power and motor"),
    _("Shaft power, its reserve, and the next commercial motor."),
    MotorInput,
    MotorOutput,
    choose_motor,
    {"flow_m3h": 36, "head_m": 50, "efficiency_pct": 70, "motor_efficiency_pct": 80},
)
