"""Whether a tested pump meets its guarantee, after ISO 9906."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.curves import Curve

_SAMPLES = 2001
# A reading exactly on a limit passes, whatever rounding did to it.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Cross:
    """The guaranteed point, and each bar's half-length as a share of its value."""

    flow: float
    head: float
    flow_tolerance: float
    head_tolerance: float

    @property
    def flow_bar(self) -> Floats:
        """The least and the most flow that pass at the guaranteed head."""
        return self.flow * (1 + np.array([-1, 1]) * self.flow_tolerance)

    @property
    def head_bar(self) -> Floats:
        """The least and the most head that pass at the guaranteed flow."""
        return self.head * (1 + np.array([-1, 1]) * self.head_tolerance)


@dataclass(frozen=True)
class Crossing:
    """How a curve stands to a cross, in their units. What lies past the curve is NaN or None."""

    head_at_flow: float
    flow_at_head: float
    crosses_head_bar: bool | None
    crosses_flow_bar: bool | None
    # Where the line from the origin through the guarantee meets the curve.
    efficiency_flow: float

    @property
    def passes(self) -> bool | None:
        """Whether it crosses either bar; None if the curve stops before that can be told."""
        bars = (self.crosses_head_bar, self.crosses_flow_bar)
        return True if any(bars) else None if None in bars else False


def at_speed(
    flow: ArrayLike, head: ArrayLike, power: ArrayLike, ratio: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """Flow, head and power at `ratio` times their speed, by the affinity laws."""
    speed = np.asarray(ratio, dtype=float)
    return speed * flow, speed**2 * head, speed**3 * power


def judge(curve: Curve, cross: Cross) -> Crossing:
    """Hold a head curve to both bars, reading nothing beyond its first and last flows.

    >>> tested = Curve.through([(0, 60), (50, 55), (100, 40)])
    >>> [judge(tested, Cross(80, 49, *grade)).passes for grade in [(0.05, 0.03), (0.08, 0.05)]]
    [False, True]
    """
    head = float(curve(cross.flow))
    flow = _meeting(curve, lambda flows: np.full_like(flows, cross.head), cross.flow)
    return Crossing(
        head,
        flow,
        None if np.isnan(head) else _is_within(head, cross.head, cross.head_tolerance),
        _is_within(flow, cross.flow, cross.flow_tolerance) or _misses(curve, cross, head),
        _meeting(curve, lambda flows: flows * cross.head / cross.flow, cross.flow),
    )


def _is_within(value: float, aim: float, tolerance: float) -> bool:
    return abs(value / aim - 1) <= tolerance + ROUNDING


def _misses(curve: Curve, cross: Cross, head: float) -> bool | None:
    """False if the flow bar is surely not crossed; None if it could be, past the curve's end.

    Head falls with flow, so a low curve could cross only on the left, and a high one on the right.
    """
    end = cross.flow_bar[0 if head < cross.head else 1]
    return None if np.isnan(head + curve(end)) else False


def _meeting(curve: Curve, line: Callable[[Floats], Floats], near: float) -> float:
    """The flow nearest to `near` at which the curve meets the line."""
    flows = np.union1d(np.linspace(curve.min_flow, curve.max_flow, _SAMPLES), curve.flows)
    gap = curve(flows) - line(flows)
    left = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    between = flows[left] + np.diff(flows)[left] * gap[left] / (gap[left] - gap[left + 1])
    found = np.concatenate([flows[np.abs(gap) <= ROUNDING * line(flows)], between])
    return float(found[np.abs(found - near).argmin()]) if len(found) else np.nan
