import math
from dataclasses import astuple

import pytest

from hydraulics.curves import Curve
from hydraulics.flow_control import ControlledPump
from hydraulics.head_curves import HeadCurve
from hydraulics.similarity import TrimLaw

# H = 50 − 1000Q², and η = 0.4 + 2Q up to 0.15 m³/s.
PUMP = ControlledPump(
    HeadCurve.from_coefficients([50, 0, -1000]), Curve.through([(0, 0.4), (0.15, 0.7)]), 900
)


def running(flow, head, efficiency, speed_ratio=1):
    power = 900 * 9.80665 * flow * head / efficiency
    return pytest.approx((head, efficiency, power, speed_ratio))


def test_a_valve_leaves_the_pump_on_its_curve():
    assert astuple(PUMP.throttled(0.1, 25)) == running(0.1, 40, 0.6)


def test_a_cut_of_a_tenth_costs_two_points():
    assert astuple(PUMP.trimmed(0.09, 25, 0.9, TrimLaw(1, 2))) == running(0.09, 32.4, 0.58)


def test_a_drive_gives_the_duty_exactly():
    assert astuple(PUMP.slowed(0.08, 25.6)) == running(0.08, 25.6, 1 - 0.4 / 0.8**0.1, 0.8)


@pytest.mark.parametrize("duty", [(0.1, 41), (0.2, 5)], ids=["too high", "past the efficiencies"])
def test_a_duty_out_of_reach_has_no_figures(duty):
    assert all(map(math.isnan, astuple(PUMP.throttled(*duty)) + astuple(PUMP.slowed(*duty))))
