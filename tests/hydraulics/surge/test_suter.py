import math

import numpy as np
import pytest

from hydraulics import dimensionless
from hydraulics.surge.suter import RADIAL_PUMP, TABLE_F_H, TABLE_F_M, joined

Q = np.linspace(0.4, 1.4, 21)
UNKNOWN = np.full_like(Q, np.nan)
# Steeper than the table's pump, with a torque that rises more slowly.
OWN = joined(Q, 1.6 - 0.6 * Q**2, 0.7 + 0.3 * Q)


def test_the_table_is_the_published_one(reference_data):
    published = np.loadtxt(reference_data / "reference/suter-nq25.csv", delimiter=",", skiprows=1)
    assert np.column_stack([TABLE_F_H, TABLE_F_M]).tolist() == published[:, 1:].tolist()


def test_the_curve_analysis_shows_a_part_of_the_same_table():
    assert TABLE_F_H[44:60].tolist() == dimensionless.REFERENCE_F_H.tolist()
    assert TABLE_F_M[44:60].tolist() == dimensionless.REFERENCE_F_M.tolist()


@pytest.mark.parametrize(
    ("q", "alpha", "head", "torque"),
    [(1, 1, 1, 1), (0, 1, 1.288, 0.45), (1, 0, -0.556, -0.372), (-1, 0, 0.692, 0.865)],
)
def test_the_rated_shut_off_and_locked_points(q, alpha, head, torque):
    assert RADIAL_PUMP.head(q, alpha)[0] == pytest.approx(head)
    assert RADIAL_PUMP.torque(q, alpha)[0] == pytest.approx(torque)


def test_the_slopes_are_the_derivatives():
    (head, by_flow), (torque, by_speed) = RADIAL_PUMP.head(0.7, 0.4), RADIAL_PUMP.torque(0.7, 0.4)
    assert (RADIAL_PUMP.head(0.7 + 1e-7, 0.4)[0] - head) / 1e-7 == pytest.approx(by_flow, 1e-5)
    assert (RADIAL_PUMP.torque(0.7, 0.4 + 1e-7)[0] - torque) / 1e-7 == pytest.approx(by_speed, 1e-5)


@pytest.mark.parametrize("alpha", [1, 0.5])
def test_a_pumps_own_curves_hold_where_published_and_follow_the_affinity_laws(alpha):
    for q in (0.45, 0.83, 1, 1.37):
        assert OWN.head(q * alpha, alpha)[0] / alpha**2 == pytest.approx(1.6 - 0.6 * q**2, abs=1e-3)
        assert OWN.torque(q * alpha, alpha)[0] / alpha**2 == pytest.approx(0.7 + 0.3 * q, abs=1e-3)


def test_the_join_has_no_step_and_no_hump_and_ends_in_the_table():
    assert np.abs(np.diff(OWN.f_h[352:530])).max() < 0.025
    heads = [OWN.head(q, 1)[0] for q in np.linspace(0.2, 6, 200)]
    assert (heads - np.minimum.accumulate(heads)).max() < 0.005
    assert OWN.head(0, 1)[0] >= 1.6 - 0.6 * 0.4**2 - 0.005
    assert OWN.head(1, -1)[0] == pytest.approx(RADIAL_PUMP.head(1, -1)[0])
    assert OWN.head(-1, 0)[0] == pytest.approx(RADIAL_PUMP.head(-1, 0)[0])


def test_an_unpublished_torque_is_the_tables():
    bare = joined(Q, 1.6 - 0.6 * Q**2, UNKNOWN)
    for angle in np.linspace(0, math.pi / 2, 7):
        point = math.sin(angle), math.cos(angle)
        assert bare.torque(*point)[0] == pytest.approx(RADIAL_PUMP.torque(*point)[0])
