"""Least-squares equations for pump and system curves."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats


@dataclass(frozen=True)
class Fit:
    """y = c₀ + c₁x + c₂x² + …, in the units of its points, with how far it misses them.

    `coefficients` start at c₀. The largest and the root-mean-square error are in the unit of y.
    """

    coefficients: tuple[float, ...]
    max_error: float
    rms_error: float

    def __call__(self, x: ArrayLike) -> Floats:
        return polynomial.polyval(np.asarray(x, dtype=float), self.coefficients)


def fit_polynomial(points: ArrayLike, degree: int) -> Fit:
    """The polynomial through (x, y) points with the least Σ(error)², in any units.

    Needs more different x than `degree`, and says nothing outside them.

    >>> [round(c, 4) for c in fit_polynomial([(0, 26), (5.8, 25), (9.5, 18.7)], 2).coefficients]
    [26.0, 0.7619, -0.1611]
    """
    x, y = np.asarray(points, dtype=float).T
    if len(np.unique(x)) <= degree:
        raise ValueError(f"degree {degree} needs {degree + 1} different flows")
    scale = np.abs(x).max()
    scaled = np.linalg.lstsq(polynomial.polyvander(x / scale, degree), y)[0]
    scaled[np.abs(scaled) < 1e-12 * np.abs(y).max()] = 0  # Only the solver's rounding.
    return _judged(scaled / scale ** np.arange(degree + 1), x, y)


def fit_system(points: ArrayLike) -> Fit:
    """H = a + bQ + cQ² with b and c not negative, so that it rises; b is 0 for two flows.

    Least squares over (flow, head) points in any units, at two flows or more.
    """
    flow, head = np.asarray(points, dtype=float).T
    powers = np.array([0, 1, 2] if len(np.unique(flow)) > 2 else [0, 2])
    scale = flow.max()
    bounds = (np.where(powers == 0, -np.inf, 0.0), np.inf)
    scaled = scipy.optimize.lsq_linear(
        (flow[:, None] / scale) ** powers, head, bounds, method="bvls"
    ).x
    coefficients = np.zeros(3)
    coefficients[powers] = scaled / scale**powers
    return _judged(coefficients, flow, head)


def _judged(coefficients: Floats, x: Floats, y: Floats) -> Fit:
    errors = polynomial.polyval(x, coefficients) - y
    return Fit(
        tuple(coefficients.tolist()), float(np.abs(errors).max()), float(np.mean(errors**2) ** 0.5)
    )
