"""The diameter or speed at which each of many pumps meets a duty, and where it then runs.

Arrays have one entry a pump: flows in m³/s and heads in m, both of one pump, and diameters in m.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints, spread, starts_of
from hydraulics.pumps import SAME_DIAMETER, Pumps
from hydraulics.roots import bracketed_roots
from hydraulics.similarity import DIAMETER_STEP, round_diameter_up

# Heads that differ by less than this share are equal.
HEAD_SLACK = 1e-7
_TOLERANCE = 1e-9
_SCAN = np.linspace(0, 1, 33)[:, None]


@dataclass(frozen=True)
class Sized:
    """The `pumps` at the size that meets the duty or, where none does, the nearest one.

    `oversized`: even the least size permitted gives more head.
    """

    pumps: Pumps
    oversized: Bools


def size_diameter(
    largest: Pumps, flow: Floats, head: Floats, smallest: Floats, trimmable: Bools
) -> Sized:
    """The least permitted diameter that gives `head` at `flow`, rounded up to 0.5 mm.

    Pumps that are not `trimmable` get the least published impeller that gives it or more.

    `largest` has each series' largest impeller, and `smallest` is the least diameter permitted.
    """
    table = largest.table
    whole, surplus, surplus_below = impeller_to_cut(largest, flow, head, smallest, trimmable)
    cut = np.flatnonzero(trimmable & (surplus > HEAD_SLACK))

    pumps, flow, head, smallest = whole.take(cut), flow[cut], head[cut], smallest[cut]

    def surplus_at(diameter: Floats) -> Floats:
        return replace(pumps, diameter=diameter).solver_head(flow) / head - 1

    # A diameter just under the limit still rounds up to a permitted one.
    least = np.minimum(round_diameter_up(smallest), pumps.diameter)
    below = np.where(pumps.of_upper("is_smallest"), 0, table.diameter[pumps.upper - 1])
    bottom = np.maximum(below, round_diameter_up(least) - DIAMETER_STEP)
    at_bottom = surplus_below[cut]
    if (bottom > below).any():
        at_bottom = np.where(bottom > below, surplus_at(bottom), at_bottom)
    too_big = at_bottom >= 0
    exact = bracketed_roots(
        surplus_at, (bottom, pumps.diameter), (at_bottom, surplus[cut]), _TOLERANCE
    )
    rounded = np.clip(round_diameter_up(exact), least, pumps.diameter)
    rounded = np.where(too_big, least, rounded)
    # Between curves of unequal length the blend may not reach a flow that the larger one does.
    unreached = ~replace(pumps, diameter=rounded).covers(flow) & ~too_big
    if unreached.any():
        unreached &= pumps.covers(flow)

    diameter, oversized = whole.diameter.copy(), np.zeros(len(surplus), bool)
    diameter[cut], oversized[cut] = np.where(unreached, pumps.diameter, rounded), too_big
    return Sized(replace(whole, diameter=diameter), oversized)


def impeller_to_cut(
    largest: Pumps, flow: Floats, head: Floats, smallest: Floats, trimmable: Bools
) -> tuple[Pumps, Floats, Floats]:
    """The first published impeller with the head, else the largest; and two surpluses of head.

    They are H/`head` − 1 of that impeller and of the one before it, which means nothing for the
    first of a series. Arguments are those of `size_diameter`. A pump that is not cut must also
    publish the flow.
    """
    table = largest.table
    series = table.series[largest.upper]
    first, count = table.series_first[series], table.series_size[series]
    pump, impeller = spread(first, count)
    each = largest.take(pump).as_published(impeller)
    surplus = each.solver_head(flow[pump]) / head[pump] - 1
    enough = (surplus >= -HEAD_SLACK) & (each.diameter >= smallest[pump] - SAME_DIAMETER)
    if not trimmable.all():
        enough &= trimmable[pump] | each.covers(flow[pump])
    starts = starts_of(count)
    upper = np.minimum.reduceat(np.where(enough, impeller, largest.upper[pump]), starts)
    position = starts + upper - first
    return largest.as_published(upper), surplus[position], surplus[position - 1]


def size_speed(pumps: Pumps, flow: Floats, head: Floats, limits: tuple[Floats, Floats]) -> Sized:
    """The speed inside `limits` that gives `head` at `flow`, rounded up to a whole rpm.

    It solves s² H₁(Q/s) = H. `limits` are each pump's slowest and fastest speed, in rpm.
    """
    published = pumps.of_upper("speed")

    def surplus_at(speed: Floats) -> Floats:
        return replace(pumps, speed_ratio=speed / published).solver_head(flow) / head - 1

    slowest, fastest = limits
    at_slowest = surplus_at(slowest)
    exact = bracketed_roots(surplus_at, limits, (at_slowest, surplus_at(fastest)), _TOLERANCE)
    speed = np.where(at_slowest >= 0, slowest, np.minimum(np.ceil(exact - 1e-5), fastest))
    return Sized(replace(pumps, speed_ratio=speed / published), at_slowest > HEAD_SLACK)


@dataclass(frozen=True)
class Crossing:
    """One pump's flow in m³/s; NaN where the curves meet `beyond` its range, before it or never."""

    flow: Floats
    beyond: Bools


def operating_flow(
    pumps: Pumps,
    system_head: Callable[[Floats], Floats],
    near: Floats,
    in_parallel: Floats,
    in_series: Floats,
    wanted: Bools | bool = True,
) -> Crossing:
    """Where each group meets the system on the falling, stable side, starting from the flow `near`.

    It solves `in_series` × H(Q) = `system_head`(`in_parallel` × Q), both being counts of pumps.
    Only for those `wanted` is a crossing also sought at lower flows.
    """

    def surplus(flow: Floats, chosen: Pumps = pumps, rows: Ints | slice = slice(None)) -> Floats:
        return chosen.solver_head(flow) * in_series[rows] - system_head(flow * in_parallel[rows])

    low, end = pumps.flow_range
    # Just past `near`, which may itself be the unstable crossing of a drooping curve.
    start = np.minimum(np.maximum(near * (1 + 1e-5), low), end)
    at_start, at_end = surplus(np.array([start, end]))
    slack = HEAD_SLACK * np.maximum(np.abs(system_head(start * in_parallel)), 1)
    beyond = at_end > slack

    short = np.flatnonzero((at_start < -slack) & ~beyond & wanted)
    if len(short):
        flows = low[short] + _SCAN * (end - low)[short]
        scanned = surplus(flows, pumps.take(short), short)
        last = len(_SCAN) - 1 - np.argmax(scanned[::-1] >= -slack[short], axis=0)
        columns = np.arange(len(short))
        start[short], at_start[short] = flows[last, columns], scanned[last, columns]

    found = ~beyond & (at_start >= -slack)
    # The end is the answer where it lies on the system; else a crossing at the start is.
    on_end = at_end >= -slack
    start, at_start = np.where(on_end, end, start), np.where(on_end, 0, np.maximum(at_start, 0))
    # Both curves are nearly straight against flow squared, so few steps are needed.
    squared = bracketed_roots(
        lambda squared: surplus(np.sqrt(squared)), (end**2, start**2), (at_end, at_start), 1e-7
    )
    return Crossing(np.where(found, np.sqrt(squared), np.nan), beyond)
