"""The market's motors, derating, slow motors and light loads."""

import pytest

from selection.calculators.motor import MotorInput, choose_motor
from service.schemas import InputError
from tests.factories import family
from tests.selection.duty.lines import textbook_line
from tests.selection.search.helpers import codes, only, reason, warning
from tests.selection.search.test_motor_and_npsh import through


@pytest.mark.parametrize(
    ("shaft", "abnt", "market"),
    [(140, 200, 175), (340, 425, 400), (380, 475, 450), (420, 530, 500), (450, 530, 600)],
)
def test_the_two_lists_differ_and_the_default_says_when_it_costs_more(db, shaft, abnt, market):
    usual = choose_motor(MotorInput(shaft_power_cv=shaft))
    assert usual.rating_cv == abnt
    assert choose_motor(MotorInput(shaft_power_cv=shaft, motor_list="market")).rating_cv == market
    assert codes(usual.warnings) == ["smaller_market_motor"] * (market < abnt)


def test_a_selection_takes_either_list(select):
    """378 m³/h at 80 m and 80 % is 140 cv."""
    pump = only(select(378, 80, through(378, 80, 80)))
    note = warning(pump, "smaller_market_motor")
    assert (pump.motor.rating_cv, note.params, note.severity) == (200, {"rating_cv": 175}, "note")
    motor = only(select(378, 80, motor_list="market")).motor
    assert (motor.rating_cv, motor.rating_kw) == (175, 132)


@pytest.mark.parametrize(
    ("site", "share", "rating"),
    [
        ({"altitude_m": 1000, "ambient_temperature_c": 40}, 1, 12.5),
        ({"altitude_m": 2000}, 0.94, 12.5),
        ({"altitude_m": 2000, "ambient_temperature_c": 45}, 0.893, 15),
        ({"altitude_m": 2000, "motor_derating": 0.7}, 0.7, 20),
    ],
)
def test_heat_and_altitude_call_for_a_larger_motor(select, site, share, rating):
    motor = only(select(36, 50, through(36, 50, 70), **site)).motor
    assert (motor.derating, motor.rating_cv) == (pytest.approx(share), rating)
    assert motor.required_cv == pytest.approx(9.5238 * 1.2 / share, rel=1e-4)
    assert choose_motor(MotorInput(shaft_power_cv=9.5238, **site)).rating_cv == rating


def test_derating_never_lowers_the_reserve_by_changing_its_band(db):
    """14.9 cv has 20 %; over 0.86 it is 17.3 cv, whose 15 % would allow 20 cv."""
    assert choose_motor(MotorInput(shaft_power_cv=14.9, altitude_m=3000)).rating_cv == 25


def test_an_installation_gives_its_own_altitude(select):
    high = textbook_line(altitude_m=3500, source={"level_m": 101})
    pump = only(select(30, None, family(flow=30), installation=high))
    assert pump.motor.derating == pytest.approx(0.82)
    assert "motor_derating_extrapolated" in codes(pump.warnings)
    with pytest.raises(InputError, match="altitude_m"):
        select(30, None, installation=high, altitude_m=100)


def test_a_derated_factory_motor_may_be_overloaded_unless_it_is_under_water(select):
    record = through(36, 50, 70, factory_motor_cv=10, close_coupled=True)
    record.impellers[0].service_factor = 1
    found = reason(select(36, 50, record, altitude_m=2500))
    assert found.params["power_cv"] == pytest.approx(9.5238 / 0.9, rel=1e-4)
    record.pump_type = "submersible"
    assert only(select(36, 50, record, altitude_m=2500)).motor.derating == 1


@pytest.mark.parametrize(("poles", "speed", "efficiency"), [(6, 1160, 91.7), (8, 875, 90.2)])
def test_slow_motors_are_offered_with_their_own_efficiency(select, poles, speed, efficiency):
    ratio = speed / 1750
    large = family(diameters=(400,), flow=300 / ratio, head=10 / ratio**2, speed=1750)
    pump = only(select(300, 10, large, poles=poles))
    assert (pump.speed_rpm, pump.motor.rating_cv) == (speed, 20)
    assert pump.motor.efficiency_pct == efficiency


def test_a_lightly_loaded_motor_is_less_efficient(select):
    """25 cv on a factory motor of 100 cv, which has 94.1 % at full load."""
    pump = only(select(108, 50, through(108, 50, 80, factory_motor_cv=100)))
    assert pump.motor.efficiency_pct == pytest.approx(91.1)
    assert pump.input_power_kw == pytest.approx(25 * 0.73549875 / 0.911)
