"""Head lost in one full pipe and its fittings.

Flow Q is in m³/s and not negative, bore D in m, and kinematic viscosity ν in m²/s.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.units import GRAVITY

LAMINAR_REYNOLDS = 2000.0
TURBULENT_REYNOLDS = 4000.0
# Colebrook's factor, the larger, is used from here on: safe for sizing, and with no jump.
_COLEBROOK_REYNOLDS = 2300.0


def darcy_factor(reynolds: ArrayLike, relative_roughness: float) -> Floats:
    """64/Re up to Re 2000, Colebrook's equation from 2300, and a straight line between.

    Colebrook: 1/√f = −2 log₁₀(ε/3.7D + 2.51/(Re√f)), for Re > 0 and ε/D from 0 to about 0.05.

    >>> round(float(darcy_factor(1e5, 1e-4)), 5)
    0.01851
    """
    from fluids.friction import Clamond, friction_laminar  # Slow to import; seldom needed.

    numbers = np.asarray(reynolds, dtype=float)
    share = np.interp(numbers, [LAMINAR_REYNOLDS, _COLEBROOK_REYNOLDS], [0, 1])
    turbulent = np.zeros_like(numbers)
    past_laminar = np.maximum(numbers[share > 0], _COLEBROOK_REYNOLDS).tolist()
    turbulent[share > 0] = [Clamond(number, relative_roughness) for number in past_laminar]
    laminar = friction_laminar(np.minimum(numbers, LAMINAR_REYNOLDS))
    return share * turbulent + (1 - share) * laminar


@dataclass(frozen=True)
class HazenWilliams:
    """J = 10.667 Q^1.852/(C^1.852 D^4.871), for cold water in turbulent flow.

    `c` runs from about 80 for old iron to 150 for new plastic.
    """

    c: float

    def unit_loss(self, flow: ArrayLike, bore: float) -> Floats:
        """J, in m of head for each m of pipe."""
        return 10.667 * np.divide(flow, self.c) ** 1.852 / bore**4.871


@dataclass(frozen=True)
class DarcyWeisbach:
    """J = f v²/(2gD), for any Newtonian liquid. Roughness in m, viscosity in m²/s."""

    roughness: float
    viscosity: float

    def factor(self, flow: float, bore: float) -> float:
        """f at this flow, which must be above zero; see `darcy_factor`."""
        reynolds = reynolds_number(flow, bore, self.viscosity)
        return float(darcy_factor(reynolds, self.roughness / bore))

    def unit_loss(self, flow: ArrayLike, bore: float) -> Floats:
        """J, in m of head for each m of pipe."""
        reynolds = np.multiply(flow, reynolds_number(1.0, bore, self.viscosity))
        # Any factor serves at no flow, where 64/Re has none.
        factors = darcy_factor(np.where(reynolds > 0, reynolds, 1.0), self.roughness / bore)
        return factors * velocity_head(flow, bore) / bore


@dataclass(frozen=True)
class StatedFactor:
    """J = f v²/(2gD), with one Darcy factor `f` at every flow, as exercises state it."""

    f: float

    def unit_loss(self, flow: ArrayLike, bore: float) -> Floats:
        """J, in m of head for each m of pipe."""
        return self.f * velocity_head(flow, bore) / bore


@dataclass(frozen=True)
class FairWhippleHsiao:
    """For cold water in the small pipes of buildings, up to about 100 mm.

    J = 0.0008695 Q^1.75/D^4.75 in smooth pipe, and 0.002021 Q^1.88/D^4.88 in rough pipe.

    >>> round(float(FairWhippleHsiao().unit_loss(6 / 3600, 0.044)), 4)
    0.0332
    """

    is_rough: bool = False

    def unit_loss(self, flow: ArrayLike, bore: float) -> Floats:
        """J, in m of head for each m of pipe."""
        factor, power = (0.002021, 1.88) if self.is_rough else (0.0008695, 1.75)
        return factor * np.power(flow, power) / bore ** (power + 3)


Wall = HazenWilliams | DarcyWeisbach | StatedFactor | FairWhippleHsiao


def velocity(flow: float, bore: float) -> float:
    """The mean velocity v = 4Q/πD², in m/s."""
    return flow / (math.pi * bore**2 / 4)


def velocity_head(flow: ArrayLike, bore: float) -> Floats:
    """v²/2g, in m."""
    return np.square(np.multiply(flow, velocity(1.0, bore))) / (2 * GRAVITY)


def reynolds_number(flow: float, bore: float, viscosity: float) -> float:
    """Re = vD/ν: laminar up to 2000, and turbulent from 4000."""
    return velocity(flow, bore) * bore / viscosity


@dataclass(frozen=True)
class Pipe:
    """`count` identical pipes side by side, which share the flow equally.

    `length` and `bore` are in m. Fittings count as equivalent length, included in `length`, or as
    velocity heads, summed in `k`.
    """

    length: float
    bore: float
    friction: Wall
    k: float = 0.0
    count: int = 1

    def loss(self, flow: ArrayLike) -> Floats:
        """J·L + K·v²/2g, in m, for the total flow of all the pipes."""
        each = np.divide(flow, self.count)
        friction = self.length * self.friction.unit_loss(each, self.bore)
        return friction + self.k * velocity_head(each, self.bore)
