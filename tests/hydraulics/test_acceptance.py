"""H = 60 − 0.002Q², against a guarantee of 80 m³/h at 49 m."""

import math

import pytest

from hydraulics.acceptance import Cross, at_speed, judge
from hydraulics.curves import Curve

TESTED = Curve.through([(0, 60), (50, 55), (100, 40)])


def test_the_curve_is_read_on_both_bars_and_on_the_line_from_the_origin():
    found = judge(TESTED, Cross(80, 49, 0.08, 0.05))
    assert found.head_at_flow == pytest.approx(47.2, abs=1e-3)
    assert found.flow_at_head == pytest.approx(math.sqrt(11 / 0.002), abs=0.01)
    assert found.efficiency_flow == pytest.approx(78.06, abs=0.01)


@pytest.mark.parametrize(
    ("flow", "head", "passes"), [(0.05, 0.03, False), (0.08, 0.03, True), (0.05, 0.05, True)]
)
def test_either_bar_is_enough(flow, head, passes):
    assert judge(TESTED, Cross(80, 49, flow, head)).passes is passes


def test_a_curve_that_stops_short_neither_passes_nor_fails():
    short = Curve.through([(0, 60), (30, 58.2), (60, 52.8)])
    assert judge(short, Cross(80, 49, 0.05, 0.03)).passes is None


def test_a_point_is_brought_to_speed_by_the_affinity_laws():
    assert at_speed(10, 20, 5, 2) == (20, 80, 40)
