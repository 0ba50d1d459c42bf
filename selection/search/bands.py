"""Whether flow, motor and NPSH still hold if the pump delivered differs from its curve."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.similarity import TRIM_LAWS
from hydraulics.uncertainty import TEST_TOLERANCES, head_uncertainty
from selection.search.operation import DESIGN, Operation


@dataclass(frozen=True)
class Edge:
    """Each `holds` is 1 for yes, 0 for no and NaN for unknown."""

    operation: Operation
    flow_holds: Floats
    motor_holds: Floats
    npsh_holds: Floats


class Band:
    """The estimate's own uncertainty, plus the acceptance test's tolerance if one is asked for."""

    def __init__(self, nominal: Operation) -> None:
        self.estimate = head_uncertainty(nominal.pumps)
        self.flow, head = TEST_TOLERANCES.get(nominal.request.test_tolerance or "", (0.0, 0.0))
        self.head = self.estimate + head
        self.low, self.high = (self._edge(nominal, sign) for sign in (-1, 1))

    def _edge(self, nominal: Operation, sign: int) -> Edge:
        edge = Operation(
            nominal.options.with_pumps(
                flow_scale=1 + sign * self.flow, head_scale=1 + sign * self.head
            )
        )
        enough = edge.beyond[DESIGN] | (edge.flow[DESIGN] >= nominal.options.flow * (1 - 1e-5))
        npsh_known = edge.npsh_checked | (edge.npsh_spare < 0)
        return Edge(
            edge,
            enough.astype(float),
            _motor_holds(nominal, edge),
            np.where(npsh_known, edge.npsh_spare >= 0, np.nan),
        )


def _motor_holds(nominal: Operation, other: Operation) -> Floats:
    drawn = np.fmax(np.fmax.reduce(other.performance.motor_power), other.worst_power)
    overloaded = drawn / other.motor_output_share > nominal.motor
    return np.where(
        overloaded | np.isfinite(other.worst_power + nominal.motor), ~overloaded, np.nan
    )


def overloaded_by_another_law(nominal: Operation) -> Bools:
    """Whether a trimmed impeller would overload its motor if a textbook law were the true one."""
    overloaded = np.zeros(len(nominal.options), bool)
    if nominal.pumps.is_trimmed.any():
        for law in TRIM_LAWS.values():
            other = replace(nominal.options, pumps=replace(nominal.pumps, trim_law=law))
            overloaded |= _motor_holds(nominal, Operation(other)) == 0
    return overloaded & nominal.pumps.is_trimmed
