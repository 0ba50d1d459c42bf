"""Motor speeds, and the choice of a commercial rating with its reserve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Columns, Floats, Ints
from hydraulics.units import CV

# Full-load speeds of induction motors, by mains frequency and poles.
MOTOR_SPEEDS = {
    60: {2: 3500.0, 4: 1750.0, 6: 1160.0, 8: 875.0},
    50: {2: 2900.0, 4: 1450.0, 6: 960.0, 8: 725.0},
}
_MAX_POLES = 24
# Up to each rating in cv, and then above the last.
_SERVICE_FACTORS = {1 / 3: 1.75, 0.5: 1.6, 0.75: 1.5, 1: 1.4, 1.5: 1.3, 2: 1.25}
_LARGER_SERVICE_FACTOR = 1.15
# A rating stated in hp or kW is this much off the cv of its nameplate: 0.55 kW is 3/4 cv.
_SAME_RATING = 1.03
_ROUNDING = 1 - 1e-9


def synchronous_speed(frequency: int, poles: int) -> float:
    """n = 120 f/poles, in rpm with f in Hz. An induction motor runs a few percent below it."""
    return 120 * frequency / poles


_SUPPLIES = sorted(
    ((hertz, poles) for hertz in MOTOR_SPEEDS for poles in range(2, _MAX_POLES + 1, 2)),
    key=lambda supply: (synchronous_speed(*supply), -supply[0]),
)


def supply_of(speed_rpm: float) -> tuple[int, int] | None:
    """The frequency (50 or 60 Hz) and poles (up to 24) whose synchronous speed is next above.

    None past 3600 rpm. Where both frequencies have that speed, it is 60 Hz.

    >>> supply_of(1450)
    (50, 4)
    """
    return next((s for s in _SUPPLIES if synchronous_speed(*s) >= speed_rpm), None)


def typical_service_factor(rating: float) -> float:
    """How many times its `rating`, in W, the motor of a pump set usually carries for good.

    >>> typical_service_factor(0.5 * CV), typical_service_factor(7.5 * CV)
    (1.6, 1.15)
    """
    fitting = (f for most, f in _SERVICE_FACTORS.items() if rating <= most * CV * _SAME_RATING)
    return next(fitting, _LARGER_SERVICE_FACTOR)


@dataclass(frozen=True)
class MotorSizing(Columns):
    """For each shaft power: its band's terms, the power required, and the rating that has it.

    `reserve` is a fraction and the others are in W. `least_rating` is NaN if the band sets none.
    """

    reserve: Floats
    least_rating: Floats
    required: Floats
    rating: Floats


@dataclass(frozen=True)
class MotorRange:
    """Ratings on sale and one reserve rule. Powers are in W and ascend.

    For each motor: its rating, the power on its nameplate, and its full-load efficiencies (NaN if
    unknown). For each band of the `rule`: the shaft power up to which it holds, inclusive, its
    reserve as a fraction, and its least rating (NaN for none).
    """

    rule: str
    ratings: Floats
    nameplates: Floats
    efficiency_2_poles: Floats
    efficiency_4_poles: Floats
    band_limits: Floats
    band_reserves: Floats
    band_least_ratings: Floats
    efficiency_6_poles: Floats | None = None
    efficiency_8_poles: Floats | None = None

    def size(self, shaft_power: ArrayLike, derating: ArrayLike = 1.0) -> MotorSizing:
        """The first rating of at least max(P (1 + reserve), least rating), NaN if there is none.

        P is the shaft power in W over the `derating`, the share of its rating that the motor gives.
        Where that moves it to a band with less reserve, it keeps the larger.
        """
        power = np.divide(shaft_power, derating, dtype=float)
        band = np.searchsorted(self.band_limits, power * _ROUNDING)
        own_band = np.searchsorted(self.band_limits, np.multiply(shaft_power, _ROUNDING))
        reserves = np.append(self.band_reserves, np.nan)
        reserve = np.maximum(reserves[band], reserves[own_band])
        least = np.append(self.band_least_ratings, np.nan)[band]
        required = np.maximum(power * (1 + reserve), np.fmax(least, 0))
        return MotorSizing(reserve, least, required, self.covering(required))

    def covering(self, power: Floats) -> Floats:
        """The first rating of at least this power in W, with no reserve; NaN if there is none."""
        return np.append(self.ratings, np.nan)[np.searchsorted(self.ratings, power * _ROUNDING)]

    def nameplate(self, rating: float) -> float:
        """The label, in W, of a listed rating within 1.5 % of this one; else the rating itself.

        A label is no conversion: 10 cv are 7,355 W, and are sold as 7.5 kW.
        """
        return float(self.nameplates_of(np.array([rating]))[0])

    def nameplates_of(self, ratings: Floats) -> Floats:
        """The `nameplate` of each rating, in W."""
        close = np.abs(self.ratings / ratings[:, None] - 1) < 0.015
        if not close.size:
            return ratings
        return np.where(close.any(axis=1), self.nameplates[close.argmax(axis=1)], ratings)

    def efficiency(self, rating: Floats, poles: Ints) -> Floats:
        """Typical full-load efficiency, interpolated in log power; NaN outside the table.

        `rating` is in W. Where a number of poles has no figure, that of the next fewer stands in.
        """
        efficiency = self._interpolated(self.efficiency_4_poles, rating)
        for fewest, column in ((6, self.efficiency_6_poles), (8, self.efficiency_8_poles)):
            if column is not None and np.count_nonzero(poles >= fewest):
                own = self._interpolated(column, rating)
                efficiency = np.where((poles >= fewest) & np.isfinite(own), own, efficiency)
        return np.where(poles == 2, self._interpolated(self.efficiency_2_poles, rating), efficiency)

    def _interpolated(self, efficiencies: Floats, rating: Floats) -> Floats:
        known = np.isfinite(efficiencies)
        if not known.any():
            return np.full_like(rating, np.nan)
        return np.interp(
            np.log(rating), np.log(self.ratings[known]), efficiencies[known], np.nan, np.nan
        )
