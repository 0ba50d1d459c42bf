"""A system curve from measured points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.curves import Curve
from hydraulics.fits import Fit, fit_system

# Share of its whole rise by which the curve through the points may dip and still count as rising.
_DIP = 0.005


@dataclass(frozen=True)
class MeasuredSystem:
    """The curve through the points, continued past each end parallel to their `trend`.

    Points that do not rise steadily are scatter: `curve` is then None, and the trend stands alone.

    `max_error` is the most by which it misses a point. Units are the points': m³/s and m in a line.
    """

    trend: Fit
    curve: Curve | None
    max_error: float

    @classmethod
    def through(cls, points: ArrayLike) -> "MeasuredSystem":
        """From (flow, head) points in any order, at two flows or more.

        >>> MeasuredSystem.through([(20, 30), (40, 35), (60, 48)]).head([20, 50]).round(2).tolist()
        [30.0, 40.5]
        """
        flows, heads = np.asarray(points, dtype=float).T
        trend, curve = fit_system(points), Curve.through(points)
        along = curve(np.linspace(curve.min_flow, curve.max_flow, 201))
        if (np.maximum.accumulate(along) - along).max() > _DIP * np.ptp(along):
            return cls(trend, None, trend.max_error)
        return cls(trend, curve, float(np.abs(curve(flows) - heads).max()))

    def head(self, flow: ArrayLike) -> Floats:
        """H(Q) for Q ≥ 0. Past an end Qₑ it is H(Qₑ) + trend(Q) − trend(Qₑ)."""
        if self.curve is None:
            return self.trend(flow)
        held = np.clip(flow, self.curve.min_flow, self.curve.max_flow)
        return self.curve(held) + self.trend(flow) - self.trend(held)

    @property
    def static_head(self) -> float:
        """H(0): an estimate, unless a point was measured at no flow."""
        return float(self.head(0.0))

    def loss(self, flow: ArrayLike) -> Floats:
        """H(Q) − H(0)."""
        return self.head(flow) - self.static_head
