"""Choosing commercial diameters for a pumping line. Bores are in m, and flows in m³/s."""

import math
from collections.abc import Sequence

# Ranges differ in wall thickness, so a bore must exceed another by this much to be a size larger.
_SIZE_STEP = 1.12


def part_day_bresse_k(hours_per_day: float) -> float:
    """Bresse's K = 1.3 (hours/24)^0.25, for a pump that runs up to 24 hours a day."""
    return 1.3 * (hours_per_day / 24) ** 0.25


def bresse_diameter(flow: float, k: float) -> float:
    """The economic diameter D = K√Q, in m with Q in m³/s, and K from 0.9 to 1.4."""
    return k * math.sqrt(flow)


def bore_for_velocity(flow: float, velocity: float) -> float:
    """D = √(4Q/πv), in m, with Q in m³/s and v > 0 in m/s."""
    return math.sqrt(4 * flow / (math.pi * velocity))


def is_larger_size(bore: float, other: float) -> bool:
    """Whether `bore` is a commercial size above `other`: more than 12 % wider."""
    return bore > other * _SIZE_STEP


def discharge_bore(bores: Sequence[float], economic: float, least: float) -> float | None:
    """The bore nearest the economic one among those not under `least`; None if there is none."""
    permitted = (bore for bore in bores if bore >= least)
    return min(permitted, key=lambda bore: abs(bore - economic), default=None)


def suction_bore(bores: Sequence[float], discharge: float, least: float) -> float | None:
    """One size above the discharge and not under `least`, or the largest where the range ends.

    None if every bore is under `least`.
    """
    permitted = [bore for bore in bores if bore >= least]
    larger = [bore for bore in permitted if is_larger_size(bore, discharge)]
    return min(larger) if larger else max(permitted, default=None)
