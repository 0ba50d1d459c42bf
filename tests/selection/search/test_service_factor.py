"""Sets and their motors. 36 m³/h at 50 m draws 1800/(2.7 η) cv: 8.01 cv at 83.229 %."""

import pytest

from catalog.demo import demo_families
from hydraulics.motors import typical_service_factor
from hydraulics.units import CV
from selection.presenting.checklist import motor_load
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason, severities, warning

BRINE = {"density_kg_m3": 1300, "viscosity_cst": 1}


def pump_set(motor=7.5, service_factor=None, **fields):
    impeller = similar_impeller(
        200,
        flow=36,
        efficiency_pct=[[0, 0], [27, 83.229 * 0.9375], [54, 83.229 * 0.75]],
        factory_motor_cv=motor,
        service_factor=service_factor,
    )
    return family(flow=36, impellers=[impeller], **({"pump_type": "borehole"} | fields))


@pytest.mark.parametrize(
    ("rating", "factor"),
    [
        (0.25, 1.75),
        (0.33, 1.75),
        (0.5, 1.6),
        (0.75, 1.5),
        (1, 1.4),
        (1.5, 1.3),
        (2.03, 1.25),
        (3, 1.15),
    ],
)
def test_typical_service_factors(rating, factor):
    assert typical_service_factor(rating * CV) == factor


def test_a_set_within_its_typical_service_factor_is_sound(select):
    pump = only(select(36, 50, pump_set(), pump_types=["borehole"]))
    assert pump.shaft_power_cv == pytest.approx(8.01, abs=0.005)
    assert (pump.motor.rating_cv, pump.motor.is_factory, pump.is_sound) == (7.5, True, True)
    assert (pump.motor.service_factor, pump.motor.service_factor_is_stated) == (1.15, False)
    assert severities(pump)["uses_service_factor"] == "note"
    assert {"factory_motor_replaced", "factory_motor_small_reserve"}.isdisjoint(severities(pump))
    assert motor_load(pump).status != "error"


def test_a_denser_liquid_gets_no_typical_factor_and_the_set_no_other_motor(select):
    found = reason(select(36, 50, pump_set(), liquid=BRINE))
    assert (found.code, found.params["service_factor"]) == ("factory_motor_overloaded", 1)
    assert reason(select(36, 50, liquid=BRINE | {"density_kg_m3": 1060})).code == found.code
    assert only(select(36, 50, liquid=BRINE | {"density_kg_m3": 1050})).motor.rating_cv == 7.5


@pytest.mark.parametrize(("factor", "fits"), [(1.06, False), (1.07, True)])
def test_a_stated_factor_decides(select, factor, fits):
    assert bool(select(36, 50, pump_set(service_factor=factor)).candidates) is fits


def test_a_stated_factor_holds_for_any_liquid(select):
    pump = only(select(36, 50, pump_set(service_factor=1.4), liquid=BRINE))
    assert warning(pump, "uses_service_factor").params["power_cv"] == pytest.approx(10.41, abs=0.01)


def test_a_set_named_in_the_request_is_shown_with_its_own_overloaded_motor(select):
    record = pump_set(motor=5)
    select(36, 50, record)
    pump = select(36, 50, pump={"family_id": record.id}).rejected[0].pump
    assert (pump.motor.rating_cv, motor_load(pump).status) == (5, "error")


def test_a_pump_that_is_no_set_takes_no_typical_factor(select):
    record = pump_set(pump_type="end-suction")
    record.impellers.append(similar_impeller(220, flow=36))
    pump = only(select(36, 50, record))
    assert (pump.motor.rating_cv, pump.motor.is_factory) == (10, False)


def test_a_sets_motor_that_is_not_stated_is_an_estimate(select):
    pump = only(select(36, 50, pump_set(motor=None)))
    assert (pump.motor.rating_cv, pump.motor.is_estimate) == (10, True)
    assert "motor_estimated" in codes(pump.warnings)


def test_a_smaller_motor_that_covers_the_whole_curve_is_noted(select):
    """13.24 cv at the duty takes 20 cv by the rule, and the curve peaks at 14.3."""
    head = [[0, 60], [50, 50], [70, 40]]
    power = [[flow, cv * 0.73549875] for flow, cv in ((0, 7), (50, 13.24), (60, 14), (70, 14.3))]
    impeller = similar_impeller(200, head_m=head, efficiency_pct=[], power_kw=power)
    pump = only(select(50, 50, family(impellers=[impeller])))
    noted = warning(pump, "smaller_motor_covers_curve").params
    assert (pump.motor.rating_cv, noted["rating_cv"]) == (20, 15)
    assert noted["power_cv"] == pytest.approx(14.3, abs=0.1)


def test_the_demonstration_catalogue_has_sets_that_use_their_service_factor(select):
    found = select(30, 46, *demo_families(), pump_types=["borehole"])
    assert any("uses_service_factor" in codes(pump.warnings) for pump in found.candidates)


def test_on_a_drive_a_sets_motor_is_estimated_for_its_full_speed(select):
    """At 60 % of its speed it draws 8.01 × 0.6³ cv, a little more for the efficiency lost."""
    pump = only(select(21.6, 18, pump_set(motor=None), control="speed"))
    assert (pump.speed_rpm, pump.motor.rating_cv) == (2100, 10)
    assert pump.shaft_power_cv == pytest.approx(1.73, abs=0.03)


def test_a_far_larger_set_slowed_down_ranks_behind_one_of_the_right_size(select):
    right = family("Right", diameters=[200], flow=22, head=18.5, pump_type="borehole")
    right.impellers[0].efficiency_pct = [[0, 0], [16.5, 75], [33, 60]]
    found = select(21.6, 18, pump_set(), right, control="speed").candidates
    assert [pump.family.name for pump in found] == ["Right", "A"]
    assert found[1].efficiency_pct > found[0].efficiency_pct
    assert warning(found[1], "slowed_far").params["share_pct"] == pytest.approx(60)
