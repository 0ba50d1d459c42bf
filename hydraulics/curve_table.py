"""Any number of curves in flat arrays, read all at once."""

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints, starts_of
from hydraulics.curves import RANGE_SLACK, cubic

# Every curve's range is cut into the same number of cells, each pointing at a knot.
CELLS = 32


class CurveTable:
    """Gives exactly what `Curve` gives. A curve with no knots is unknown at every flow."""

    def __init__(self, knots: Floats, counts: Ints) -> None:
        """`knots` has three rows (flow, value, slope), with `counts` columns for each curve."""
        blank = [[0.0, 1.0], [np.nan, np.nan], [0.0, 0.0]]
        self._flow, self._value, self._slope = np.concatenate([knots, blank], axis=1)
        present = counts > 0
        self._first = np.where(present, starts_of(counts), knots.shape[1])
        self._low = self._flow[self._first]
        self._high = self._flow[self._first + np.where(present, counts, 2) - 1]
        self._cells_per_flow = (CELLS - 1) / (self._high - self._low)
        self._passed = self._knots_before_each_cell(counts)
        self.min_flow = np.where(present, self._low, np.nan)
        self.max_flow = np.where(present, self._high, np.nan)

    def _knots_before_each_cell(self, counts: Ints) -> np.typing.NDArray[np.uint8]:
        passed = np.zeros((len(counts), CELLS), np.uint8)
        for position in range(1, counts.max(initial=0) - 1):
            curves = np.flatnonzero(counts > position + 1)
            cell = self._cell(curves, self._flow[self._first[curves] + position])
            passed[curves, np.minimum(cell + 1, CELLS - 1)] += cell + 1 < CELLS
        return np.cumsum(passed, axis=1, out=passed).ravel()

    def _cell(self, curves: Ints, flow: Floats) -> Ints:
        return ((flow - self._low[curves]) * self._cells_per_flow[curves]).astype(np.intp)

    def held(self, curves: Ints, flow: Floats) -> Floats:
        """Values with each curve held level past its ends: for solvers, never for results."""
        flow = np.fmin(np.fmax(flow, self._low[curves]), self._high[curves])
        left = self._first[curves] + self._passed[curves * CELLS + self._cell(curves, flow)]
        while (behind := flow > self._flow[left + 1]).any():
            left = left + behind
        return cubic(self._flow, self._value, self._slope, left, flow)

    def covers(self, curves: Ints, flow: Floats) -> Bools:
        low, high = self.min_flow[curves], self.max_flow[curves]
        slack = RANGE_SLACK * high
        return (flow >= low - slack) & (flow <= high + slack)

    def at(self, curves: Ints, flow: Floats) -> Floats:
        """Values, NaN outside the published flows."""
        return np.where(self.covers(curves, flow), self.held(curves, flow), np.nan)
