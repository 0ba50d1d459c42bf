"""Any number of curves in flat arrays, read all at once."""

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints, starts_of
from hydraulics.curves import RANGE_SLACK, cubic

# Every curve's range is cut into the same number of cells, each pointing at a knot.
CELLS = 32


class CurveTable:
    """Gives exactly what `Curve` gives. A curve with no knots is unknown at every flow.

    Methods take curve numbers and flows that broadcast together, in the units of the knots.
    `min_flow` and `max_flow` hold each curve's published range.
    """

    def __init__(self, knots: Floats, counts: Ints) -> None:
        """`knots` has three rows (flow, value, slope), with `counts` columns for each curve."""
        blank = [[0.0, 1.0], [np.nan, np.nan], [0.0, 0.0]]
        # What one reading needs lies side by side: a large table's time goes in cache misses.
        size = knots.shape[1]
        # Memory that is never written costs nothing, and lets `joined` leave the knots in place.
        store = np.empty((size + 2 + _spare(size), 3))
        store[:size], store[size : size + 2] = knots.T, np.transpose(blank)
        self._keep(store, size + 2)
        present = counts > 0
        first = np.where(present, starts_of(counts), knots.shape[1])
        low, high = self._flow[first], self._flow[first + np.where(present, counts, 2) - 1]
        self._spans = np.column_stack([low, high, (CELLS - 1) / (high - low), first])
        self._passed = self._knots_before_each_cell(first, counts)
        self.min_flow = np.where(present, low, np.nan)
        self.max_flow = np.where(present, high, np.nan)

    def _keep(self, store: Floats, size: int) -> None:
        self._store, self._knots, self._has_room = store, store[:size], True
        self._next_knots = self._knots[1:]
        self._flow, self._next_flow = self._knots[:, 0], self._next_knots[:, 0]

    def joined(self, more: "CurveTable") -> "CurveTable":
        """These curves and then `more`. This table is unchanged, and may be in use meanwhile."""
        start, end = len(self._knots), len(self._knots) + len(more._knots)
        store = self._store
        if not self._has_room or end > len(store):
            store = np.empty((end + _spare(end), 3))
            store[:start] = self._knots
        self._has_room = False
        store[start:end] = more._knots
        both = object.__new__(CurveTable)
        both._keep(store, end)
        both._spans = np.concatenate([self._spans, more._spans + np.array([0, 0, 0, start])])
        for name in ("_passed", "min_flow", "max_flow"):
            setattr(both, name, np.concatenate([getattr(self, name), getattr(more, name)]))
        return both

    def _knots_before_each_cell(self, first: Ints, counts: Ints) -> np.typing.NDArray[np.uint8]:
        passed = np.zeros((len(counts), CELLS), np.uint8)
        for position in range(1, counts.max(initial=0) - 1):
            curves = np.flatnonzero(counts > position + 1)
            cell = _cell(self._spans[curves], self._flow[first[curves] + position])
            passed[curves, np.minimum(cell + 1, CELLS - 1)] += cell + 1 < CELLS
        return np.cumsum(passed, axis=1, out=passed).ravel()

    def held(self, curves: Ints, flow: Floats) -> Floats:
        """Values with each curve held level past its ends: for solvers, never for results."""
        spans = self._spans.take(curves, axis=0)
        flow = np.fmin(np.fmax(flow, spans[..., 0]), spans[..., 1])
        left = spans[..., 3].astype(np.intp) + self._passed[curves * CELLS + _cell(spans, flow)]
        # NumPy's loops start sooner on one axis than on several.
        left, flows = left.ravel(), flow.ravel()
        while np.count_nonzero(behind := flows > self._next_flow[left]):
            left += behind
        ends = self._knots.take(left, axis=0), self._next_knots.take(left, axis=0)
        return cubic(*ends, flows).reshape(flow.shape)

    def covers(self, curves: Ints, flow: Floats) -> Bools:
        """Whether each flow is within its curve's published range, but for rounding."""
        low, high = self.min_flow[curves], self.max_flow[curves]
        slack = RANGE_SLACK * high
        return (flow >= low - slack) & (flow <= high + slack)

    def at(self, curves: Ints, flow: Floats) -> Floats:
        """Values, NaN outside the published flows."""
        return np.where(self.covers(curves, flow), self.held(curves, flow), np.nan)


def _spare(size: int) -> int:
    return size // 8


def _cell(spans: Floats, flow: Floats) -> Ints:
    """A span is a curve's lowest and highest flow, cells per unit of flow, and first knot."""
    return ((flow - spans[..., 0]) * spans[..., 2]).astype(np.intp)
