"""A pump's head and torque at any flow and speed, in the form of Marchal, Flesch and Suter.

With q, α, h and m the flow, speed, head and torque over their rated values, and
χ = π + atan2(q, α): h = (α² + q²) f_h(χ) and m = (α² + q²) f_m(χ).
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from hydraulics.arrays import Floats
from hydraulics.dimensionless import suter, suter_angle

# The textbook's radial pump, from χ = 0 to 2π in steps of π/44. These are published measurements,
# as tabulated in ThermoSysPro (github.com/ThermoSysPro/ThermoSysPro at 25356e5, BSD-3).
TABLE_SPECIFIC_SPEED = 25.0
TABLE_ANGLES = np.linspace(0, 2 * np.pi, 89)
# fmt: off
TABLE_F_H = np.array([
    0.634, 0.643, 0.646, 0.640, 0.629, 0.613, 0.595, 0.575, 0.552, 0.533, 0.516,
    0.505, 0.504, 0.510, 0.512, 0.522, 0.539, 0.559, 0.580, 0.601, 0.630, 0.662,
    0.692, 0.722, 0.753, 0.782, 0.808, 0.832, 0.857, 0.879, 0.904, 0.930, 0.959,
    0.996, 1.027, 1.060, 1.090, 1.124, 1.165, 1.204, 1.238, 1.258, 1.271, 1.282,
    1.288, 1.281, 1.260, 1.225, 1.172, 1.107, 1.031, 0.942, 0.842, 0.733, 0.617,
    0.500, 0.368, 0.240, 0.125, 0.011, -0.102, -0.168, -0.255, -0.342, -0.423, -0.494,
    -0.556, -0.620, -0.655, -0.670, -0.670, -0.660, -0.655, -0.640, -0.600, -0.570, -0.520,
    -0.470, -0.430, -0.360, -0.275, -0.160, -0.040, 0.130, 0.295, 0.430, 0.550, 0.620,
    0.634,
])
TABLE_F_M = np.array([
    -0.684, -0.547, -0.414, -0.292, -0.187, -0.105, -0.053, -0.012, 0.042, 0.097, 0.156,
    0.227, 0.300, 0.371, 0.444, 0.522, 0.596, 0.672, 0.738, 0.763, 0.797, 0.837,
    0.865, 0.883, 0.886, 0.877, 0.859, 0.838, 0.804, 0.758, 0.703, 0.645, 0.583,
    0.520, 0.454, 0.408, 0.370, 0.343, 0.331, 0.329, 0.338, 0.354, 0.372, 0.405,
    0.450, 0.486, 0.520, 0.552, 0.579, 0.603, 0.616, 0.617, 0.606, 0.582, 0.546,
    0.500, 0.432, 0.360, 0.288, 0.214, 0.123, 0.037, -0.053, -0.161, -0.248, -0.314,
    -0.372, -0.580, -0.740, -0.880, -1.000, -1.120, -1.250, -1.370, -1.490, -1.590, -1.660,
    -1.690, -1.770, -1.650, -1.590, -1.520, -1.420, -1.320, -1.230, -1.100, -0.980, -0.820,
    -0.684,
])
# fmt: on

# A multiple of the table's 88 steps, so that its own points are kept.
_JOINED_ANGLES = np.linspace(0, 2 * np.pi, 8 * 88 + 1)
_FADE = np.pi / 4


@dataclass(frozen=True)
class Characteristic:
    """f_h and f_m at even steps of χ from 0 to 2π, read along straight lines between them.

    They are tuples because they are read one value at a time, where NumPy is slow.
    """

    f_h: tuple[float, ...]
    f_m: tuple[float, ...]

    def head(self, q: float, alpha: float) -> tuple[float, float]:
        """h, and ∂h/∂q = 2q f_h + α f_h′.

        >>> round(RADIAL_PUMP.head(1, 1)[0], 3), round(RADIAL_PUMP.head(0, 0.5)[0], 3)
        (1.0, 0.322)
        """
        value, slope = _read(self.f_h, q, alpha)
        return (alpha * alpha + q * q) * value, 2 * q * value + alpha * slope

    def torque(self, q: float, alpha: float) -> tuple[float, float]:
        """m, and ∂m/∂α = 2α f_m − q f_m′."""
        value, slope = _read(self.f_m, q, alpha)
        return (alpha * alpha + q * q) * value, 2 * alpha * value - q * slope


RADIAL_PUMP = Characteristic(tuple(TABLE_F_H.tolist()), tuple(TABLE_F_M.tolist()))


def _read(values: tuple[float, ...], q: float, alpha: float) -> tuple[float, float]:
    per_radian = (len(values) - 1) / math.tau
    place = (math.pi + math.atan2(q, alpha)) * per_radian
    step = min(int(place), len(values) - 2)
    rise = values[step + 1] - values[step]
    return values[step] + rise * (place - step), rise * per_radian


def joined(q: Floats, h: Floats, m: Floats) -> Characteristic:
    """A pump's own curves at rated speed, continued over the whole circle by the table.

    `q` rises from zero or more; `h` and `m` are NaN where unknown. Past a curve's last point, its
    difference from the table fades over 45°. Before its first point that difference is kept down
    to shut-off, so that a steep curve does not sag there, and fades beyond. A curve of under two
    points is the table's.
    """
    return Characteristic(_joined(q, h, TABLE_F_H), _joined(q, m, TABLE_F_M))


def _joined(q: Floats, ratio: Floats, table: Floats) -> tuple[float, ...]:
    values = np.interp(_JOINED_ANGLES, TABLE_ANGLES, table)
    usable = np.isfinite(ratio)
    angles, first = np.unique(suter_angle(q[usable]), return_index=True)
    if len(angles) > 1:
        own = scipy.interpolate.PchipInterpolator(angles, suter(ratio, q)[usable][first])
        nearest = np.clip(_JOINED_ANGLES, angles[0], angles[-1])
        outside = np.maximum(np.pi - _JOINED_ANGLES, _JOINED_ANGLES - angles[-1])
        weight = np.cos(np.pi / 2 * np.clip(outside / _FADE, 0, 1)) ** 2
        values += weight * (own(nearest) - np.interp(nearest, TABLE_ANGLES, table))
    return tuple(values.tolist())
