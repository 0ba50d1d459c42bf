"""How a viscous liquid lowers a pump's water curves, after HI 9.6.7. All accept arrays."""

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Bools, Floats
from hydraulics.units import CST, M3H

# Below this the formula would penalise plain water in small pumps.
MIN_VISCOSITY = 4.3 * CST
MAX_VISCOSITY = 4000 * CST
MAX_PARAMETER = 40.0
MAX_SPECIFIC_SPEED = 60.0


def needs_correction(viscosity: float) -> bool:
    """Whether a kinematic viscosity, in m²/s, is 4.3 cSt or more."""
    return viscosity >= MIN_VISCOSITY


def viscosity_parameter(
    viscosity: float, bep_flow: ArrayLike, bep_head_per_stage: ArrayLike, speed_rpm: ArrayLike
) -> Floats:
    """B = 16.5 ν^0.5 H^0.0625/(Q^0.375 n^0.25) at the water BEP.

    Takes m²/s, m³/s, m and rpm; the formula itself is in cSt and m³/h.

    >>> round(float(viscosity_parameter(120e-6, 110 / 3600, 77, 2950)), 3)
    5.521
    """
    pump = np.power(bep_head_per_stage, 0.0625) / np.power(np.divide(bep_flow, M3H), 0.375)
    return 16.5 * (viscosity / CST) ** 0.5 * pump / np.power(speed_rpm, 0.25)


def flow_factor(b: ArrayLike) -> Floats:
    """Flow over that with water: C_Q = 2.71^(−0.165 (log₁₀B)^3.15) for B < 40, and 1 for B ≤ 1."""
    return 2.71 ** (-0.165 * np.log10(np.maximum(b, 1.0)) ** 3.15)


def head_factor(c_q: ArrayLike, flow_over_bep: ArrayLike) -> Floats:
    """Head over that with water: C_H = 1 − (1 − C_Q)(Q/Q_BEP)^0.75, both flows with water."""
    return 1 - np.subtract(1.0, c_q) * np.power(flow_over_bep, 0.75)


def efficiency_factor(b: ArrayLike) -> Floats:
    """Efficiency over that with water: Cη = B^(−0.0547 B^0.69) for B < 40, and 1 for B ≤ 1."""
    held = np.maximum(b, 1.0)
    return held ** (-0.0547 * held**0.69)


def within_method(b: ArrayLike, viscosity: float, specific_speed: ArrayLike) -> Bools:
    """Whether the correction covers the case: B under 40, up to 4000 cSt, nq up to 60.

    `viscosity` is in m²/s, and nq in rpm, m³/s and m per stage.
    """
    radial = np.less_equal(specific_speed, MAX_SPECIFIC_SPEED)
    return np.less(b, MAX_PARAMETER) & radial & (viscosity <= MAX_VISCOSITY)
