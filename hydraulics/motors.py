"""Motor speeds, and the choice of a commercial rating with its reserve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Columns, Floats, Ints

# Full-load speeds of induction motors, by mains frequency and poles.
MOTOR_SPEEDS = {60: {2: 3500.0, 4: 1750.0, 6: 1160.0}, 50: {2: 2900.0, 4: 1450.0, 6: 960.0}}
_MAX_POLES = 24
_ROUNDING = 1 - 1e-9


def synchronous_speed(frequency: int, poles: int) -> float:
    return 120 * frequency / poles


_SUPPLIES = sorted(
    ((hertz, poles) for hertz in MOTOR_SPEEDS for poles in range(2, _MAX_POLES + 1, 2)),
    key=lambda supply: (synchronous_speed(*supply), -supply[0]),
)


def supply_of(speed_rpm: float) -> tuple[int, int] | None:
    """The frequency and poles whose synchronous speed is next above; None past 3600 rpm.

    >>> supply_of(1450)
    (50, 4)
    """
    return next((s for s in _SUPPLIES if synchronous_speed(*s) >= speed_rpm), None)


@dataclass(frozen=True)
class MotorSizing(Columns):
    """For each shaft power: its band's terms, the power required, and the rating that has it."""

    reserve: Floats
    least_rating: Floats
    required: Floats
    rating: Floats


@dataclass(frozen=True)
class MotorRange:
    """Ratings on sale and one reserve rule. Powers are in W and ascend."""

    rule: str
    ratings: Floats
    nameplates: Floats
    efficiency_2_poles: Floats
    efficiency_4_poles: Floats
    band_limits: Floats
    band_reserves: Floats
    band_least_ratings: Floats

    def size(self, shaft_power: ArrayLike) -> MotorSizing:
        """The reserve applies to shaft power. The rating is NaN where no motor fits."""
        power = np.asarray(shaft_power, dtype=float)
        band = np.searchsorted(self.band_limits, power * _ROUNDING)
        reserve = np.append(self.band_reserves, np.nan)[band]
        least = np.append(self.band_least_ratings, np.nan)[band]
        required = np.maximum(power * (1 + reserve), np.fmax(least, 0))
        position = np.searchsorted(self.ratings, required * _ROUNDING)
        return MotorSizing(reserve, least, required, np.append(self.ratings, np.nan)[position])

    def nameplate(self, rating: float) -> float:
        """The kW label of a listed rating, which is not its conversion; else the rating itself."""
        listed = np.flatnonzero(np.abs(self.ratings / rating - 1) < 0.015)
        return float(self.nameplates[listed[0]]) if len(listed) else rating

    def efficiency(self, rating: Floats, poles: Ints) -> Floats:
        """Typical full-load efficiency, interpolated in log power; NaN outside the table."""
        return np.where(
            poles == 2,
            self._interpolated(self.efficiency_2_poles, rating),
            self._interpolated(self.efficiency_4_poles, rating),
        )

    def _interpolated(self, efficiencies: Floats, rating: Floats) -> Floats:
        known = np.isfinite(efficiencies)
        if not known.any():
            return np.full_like(rating, np.nan)
        return np.interp(
            np.log(rating), np.log(self.ratings[known]), efficiencies[known], np.nan, np.nan
        )
