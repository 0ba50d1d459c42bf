import math

import pytest

from hydraulics import operating_point as solve
from hydraulics.circuits import Circuit
from hydraulics.head_curves import HeadCurve
from hydraulics.similarity import TrimLaw

PUMP = HeadCurve.from_coefficients([50, 0, -1000])
WEAK = HeadCurve.from_coefficients([25, 0, -1000])
SYSTEM = Circuit.parabola(20, 2000).head


def codes(operation):
    return [finding.code for finding in operation.findings]


def test_one_pump_runs_where_the_parabolas_cross():
    point = solve.operate(PUMP, SYSTEM)
    assert (point.flow, point.head) == pytest.approx((0.1, 40))
    assert point.is_published


def test_heads_add_in_series():
    point = solve.operate_in_series([PUMP, WEAK], SYSTEM)
    assert point.flow**2 == pytest.approx(55 / 4000)
    assert [head for _, head in point.shares] == pytest.approx([36.25, 11.25])


def test_flows_add_in_parallel():
    assert solve.operate_in_parallel([PUMP, PUMP], SYSTEM).flow ** 2 == pytest.approx(30 / 2250)


def test_a_weak_pump_is_shut_in_by_a_strong_one():
    point = solve.operate_in_parallel([PUMP, WEAK], SYSTEM)
    assert (point.flow, *point.shares[1]) == pytest.approx((0.1, 0, 25))
    assert codes(point) == ["pump_shut_in"]


def test_a_drooping_curve_runs_at_its_later_crossing():
    drooping = HeadCurve.from_coefficients([40, 100, -1000])
    point = solve.operate(drooping, Circuit.parabola(41.6, 0).head)
    assert (point.flow, codes(point)) == (pytest.approx(0.08), ["two_intersections"])


def test_a_static_head_above_shut_off_gives_no_point():
    point = solve.operate(PUMP, Circuit.parabola(60, 1).head)
    assert math.isnan(point.flow)
    assert codes(point) == ["no_intersection"]


def test_a_point_past_the_published_flows_says_so():
    point = solve.operate(HeadCurve.from_points([(0, 50), (0.02, 49.6), (0.05, 47.5)]), SYSTEM)
    assert (point.flow, point.is_published) == (pytest.approx(0.1), False)


def test_the_flow_at_a_head():
    assert (solve.flow_at(PUMP, 40), solve.flow_at(PUMP, 51)) == pytest.approx((0.1, 0))


def test_speed_and_diameter_carry_a_known_point_to_the_duty():
    assert solve.speed_for(PUMP, 0.08, 25.6).ratio == pytest.approx(0.8)
    assert solve.diameter_for(PUMP, 0.081, 32.4, TrimLaw(2, 2)).ratio == pytest.approx(0.9)
    assert solve.diameter_from_reading((81, 16), (100, 25), TrimLaw(2, 2)) == pytest.approx(0.9)
    assert solve.min_useful_speed(PUMP, 18) == pytest.approx(0.6)
