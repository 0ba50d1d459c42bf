"""Boreholes and wet wells. Lengths are in m, flows in m³/s and times in s."""

import math

from hydraulics.pipes import velocity
from hydraulics.similarity import Number
from hydraulics.units import GRAVITY


def annulus_velocity(flow: Number, casing: float, body: Number) -> Number:
    """v = 4Q/(π(D² − d²)), in m/s, of water rising between a casing and a narrower motor.

    >>> round(annulus_velocity(0.005, 0.15, 0.1), 3)
    0.509
    """
    return 4 * flow / (math.pi * (casing**2 - body**2))


def useful_volume(pump_flow: float, shortest_cycle: float) -> float:
    """V = QT/4, in m³, between the levels at which a pump starts and stops.

    The cycle is shortest when the inflow is half the pump's flow.

    >>> useful_volume(0.1, 360)
    9.0
    """
    return pump_flow * shortest_cycle / 4


def cycle_time(volume: float, pump_flow: float, inflow: float) -> float:
    """T = V/Qi + V/(Q − Qi), filling and emptying; NaN unless 0 < Qi < Q."""
    return volume / inflow + volume / (pump_flow - inflow) if 0 < inflow < pump_flow else math.nan


def least_submergence(flow: float, inlet: float) -> float:
    """S = D(1 + 2.3 v/√(gD)), the depth over an inlet of diameter D that keeps vortices away."""
    return inlet * (1 + 2.3 * velocity(flow, inlet) / math.sqrt(GRAVITY * inlet))
