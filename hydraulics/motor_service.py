"""How a motor and its drive fare away from their rating: hot, high up, or lightly loaded."""

from functools import lru_cache

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.units import CV, HP

# Typical shares of the rating, by air temperature in °C and by altitude in m.
_BY_TEMPERATURE = ((40, 45, 50), (1, 0.95, 0.92))
_BY_ALTITUDE = ((1000, 1500, 2000, 2500, 3000), (1, 0.97, 0.94, 0.90, 0.86))
HOTTEST_TABULATED, HIGHEST_TABULATED = _BY_TEMPERATURE[0][-1], _BY_ALTITUDE[0][-1]
# Efficiency lost at a quarter of the load, by rating in W.
_LOST_AT_A_QUARTER = ((1 * CV, 100 * CV), (0.06, 0.03))
# A drive's efficiency at full load, by rating in W, from the US Department of Energy's table.
_DRIVE_AT_FULL_LOAD = ((3 * HP, 5 * HP, 10 * HP, 20 * HP), (0.94, 0.95, 0.96, 0.97))


@lru_cache(maxsize=256)
def derating(temperature_c: float, altitude: float) -> float:
    """The share of its rating that an air-cooled motor gives: the product of two typical factors.

    They are 1 up to 40 °C and 1,000 m, and tabulated to 50 °C and 3,000 m. Past that, each goes on
    falling at its table's steepest rate, which the caller should say.

    >>> round(derating(45, 2000), 3)
    0.893
    """
    return _factor(temperature_c, *_BY_TEMPERATURE) * _factor(altitude, *_BY_ALTITUDE)


def _factor(value: float, steps: tuple[float, ...], shares: tuple[float, ...]) -> float:
    steepest = (np.diff(shares) / np.diff(steps)).min()
    return float(np.interp(value, steps, shares) + steepest * max(value - steps[-1], 0))


def motor_efficiency_at(load: Floats, full_load: Floats, rating: Floats) -> Floats:
    """η at a `load` above 0, which is shaft power over the `rating` in W. All broadcast.

    It is `full_load` from half load up. Below, the fixed losses tell: 1/η = 1/η₁ + k(0.5/load − 1),
    with k such that a quarter load costs 6 points at 1 cv or less, and 3 at 100 cv or more.
    """
    ratings, points = _LOST_AT_A_QUARTER
    k = 1 / (full_load - np.interp(np.log(rating), np.log(ratings), points)) - 1 / full_load
    return 1 / (1 / full_load + k * np.maximum(0.5 / load - 1, 0))


def full_load_drive_efficiency(rating: Floats | float) -> Floats:
    """Typical of a drive for a motor of `rating` W: 94 % up to 3 hp, rising to 97 % from 20 hp."""
    return np.asarray(np.interp(rating, *_DRIVE_AT_FULL_LOAD))


def drive_efficiency_share(load: Floats, rating: Floats) -> Floats:
    """A drive's efficiency at `load` over that at full load, by the US Department of Energy's
    table, which spans 1.6 to 100 % of 3 to 400 hp and is held level beyond.

    `rating` is the motor's, in W, and is the last axis of `load`. NaN where either is unknown.
    """
    shares = np.full(load.shape, np.nan)
    for power in np.unique(rating[np.isfinite(rating)]).tolist():
        same = rating == power
        shares[..., same] = np.interp(load[..., same], *_drive_shares(power))
    return shares


@lru_cache(maxsize=256)
def _drive_shares(rating: float) -> tuple[list[float], list[float]]:
    from fluids.pump import VFD_efficiency, VFD_efficiency_loads  # Slow to import; seldom needed.

    loads = VFD_efficiency_loads
    return loads, [VFD_efficiency(rating, load) / VFD_efficiency(rating) for load in loads]
