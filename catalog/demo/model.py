"""An invented pump's curves from its size and specific speed.

The coefficients are typical of commercial water pumps. They describe no real product, and
nothing outside the demonstration and benchmark catalogues uses them.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.records import ImpellerRecord, Points
from hydraulics.arrays import Floats
from hydraulics.units import CV, GRAVITY, KW, M3H, MM, REFERENCE_DENSITY

MIXED_FROM_NQ = 75
AXIAL_FROM_NQ = 150
_FACTORY_MOTORS_CV = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7.5, 10, 12.5, 15, 20, 25, 30, 40, 50)
_RADIAL_SHARES = np.array([0, 0.2, 0.4, 0.6, 0.8, 0.9, 1, 1.1, 1.25, 1.4])
# Makers leave out the low flows of fast runners, where they stall.
_MIXED_SHARES = np.array([0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3])


@dataclass(frozen=True)
class Traits:
    """What sets one design apart from another of the same size."""

    head_factor: float = 1
    efficiency_points: float = 0
    suction_factor: float = 1
    trim_flow_exponent: float = 1.5
    trim_head_exponent: float = 2.15
    droop: float = 0


@dataclass(frozen=True)
class Design:
    """One stage with its largest impeller, at its fastest speed and best flow."""

    flow_m3h: float
    diameter_mm: float
    speed_rpm: float
    traits: Traits = Traits()
    eyes: int = 1

    @cached_property
    def head_m(self) -> float:
        """From the tip speed u and a head coefficient 2gH/u² that falls with specific speed."""
        tip_speed = math.pi * self.diameter_mm * MM * self.speed_rpm / 60
        ideal = 1.21 * self.traits.head_factor * tip_speed**2 / (2 * GRAVITY)
        head = ideal
        for _ in range(30):
            head = ideal / (1 + (self._specific_speed(head) / 95) ** 1.25)
        return head

    @cached_property
    def nq(self) -> float:
        return self._specific_speed(self.head_m)

    @property
    def kind(self) -> str:
        if self.nq < MIXED_FROM_NQ:
            return "radial"
        return "mixed" if self.nq < AXIAL_FROM_NQ else "axial"

    @property
    def shares(self) -> Floats:
        """The published flows, over the best one."""
        return _RADIAL_SHARES if self.nq < MIXED_FROM_NQ else _MIXED_SHARES

    def _specific_speed(self, head: float) -> float:
        return self.speed_rpm * math.sqrt(self.flow_m3h * M3H / self.eyes) / head**0.75

    def best_efficiency(self, speed_ratio: float, trim: float) -> float:
        """Rises with flow, peaks near nq 45, and falls as the impeller is cut."""
        size_loss = 0.58 * (self.flow_m3h * speed_ratio**0.5) ** -0.34
        shape_loss = (0.34 if self.nq < 45 else 0.12) * math.log10(self.nq / 45) ** 2
        full = 0.925 - size_loss - shape_loss + self.traits.efficiency_points / 100
        return full * (1 - 0.55 * (1 - trim) ** 1.3)

    def impeller(self, diameter_mm: float, speed_rpm: float, stages: int = 1) -> ImpellerRecord:
        """Head, efficiency and power, the last two tied by η = ρgQH/P."""
        trim, ratio = diameter_mm / self.diameter_mm, speed_rpm / self.speed_rpm
        flow = self.flow_m3h * ratio * trim**self.traits.trim_flow_exponent
        head = self.head_m * stages * ratio**2 * trim**self.traits.trim_head_exponent
        efficiency = self.best_efficiency(ratio, trim)
        power = REFERENCE_DENSITY * GRAVITY * flow * M3H * head / efficiency / KW
        q = self.shares
        h, p = self._shape(trim)
        flows = _rounded(flow * q)
        return ImpellerRecord(
            speed_rpm=speed_rpm,
            diameter_mm=diameter_mm,
            stages=stages,
            head_m=_points(flows, head * h),
            efficiency_pct=_points(flows, 100 * efficiency * q * h / p)[int(q[0] == 0) :],
            power_kw=_points(flows, power * p),
        )

    def _shape(self, trim: float) -> tuple[Floats, Floats]:
        """Head and power over their best-point values; p'(1) = 1 + h'(1) puts the peak at q = 1."""
        q = self.shares
        shutoff = (1.11 + 0.003 * self.nq + 1.6e-5 * self.nq**2) * trim**-0.12
        bend = 1.25 + 1.7 * math.exp(-self.nq / 70)
        head = shutoff - (shutoff - 1) * q**bend + self.traits.droop * q * (1 - q) ** 2
        head -= 0.6 * np.maximum(q - 1, 0) ** 2
        idle = 0.36 + 0.003 * self.nq + 2.2e-5 * self.nq**2
        slope = 1 - bend * (shutoff - 1)
        return head, 1 + slope * (q - 1) + (idle - 1 + slope) * (q - 1) ** 2

    def npshr(self, speed_rpm: float, trim: float = 1) -> Points:
        """From a suction specific speed that grows with size; a cut impeller needs a bit more."""
        eye_flow, ratio = self.flow_m3h / self.eyes, speed_rpm / self.speed_rpm
        suction_speed = min(100 + 16 * math.log(eye_flow), 195) * self.traits.suction_factor
        best = (self.speed_rpm * math.sqrt(eye_flow * M3H) / suction_speed) ** (4 / 3)
        q = self.shares[self.shares > 0] * trim**self.traits.trim_flow_exponent
        npshr = (0.4 + best * ratio**1.6) * (0.55 + 0.45 * q**3) * trim**-0.4
        return _points(_rounded(self.flow_m3h * ratio * q), npshr)


def factory_motor(impeller: ImpellerRecord, service_factor: float = 1) -> float:
    """In cv: the first that carries the whole curve."""
    most_cv = max(power for _, power in impeller.power_kw) * KW / CV / service_factor
    return next(rating for rating in _FACTORY_MOTORS_CV if rating >= 1.02 * most_cv)


def _rounded(values: Floats) -> list[float]:
    """To four figures of the largest, as a catalogue prints them."""
    return values.round(3 - math.floor(math.log10(values.max()))).tolist()


def _points(flows: list[float], values: Floats) -> Points:
    return [[flow, value] for flow, value in zip(flows, _rounded(values), strict=True)]
