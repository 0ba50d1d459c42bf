"""The wall to give EPANET so that its Darcy-Weisbach loss equals ours at the operating flow.

EPANET does not solve Colebrook's equation. It takes Swamee and Jain's formula from Re 4000 on,
which differs by up to 3 %, and from Re 2000 to there a cubic that runs far below.
"""

import math

import scipy

from hydraulics.pipes import (
    LAMINAR_REYNOLDS,
    TURBULENT_REYNOLDS,
    DarcyWeisbach,
    HazenWilliams,
    Pipe,
    reynolds_number,
)
from hydraulics.units import FOOT, GRAVITY

# EPANET refuses a roughness of zero.
SMOOTHEST = 1e-9
_EPANET_GRAVITY = 32.2 * FOOT


def matched_wall(pipe: Pipe, wall: DarcyWeisbach, total_flow: float) -> tuple[float, float]:
    """The roughness ε in m, and the K to add to the pipe's own, at `total_flow` in m³/s.

    With our factor f: from Re 4000, ε/D = 3.7 (10^(−0.5/√f) − 5.74/Re^0.9), or `SMOOTHEST`. From Re
    2000 to there, K = (f − EPANET's f) L/D, or 0. Laminar flow needs neither.
    """
    flow, roughness = total_flow / pipe.count, max(wall.roughness, SMOOTHEST)
    reynolds = reynolds_number(flow, pipe.bore, wall.viscosity)
    if reynolds <= LAMINAR_REYNOLDS:
        return roughness, 0.0
    factor = wall.factor(flow, pipe.bore) * _EPANET_GRAVITY / GRAVITY
    if reynolds < TURBULENT_REYNOLDS:
        shortfall = factor - _transition(reynolds, roughness / pipe.bore)
        return roughness, max(shortfall, 0.0) * pipe.length / pipe.bore
    relative = 3.7 * (10 ** (-0.5 / math.sqrt(factor)) - 5.74 / reynolds**0.9)
    return max(relative * pipe.bore, SMOOTHEST), 0.0


def matched_c(pipe: Pipe, total_flow: float) -> float:
    """The Hazen-Williams C that loses as much as the pipe's own formula at `total_flow` in m³/s."""
    flow = total_flow / pipe.count
    with_c_of_one = HazenWilliams(1).unit_loss(flow, pipe.bore)
    return float(with_c_of_one / pipe.friction.unit_loss(flow, pipe.bore)) ** (1 / 1.852)


def _swamee_jain(reynolds: float, relative_roughness: float) -> float:
    return 0.25 / math.log10(relative_roughness / 3.7 + 5.74 / reynolds**0.9) ** 2


def _transition(reynolds: float, relative_roughness: float) -> float:
    """The cubic that joins 64/Re to Swamee and Jain's factor, with the slope of each."""
    low, high = LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
    turbulent, further = (_swamee_jain(each, relative_roughness) for each in (high, high + 1))
    slopes = [-64 / low**2, further - turbulent]
    cubic = scipy.interpolate.CubicHermiteSpline([low, high], [64 / low, turbulent], slopes)
    return float(cubic(reynolds))
