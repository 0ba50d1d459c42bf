"""Power, specific speed, and how a pump's figures change with speed and diameter."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import GRAVITY, MM, REFERENCE_DENSITY

Number = TypeVar("Number", float, Floats)

# The flows at which a pump should run, in % of its best-efficiency flow, and as shares of it.
PREFERRED_FLOW_PCT = (70, 120)
PREFERRED_REGION = (PREFERRED_FLOW_PCT[0] / 100, PREFERRED_FLOW_PCT[1] / 100)
DIAMETER_STEP = 0.5 * MM
# Efficiency lost per unit of relative trim below the smallest published impeller.
TRIM_EFFICIENCY_LOSS = 0.20


@dataclass(frozen=True)
class TrimLaw:
    """Q ∝ D^flow_exponent and H ∝ D^head_exponent, for a cut of up to about 20 % at one speed."""

    flow_exponent: float
    head_exponent: float


TRIM_LAWS = {"quadratic": TrimLaw(2, 2), "linear": TrimLaw(1, 2)}


def hydraulic_power(flow: Number, head: Number, density: float = REFERENCE_DENSITY) -> Number:
    """The power given to the liquid, ρgQH, in W, with Q in m³/s, H in m and ρ in kg/m³.

    >>> round(hydraulic_power(0.01, 50.0))
    4903
    """
    return density * GRAVITY * flow * head


def specific_speed(speed_rpm: Number, flow: Number, head: Number) -> Number:
    """n√Q/H^0.75: nq given the head per stage, and the suction specific speed given NPSHr.

    In rpm, m³/s and m, at the best efficiency point. Radial pumps have nq from about 10 to 70.

    >>> round(specific_speed(3550, 0.0402, 100.0), 2)
    22.51
    """
    return speed_rpm * flow**0.5 / head**0.75


def efficiency_at_speed(efficiency: Number, speed_ratio: Number) -> Number:
    """η₂ = 1 − (1 − η₁)(1/s)^0.1 (Sarbu and Borza), with η₁ read at Q/s.

    Efficiencies are fractions, and s = n₂/n₁ is trusted down to 0.5. A very low η₁ can give η₂ < 0.
    """
    return 1 - (1 - efficiency) * speed_ratio**-0.1


def npshr_factor(speed_ratio: Floats) -> Floats:
    """NPSHr₂/NPSHr₁ at s = n₂/n₁: s² going up and s^1.5 going down, the higher need each way."""
    return speed_ratio * np.maximum(speed_ratio, np.sqrt(speed_ratio))


def round_diameter_up(diameter: Floats) -> Floats:
    """A diameter in m, up to the next 0.5 mm; a solver's last digits do not count."""
    return np.ceil(diameter / DIAMETER_STEP - 1e-5) * DIAMETER_STEP
