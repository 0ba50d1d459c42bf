"""Remarks on the pipes and branches of a circuit at one flow."""

from hydraulics.circuits import Circuit
from hydraulics.pipes import (
    LAMINAR_REYNOLDS,
    TURBULENT_REYNOLDS,
    DarcyWeisbach,
    FairWhippleHsiao,
    HazenWilliams,
    Pipe,
    reynolds_number,
    velocity,
)
from hydraulics.units import M3H, MM
from selection.duty.liquid import Pumped
from service.notices import Notice, notice

_HAZEN_WILLIAMS_LEAST_BORE = 50 * MM
_FAIR_WHIPPLE_HSIAO_MOST_BORE = 110 * MM


def circuit_warnings(
    circuit: Circuit, flow: float, pumped: Pumped, branch_names: list[str]
) -> list[Notice]:
    return _friction_warnings(circuit, flow, pumped) + _branch_warnings(circuit, flow, branch_names)


def settling_warnings(circuit: Circuit, flow: float, pumped: Pumped, least: float) -> list[Notice]:
    """With solids, the slowest pipe that is under the `least` velocity."""
    speeds = [velocity(share / pipe.count, pipe.bore) for pipe, share in _flowing(circuit, flow)]
    if not pumped.properties.solids or min(speeds, default=least) >= least:
        return []
    return [notice("velocity_too_low", velocity_m_s=min(speeds), limit_m_s=least)]


def _flowing(circuit: Circuit, flow: float) -> list[tuple[Pipe, float]]:
    lines = [circuit.common, *(branch.line for branch in circuit.branches)]
    return [
        (pipe, abs(share))
        for line, share in zip(lines, [flow, *circuit.branch_flows(flow)], strict=True)
        for pipe in line.elements
        if isinstance(pipe, Pipe) and share
    ]


def _friction_warnings(circuit: Circuit, flow: float, pumped: Pumped) -> list[Notice]:
    """Where a friction formula is used outside its range, each remark once."""
    codes = [
        code
        for pipe, share in _flowing(circuit, flow)
        for code in _friction_codes(pipe, share, pumped)
    ]
    return [notice(code) for code in dict.fromkeys(codes)]


def _friction_codes(pipe: Pipe, flow: float, pumped: Pumped) -> list[str]:
    reynolds = reynolds_number(flow / pipe.count, pipe.bore, pumped.liquid.viscosity)
    doubts = {}
    if isinstance(pipe.friction, DarcyWeisbach):
        doubts = {"transitional_flow": LAMINAR_REYNOLDS < reynolds < TURBULENT_REYNOLDS}
    elif isinstance(pipe.friction, HazenWilliams):
        doubts = {
            "hazen_williams_hot_water": not pumped.is_cold_water,
            "hazen_williams_small_bore": pipe.bore < _HAZEN_WILLIAMS_LEAST_BORE,
            "hazen_williams_slow_flow": reynolds < TURBULENT_REYNOLDS,
        }
    elif isinstance(pipe.friction, FairWhippleHsiao):
        is_large = pipe.bore > _FAIR_WHIPPLE_HSIAO_MOST_BORE
        is_outside = is_large or reynolds < TURBULENT_REYNOLDS or not pumped.is_cold_water
        doubts = {"fair_whipple_hsiao_range": is_outside}
    return [code for code, applies in doubts.items() if applies]


def _branch_warnings(circuit: Circuit, flow: float, names: list[str]) -> list[Notice]:
    found = []
    for index, share in enumerate(circuit.branch_flows(flow) if len(names) > 1 else []):
        branch = names[index] or index + 1
        if share < 0:
            found.append(notice("branch_flows_back", branch=branch, flow_m3h=-share / M3H))
        elif share == 0:
            found.append(notice("branch_gets_no_flow", branch=branch))
    return found
