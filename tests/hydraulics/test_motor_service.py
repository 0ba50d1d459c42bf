import numpy as np
import pytest

from hydraulics.motor_service import (
    derating,
    drive_efficiency_share,
    full_load_drive_efficiency,
    motor_efficiency_at,
)
from hydraulics.units import CV, HP


@pytest.mark.parametrize(
    ("temperature", "altitude", "share"),
    [
        (40, 1000, 1),
        (-10, -200, 1),
        (45, 0, 0.95),
        (50, 0, 0.92),
        (20, 1500, 0.97),
        (20, 2250, 0.92),
        (20, 3000, 0.86),
        (50, 2500, 0.92 * 0.90),
        (55, 0, 0.87),
        (20, 4000, 0.78),
    ],
)
def test_heat_and_altitude_each_take_their_share(temperature, altitude, share):
    assert derating(temperature, altitude) == pytest.approx(share)


@pytest.mark.parametrize(("rating_cv", "points"), [(0.5, 6), (10, 4.5), (300, 3)])
def test_a_motor_keeps_its_efficiency_to_half_load_and_loses_points_at_a_quarter(rating_cv, points):
    loads = np.array([1, 0.75, 0.5, 0.25, 0.001])

    *usual, idling = motor_efficiency_at(loads, np.array(0.9), np.array(rating_cv * CV))

    assert usual == pytest.approx([0.9, 0.9, 0.9, 0.9 - points / 100])
    assert 0 < idling < 0.1


def test_a_drive_follows_the_published_table():
    """At 10 hp: 96 % at full load, 94 at half and 90 at a quarter."""
    loads = np.array([[1, 1], [0.5, 0.5], [0.25, np.nan]])

    shares = drive_efficiency_share(loads, np.array([10 * HP, np.nan]))

    assert shares[:, 0] == pytest.approx([1, 94 / 96, 90 / 96], abs=1e-4)
    assert np.isnan(shares[:, 1]).all()


def test_a_small_drive_loses_more_at_full_load():
    ratings = np.array([0.5, 3, 5, 7.5, 10, 20, 500, np.nan]) * HP

    expected = [0.94, 0.94, 0.95, 0.955, 0.96, 0.97, 0.97, np.nan]
    assert full_load_drive_efficiency(ratings) == pytest.approx(expected, nan_ok=True)
