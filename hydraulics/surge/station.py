"""The upstream end of a main: pumps running down, their check valve, and an air vessel.

The line meets it along the characteristic H = C + B Q, with H in m and Q in m³/s. All is in plain
floats, since it runs once a step.
"""

import math
from collections.abc import Callable

from hydraulics.surge.main import Main

# A step is divided, so many times at most, where the speed would change by more than this share.
_SPEED_CHANGE, _MOST_PARTS = 0.04, 32
_TOLERANCE, _MOST_TRIES = 1e-6, 60


class Station:
    """The state at the pumps: `speed` α and `pump_flow` q as ratios to rated, and `air` in m³.

    I dω/dt = −T becomes dα/dt = −m/τ. The check valve shuts at once when the pumps' flow would
    reverse, and opens again if they, or the source through them, can drive it forward.
    """

    def __init__(self, main: Main) -> None:
        pumps, head = main.pumps, float(main.steady_heads[0])
        self._main, self._pumps, self._vessel = main, pumps, main.vessel
        self._run_down_time = pumps.run_down_time
        self._shut_off_head = pumps.characteristic.head(0, 1)[0] * pumps.head
        self._shut_off_torque = max(pumps.characteristic.torque(0, 1)[0], 0)
        self._suction = main.suction_loss * (pumps.flow / main.flow) ** 2
        self.speed, self.pump_flow = 1.0, main.flow / pumps.flow
        self.air = main.vessel.air if main.vessel else math.nan
        self._steady_air_pressure = main.absolute_at_pumps(head)
        self._flow_trend = self._vessel_flow = 0.0
        self._head, self._line_flow = head, main.flow

    def advance(self, step: float, c: float, b: float) -> tuple[float, float]:
        """The head and the flow into the line after `step` s, where the line has H = c + b Q."""
        if self._stays_shut(c):
            # With no flow the torque goes as α², so 1/α grows evenly.
            self.speed /= 1 + self._shut_off_torque * self.speed * step / self._run_down_time
            self._head = c
            return c, 0.0
        c_before, left = self._head - b * self._line_flow, step
        while left > 0:
            part = self._slow_down(left, step / _MOST_PARTS)
            left -= part
            c_now, flow_before = c + (c_before - c) * left / step, self.pump_flow
            if self._vessel:
                self._share_with_vessel(part, c_now, b)
            else:
                self._deliver(c_now, b)
            self._flow_trend = (self.pump_flow - flow_before) / part
        self._line_flow = self.pump_flow * self._pumps.flow + self._vessel_flow * self._main.flow
        self._head = c + b * self._line_flow
        return self._head, self._line_flow

    def _stays_shut(self, c: float) -> bool:
        is_shut = not (self.pump_flow or self._vessel)
        return is_shut and self._shut_off_head * self.speed**2 <= c - self._main.source_head

    def _slow_down(self, longest: float, shortest: float) -> float:
        """Change the speed over a time that suits it, and return that time.

        The torque is taken as linear in the speed, which is stable however light the rotor.
        """
        torque, tau = self._pumps.characteristic.torque, self._run_down_time
        q, speed, part = self.pump_flow, self.speed, longest
        m, slope = torque(q, speed)
        allowed = _SPEED_CHANGE * max(speed, q, 0.05) * tau
        if abs(m) * longest > allowed and longest > 1.5 * shortest:
            part = max(min(allowed / abs(m), longest / 2), shortest)
        if q:
            m, slope = torque(max(q + self._flow_trend * part / 2, 0), speed)
        decay = slope * part / tau
        change = m / slope * math.expm1(-decay) if decay > 1e-9 else -m * part / tau
        most = max(speed, q) / 2
        self.speed = max(speed + min(max(change, -most), most), 0)
        return part

    def _deliver(self, c: float, b: float) -> float:
        """Set the pumps' flow against H = c + b Q. Returns dH/dc: 1 if the check valve is shut."""
        pumps, speed, suction = self._pumps, self.speed, self._suction
        head, rated = pumps.characteristic.head, pumps.head
        lift, line = c - self._main.source_head, b * pumps.flow
        if not self.pump_flow and self._shut_off_head * speed * speed <= lift:
            return 1.0

        def surplus(q: float) -> tuple[float, float]:
            h, slope = head(q, speed)
            return (
                rated * h - lift - (line + suction * q) * q,
                rated * slope - line - 2 * suction * q,
            )

        self.pump_flow, slope = falling_root(surplus, self.pump_flow, 0.0)
        return 1 + line / slope if self.pump_flow and slope < 0 else 1.0

    def _share_with_vessel(self, part: float, c: float, b: float) -> None:
        """Find the vessel's outflow, over the steady flow, at which its head is the line's."""
        main, vessel, steady = self._main, self._vessel, self._steady_air_pressure
        assert vessel
        n = vessel.polytropic
        # The trapezoidal rule, leaning to the step's end where a small vessel would make it ring.
        stiffness = part * n * steady * (vessel.air / self.air) ** n / (self.air * b)
        weight = 1 - 1 / max(stiffness, 2)
        start = self.air + (1 - weight) * part * main.flow * self._vessel_flow
        growth = weight * part * main.flow

        def surplus(out: float) -> tuple[float, float]:
            air = start + growth * out
            pressure = steady * (vessel.air / air) ** n
            loss = (vessel.outflow_loss if out > 0 else vessel.inflow_loss) * abs(out)
            c_pumps = c + b * main.flow * out
            felt = self._deliver(c_pumps, b)
            line = main.absolute_at_pumps(c_pumps + b * self.pump_flow * self._pumps.flow)
            slope = n * pressure * growth / air + 2 * loss + b * main.flow * felt
            return pressure - loss * out - line, -slope

        # No step squeezes the air to under a tenth, so its pressure stays finite.
        least = (self.air / 10 - start) / growth
        self._vessel_flow = falling_root(surplus, max(self._vessel_flow, least), least)[0]
        self.air = start + growth * self._vessel_flow


def falling_root(
    function: Callable[[float], tuple[float, float]], guess: float, least: float
) -> tuple[float, float]:
    """Where a function falls through zero near `guess`, and its slope there; else `least`.

    `function` gives its value and slope, and x is of the order of 1. This is Newton's method, kept
    within a bracket, in 60 tries at most. SciPy's costs more a call than a whole time step.

    >>> round(falling_root(lambda x: (2 - x * x, -2 * x), 1.0, 0.0)[0], 6)
    1.414214
    """
    x, low, high, slope = guess, -math.inf, math.inf, 0.0
    for _ in range(_MOST_TRIES):
        value, slope = function(x)
        if value > 0:
            low = x
        elif x <= least:
            break
        else:
            high = x
        new = x - value / slope if slope < 0 else math.nan
        if abs(new - x) < _TOLERANCE:
            return max(new, least), slope
        if not low < new < high:
            new = x + 1 + abs(x) if high == math.inf else (low + high) / 2
        if high - low < _TOLERANCE:
            break
        x = max(new, least)
    return x, slope
