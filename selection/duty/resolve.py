"""The three ways to state a duty: a head, a system curve, or an installation."""

from dataclasses import replace

from django.utils.translation import gettext as _

import selection.duty.notice_texts  # noqa: F401
from hydraulics.circuits import Circuit
from hydraulics.units import M3H
from selection.duty.line_steps import design_line, line_warnings
from selection.duty.liquid import resolve_liquid
from selection.duty.pipe_checks import circuit_warnings
from selection.duty.plant import Plant
from selection.duty.scenario import DESIGN, ResolvedDuty, Scenario
from selection.duty.system import resolve_system
from selection.schema.installation import Installation, given
from selection.schema.quantities import MAX_HEAD, MIN_HEAD
from selection.schema.request import SelectionRequest
from service.notices import Term
from service.numbers import format_number
from service.schemas import InputError


def resolve_duty(request: SelectionRequest) -> ResolvedDuty:
    """Raise InputError, naming the field, for a duty that no pump could be selected for."""
    if request.installation:
        return _from_installation(request, request.installation)
    flow, pumped = request.flow_m3h * M3H, resolve_liquid(request.liquid)
    names, warnings = [], []
    if request.system:
        system = resolve_system(request.system, pumped, flow)
        circuit, warnings = system.circuit, system.warnings(flow)
        head = _pumpable(float(circuit.head(flow)), "system")
        if request.system.branches and request.system.check_each_branch:
            names = system.branch_names
    else:
        head, static = request.head_m or 0, request.static_head_m or 0
        circuit = Circuit.parabola(static, (head - static) / flow**2)
    design = Scenario(DESIGN, circuit, stated_npsha=request.npsha_m)
    scenarios = [design, *_other_levels(request, design)]
    highest = [each for each in scenarios if each.name.code == "highest_head"]
    scenarios += design.each_branch_alone("branch_alone", names)
    for each in highest:
        scenarios += each.each_branch_alone("branch_highest", names)
    return ResolvedDuty(flow, head, pumped.liquid, pumped.properties, scenarios, warnings)


def _other_levels(request: SelectionRequest, design: Scenario) -> list[Scenario]:
    found = []
    for field, code, sign in (
        ("min_static_head_m", "lowest_head", -1),
        ("max_static_head_m", "highest_head", 1),
    ):
        if (static := getattr(request, field)) is None:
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
    flow, pumped = request.flow_m3h * M3H, resolve_liquid(request.liquid, installation.atmosphere)
    plant = Plant.of(installation, pumped, flow)
    scenarios = plant.scenarios()
    circuit = scenarios[0].circuit
    head = _pumpable(float(circuit.head(flow)), "installation")
    line = design_line(plant, scenarios[0], flow)
    warnings = line_warnings(line) + circuit_warnings(circuit, flow, pumped, plant.branch_names)
    return ResolvedDuty(
        flow=flow,
        head=head,
        liquid=pumped.liquid,
        liquid_properties=pumped.properties,
        scenarios=scenarios,
        warnings=warnings,
        line_design=line,
        suction_pressure=plant.highest_inlet_pressure,
    )


def _pumpable(head: float, field: str) -> float:
    if MIN_HEAD <= head <= MAX_HEAD:
        return head
    if head < MIN_HEAD:
        problem = _("The total head is {head} m: this flow needs no pump.")
    else:
        problem = _("The total head is {head} m, beyond any pump: check diameters and units.")
    raise InputError({field: problem.format(head=format_number(head, 2))})
