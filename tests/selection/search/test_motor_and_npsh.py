import pytest

from catalog.records import FamilyCurveRecord, ImpellerRecord
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason


def through(flow, head, efficiency, *, close_coupled=False, **fields):
    curves = {
        "head_m": [[0, 1.2 * head], [flow, head], [1.5 * flow, 0.75 * head]],
        "efficiency_pct": [[0, 0], [flow, efficiency], [1.5 * flow, 0.75 * efficiency]],
    }
    impeller = ImpellerRecord(3500, 149, **(curves | fields))
    return family(impellers=[impeller], family_curves=[], close_coupled=close_coupled)


def test_the_reserve_applies_to_shaft_power_not_to_input_power(select):
    pump = only(select(36, 50, through(36, 50, 70)))
    assert pump.hydraulic_power_kw / 0.7355 == pytest.approx(6.67, abs=0.005)
    assert pump.shaft_power_cv == pytest.approx(9.53, abs=0.01)
    assert (pump.motor.rating_cv, pump.motor.rating_kw) == (12.5, 9.2)
    assert pump.motor.reserve_pct == pytest.approx(31.25)
    assert pump.input_power_kw == pytest.approx(
        pump.shaft_power_kw / pump.motor.efficiency_pct * 100
    )


def test_a_factory_motor_is_offered_with_its_real_reserve_and_a_warning(select):
    pump = only(select(32, 35, through(32, 35, 65, factory_motor_cv=7.5, close_coupled=True)))
    assert (pump.motor.rating_cv, pump.motor.is_factory, pump.motor.rule_rating_cv) == (
        7.5,
        True,
        10,
    )
    assert pump.motor.reserve_pct == pytest.approx((7.5 / 6.38 - 1) * 100, abs=0.05)
    assert "factory_motor_small_reserve" in codes(pump.warnings)


def test_a_factory_motor_is_never_overloaded(select):
    coupled = through(32, 35, 65, factory_motor_cv=5, close_coupled=True)
    assert reason(select(32, 35, coupled)).code == "factory_motor_overloaded"
    pump = only(select(32, 35, through(32, 35, 65, factory_motor_cv=5, price=900)))
    assert (pump.motor.rating_cv, pump.motor.is_factory, pump.price) == (10, False, None)


def test_the_motor_is_sized_on_the_larger_of_two_powers_that_disagree(select):
    pump = only(select(36, 50, through(36, 50, 70, power_kw=[[0, 8.5], [54, 8.5]])))
    assert (pump.motor.worst_power_kw, pump.motor.rating_cv) == (8.5, 15)
    assert "published_power_higher" in codes(pump.warnings)


def test_the_whole_curve_basis_gives_a_motor_that_nothing_overloads(select):
    at_point = only(select(30, 59.375, family(), static_head_m=50))
    assert (at_point.motor.rating_cv, at_point.motor.overloads_on_curve) == (15, True)
    whole = only(select(30, 59.375, static_head_m=50, motor_basis="whole_curve"))
    assert whole.motor.worst_power_kw / 0.73549875 == pytest.approx(90 * 34.375 / 270 / 0.5625)
    assert (whole.motor.rating_cv, whole.motor.overloads_on_curve) == (25, False)


def test_unknown_power_gives_no_motor_and_no_zero(select):
    pump = only(select(36, 50, through(36, 50, 70, efficiency_pct=[])))
    assert (pump.efficiency_pct, pump.shaft_power_kw, pump.motor, pump.bep_flow_pct) == (None,) * 4
    assert "power_unknown" in codes(pump.warnings)


def test_past_the_largest_rating_it_says_that_no_motor_fits(select):
    pump = only(select(3000, 100, through(3000, 100, 85)))
    assert pump.motor is None
    assert "no_motor_fits" in codes(pump.warnings)


@pytest.mark.parametrize(("npshr", "enough"), [(3, 3.6), (8, 8.8)])
def test_the_npsh_margin_is_the_larger_of_ten_percent_and_sixty_centimetres(select, npshr, enough):
    pump = through(36, 50, 70, npshr_m=[[0, npshr], [54, npshr]])
    assert only(select(36, 50, pump, npsha_m=enough)).npsh.status == "ok"
    found = reason(select(36, 50, npsha_m=enough - 0.05))
    assert (found.code, found.params["gap_m"]) == ("npsh_margin", pytest.approx(0.05))


def test_npsh_and_motor_are_checked_where_the_pump_really_runs(select):
    fixed = family(published_diameters_only=True, diameters=(200,))
    pump = only(select(30, 50, fixed, static_head_m=50, npsha_m=6))
    assert (pump.npshr_m, pump.npsh.npshr_m, pump.operating_point.flow_m3h) == (1.875, 3, 60)
    assert pump.motor.worst_power_kw == pytest.approx(10.896, abs=0.001)
    assert reason(select(30, 50, static_head_m=50, npsha_m=3)).code == "npsh_margin"


@pytest.mark.parametrize("points", [[], [[0, 0], [90, 0]], [[0, 1], [40, 2]]])
def test_unknown_npshr_is_not_checked_and_never_a_pass(select, points):
    pump = only(
        select(60, 50, family(family_curves=[FamilyCurveRecord(3500, points=points)]), npsha_m=9)
    )
    assert (pump.npshr_m, pump.npsh_margin_m, pump.npsh.status) == (None, None, "not_checked")
    assert "npshr_unknown" in codes(pump.warnings)


def test_past_the_end_of_the_npshr_curve_its_last_value_can_still_fail(select):
    short = family(family_curves=[FamilyCurveRecord(3500, points=[[0, 1], [40, 5]])])
    assert reason(select(60, 50, short, npsha_m=4)).code == "npsh_margin"


def test_unknown_npsha_is_not_checked(select):
    pump = only(select(60, 50, family()))
    assert (pump.npshr_m, pump.npsh_margin_m, pump.npsh.status) == (3, None, "not_checked")


def test_suction_specific_speed_is_per_eye_and_warns_above_213(select):
    eager = [similar_impeller(200, npshr_m=[[0, 2], [90, 2]])]
    single = only(select(60, 50, family(impellers=eager)))
    assert single.suction_specific_speed == pytest.approx(268.7, abs=0.2)
    assert "high_suction_specific_speed" in codes(single.warnings)
    double = only(select(60, 50, family(impellers=eager, double_suction=True)))
    assert double.suction_specific_speed == pytest.approx(190, abs=0.2)
    assert "high_suction_specific_speed" not in codes(double.warnings)


def test_it_warns_when_the_other_trim_law_would_overload_the_motor(select):
    """At 170.5 mm it draws 8.7 cv by the quadratic law, and 10.2 cv by the linear one."""
    impeller = similar_impeller(200, factory_motor_cv=9, service_factor=1)
    bare = family(impellers=[impeller], close_coupled=True)
    pump = only(select(48.6, 34, bare, static_head_m=34))
    assert pump.impeller.trim_law == "quadratic"
    assert "other_trim_law_overloads" in codes(pump.warnings)


def test_a_test_tolerance_says_what_still_holds_at_its_edges(select):
    pump = only(select(60, 50, family(), static_head_m=50, npsha_m=3.7, test_tolerance="2B"))
    band = pump.uncertainty
    assert (band.band_flow_pct, band.band_head_pct) == (8, 5)
    for edge, sign in ((band.low, -1), (band.high, 1)):
        expected = 60 * (1 + sign * 0.08) * ((62.5 - 50 / (1 + sign * 0.05)) / 12.5) ** 0.5
        assert edge.flow_m3h == pytest.approx(expected)
    assert (band.low.flow_holds, band.low.npsh_holds) == (False, True)
    assert (band.high.flow_holds, band.high.motor_holds, band.high.npsh_holds) == (
        True,
        True,
        False,
    )
    assert "tolerance_breaks_npsh" in codes(pump.warnings)
