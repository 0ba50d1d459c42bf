"""Liquids, and the properties of water from 0 to 150 °C."""

import math
from dataclasses import dataclass

from numpy.polynomial.polynomial import polyval

from hydraulics.units import GRAVITY, REFERENCE_DENSITY

# Up to this temperature, hand calculations and Hazen-Williams treat all water alike.
COLD_WATER_LIMIT_C = 40.0

_CRITICAL_TEMPERATURE = 647.096
_CRITICAL_PRESSURE = 22.064e6
_SATURATION_TERMS = (
    (-7.85951783, 1.0),
    (1.84408259, 1.5),
    (-11.7866497, 3.0),
    (22.6807411, 3.5),
    (-15.9618719, 4.0),
    (1.80122502, 7.5),
)
_KELL = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)
_KESTIN = (1.2378, -1.303e-3, 3.06e-6, 2.55e-8)


@dataclass(frozen=True)
class Liquid:
    """Density in kg/m³, kinematic viscosity in m²/s, absolute vapour pressure in Pa."""

    density: float
    viscosity: float
    vapor_pressure: float

    def head(self, pressure: float) -> float:
        """Metres of this liquid that balance a pressure in Pa: H = p/(ρg)."""
        return pressure / (self.density * GRAVITY)

    def pressure(self, head: float) -> float:
        """The pressure in Pa under this many metres of the liquid: p = ρgH."""
        return head * self.density * GRAVITY


def water(temperature_c: float) -> Liquid:
    """Liquid water from 0 to 150 °C.

    Density is Kell's equation, viscosity that of Kestin, Sokolov and Wakeham, and vapour
    pressure that of Wagner and Pruss.

    >>> round(water(30).density, 1), round(water(30).vapor_pressure)
    (995.6, 4247)
    """
    if not 0 <= temperature_c <= 150:
        raise ValueError("water is covered from 0 to 150 °C")
    density = float(polyval(temperature_c, _KELL)) / (1 + 16.879850e-3 * temperature_c)
    below_20 = 20 - temperature_c
    exponent = below_20 / (temperature_c + 96) * float(polyval(below_20, _KESTIN))
    return Liquid(density, 1.002e-3 * 10**exponent / density, _vapor_pressure(temperature_c))


def _vapor_pressure(temperature_c: float) -> float:
    reduced = (temperature_c + 273.15) / _CRITICAL_TEMPERATURE
    series = sum(factor * (1 - reduced) ** power for factor, power in _SATURATION_TERMS)
    return _CRITICAL_PRESSURE * math.exp(series / reduced)


# What catalogue curves are drawn for: water at 20 °C, its density rounded to 1000 kg/m³.
COLD_WATER = Liquid(REFERENCE_DENSITY, water(20).viscosity, water(20).vapor_pressure)
