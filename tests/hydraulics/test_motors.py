import numpy as np
import pytest

from hydraulics.motors import MotorRange, supply_of, synchronous_speed
from hydraulics.units import CV

MOTORS = MotorRange(
    rule="At least 2 cv up to 1 cv, then 20 % up to 15 cv",
    ratings=np.array([1, 2, 8, 10, 12.5]) * CV,
    nameplates=np.array([750, 1500, 6000, 7500, 9200.0]),
    efficiency_2_poles=np.array([np.nan, 0.8, 0.9, 0.91, 0.92]),
    efficiency_4_poles=np.array([np.nan, 0.82, 0.92, 0.93, 0.94]),
    band_limits=np.array([1, 15]) * CV,
    band_reserves=np.array([0, 0.2]),
    band_least_ratings=np.array([2, np.nan]) * CV,
)


@pytest.mark.parametrize(
    ("speed", "supply"),
    [
        (3500, (60, 2)),
        (3000, (50, 2)),
        (2900, (50, 2)),
        (1750, (60, 4)),
        (1450, (50, 4)),
        (1160, (60, 6)),
        (960, (50, 6)),
        (880, (60, 8)),
        (5000, None),
    ],
)
def test_a_speed_belongs_to_the_synchronous_speed_next_above(speed, supply):
    assert supply_of(speed) == supply


def test_synchronous_speeds():
    assert (synchronous_speed(60, 4), synchronous_speed(50, 2)) == (1800, 3000)


@pytest.mark.parametrize(
    ("shaft", "required", "rating"),
    [
        (0.5, 2, 2),
        (1, 2, 2),
        (9.52, 11.424, 12.5),
        (10 / 1.2, 10, 10),
        (11, 13.2, np.nan),
        (16, np.nan, np.nan),
        (np.nan, np.nan, np.nan),
    ],
)
def test_the_motor_is_the_first_with_the_reserve(shaft, required, rating):
    sized = MOTORS.size(shaft * CV)
    assert (sized.required / CV, sized.rating / CV) == pytest.approx(
        (required, rating), nan_ok=True
    )


def test_only_a_listed_rating_has_a_label():
    assert (MOTORS.nameplate(10 * CV), MOTORS.nameplate(4000)) == (7500, 4000)


def test_efficiency_is_interpolated_in_log_power_and_never_extrapolated():
    found = MOTORS.efficiency(np.array([4, 4, 1, 20]) * CV, np.array([2, 4, 2, 2]))
    assert found == pytest.approx([0.85, 0.87, np.nan, np.nan], nan_ok=True)
