import math
from dataclasses import replace

import pytest

from hydraulics import field_test
from hydraulics.field_test import Readings
from hydraulics.liquids import COLD_WATER, Liquid

READ = Readings(COLD_WATER, 100 / 3600, -0.2e5, 4e5, 22e3, 0.92, 0.125, 0.1)


def test_head_is_pressure_plus_height_plus_velocity():
    assert READ.velocities == pytest.approx((2.2635, 3.5368), abs=1e-4)
    assert (READ.pressure_head, READ.velocity_head) == pytest.approx((42.828, 0.3765), abs=1e-3)
    assert (READ.head, READ.efficiency) == pytest.approx((43.205, 0.5815), abs=5e-4)
    assert replace(READ, gauge_height=0.5).head == pytest.approx(43.705, abs=1e-3)


def test_a_lighter_liquid_has_more_head_for_the_same_pressures_and_the_same_efficiency():
    oil = Readings(Liquid(800, 1e-6, math.nan), 0.02, 0, 4e5, 20e3, 0.8)
    assert oil.head == pytest.approx(50.986, abs=1e-3)
    assert oil.efficiency == pytest.approx(0.02 * 4e5 / 16e3)
    assert math.isnan(oil.npsha(101_325))


def test_the_suction_gauge_gives_npsh_with_the_velocity_head():
    assert READ.npsha(101_325) == pytest.approx((81_325 - 2339) / 9806.65 + 0.2612, abs=1e-3)


@pytest.mark.parametrize(
    ("shaft_kw", "efficiency", "possible"),
    [(20, 0.92, True), (20, 0.94, False), (20, 0.11, True), (20, 0.09, False), (0.4, 0.05, True)],
)
def test_only_a_small_pump_may_have_a_tiny_efficiency(shaft_kw, efficiency, possible):
    read = Readings(COLD_WATER, efficiency * shaft_kw * 1e3 / 2e5, 0, 2e5, shaft_kw * 1e3, 1)
    assert read.is_possible == possible


def test_typical_curves_pass_through_the_point_and_never_better_it():
    head, efficiency = (
        field_test.typical_head_curve(0.02, 40),
        field_test.typical_efficiency_curve(0.02, 0.6),
    )
    assert head.head([0.01, 0.02]) == pytest.approx([47.5, 40])
    assert head.published == pytest.approx((0.006, 0.028))
    assert efficiency([0.01, 0.02]) == pytest.approx([0.45, 0.6])
    assert efficiency.values.max() == pytest.approx(0.6)
    assert math.isnan(efficiency(0.005))


def test_a_motor_keeps_its_efficiency_down_to_half_load_and_is_never_credited_with_more():
    rating = 100 * 735.49875
    read = replace(READ, input_power=0.75 * rating / 0.92)
    assert field_test.supply_efficiencies(0.5 * rating, read, rating)[0] == pytest.approx(0.92)
    motor, drive = field_test.supply_efficiencies(0.25 * rating, read, rating)
    assert motor == pytest.approx(0.89)
    assert 0.9 < drive < 1
    light = replace(READ, input_power=0.25 * rating / 0.92)
    assert field_test.supply_efficiencies(rating, light, rating) == pytest.approx((0.92, 1))
