"""A running pump's head and efficiency from its gauges, and its curves as it is today.

Everything is in SI, and efficiencies are fractions.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.curves import Curve
from hydraulics.head_curves import HeadCurve
from hydraulics.liquids import Liquid
from hydraulics.motor_service import drive_efficiency_share, motor_efficiency_at
from hydraulics.similarity import hydraulic_power
from hydraulics.units import GRAVITY, KW, M3H

# No centrifugal pump of any size does better.
HIGHEST_EFFICIENCY = 0.93
# The shares of the measured flow over which a typical curve is trusted.
TYPICAL_RANGE = (0.3, 1.4)


@dataclass(frozen=True)
class Readings:
    """Pressures are gauge, in Pa, and `gauge_height` is the discharge gauge's above the other.

    The bores are the pipes' at the gauges, in m; infinite ones leave out the velocity heads.
    `input_power` is electrical, in W.
    """

    liquid: Liquid
    flow: float
    suction_pressure: float
    discharge_pressure: float
    input_power: float
    motor_efficiency: float
    suction_bore: float = math.inf
    discharge_bore: float = math.inf
    gauge_height: float = 0.0

    @property
    def velocities(self) -> tuple[float, float]:
        """v = 4Q/πD² at the suction gauge and at the discharge gauge, in m/s."""
        four_q = 4 * self.flow / math.pi
        return four_q / self.suction_bore**2, four_q / self.discharge_bore**2

    @property
    def pressure_head(self) -> float:
        """Δp/ρg, in m."""
        return self.liquid.head(self.discharge_pressure - self.suction_pressure)

    @property
    def velocity_head(self) -> float:
        """Δ(v²)/2g, in m."""
        suction, discharge = self.velocities
        return (discharge**2 - suction**2) / (2 * GRAVITY)

    @property
    def head(self) -> float:
        """H = Δp/ρg + gauge height + Δ(v²)/2g, in m, with no loss between gauges and pump.

        >>> from hydraulics.liquids import COLD_WATER
        >>> read = Readings(COLD_WATER, 100 * M3H, -0.2e5, 4e5, 22e3, 0.92, 0.125, 0.1)
        >>> round(read.head, 1), round(read.efficiency, 3)
        (43.2, 0.581)
        """
        return self.pressure_head + self.gauge_height + self.velocity_head

    @property
    def hydraulic_power(self) -> float:
        """ρgQH, in W."""
        return hydraulic_power(self.flow, self.head, self.liquid.density)

    @property
    def shaft_power(self) -> float:
        """Input power × motor efficiency, in W."""
        return self.input_power * self.motor_efficiency

    @property
    def efficiency(self) -> float:
        """The pump's own: ρgQH over shaft power."""
        return self.hydraulic_power / self.shaft_power

    def npsha(self, atmosphere: float) -> float:
        """(p_atm + p_s − p_v)/ρg + v_s²/2g, in m at the suction gauge; NaN with no p_v."""
        above_vapor = atmosphere + self.suction_pressure - self.liquid.vapor_pressure
        return self.liquid.head(above_vapor) + self.velocities[0] ** 2 / (2 * GRAVITY)

    @property
    def is_possible(self) -> bool:
        """Whether η is at most 93 %, and at least 10 %; or 2 % under 1.5 kW at the shaft."""
        least = 0.10 if self.shaft_power >= 1.5 * KW else 0.02
        return least <= self.efficiency <= HIGHEST_EFFICIENCY


def usual_efficiencies(flow: float) -> tuple[float, float]:
    """A rule of thumb for doubting readings: the least and the most that working pumps show.

    The most is 0.94 − 0.3/Q^0.25, with Q in m³/h taken as at least 1, and the least is 45 % of it.

    >>> [round(each, 2) for each in usual_efficiencies(100 * M3H)]
    [0.38, 0.85]
    """
    most = min(0.94 - 0.3 / max(flow / M3H, 1) ** 0.25, HIGHEST_EFFICIENCY)
    return 0.45 * most, most


def system_head(flow: float, known_flow: float, known_head: float, static_head: float) -> float:
    """H = Hg + (H₁ − Hg)(Q/Q₁)², in m: the system curve through one known point.

    >>> system_head(80, 100, 45, 20)
    36.0
    """
    return static_head + (known_head - static_head) * flow**2 / known_flow**2


def typical_head_curve(flow: float, head: float) -> HeadCurve:
    """For a radial pump with no curve: H₁(1.25 − 0.25x²), with x = Q/Q₁ in TYPICAL_RANGE."""
    curve = HeadCurve.from_coefficients([1.25, 0, -0.25])
    return replace(curve, published=TYPICAL_RANGE).scaled(flow, head)


def typical_efficiency_curve(flow: float, efficiency: float) -> Curve:
    """η₁(2x − x²), likewise. The measured point is taken as the best, so no move gains on it."""
    shares = np.linspace(*TYPICAL_RANGE, 111)
    return Curve(shares * flow, efficiency * (2 * shares - shares**2))


def supply_efficiencies(
    shaft_power: float, measured: Readings, rating: float
) -> tuple[float, float]:
    """At another shaft power: the motor's η, and a drive's as a share of its η at full load.

    The motor, whose `rating` is in W, keeps its measured η but for what a lighter load costs.
    """
    loads, ratings = np.array([[shaft_power], [measured.shaft_power]]) / rating, np.array([rating])
    then, now = motor_efficiency_at(loads, np.array(measured.motor_efficiency), ratings)[:, 0]
    drive = drive_efficiency_share(loads, ratings)[0, 0]
    return measured.motor_efficiency * min(float(then / now), 1), float(drive)
