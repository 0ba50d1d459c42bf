"""NPSH available, and how high a pump may stand above the liquid."""

from dataclasses import dataclass

import numpy as np
from fluids.atmosphere import ATMOSPHERE_1976
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from hydraulics.circuits import Line
from hydraulics.liquids import COLD_WATER, Liquid


def atmospheric_pressure(altitude: float, *, textbook: bool = False) -> float:
    """In Pa: the 1976 standard atmosphere, or 10.33 − 0.12·altitude/100 metres of water."""
    if textbook:
        return COLD_WATER.pressure(10.33 - 0.12 * altitude / 100)
    return ATMOSPHERE_1976(altitude).P


def required_npsha(npshr: ArrayLike, margin: float, ratio: float) -> Floats:
    """The larger of NPSHr + margin and ratio × NPSHr: at NPSHr the head is already 3 % down."""
    return np.maximum(np.add(npshr, margin), np.multiply(npshr, ratio))


def needs_priming(lift: float, gauge_pressure_head: float) -> bool:
    """Whether the pump stands higher than the liquid rises by itself."""
    return lift > max(gauge_pressure_head, 0)


@dataclass(frozen=True)
class Suction:
    """A liquid surface under an absolute pressure, `lift` below the pump (negative if flooded)."""

    liquid: Liquid
    surface_pressure: float
    lift: float
    line: Line

    @property
    def head_above_vapor(self) -> float:
        return self.liquid.head(self.surface_pressure - self.liquid.vapor_pressure)

    def npsha(self, flow: ArrayLike) -> Floats:
        """Surface pressure head − vapour head − lift − suction loss."""
        return np.subtract(self.head_above_vapor - self.lift, self.line.loss(flow))

    def max_lift(self, flow: float, npshr: float) -> float:
        """Highest the pump may stand above the liquid surface before it cavitates, in m.

        Negative means that the suction must be flooded by at least that much.
        """
        return self.head_above_vapor - float(self.line.loss(flow)) - npshr
