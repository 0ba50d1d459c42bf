"""Pump curves without units, and in the form that water-hammer programs take.

q, h and α are flow, head and speed over those of the best efficiency point.
"""

import math

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import GRAVITY

# The classic radial pump of the water-hammer literature (nq about 25), from χ = π.
REFERENCE_ANGLES = np.pi * (1 + np.arange(16) / 44)
# fmt: off
REFERENCE_F_H = np.array([
    1.288, 1.281, 1.260, 1.225, 1.172, 1.107, 1.031, 0.942,
    0.842, 0.733, 0.617, 0.500, 0.368, 0.240, 0.125, 0.011,
])
REFERENCE_F_M = np.array([
    0.450, 0.486, 0.520, 0.552, 0.579, 0.603, 0.616, 0.617,
    0.606, 0.582, 0.546, 0.500, 0.432, 0.360, 0.288, 0.214,
])
# fmt: on


def _tip_speed(diameter: float, speed_rpm: float) -> float:
    return math.pi * diameter * speed_rpm / 60


def head_coefficient(head_per_stage: Floats, diameter: float, speed_rpm: float) -> Floats:
    """ψ = gH/(ωR)², with R = D/2; H and D in m. Radial pumps shut off near 0.5."""
    return GRAVITY * head_per_stage / _tip_speed(diameter, speed_rpm) ** 2


def flow_coefficient(flow: Floats, diameter: float, speed_rpm: float) -> Floats:
    """φ = Q/(ωR³), with R = D/2; Q in m³/s and D in m."""
    return flow / (_tip_speed(diameter, speed_rpm) * (diameter / 2) ** 2)


def suter_angle(q: Floats) -> Floats:
    """χ = π + atan2(q, α) in radians, at rated speed, α = 1: π at shut-off, 5π/4 at q = 1."""
    return np.pi + np.arctan(q)


def flow_ratio_at(angle: Floats) -> Floats:
    """q = tan(χ − π), the inverse of `suter_angle`, for χ between π/2 and 3π/2."""
    return np.tan(angle - np.pi)


def suter(ratio: Floats, q: Floats) -> Floats:
    """f_h = h/(α² + q²) from the head ratio, or f_m from the torque ratio, at α = 1."""
    return ratio / (1 + q**2)
