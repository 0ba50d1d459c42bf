"""Throttling, trimming and speed control side by side, for a pump that the user states."""

import math
from collections.abc import Callable
from typing import Literal, Self

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from hydraulics.arrays import known
from hydraulics.curves import Curve
from hydraulics.energy import present_value_factor
from hydraulics.flow_control import ControlledPump, Running
from hydraulics.motor_service import full_load_drive_efficiency
from hydraulics.operating_point import diameter_for
from hydraulics.similarity import TRIM_LAWS
from hydraulics.units import KW, M3H, PERCENT
from selection.calculators.base import Calculator
from selection.calculators.curves import DEEPEST_USUAL_TRIM
from selection.calculators.inputs import Efficiency, OnePump, OnSystem, Served
from selection.schema.installation import Points
from selection.schema.quantities import Flow
from selection.schema.request import EnergyInput, LoadStep
from service.notices import Notice, Term, notice
from service.schemas import InputError, Output

Method = Literal["throttle", "trim", "speed"]


class FlowControlInput(OnSystem):
    pump: OnePump
    efficiency_points: Points = Field(description="Each is [flow_m3h, efficiency_pct].")
    flow_m3h: Flow
    energy: EnergyInput
    motor_efficiency_pct: Efficiency
    trim_law: Literal["quadratic", "linear"] = "quadratic"

    @model_validator(mode="after")
    def _efficiencies_are_percentages(self) -> Self:
        values = [value for _flow, value in self.efficiency_points]
        if not values or min(values) < 0 or not 1 < max(values) <= 100:
            raise InputError({"efficiency_points": gettext("Give efficiencies from 0 to 100 %.")})
        return self


class ControlStep(Output):
    flow_m3h: float
    hours: float
    system_head_m: float
    pump_head_m: float | None
    speed_ratio: float | None
    efficiency_pct: float | None
    shaft_power_kw: float | None
    input_power_kw: float | None


class ControlMethod(Output):
    """Totals are null if the method cannot meet every step within the published curves."""

    method: Method
    name: Term
    diameter_ratio: float | None
    kwh_per_year: float | None
    kwh_per_m3: float | None
    cost_per_year: float | None
    present_cost: float | None = Field(description="Energy and maintenance, discounted.")
    steps: list[ControlStep]
    drive_efficiency_pct: float | None = None


class FlowControlOutput(Output):
    flow_m3h: float
    head_m: float
    methods: list[ControlMethod]
    warnings: list[Notice]


def compare_controls(given: FlowControlInput) -> FlowControlOutput:
    flow, law = given.flow_m3h * M3H, TRIM_LAWS[given.trim_law]
    served = given.served(flow)
    head = float(served.scenario.head(flow))
    efficiency = Curve.through([(q * M3H, value * PERCENT) for q, value in given.efficiency_points])
    pump = ControlledPump(given.pump.published_curve(), efficiency, served.pumped.liquid.density)
    cut = diameter_for(pump.curve, flow, head, law).ratio if head > 0 else math.nan
    if not 1 - DEEPEST_USUAL_TRIM <= round(cut, 6) <= 1:
        # Past the deepest trim a valve takes the rest; no trim raises a curve.
        cut = 1 - DEEPEST_USUAL_TRIM if cut < 1 else math.nan
    methods = [
        _method("throttle", 1.0, pump.throttled, given, served),
        _method("trim", cut, lambda q, h: pump.trimmed(q, h, cut, law), given, served),
        _method("speed", 1.0, pump.slowed, given, served),
    ]
    warnings = served.warnings(flow) + [
        notice("control_out_of_reach", method=method.name)
        for method in methods
        if method.kwh_per_year is None
    ]
    return FlowControlOutput(
        flow_m3h=given.flow_m3h, head_m=head, methods=methods, warnings=warnings
    )


def _method(
    method: Method,
    diameter_ratio: float,
    run: Callable[[float, float], Running],
    given: FlowControlInput,
    served: Served,
) -> ControlMethod:
    energy = given.energy
    drive = _drive_efficiency(given, served, run) if method == "speed" else None
    supply = given.motor_efficiency_pct * PERCENT * (drive or 1)
    steps = []
    for load in energy.load_profile or [LoadStep(flow_pct=100, time_pct=100)]:
        flow_m3h = given.flow_m3h * load.flow_pct * PERCENT
        head = float(served.scenario.head(flow_m3h * M3H))
        running = run(flow_m3h * M3H, head)
        steps.append(
            ControlStep(
                flow_m3h=flow_m3h,
                hours=energy.hours_per_year * load.time_pct * PERCENT,
                system_head_m=head,
                pump_head_m=known(running.head),
                speed_ratio=known(running.speed_ratio),
                efficiency_pct=known(running.efficiency / PERCENT),
                shaft_power_kw=known(running.power / KW),
                input_power_kw=known(running.power / supply / KW),
            )
        )
    kwh = sum((step.input_power_kw or math.nan) * step.hours for step in steps)
    volume = sum(step.flow_m3h * step.hours for step in steps)
    cost = kwh * (energy.tariff_per_kwh or math.nan)
    factor = present_value_factor(energy.years, energy.discount_rate_pct * PERCENT)
    return ControlMethod(
        method=method,
        name=Term(code=f"control_by_{method}"),
        diameter_ratio=known(diameter_ratio),
        kwh_per_year=known(kwh),
        kwh_per_m3=known(kwh / volume) if volume else None,
        cost_per_year=known(cost),
        present_cost=known(factor * (cost + (energy.maintenance_per_year or 0))),
        steps=steps,
        drive_efficiency_pct=drive and known(drive / PERCENT),
    )


def _drive_efficiency(
    given: FlowControlInput, served: Served, run: Callable[[float, float], Running]
) -> float:
    """As stated, or that of the smallest drive that carries the heaviest step."""
    energy = given.energy
    if energy.drive_efficiency_pct:
        return energy.drive_efficiency_pct * PERCENT
    shares = [load.flow_pct * PERCENT for load in energy.load_profile] or [1]
    flows = [share * given.flow_m3h * M3H for share in shares]
    powers = [known(run(flow, float(served.scenario.head(flow))).power) for flow in flows]
    return float(full_load_drive_efficiency(max(filter(None, powers), default=math.nan)))


FLOW_CONTROL = Calculator(
    _("Valve, trim or drive"),
    _("Yearly energy and cost of holding a pump to a flow in each of the three ways."),
    FlowControlInput,
    FlowControlOutput,
    compare_controls,
    {
        "pump": {"points": [[0, 50], [100, 40], [150, 27.5]]},
        "efficiency_points": [[0, 0], [100, 75], [150, 56.25]],
        "system": {"static_head_m": 20, "k": 0.002},
        "flow_m3h": 80,
        "motor_efficiency_pct": 92,
        "energy": {"hours_per_year": 6000, "tariff_per_kwh": 0.8},
    },
)
