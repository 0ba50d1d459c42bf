"""A system given by its resistances, measured points, pipes or branches."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from django.utils.translation import gettext as _

from hydraulics.circuits import Branch, Circuit, Line, Resistance, parallel_k
from hydraulics.measured import MeasuredSystem
from hydraulics.units import M3H
from selection.duty.line_steps import pipe_design
from selection.duty.liquid import Pumped
from selection.duty.pipe_checks import circuit_warnings, settling_warnings
from selection.duty.piping import LaidPipe, Piping, choose_friction, line_of, wall_warnings
from selection.duty.pressures import temperature_warnings
from selection.schema.installation import (
    LEAST_SCOURING_VELOCITY,
    BranchInput,
    ResistanceInput,
    SystemInput,
)
from selection.schema.line_design import SystemLine
from service.notices import Notice, notice
from service.schemas import InputError

# Share of the highest measured head by which the curve may miss a point unremarked.
_FIT_TOLERANCE = 0.02


@dataclass(frozen=True)
class System:
    """`pumped` flows through `circuit`, whose branches have these names."""

    given: SystemInput
    pumped: Pumped
    circuit: Circuit
    branch_names: list[str]
    fit_error: float = 0.0
    pipes: Sequence[LaidPipe] = ()
    branch_pipes: Sequence[Sequence[LaidPipe]] = ()

    def warnings(self, flow: float) -> list[Notice]:
        found = circuit_warnings(self.circuit, flow, self.pumped, self.branch_names)
        found += settling_warnings(self.circuit, flow, self.pumped, LEAST_SCOURING_VELOCITY)
        found += temperature_warnings([], self.pipes, self.branch_pipes, self.branch_names)
        found += wall_warnings(chain(self.pipes, *self.branch_pipes))
        if self.given.points:
            flows, heads = zip(*self.given.points, strict=True)
            if self.fit_error > _FIT_TOLERANCE * max(map(abs, heads)):
                found.append(notice("system_fit_misses", error_m=self.fit_error))
            if not min(flows) * M3H <= flow <= max(flows) * M3H:
                found.append(notice("system_extrapolated", from_m3h=min(flows), to_m3h=max(flows)))
        return found

    def lines(self, flow: float) -> list[SystemLine]:
        """Those that have pipes, worked out at this flow."""
        names = [name or str(number) for number, name in enumerate(self.branch_names, 1)]
        shares = self.circuit.branch_flows(flow) if any(self.branch_pipes) else []
        lines = [(None, self.pipes, flow), *zip(names, self.branch_pipes, shares, strict=False)]
        viscosity = self.pumped.liquid.viscosity
        return [
            SystemLine(
                branch=name, pipes=[pipe_design(laid, share, False, viscosity) for laid in pipes]
            )
            for name, pipes, share in lines
            if pipes
        ]


def resolve_system(
    given: SystemInput, pumped: Pumped, flow: float | None = None, in_parallel: int = 1
) -> System:
    if given.points:
        return _measured(given, pumped)
    branches = given.branches or [BranchInput.model_construct(k=_k(r)) for r in given.parallel]
    pipes = [*given.pipes, *(pipe for branch in branches for pipe in branch.pipes)]
    friction = choose_friction(given.friction, pumped, pipes, "system")
    piping = Piping(pumped, friction, given.fitting_method, pumps_in_parallel=in_parallel)
    common_k = (given.k or 0) + sum(map(_k, given.series))
    laid = piping.lay(given.pipes, "system.pipes")
    own = [piping.lay(each.pipes, f"system.branches.{n}.pipes") for n, each in enumerate(branches)]
    static = given.static_head_m or 0
    ends = tuple(
        Branch(static + branch.static_head_m, _line(branch.k, line, flow))
        for branch, line in zip(branches, own, strict=True)
    )
    circuit = Circuit(_line(common_k, laid, flow), ends or (Branch(static),), given.check_valves)
    names = [branch.name for branch in branches]
    return System(given, pumped, circuit, names, pipes=laid, branch_pipes=own)


def _measured(given: SystemInput, pumped: Pumped) -> System:
    if max(given.points)[1] < min(given.points)[1]:
        raise InputError({"system.points": _("A system's head must rise with its flow.")})
    system = MeasuredSystem.through([(flow * M3H, head) for flow, head in given.points])
    return System(given, pumped, Circuit.measured(system), [], system.max_error)


def _k(resistance: ResistanceInput) -> float:
    if resistance.parallel:
        return parallel_k(map(_k, resistance.parallel))
    return resistance.k or sum(map(_k, resistance.series))


def _line(k: float | None, pipes: list[LaidPipe], flow: float | None) -> Line:
    laid = line_of(pipes, False, flow)
    return Line((Resistance(k / M3H**2), *laid.elements), laid.anchor_flow) if k else laid
