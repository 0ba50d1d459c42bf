"""What the search needs to know of the user's side, in SI."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats, known
from hydraulics.circuits import Circuit
from hydraulics.liquids import Liquid
from hydraulics.suction import Suction
from selection.duty.piping import LaidPipe
from selection.duty.pressures import Stretch
from selection.schema.line_design import LineDesign, LiquidProperties, SystemLine
from service.notices import Notice, Term

DESIGN = Term(code="design")


@dataclass(frozen=True)
class Scenario:
    """One state of the levels, pipes and valves. Flows are totals, of all running pumps."""

    name: Term
    circuit: Circuit
    suction: Suction | None = None
    stated_npsha: float | None = None
    only_branch: int | None = None

    @property
    def open_circuit(self) -> Circuit:
        return self.circuit if self.only_branch is None else self.circuit.alone(self.only_branch)

    @property
    def static_head(self) -> float:
        return self.open_circuit.static_head

    def head(self, flow: ArrayLike) -> Floats:
        return self.open_circuit.head(flow)

    def npsha(self, flow: ArrayLike) -> Floats:
        if self.suction:
            return self.suction.npsha(flow)
        return np.full(np.shape(flow), self.stated_npsha or math.nan)

    def npsha_at_most(self, flow: ArrayLike) -> Floats:
        """A liquid whose vapour pressure is unknown has no more than one with none."""
        if self.suction and math.isnan(self.suction.liquid.vapor_pressure):
            liquid = replace(self.suction.liquid, vapor_pressure=0.0)
            return replace(self.suction, liquid=liquid).npsha(flow)
        return self.npsha(flow)

    def branch_flows(self, flow: float) -> list[float]:
        """One for each reservoir, shut ones included; empty when there is only one."""
        count = len(self.circuit.branches)
        if self.only_branch is not None:
            return [flow if index == self.only_branch else 0.0 for index in range(count)]
        return self.circuit.branch_flows(flow) if count > 1 else []

    def suction_loss(self, flow: float) -> float | None:
        return known(self.suction.line.loss(flow)) if self.suction else None

    def max_suction_lift(self, flow: float, npshr: float) -> float | None:
        return known(self.suction.max_lift(flow, npshr)) if self.suction else None

    def each_branch_alone(self, code: str, names: list[str]) -> Iterator["Scenario"]:
        for index, name in enumerate(names if len(names) > 1 else []):
            term = Term(code=code, params={"branch": name or index + 1})
            yield replace(self, name=term, only_branch=index)


@dataclass(frozen=True)
class ResolvedDuty:
    """The first scenario is the design one, and its system passes through (flow, head)."""

    flow: float
    head: float
    liquid: Liquid
    liquid_properties: LiquidProperties
    scenarios: list[Scenario]
    warnings: list[Notice]
    line_design: LineDesign | None = None
    suction_pressure: float | None = None
    # The same scenarios with one pump stopped, where its own pipes then fall idle.
    one_stopped: Sequence[Scenario] = ()
    stretches: Sequence[Stretch] = ()
    # Likewise with two stopped, with three, and so on.
    more_stopped: Sequence[Sequence[Scenario]] = ()
    # One for each of the request's `discharge_pipes`.
    discharge: Sequence[LaidPipe] = ()
    system_lines: Sequence[SystemLine] = ()

    def scenarios_with(self, stopped: int) -> Sequence[Scenario]:
        """With this many pumps stopped."""
        if not (stopped and self.one_stopped):
            return self.scenarios
        return [self.one_stopped, *self.more_stopped][stopped - 1]
