import math

import pytest

from hydraulics import pipe_sizing

BORES = [0.05, 0.075, 0.1, 0.105, 0.15]


def test_bresses_diameter_shrinks_for_part_of_the_day():
    assert pipe_sizing.bresse_diameter(0.04, 1.2) == pytest.approx(0.24)
    assert pipe_sizing.part_day_bresse_k(1.5) == pytest.approx(1.3 / 2)


def test_the_bore_for_a_velocity_follows_from_continuity():
    assert pipe_sizing.bore_for_velocity(2 * math.pi * 0.05**2, 2) == pytest.approx(0.1)


@pytest.mark.parametrize(("least", "bore"), [(0, 0.075), (0.08, 0.1), (0.2, None)])
def test_the_discharge_is_the_permitted_bore_nearest_the_economic_one(least, bore):
    assert pipe_sizing.discharge_bore(BORES, 0.08, least) == bore


@pytest.mark.parametrize(
    ("discharge", "least", "bore"),
    [(0.1, 0, 0.15), (0.05, 0.09, 0.1), (0.15, 0, 0.15), (0.1, 0.2, None)],
)
def test_the_suction_is_a_true_size_larger_while_there_is_one(discharge, least, bore):
    assert pipe_sizing.suction_bore(BORES, discharge, least) == bore
