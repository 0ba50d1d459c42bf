"""An impeller's efficiency curve from the iso-efficiency contours of its family's chart."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.curves import Curve

# Contours are drawn to end on the outer impellers, and a traced one ends a little short.
REACH = 0.015
# How far a curve may peak above the highest contour, as a share of its efficiency.
TOP_ALLOWANCE = 0.025
_SAMPLES = 200


def efficiency_along(head: Curve, contours: Mapping[float, ArrayLike]) -> Floats:
    """(flow, efficiency) rows where the contours cross a head curve; none if under two cross.

    `contours` gives each efficiency its (flow, head) points, in any order and in the curve's
    units. Each point is placed by its affinity parabola, Q/√H, and by its size, √(H/H₁), where
    H₁ is the curve's head on that parabola. A contour crosses the curve at size 1, at most once
    on each side of the ridge of best efficiency.
    """
    flows = np.linspace(head.min_flow, head.max_flow, _SAMPLES)
    heads = np.maximum(head(flows), 1e-9)
    parabolas = np.maximum.accumulate(flows / np.sqrt(heads))

    placed = {level: _placed(points, parabolas, heads) for level, points in contours.items()}
    placed = {level: points for level, points in placed.items() if len(points)}
    if not placed:
        return np.empty((0, 2))
    summit = placed[max(placed)][:, 0]
    ridge = (summit.min() + summit.max()) / 2
    crossings = sorted(
        (float(np.interp(parabola, parabolas, flows)), level)
        for level, points in placed.items()
        for side in (points[points[:, 0] <= ridge], points[points[:, 0] > ridge])
        if (parabola := _crossing(side)) is not None
    )
    if len({flow for flow, _ in crossings}) < 2:
        return np.empty((0, 2))
    return _with_peak(np.array(crossings), sorted(contours))


def _placed(points: ArrayLike, parabolas: Floats, heads: Floats) -> Floats:
    """(parabola, size) of the points whose parabola meets the curve, by rising size."""
    table = np.asarray(points, dtype=float).reshape(-1, 2)
    flow, head = table[table[:, 1] > 0].T
    parabola = flow / np.sqrt(head)
    size = np.sqrt(head / np.interp(parabola, parabolas, heads))
    meets = (parabola >= parabolas[0] * (1 - REACH)) & (parabola <= parabolas[-1] * (1 + REACH))
    return np.column_stack([parabola, size])[meets][np.argsort(size[meets])]


def _crossing(side: Floats) -> float | None:
    if not len(side) or side[0, 1] > 1 + REACH or side[-1, 1] < 1 - REACH:
        return None
    return float(np.interp(1, side[:, 1], side[:, 0]))


def _with_peak(crossings: Floats, levels: list[float]) -> Floats:
    """Add the top of a parabola between the two crossings of the highest contour reached.

    Without it the curve would be flat there, with no best efficiency point. It stays below
    the next contour, which the curve does not reach.
    """
    top = crossings[:, 1].max()
    pair = np.flatnonzero(crossings[:, 1] == top)
    if len(pair) != 2 or pair[1] != pair[0] + 1:
        return crossings
    left, right = crossings[pair, 0]
    beside = crossings[[i for i in (pair[0] - 1, pair[1] + 1) if 0 <= i < len(crossings)]]
    # With no other crossing, the parabola passes through the origin, as every efficiency does.
    flow, level = (beside if len(beside) else np.zeros((1, 2))).T
    spread = (flow - left) * (flow - right)
    if right <= left or (spread <= 0).any():
        return crossings
    rise = np.mean((top - level) / spread) * ((right - left) / 2) ** 2
    ceiling = next((above for above in levels if above > top), top + TOP_ALLOWANCE * top)
    peak = [(left + right) / 2, min(top + rise, ceiling)]
    return np.insert(crossings, pair[1], peak, axis=0)
