"""Whether flow, motor and NPSH still hold if the pump delivered differs from its curve."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats
from hydraulics.similarity import TRIM_LAWS
from hydraulics.uncertainty import TEST_TOLERANCES, head_uncertainty
from selection.search.conditions import DESIGN
from selection.search.operation import Operation


@dataclass(frozen=True)
class Edge:
    """Flow and head are of all the pumps. Each `holds` is 1 for yes, 0 for no, NaN for unknown."""

    flow: Floats
    head: Floats
    worst_power: Floats
    npsh_margin: Floats
    flow_holds: Floats
    motor_holds: Floats
    npsh_holds: Floats


class Band:
    """The estimate's own uncertainty, plus the acceptance test's tolerance if one is asked for."""

    def __init__(self, nominal: Operation) -> None:
        self.estimate = head_uncertainty(nominal.pumps)
        self.flow, head = TEST_TOLERANCES.get(nominal.request.test_tolerance or "", (0.0, 0.0))
        self.head = self.estimate + head
        self.low, self.high = self._edges(nominal)

    def _edges(self, nominal: Operation) -> tuple[Edge, Edge]:
        """Solving both at once takes no longer than solving one."""
        size = len(nominal.options)
        twice, sign = np.tile(np.arange(size), 2), np.repeat([-1, 1], size)
        options = nominal.options.take(twice).with_pumps(
            flow_scale=1 + sign * self.flow, head_scale=1 + sign * self.head[twice]
        )
        edges = Operation(options)
        enough = edges.beyond[DESIGN] | (edges.flow[DESIGN] >= options.flow * (1 - 1e-5))
        npsh_known = edges.npsh_checked | edges.npsh_fails
        both = {
            "flow": edges.flow[DESIGN] * edges.in_parallel[DESIGN],
            "head": edges.performance.head[DESIGN] * edges.in_series[DESIGN],
            "worst_power": edges.worst_power,
            "npsh_margin": edges.at(edges.npsha - edges.npshr, edges.npsh_worst),
            "flow_holds": enough.astype(float),
            "motor_holds": _motor_holds(nominal.motor_capacity[twice], edges),
            "npsh_holds": np.where(npsh_known, ~edges.npsh_fails, np.nan),
        }
        return (
            Edge(**{name: values[:size] for name, values in both.items()}),
            Edge(**{name: values[size:] for name, values in both.items()}),
        )


def _motor_holds(motor: Floats, other: Operation) -> Floats:
    drawn = np.fmax(np.fmax.reduce(other.performance.motor_power), other.worst_power)
    overloaded = drawn / other.motor_output_share > motor
    return np.where(overloaded | np.isfinite(other.worst_power + motor), ~overloaded, np.nan)


def overloaded_by_another_law(nominal: Operation) -> Bools:
    """Whether a trimmed impeller would overload its motor if a textbook law were the true one."""
    overloaded = np.zeros(len(nominal.options), bool)
    if nominal.pumps.is_trimmed.any():
        for law in TRIM_LAWS.values():
            other = replace(nominal.options, pumps=replace(nominal.pumps, trim_law=law))
            overloaded |= _motor_holds(nominal.motor_capacity, Operation(other)) == 0
    return overloaded & nominal.pumps.is_trimmed
