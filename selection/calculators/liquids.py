"""The properties of water, and what a viscous liquid does to a pump's best point."""

import math

from django.utils.translation import gettext_lazy as _
from pydantic import Field

from hydraulics import viscosity
from hydraulics.arrays import known
from hydraulics.liquids import water
from hydraulics.similarity import hydraulic_power, specific_speed
from hydraulics.units import CST, CV, KPA, KW, M3H, PERCENT
from selection.calculators.base import Calculator
from selection.calculators.inputs import Efficiency
from selection.schema.quantities import Flow, Head
from service.notices import Notice, notice
from service.schemas import Input, Output


class WaterInput(Input):
    temperature_c: float = Field(ge=0, le=150)


class WaterOutput(Output):
    density_kg_m3: float
    viscosity_cst: float
    vapor_pressure_kpa: float
    vapor_head_m: float = Field(description="In metres of water at this temperature.")


def water_properties(given: WaterInput) -> WaterOutput:
    liquid = water(given.temperature_c)
    return WaterOutput(
        density_kg_m3=liquid.density,
        viscosity_cst=liquid.viscosity / CST,
        vapor_pressure_kpa=liquid.vapor_pressure / KPA,
        vapor_head_m=liquid.head(liquid.vapor_pressure),
    )


class ViscosityInput(Input):
    """The pump's best efficiency point with water, and the liquid."""

    flow_m3h: Flow
    head_m: Head
    efficiency_pct: Efficiency
    speed_rpm: float = Field(ge=1, le=100_000)
    stages: int = Field(1, ge=1, le=1000)
    viscosity_cst: float = Field(ge=0.05, le=100_000)
    density_kg_m3: float = Field(ge=300, le=3000)


class ViscosityOutput(Output):
    """The best point with the liquid; null outside the method."""

    b: float
    specific_speed: float
    flow_factor: float | None
    head_factor: float | None
    efficiency_factor: float | None
    flow_m3h: float | None
    head_m: float | None
    efficiency_pct: float | None
    shaft_power_kw: float | None
    shaft_power_cv: float | None
    warnings: list[Notice]


def correct_for_viscosity(given: ViscosityInput) -> ViscosityOutput:
    kinematic = given.viscosity_cst * CST
    flow, per_stage = given.flow_m3h * M3H, given.head_m / given.stages
    b = float(viscosity.viscosity_parameter(kinematic, flow, per_stage, given.speed_rpm))
    nq = specific_speed(given.speed_rpm, flow, per_stage)
    c_q, c_eta, warnings = 1.0, 1.0, []
    if viscosity.needs_correction(kinematic):
        c_q, c_eta = float(viscosity.flow_factor(b)), float(viscosity.efficiency_factor(b))
        if not viscosity.within_method(b, kinematic, nq):
            c_q, c_eta, warnings = math.nan, math.nan, [notice("viscosity_method_exceeded")]
    c_h = float(viscosity.head_factor(c_q, 1.0))
    efficiency = given.efficiency_pct * PERCENT * c_eta
    power = hydraulic_power(flow * c_q, given.head_m * c_h, given.density_kg_m3) / efficiency
    return ViscosityOutput(
        b=b,
        specific_speed=nq,
        flow_factor=known(c_q),
        head_factor=known(c_h),
        efficiency_factor=known(c_eta),
        flow_m3h=known(given.flow_m3h * c_q),
        head_m=known(given.head_m * c_h),
        efficiency_pct=known(efficiency / PERCENT),
        shaft_power_kw=known(power / KW),
        shaft_power_cv=known(power / CV),
        warnings=warnings,
    )


WATER = Calculator(
    _("Properties of water"),
    _("Density, viscosity and vapour pressure from 0 to 150 °C."),
    WaterInput,
    WaterOutput,
    water_properties,
    {"temperature_c": 60},
)
VISCOSITY = Calculator(
    _("Viscosity correction"),
    _("A pump's best efficiency point with a viscous liquid, after HI 9.6.7."),
    ViscosityInput,
    ViscosityOutput,
    correct_for_viscosity,
    {
        "flow_m3h": 110,
        "head_m": 77,
        "efficiency_pct": 68,
        "speed_rpm": 2950,
        "viscosity_cst": 120,
        "density_kg_m3": 900,
    },
)
