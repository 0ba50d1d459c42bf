"""Inertia and wave speed where they are not known, and the surge that can be found by hand."""

import math

from hydraulics.units import GRAVITY, KW

# At 20 °C, in Pa. It stays within 10 % of this from 0 to 100 °C.
WATER_BULK_MODULUS = 2.19e9


def pump_inertia(shaft_power: float, speed_rpm: float) -> float:
    """Of impeller, shaft and the liquid in them, in kg·m², after Thorley: 1.5·10⁷ (P/n³)^0.9556.

    `shaft_power` is in W, at the best efficiency point; the formula's P is in kW. It is a fit to
    many pumps, and can be out by a factor of two.
    """
    return 1.5e7 * (shaft_power / KW / speed_rpm**3) ** 0.9556


def motor_inertia(rating: float, speed_rpm: float) -> float:
    """Of a motor's rotor, in kg·m², after Thorley: 118 (P/n)^1.48, as rough as `pump_inertia`.

    `rating` is in W; the formula's P is in kW.

    >>> round(motor_inertia(75e3, 1750), 1)
    1.1
    """
    return 118 * (rating / KW / speed_rpm) ** 1.48


def wave_speed(bore: float, wall: float, modulus: float, density: float) -> float:
    """Korteweg's a = √(K/ρ / (1 + K D/(E e))), in m/s, for water free of air in a thin pipe.

    Bore D and wall e are in m, the wall's short-term modulus E in Pa, and ρ in kg/m³. The pipe is
    free to stretch; anchored throughout, a plastic one is up to 12 % faster.

    >>> round(wave_speed(0.1564, 0.0068, 3e9, 998.2))
    351
    """
    give = WATER_BULK_MODULUS * bore / (modulus * wall)
    return math.sqrt(WATER_BULK_MODULUS / density / (1 + give))


def joukowsky_head(wave_speed: float, velocity: float) -> float:
    """ΔH = a v/g, in m, for a flow at v m/s that stops before a wave at a m/s can return."""
    return wave_speed * velocity / GRAVITY
