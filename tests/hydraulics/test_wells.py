import math

import pytest

from hydraulics.wells import annulus_velocity, cycle_time, least_submergence, useful_volume


def test_water_passes_a_motor_at_flow_over_the_ring_around_it():
    ring = math.pi * (0.1**2 - 0.05**2)
    assert annulus_velocity(0.01, 0.2, 0.1) == pytest.approx(0.01 / ring)


def test_no_inflow_cycles_a_pump_faster_than_the_volume_was_made_for():
    volume = useful_volume(360 / 3600, 360)
    cycles = [cycle_time(volume, 0.1, share / 100) for share in range(1, 10)]
    assert (volume, min(cycles), cycles[0]) == pytest.approx((9, 360, 1000))
    assert math.isnan(cycle_time(volume, 0.1, 0.1))


def test_submergence_at_a_froude_number_of_one():
    flow = math.sqrt(9.80665 * 0.3) * math.pi * 0.15**2
    assert least_submergence(flow, 0.3) == pytest.approx(0.3 * 3.3)
