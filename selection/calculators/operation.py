"""The operating point of pumps on a system, and the speed that gives a flow."""

import math
from typing import Self

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from hydraulics import operating_point
from hydraulics.arrays import known
from hydraulics.head_curves import HeadCurve
from hydraulics.operating_point import GroupOperatingPoint
from hydraulics.units import M3H
from selection.calculators.base import PLOT_POINTS, Calculator, PlotCurve, plot
from selection.calculators.inputs import Arrangement, OnSystem, PumpInput, Served, pump_plot
from selection.schema.installation import require_one_of
from selection.schema.quantities import Flow
from selection.schema.request import MAX_PUMPS
from service.notices import Notice, Term, notice
from service.schemas import InputError, Output

_SAME_FLOW = 1e-3


class OperatingPointInput(OnSystem):
    pump: PumpInput | None = None
    pumps: list[PumpInput] = Field([], max_length=MAX_PUMPS, description="Unlike pumps together.")
    arrangement: Arrangement = Field("parallel", description="Of `pumps`.")

    @model_validator(mode="after")
    def _has_pumps(self) -> Self:
        require_one_of(self, "pump", "pumps")
        if self.pump and self.arrangement == "series" != self.pump.arrangement:
            raise InputError(
                {"arrangement": gettext("For identical pumps, give this inside pump.")}
            )
        return self


class PumpShare(Output):
    flow_m3h: float
    head_m: float


class BranchShare(Output):
    name: str
    flow_m3h: float | None = Field(description="With all open; negative when flowing back.")
    alone_flow_m3h: float | None = Field(description="With the other branches shut.")
    alone_head_m: float | None
    alone_warnings: list[Notice]


class OperatingPointOutput(Output):
    flow_m3h: float | None
    head_m: float | None
    static_head_m: float
    npsha_m: float | None = Field(description="Only for an installation, within the pump's curve.")
    pumps: list[PumpShare] = Field(description="Of one pump of each kind given.")
    branches: list[BranchShare]
    warnings: list[Notice]
    curves: list[PlotCurve]


def find_operating_point(given: OperatingPointInput) -> OperatingPointOutput:
    pumps = [given.pump] if given.pump else given.pumps
    curves = [pump.group_curve() for pump in pumps]
    parallel = given.arrangement == "parallel" and len(pumps) > 1
    abreast = [pump.factors[0] for pump in pumps]
    served = given.served(in_parallel=sum(abreast) if parallel else min(abreast))
    operate = operating_point.operate_in_parallel if parallel else operating_point.operate_in_series
    scenario, names = served.scenario, served.branch_names
    found = operate(curves, scenario.head)
    runs = math.isfinite(found.flow)
    shares = scenario.circuit.branch_flows(found.flow)
    alone = [operate(curves, scenario.circuit.alone(index).head) for index in range(len(names))]
    warnings = notices_of(found) + (served.warnings(found.flow) if runs else [])
    if parallel and given.has_own_pipes:
        warnings.append(notice("own_pipes_share_equally"))
    return OperatingPointOutput(
        flow_m3h=known(found.flow / M3H),
        head_m=known(found.head),
        static_head_m=scenario.static_head,
        npsha_m=known(scenario.npsha(found.flow)) if found.is_published else None,
        pumps=[
            PumpShare(flow_m3h=flow / pump.factors[0] / M3H, head_m=head / pump.factors[1])
            for pump, (flow, head) in zip(pumps, found.shares, strict=False)
        ],
        branches=[_branch(*each) for each in zip(names, shares, alone, strict=False)],
        warnings=warnings,
        curves=_with_system(_pump_plots(curves, parallel), served, found.flow),
    )


def notices_of(operation: GroupOperatingPoint) -> list[Notice]:
    return [Notice.of(finding) for finding in operation.findings]


def _branch(name: str, flow: float, alone: GroupOperatingPoint) -> BranchShare:
    return BranchShare(
        name=name,
        flow_m3h=known(flow / M3H),
        alone_flow_m3h=known(alone.flow / M3H),
        alone_head_m=known(alone.head),
        alone_warnings=notices_of(alone),
    )


def _pump_plots(curves: list[HeadCurve], parallel: bool) -> list[PlotCurve]:
    if len(curves) == 1:
        return [pump_plot("curve_pump", curves[0])]
    each = [pump_plot("curve_pump_number", c, number=n) for n, c in enumerate(curves, start=1)]
    if not parallel:
        return [*each, pump_plot("curve_together", operating_point.in_series(curves))]
    top = max(head for curve in each for _flow, head in curve.points)
    heads = np.linspace(top, max(curve.points[-1][1] for curve in each), PLOT_POINTS).tolist()
    points = [(sum(operating_point.flow_at(c, head) for c in curves) / M3H, head) for head in heads]
    return [*each, PlotCurve(name=Term(code="curve_together"), points=points)]


def _with_system(pumps: list[PlotCurve], served: Served, flow: float) -> list[PlotCurve]:
    """The system is drawn past the operating point, and no higher than suits the pumps."""
    widest, highest = np.max([point for curve in pumps for point in curve.points], axis=0)
    flows = np.linspace(0, widest * M3H, 200)[1:]
    shown = flows[served.scenario.head(flows) <= 1.2 * highest]
    end = np.fmax(shown[-1] if len(shown) else flows[len(flows) // 2], 1.05 * flow)
    return [*pumps, plot("curve_system", served.scenario.head, 0, end)]


class SpeedInput(OnSystem):
    pump: PumpInput
    flow_m3h: Flow
    speed_rpm: float | None = Field(None, ge=1, le=100_000, description="Of the curve given.")


class SpeedOutput(Output):
    speed_ratio: float | None = Field(description="Over the speed of the curve given.")
    speed_rpm: float | None
    flow_m3h: float
    head_m: float
    min_speed_ratio: float | None = Field(description="No flow starts below it.")
    min_speed_rpm: float | None
    warnings: list[Notice]
    curves: list[PlotCurve]


def find_speed(given: SpeedInput) -> SpeedOutput:
    flow, curve = given.flow_m3h * M3H, given.pump.group_curve(speed_ratio=1)
    served = given.served(flow, given.pump.factors[0])
    head = float(served.scenario.head(flow))
    ratio = operating_point.speed_for(curve, flow, head).ratio if head > 0 else math.nan
    least = operating_point.min_useful_speed(curve, served.scenario.static_head)
    plots, warnings = [pump_plot("curve_pump", curve)], served.warnings(flow)
    if math.isfinite(ratio):
        changed = given.pump.group_curve(ratio)
        plots.append(pump_plot("curve_new_speed", changed))
        settled = operating_point.operate(changed, served.scenario.head)
        if settled.flow > flow * (1 + _SAME_FLOW):
            warnings.append(notice("flow_cannot_be_held", settles_m3h=settled.flow / M3H))
        else:
            warnings += notices_of(settled)
        if round(ratio, 6) > 1:
            warnings.append(notice("faster_than_curve", excess_pct=100 * (ratio - 1)))
    else:
        warnings.append(notice("no_speed_fits" if head > 0 else "flows_by_gravity"))
    rpm = given.speed_rpm or math.nan
    return SpeedOutput(
        speed_ratio=known(ratio),
        speed_rpm=known(ratio * rpm),
        flow_m3h=given.flow_m3h,
        head_m=head,
        min_speed_ratio=known(least),
        min_speed_rpm=known(least * rpm),
        warnings=warnings,
        curves=_with_system(plots, served, flow),
    )


OPERATING_POINT = Calculator(
    _("Operating point"),
    _("Where one pump or a group meets the system, and the flow to each reservoir."),
    OperatingPointInput,
    OperatingPointOutput,
    find_operating_point,
    {
        "pump": {"coefficients": [104, -0.08, -0.005]},
        "system": {
            "k": 0.002,
            "branches": [{"static_head_m": 30, "k": 0.015}, {"static_head_m": 50, "k": 0.02}],
        },
    },
)
SPEED = Calculator(
    _("Speed for a flow"),
    _("The speed at which a pump gives a flow on a system with static head."),
    SpeedInput,
    SpeedOutput,
    find_speed,
    {
        "pump": {"coefficients": [50, 0, -0.001]},
        "system": {"static_head_m": 20, "k": 0.002},
        "flow_m3h": 80,
        "speed_rpm": 1750,
    },
)
