"""The three ways to state a duty: a head, a system curve, or an installation."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

import selection.duty.notice_texts  # noqa: F401
from hydraulics.circuits import Circuit, Line
from hydraulics.liquids import Liquid
from hydraulics.suction import Suction, atmospheric_pressure
from hydraulics.units import M3H
from selection.duty.line_steps import design_line, line_warnings
from selection.duty.liquid import liquid_at, resolve_liquid
from selection.duty.liquid_doubts import liquid_doubts
from selection.duty.pipe_checks import circuit_warnings, settling_warnings
from selection.duty.piping import line_of
from selection.duty.plant import Plant
from selection.duty.pressures import Route, pressure_warnings
from selection.duty.scenario import DESIGN, ResolvedDuty, Scenario
from selection.duty.system import resolve_system
from selection.schema.applications import Well
from selection.schema.installation import Installation, PipeInput, given
from selection.schema.quantities import MAX_HEAD, MIN_HEAD
from selection.schema.request import SelectionRequest
from service.notices import Notice, Term, notice
from service.numbers import format_number
from service.schemas import InputError

# A flow that is short of the demand by less than this share was only rounded.
_ROUNDED_FLOW = 0.005


def resolve_duty(request: SelectionRequest) -> ResolvedDuty:
    """Raise InputError, naming the field, for a duty that no pump could be selected for."""
    site = request.installation
    duty = _from_installation(request, site) if site else _from_head_or_system(request)
    doubts = [*liquid_doubts(request), *_short_of_demand(request)]
    return replace(duty, warnings=[*doubts, *duty.warnings]) if doubts else duty


def _short_of_demand(request: SelectionRequest) -> list[Notice]:
    needed = request.demand.worked_out().flow_m3h if request.demand else 0
    if request.flow_m3h >= needed * (1 - _ROUNDED_FLOW):
        return []
    return [notice("flow_below_demand", flow_m3h=request.flow_m3h, demand_m3h=needed)]


def _from_head_or_system(request: SelectionRequest) -> ResolvedDuty:
    flow, pumped = request.flow_m3h * M3H, resolve_liquid(request.liquid)
    if request.well:
        request = _in_the_well(request, request.well, pumped.liquid)
    if not (stated := request.system):
        head, static = request.head_m or 0, request.static_head_m or 0
        scenarios = _scenarios(request, Circuit.parabola(static, (head - static) / flow**2), [])
        return ResolvedDuty(flow, head, pumped.liquid, pumped.properties, scenarios, [])
    count = request.pumps.in_parallel
    system = resolve_system(stated, pumped, flow, count)
    names = system.branch_names if stated.branches and stated.check_each_branch else []
    stopped = [
        _scenarios(request, resolve_system(stated, pumped, flow, running).circuit, names)
        for running in _fewer_running(count, stated.pipes)
    ]
    head = _pumpable(float(system.circuit.head(flow)), "system")
    # With no levels given, the pump stands at the source's surface.
    ends = [branch.static_head for branch in system.circuit.branches]
    route = Route(system.pipes, system.branch_pipes, system.branch_names, ends)
    stretches = route.stretches(system.circuit, flow, head)
    return ResolvedDuty(
        flow=flow,
        head=head,
        liquid=pumped.liquid,
        liquid_properties=pumped.properties,
        scenarios=_scenarios(request, system.circuit, names),
        warnings=system.warnings(flow) + pressure_warnings(stretches, pumped.liquid),
        one_stopped=stopped[0] if stopped else [],
        more_stopped=stopped[1:],
        stretches=stretches,
        discharge=system.pipes,
        system_lines=system.lines(flow),
    )


def _in_the_well(request: SelectionRequest, well: Well, liquid: Liquid) -> SelectionRequest:
    """With the static head and the NPSH available that its levels give, where none is stated."""
    if well.dynamic_level_m is None:
        return request
    filled = {}
    if not request.system and request.static_head_m is None:
        filled["static_head_m"] = well.dynamic_level_m
    if well.setting_depth_m is not None and request.npsha_m is None:
        air = atmospheric_pressure(request.altitude_m or 0)
        depth = well.setting_depth_m - well.dynamic_level_m
        filled["npsha_m"] = float(Suction(liquid, air, -depth, Line()).npsha(0))
    return request.model_copy(update=filled)


def _scenarios(request: SelectionRequest, circuit: Circuit, names: list[str]) -> list[Scenario]:
    design = Scenario(DESIGN, circuit, stated_npsha=request.npsha_m)
    scenarios = [design, *_other_levels(request, design)]
    highest = [each for each in scenarios if each.name.code == "highest_head"]
    scenarios += design.each_branch_alone("branch_alone", names)
    for each in highest:
        scenarios += each.each_branch_alone("branch_highest", names)
    return scenarios


def _other_levels(request: SelectionRequest, design: Scenario) -> list[Scenario]:
    found = []
    for field, code, sign in (
        ("min_static_head_m", "lowest_head", -1),
        ("max_static_head_m", "highest_head", 1),
    ):
        static = getattr(request, field)
        if static is None and sign < 0 and request.well:
            static = design.static_head - request.well.drawdown
        if static is None:
            continue
        rise = round(static - design.static_head, 9)
        if sign * rise < 0:
            problem = _("The normal static head, {head} m, must lie between lowest and highest.")
            raise InputError({field: problem.format(head=format_number(design.static_head, 2))})
        if rise:
            found.append(replace(design, name=Term(code=code), circuit=design.circuit.raised(rise)))
    return found


def _from_installation(request: SelectionRequest, installation: Installation) -> ResolvedDuty:
    if extra := given(request, "npsha_m", "min_static_head_m", "max_static_head_m"):
        raise InputError({extra[0]: _("Leave this out: it follows from the installation.")})
    flow, pumped = request.flow_m3h * M3H, liquid_at(installation, request.liquid)
    count = request.pumps.in_parallel
    plant = Plant.of(installation, pumped, flow, count)
    scenarios = plant.scenarios()
    circuit = scenarios[0].circuit
    head = _pumpable(float(circuit.head(flow)), "installation")
    line = design_line(plant, scenarios[0], flow)
    warnings = line_warnings(line) + circuit_warnings(circuit, flow, pumped, plant.branch_names)
    # A pump under water has no suction pipe to forget.
    if request.well or request.wet_well or request.application == "sewage":
        is_under_water = installation.pump_level_m < installation.source.lowest_level_m
        warnings = [w for w in warnings if not (is_under_water and w.code == "no_suction_pipe")]
    mains = Circuit(line_of(plant.discharge, False, flow), circuit.branches, circuit.check_valves)
    warnings += settling_warnings(mains, flow, pumped, installation.sizing.min_velocity_m_s)
    warnings += plant.wall_warnings()
    stretches = plant.stretches(scenarios[0], flow)
    warnings += plant.temperature_warnings() + pressure_warnings(stretches, pumped.liquid)
    stopped = [
        replace(plant, running=running).scenarios()
        for running in _fewer_running(count, installation.suction + installation.discharge)
    ]
    return ResolvedDuty(
        flow=flow,
        head=head,
        liquid=pumped.liquid,
        liquid_properties=pumped.properties,
        scenarios=scenarios,
        warnings=warnings,
        line_design=line,
        suction_pressure=plant.highest_inlet_pressure,
        one_stopped=stopped[0] if stopped else [],
        more_stopped=stopped[1:],
        stretches=stretches,
        discharge=plant.discharge + (plant.branches[0] if len(plant.branches) == 1 else []),
    )


def _fewer_running(count: int, pipes: Sequence[PipeInput]) -> range:
    """The numbers of pumps that meet another system, since the others' own pipes fall idle."""
    return range(count - 1 if any(pipe.per_pump for pipe in pipes) else 0, 0, -1)


def _pumpable(head: float, field: str) -> float:
    if MIN_HEAD <= head <= MAX_HEAD:
        return head
    if head < MIN_HEAD:
        problem = _("The total head is {head} m: this flow needs no pump.")
    else:
        problem = _("The total head is {head} m, beyond any pump: check diameters and units.")
    raise InputError({field: problem.format(head=format_number(head, 2))})
