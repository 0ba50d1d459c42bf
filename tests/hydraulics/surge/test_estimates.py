import pytest

from hydraulics.surge.estimates import joukowsky_head, motor_inertia, pump_inertia, wave_speed


def test_thorleys_inertias_for_100_kw_at_1000_rpm():
    assert pump_inertia(100e3, 1000) == pytest.approx(1.5e7 * 10 ** (-7 * 0.9556))
    assert motor_inertia(100e3, 1000) == pytest.approx(118 * 10**-1.48)


@pytest.mark.parametrize(
    ("outside", "wall", "modulus", "expected"),
    [(110, 5.0, 3e9, 375), (110, 6.1, 3e9, 415), (110, 7.8, 3e9, 472), (160, 9.5, 1e9, 256)],
)
def test_wave_speeds_in_pba_12_15_and_20_and_in_pe_100(outside, wall, modulus, expected):
    found = wave_speed((outside - 2 * wall) / 1000, wall / 1000, modulus, 998.2)
    assert found == pytest.approx(expected, abs=1.5)


def test_a_rigid_pipe_carries_the_speed_of_sound_in_water():
    assert wave_speed(0.1, 0.01, 1e20, 998.2) == pytest.approx(1482, abs=2)


def test_each_metre_a_second_stopped_in_steel_is_about_100_m():
    assert joukowsky_head(1000, 1) == pytest.approx(101.97, abs=0.01)
