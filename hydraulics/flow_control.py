"""Shaft power with a valve, a trimmed impeller or a drive, for one stated pump."""

import math
from dataclasses import dataclass

from hydraulics.curves import Curve
from hydraulics.head_curves import HeadCurve
from hydraulics.operating_point import speed_for
from hydraulics.similarity import (
    TRIM_EFFICIENCY_LOSS,
    TrimLaw,
    efficiency_at_speed,
    hydraulic_power,
)

_SLACK = 1e-7


@dataclass(frozen=True)
class Running:
    """`head` in m before any valve, η, shaft `power` in W, and speed over the published one.

    All NaN where the pump cannot meet the duty within its published curves.
    """

    head: float = math.nan
    efficiency: float = math.nan
    power: float = math.nan
    speed_ratio: float = math.nan


@dataclass(frozen=True)
class ControlledPump:
    """A head curve and η against flow, at full diameter and speed; `density` in kg/m³.

    Each method takes a duty, `flow` in m³/s and `head` in m, and gives P = ρgQH/η for it.
    """

    curve: HeadCurve
    efficiency: Curve
    density: float

    def throttled(self, flow: float, head: float) -> Running:
        """The pump stays on its curve, and a valve burns what the system does not need."""
        return self.trimmed(flow, head, 1.0, TrimLaw(1, 2))

    def trimmed(self, flow: float, head: float, ratio: float, law: TrimLaw) -> Running:
        """Cut to `ratio` of the diameter; a valve still burns any surplus.

        With r = `ratio` ≤ 1 and the law's exponents, H = rᵇ H₁(Q/rᵃ) and η = η₁(Q/rᵃ) − 0.2 (1 −
        r).
        """
        read_at = flow / ratio**law.flow_exponent
        given = float(self.curve.head(read_at)) * ratio**law.head_exponent
        if not given >= head * (1 - _SLACK):
            return Running()
        efficiency = self._efficiency(read_at) - TRIM_EFFICIENCY_LOSS * (1 - ratio)
        return self._running(flow, given, efficiency, 1.0)

    def slowed(self, flow: float, head: float) -> Running:
        """At the speed, no faster than the published one, that gives exactly the duty.

        s² H₁(Q/s) = H, and η = 1 − (1 − η₁(Q/s))/s^0.1.
        """
        ratio = speed_for(self.curve, flow, head).ratio if head > 0 else math.nan
        if not ratio <= 1 + _SLACK:
            return Running()
        efficiency = efficiency_at_speed(self._efficiency(flow / ratio), ratio)
        return self._running(flow, head, efficiency, ratio)

    def _efficiency(self, flow: float) -> float:
        low, high = self.curve.published
        published = low * (1 - _SLACK) <= flow <= high * (1 + _SLACK)
        return float(self.efficiency(flow)) if published else math.nan

    def _running(self, flow: float, head: float, efficiency: float, speed_ratio: float) -> Running:
        if not (0 < efficiency <= 1 and head > 0):
            return Running()
        power = hydraulic_power(flow, head, self.density) / efficiency
        return Running(head, efficiency, power, speed_ratio)
