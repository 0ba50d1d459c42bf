"""One head curve that a user states, continued so that a calculator can say where it would run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.curves import Curve, parabola_holds
from hydraulics.fits import fit_polynomial

_SAMPLES = 1001


class NotAPumpCurveError(ValueError):
    """The head is never positive, or never falls."""


@dataclass(frozen=True)
class HeadCurve:
    """Head from zero flow to `reach`, where it ends; stated only within `published`.

    `head` gives H at any flows. `reach` and `published` (first, last) are flows. Units are those
    that it was made with; `operating_point` expects m³/s and m.
    """

    head: Callable[[ArrayLike], Floats]
    reach: float
    published: tuple[float, float] = (0.0, math.inf)

    @classmethod
    def from_coefficients(cls, coefficients: Sequence[float]) -> "HeadCurve":
        """H = c₀ + c₁Q + …, with c₀ > 0, as far as zero head or, failing that, its first trough."""
        equation = Polynomial(coefficients).trim()
        slope = equation.deriv()
        troughs = [flow for flow in _positive_roots(slope) if slope.deriv()(flow) > 0]
        ends = _positive_roots(equation)[:1] or troughs[:1]
        if coefficients[0] <= 0 or not ends:
            raise NotAPumpCurveError
        return cls(lambda flow: equation(np.asarray(flow, dtype=float)), ends[0])

    @classmethod
    def from_points(cls, points: ArrayLike) -> "HeadCurve":
        """The curve through (Q, H) points; past each end, a parabola that leaves it smoothly.

        That parabola bends as the points do on the whole, but never upwards, so three points go on
        along their own. If that one strays between them, they go back to zero flow in a line.
        """
        curve = Curve.through(points)
        knots = np.column_stack([curve.flows, curve.values])
        bend = min(fit_polynomial(knots, 2).coefficients[2], 0) if len(knots) > 2 else 0
        step = (curve.max_flow - curve.min_flow) * 1e-6
        strays = len(knots) == 3 and not parabola_holds(curve.flows, curve.values)
        before = _continuation(curve, curve.min_flow, step, 0 if strays else bend)
        beyond = _continuation(curve, curve.max_flow, -step, bend)
        run_out = _positive_roots(beyond)[:1] if curve.values[-1] > 0 else []
        if curve.values.max() <= max(curve.values[-1], 0):
            raise NotAPumpCurveError

        def head(flow: ArrayLike) -> Floats:
            flows = np.asarray(flow, dtype=float)
            return np.select(
                [flows < curve.min_flow, flows > curve.max_flow],
                [before(flows - curve.min_flow), beyond(flows - curve.max_flow)],
                curve(flows),
            )

        reach = curve.max_flow + min(sum(run_out), 10 * curve.max_flow)
        return cls(head, reach, (curve.min_flow, curve.max_flow))

    def scaled(self, flow_factor: float, head_factor: float) -> "HeadCurve":
        """H₂(Q) = `head_factor` × H(Q/`flow_factor`).

        (n, 1) for n pumps in parallel, (1, n) in series, and (s, s²) at a speed ratio s.
        """
        low, high = self.published
        return HeadCurve(
            lambda flow: self.head(np.divide(flow, flow_factor)) * head_factor,
            self.reach * flow_factor,
            (low * flow_factor, high * flow_factor),
        )

    @cached_property
    def flows(self) -> Floats:
        """Rising flows from zero to `reach`, close enough together to bracket every crossing."""
        stated = np.linspace(0, min(self.published[1], self.reach), _SAMPLES)
        return np.union1d(stated, np.linspace(stated[-1], self.reach, _SAMPLES))

    @cached_property
    def heads(self) -> Floats:
        """H at each of `flows`."""
        return self.head(self.flows)

    @property
    def shutoff_head(self) -> float:
        """H at zero flow."""
        return float(self.heads[0])

    @property
    def highest_head(self) -> float:
        """The greatest of `heads`: above the shut-off head if the curve droops."""
        return float(self.heads.max())


def _continuation(curve: Curve, end: float, step: float, bend: float) -> Polynomial:
    """Head against the flow past `end`."""
    slope = float(curve(end + step) - curve(end)) / step - bend * step
    return Polynomial([float(curve(end)), slope, bend]).trim()


def _positive_roots(equation: Polynomial) -> list[float]:
    roots = np.asarray(equation.roots(), dtype=complex)
    return sorted(root.real for root in roots.tolist() if root.real > 0 and root.imag == 0)
