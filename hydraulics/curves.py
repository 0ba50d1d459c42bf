"""From published points to a smooth curve of one quantity against flow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Bools, Floats, Ints, starts_of

# More points than this were traced from a picture, and carry the tracing's jitter.
MAX_KNOTS = 25
# Share of a curve's range by which a flow may overshoot it: rounding, never extrapolation.
RANGE_SLACK = 1e-9
# Share of the highest of three points by which their parabola may stray outside two neighbours.
MAX_STRAY = 0.05
# The same for an efficiency drawn from the origin, whose peak lies between its points by nature.
MAX_STRAY_OF_ARCH = 0.10


def knots(points: ArrayLike) -> Floats:
    """The (flow, value) rows that a curve passes through, by rising flow.

    Repeated flows are averaged. Up to `MAX_KNOTS` points are kept as published; more are
    replaced by that many, each from a parabola fitted to the points around it.
    """
    table = np.asarray(points, dtype=float).reshape(-1, 2)
    if not (table[1:, 0] > table[:-1, 0]).all():
        flows, group = np.unique(table[:, 0], return_inverse=True)
        table = np.column_stack([flows, np.bincount(group, table[:, 1]) / np.bincount(group)])
    return table if len(table) <= MAX_KNOTS else _smoothed(table[:, 0], table[:, 1])


def _smoothed(flows: Floats, values: Floats) -> Floats:
    """Local quadratic regression with tricube weights, at evenly ranked flows."""
    ranks = np.linspace(0, len(flows) - 1, MAX_KNOTS).round().astype(int)
    neighbours = max(4, 2 * len(flows) // MAX_KNOTS)
    # The nearest points lie within as many ranks on either side, and no others have any weight.
    width = 2 * neighbours + 1
    window = np.clip(ranks - neighbours, 0, len(flows) - width)[:, None] + np.arange(width)
    centres = flows[ranks]
    offset = flows[window] - centres[:, None]
    reach = np.partition(np.abs(offset), neighbours, axis=1)[:, neighbours, None]
    offset /= reach
    root_weight = np.clip(1 - np.abs(offset) ** 3, 0, None) ** 1.5
    design = root_weight[..., None] * np.polynomial.polynomial.polyvander(offset, 2)
    fitted = np.einsum("kn,kn->k", np.linalg.pinv(design)[:, 0], root_weight * values[window])
    return np.column_stack([centres, np.clip(fitted, values.min(), values.max())])


def parabola_holds(flows: Floats, values: Floats) -> Bools:
    """Whether three points mean their parabola. Axes are (point by rising flow, curve).

    They do if, between each two, it strays outside their values by less than 5 % of the highest
    of the three. An arch from (0, 0), which only an efficiency is, may peak 10 % above them.

    >>> bool(parabola_holds(np.array([0, 180, 200]), np.array([50, 40, 20])))
    False
    """
    width = np.diff(flows, axis=0)
    chord = np.diff(values, axis=0) / width
    bend = (chord[1] - chord[0]) / (flows[2] - flows[0])
    # With end slopes of chord ∓ bend·width, the vertex lies inside where they differ in sign.
    gentler = np.maximum(np.abs(bend) * width - np.abs(chord), 0)
    stray = gentler.max(axis=0) ** 2 / (4 * np.where(bend == 0, 1, np.abs(bend)))
    is_arch = (flows[0] == 0) & (values[0] == 0) & (bend < 0)
    return stray < np.where(is_arch, MAX_STRAY_OF_ARCH, MAX_STRAY) * np.abs(values).max(axis=0)


def curve_slopes(flows: Floats, values: Floats, counts: Ints) -> Floats:
    """Slope at each knot of many curves laid end to end, `counts` (2 or more) knots in each.

    Two knots give a line, three their parabola where `parabola_holds`, and any others the
    shape-preserving cubic of Fritsch and Butland. SciPy has the last, but builds one curve a
    call, which is too slow for a whole catalogue.
    """
    is_parabola = counts == 3
    three = starts_of(counts)[is_parabola] + np.arange(3)[:, None]
    is_parabola[counts == 3] = parabola_holds(flows[three], values[three])
    return _slopes(flows, values, counts, is_parabola)


def knot_slopes(flows: Floats, values: Floats, counts: Ints) -> Floats:
    """As `curve_slopes`, but three knots give their parabola however far it strays."""
    return _slopes(flows, values, counts, counts == 3)


def _slopes(flows: Floats, values: Floats, counts: Ints, is_parabola: Bools) -> Floats:
    last = np.cumsum(counts) - 1
    first = last - counts + 1
    slopes = np.zeros(len(flows))
    with np.errstate(divide="ignore", invalid="ignore"):
        width = np.diff(flows)
        chord = np.diff(values) / width
        left, right = 2 * width[1:] + width[:-1], width[1:] + 2 * width[:-1]
        harmonic = (left + right) / (left / chord[:-1] + right / chord[1:])
        slopes[1:-1] = np.where(chord[:-1] * chord[1:] > 0, harmonic, 0)

    line = first[counts == 2]
    slopes[line] = slopes[line + 1] = chord[line]
    bent = counts > 2
    for end, near, far in (
        (first[bent], first[bent], first[bent] + 1),
        (last[bent], last[bent] - 1, last[bent] - 2),
    ):
        parabolic = chord[near] + (chord[near] - chord[far]) * width[near] / (
            width[near] + width[far]
        )
        limit = 3 * chord[near]
        shaped = np.clip(parabolic, np.minimum(limit, 0), np.maximum(limit, 0))
        slopes[end] = np.where(is_parabola[bent], parabolic, shaped)
    parabola = first[is_parabola]
    slopes[parabola + 1] = 2 * chord[parabola] - slopes[parabola]
    return slopes


def cubic(left: Floats, right: Floats, flow: Floats) -> Floats:
    """The Hermite cubic between two knots, whose last axis is (flow, value, slope).

    It has each knot's value and slope there, and is meant for the flows between them.
    """
    start, value, slope = left[..., 0], left[..., 1], left[..., 2]
    run, width = flow - start, right[..., 0] - start
    share = run / width
    bend = (right[..., 1] - value) / width - slope
    twist = right[..., 2] - slope - 2 * bend
    return value + run * (slope + share * (bend + (share - 1) * twist))


@dataclass(frozen=True, eq=False)
class Curve:
    """One quantity against flow, in any units, NaN outside the published flows.

    `flows` rise strictly, and `values` go with them. Calling it reads it at any flows.

    >>> float(Curve.through([(0, 15), (40, 14.3), (80, 10.3)])(60).round(4))
    12.7125
    """

    flows: Floats
    values: Floats

    @classmethod
    def through(cls, points: ArrayLike) -> "Curve":
        """The curve of (flow, value) points in any order, at two flows or more; see `knots`."""
        table = knots(points)
        if len(table) < 2:
            raise ValueError("a curve needs points at two different flows or more")
        return cls(table[:, 0], table[:, 1])

    @property
    def min_flow(self) -> float:
        """The first published flow."""
        return float(self.flows[0])

    @property
    def max_flow(self) -> float:
        """The last published flow."""
        return float(self.flows[-1])

    @cached_property
    def _knots(self) -> Floats:
        slopes = curve_slopes(self.flows, self.values, np.array([len(self.flows)]))
        return np.column_stack([self.flows, self.values, slopes])

    def __call__(self, flow: ArrayLike) -> Floats:
        held = np.clip(flow, self.min_flow, self.max_flow)
        inside = np.abs(held - flow) <= RANGE_SLACK * (self.max_flow - self.min_flow)
        left = np.searchsorted(self.flows[1:-1], held)
        return np.where(inside, cubic(self._knots[left], self._knots[left + 1], held), np.nan)
