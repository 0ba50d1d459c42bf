"""A pumping main in steady flow, just before the power fails."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.surge.suter import RADIAL_PUMP, Characteristic
from hydraulics.units import GRAVITY


@dataclass(frozen=True)
class PumpSet:
    """Identical pumps that trip together, at the rated point of their `characteristic`.

    `flow` (m³/s) and `head` (m) are the whole group's. `shaft_power` (W) and `inertia` (kg·m², with
    the motor's) are one pump's, and so is `flywheel`.
    """

    flow: float
    head: float
    speed_rpm: float
    shaft_power: float
    inertia: float
    flywheel: float = 0.0
    characteristic: Characteristic = RADIAL_PUMP

    @property
    def time_per_inertia(self) -> float:
        """ω/T = ω²/P at the rated point, in s for each kg·m²."""
        return (self.speed_rpm * math.tau / 60) ** 2 / self.shaft_power

    @property
    def run_down_time(self) -> float:
        """τ = I ω/T, in s: the rated torque would stop the pump, or start it, in this time."""
        return (self.inertia + self.flywheel) * self.time_per_inertia


@dataclass(frozen=True)
class Stretch:
    """A straight pipe, or identical ones side by side whose bores add up to `area`, in m².

    `loss` is the head that it loses at the steady flow, and goes as the flow's square. `rating` is
    the pressure that it may hold, in m of the liquid. That and `end_level` are NaN if unknown.
    `wave_speed` is in m/s.
    """

    length: float
    area: float
    wave_speed: float
    loss: float
    end_level: float = 0.0
    rating: float = math.nan


@dataclass(frozen=True)
class AirVessel:
    """A closed vessel just past the check valve, whose air keeps p Vⁿ constant.

    `air` is its volume in steady flow, in m³. The losses of its connection are in m at the main's
    steady flow, and go as the flow's square. It is taken never to run out of liquid.
    """

    air: float
    polytropic: float = 1.2
    outflow_loss: float = 0.0
    inflow_loss: float = 0.0


@dataclass(frozen=True)
class Main:
    """source → pumps → check valve → `stretches` → a reservoir whose head does not change.

    `flow` is in m³/s, and all else in m. The pumps must give that flow against this line.
    `atmosphere` and `vapor` are absolute pressures; an unknown `vapor` is NaN. The suction line is
    only its `suction_loss` at the steady flow. `surface_level` is the reservoir's, if it is closed.
    """

    pumps: PumpSet
    flow: float
    stretches: tuple[Stretch, ...]
    reservoir_head: float
    vessel: AirVessel | None = None
    pump_level: float = 0.0
    source_head: float = 0.0
    suction_loss: float = 0.0
    atmosphere: float = 10.33
    vapor: float = 0.24
    allowed_vacuum: float = 0.0
    surface_level: float = math.nan

    @cached_property
    def distances(self) -> Floats:
        """From the pumps, in m. This and the next five have one entry for each end of a stretch."""
        return _running([each.length for each in self.stretches])

    @cached_property
    def travel_times(self) -> Floats:
        """Σ L/a, in s, that a wave takes from the pumps."""
        return _running([each.length / each.wave_speed for each in self.stretches])

    @cached_property
    def inertances(self) -> Floats:
        """Σ L/(gA), in s²/m²: the head that changes the flow by 1 m³/s each second."""
        return _running([each.length / (GRAVITY * each.area) for each in self.stretches])

    @cached_property
    def steady_heads(self) -> Floats:
        """The hydraulic grade line before the trip."""
        losses = _running([each.loss for each in self.stretches])
        return self.reservoir_head + losses[-1] - losses

    @cached_property
    def levels(self) -> Floats:
        """The profile. Where it is unknown, an even slope; it ends at the reservoir's surface."""
        levels = self._stated_levels.copy()
        if math.isnan(levels[-1]):
            is_open = math.isnan(self.surface_level)
            levels[-1] = self.reservoir_head if is_open else self.surface_level
        known = np.isfinite(levels)
        return np.interp(self.distances, self.distances[known], levels[known])

    @cached_property
    def low_levels(self) -> Floats:
        """The same, but a stretch whose end level is unknown does not rise."""
        levels = self.levels.copy()
        for end in np.flatnonzero(np.isnan(self._stated_levels)):
            levels[end] = min(levels[end], levels[end - 1])
        return levels

    @cached_property
    def _stated_levels(self) -> Floats:
        return np.array([self.pump_level, *(each.end_level for each in self.stretches)])

    @property
    def volume(self) -> float:
        """Of the liquid in the pipes, in m³."""
        return sum(each.length * each.area for each in self.stretches)

    def absolute_at_pumps(self, head: float) -> float:
        """The absolute pressure, in m, that a head means at the pumps' level."""
        return head - self.pump_level + self.atmosphere


def _running(parts: list[float]) -> Floats:
    return np.cumsum([0.0, *parts])
