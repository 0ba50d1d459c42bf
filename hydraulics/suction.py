"""NPSH available, and how high a pump may stand above the liquid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.circuits import Line
from hydraulics.liquids import COLD_WATER, Liquid


def atmospheric_pressure(altitude: float, *, textbook: bool = False) -> float:
    """In Pa: the 1976 standard atmosphere, or 10.33 − 0.12·altitude/100 metres of water.

    `altitude` is in m above the sea. The `textbook` line is low by 0.6 m of water at 3,600 m.
    """
    if textbook:
        return COLD_WATER.pressure(10.33 - 0.12 * altitude / 100)
    from fluids.atmosphere import ATMOSPHERE_1976  # Slow to import; seldom needed.

    return ATMOSPHERE_1976(altitude).P


def required_npsha(npshr: ArrayLike, margin: float, ratio: float) -> Floats:
    """The larger of NPSHr + margin and ratio × NPSHr: at NPSHr the head is already 3 % down.

    NPSHr, `margin` and the result are in m.
    """
    return np.maximum(np.add(npshr, margin), np.multiply(npshr, ratio))


def needs_priming(lift: float, gauge_pressure_head: float) -> bool:
    """Whether the pump, `lift` m above the surface, stands higher than the liquid rises by itself.

    `gauge_pressure_head` is the pressure on that surface above the atmosphere's, in m of liquid.
    """
    return lift > max(gauge_pressure_head, 0)


@dataclass(frozen=True)
class Suction:
    """A liquid surface under an absolute pressure, `lift` below the pump (negative if flooded).

    `surface_pressure` is in Pa and `lift` in m. `line` leads to the pump, with flows in m³/s.
    """

    liquid: Liquid
    surface_pressure: float
    lift: float
    line: Line

    @property
    def head_above_vapor(self) -> float:
        """(p_surface − p_vapour)/ρg, in m: the NPSH with no lift and no loss."""
        return self.liquid.head(self.surface_pressure - self.liquid.vapor_pressure)

    def npsha(self, flow: ArrayLike) -> Floats:
        """NPSHa = (p_surface − p_vapour)/ρg − lift − loss(Q), in m. Under 0 the liquid boils."""
        return np.subtract(self.head_above_vapor - self.lift, self.line.loss(flow))

    def max_lift(self, flow: float, npshr: float) -> float:
        """Highest the pump may stand above the liquid surface before it cavitates, in m.

        (p_surface − p_vapour)/ρg − loss(Q) − NPSHr, with no margin but what `npshr` includes.
        Negative means that the suction must be flooded by at least that much.
        """
        return self.head_above_vapor - float(self.line.loss(flow)) - npshr
