import numpy as np
import pytest

from hydraulics import dimensionless


def test_the_coefficients_of_an_impeller_with_a_tip_speed_of_20_metres_a_second():
    speed = 200 * 60 / (2 * np.pi)
    assert dimensionless.head_coefficient(20, 0.2, speed) == pytest.approx(9.80665 * 20 / 400)
    assert dimensionless.flow_coefficient(0.01, 0.2, speed) == pytest.approx(0.05)


def test_suters_angle_both_ways():
    q, angles = np.array([0, 1, 3**0.5]), np.radians([180, 225, 240])
    assert dimensionless.suter_angle(q) == pytest.approx(angles)
    assert dimensionless.flow_ratio_at(angles) == pytest.approx(q)


def test_the_rated_point_is_a_half_for_any_pump_and_in_the_reference_table():
    assert dimensionless.suter(1, 1) == 0.5
    for table in (dimensionless.REFERENCE_F_H, dimensionless.REFERENCE_F_M):
        assert np.interp(1.25 * np.pi, dimensionless.REFERENCE_ANGLES, table) == pytest.approx(0.5)
