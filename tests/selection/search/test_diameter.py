"""The default family has H = 62.5 r² − 12.5 (Q/60)², with r = D/200."""

import math

import pytest

from catalog.records import ImpellerRecord
from tests.factories import family, similar_impeller
from tests.selection.search.helpers import codes, only, reason


def scaled(diameter, flow_exponent, head_exponent):
    r = diameter / 200
    points = [
        [60 * x * r**flow_exponent, 50 * r**head_exponent * (1.25 - 0.25 * x * x)]
        for x in (0, 0.75, 1.5)
    ]
    return ImpellerRecord(3500, diameter, head_m=points)


def test_a_duty_on_a_published_curve_gets_that_impeller(select):
    pump = only(select(60, 50, family()))
    assert (pump.diameter_mm, pump.impeller.method, pump.head_m) == (200, "published", 50)
    assert (pump.efficiency_pct, pump.npshr_m) == (75, 3)
    assert pump.bep_flow_pct == pytest.approx(100, abs=0.05)
    assert pump.specific_speed == pytest.approx(3500 * math.sqrt(1 / 60) / 50**0.75, rel=1e-3)
    assert pump.operating_point.flow_m3h == pytest.approx(60)
    assert pump.uncertainty.head_pct == 0


def test_between_diameters_it_rounds_up_and_reports_the_rounded_impeller(select):
    pump = only(select(60, 44, family()))
    assert 200 * math.sqrt(56.5 / 62.5) == pytest.approx(190.16, abs=0.005)
    assert (pump.diameter_mm, pump.impeller.method) == (190.5, "interpolated")
    assert pump.head_m == pytest.approx(62.5 * 0.9525**2 - 12.5)
    assert pump.efficiency_pct == pytest.approx(75 * (2 / 0.9525 - 1 / 0.9525**2))
    readings = pump.impeller.readings
    assert [(r.diameter_mm, r.weight) for r in readings] == [(180, 0.475), (200, 0.525)]
    assert sum(r.weight * r.head_factor * r.head_m for r in readings) == pytest.approx(pump.head_m)


def test_one_known_curve_is_trimmed_by_the_quadratic_law(select):
    # The line from the origin through (110, 25) meets this curve at (112.2, 25.5).
    curve = [[0, 30], [112.2, 25.5], [150, 21]]
    pump = only(select(110, 25, family(impellers=[ImpellerRecord(1750, 247, head_m=curve)])))
    assert 247 * math.sqrt(25 / 25.5) == pytest.approx(244.6, abs=0.05)
    assert (pump.diameter_mm, pump.impeller.trim_law) == (245, "quadratic")
    assert "below_smallest_published" in codes(pump.warnings)


def test_a_trim_loses_efficiency_and_never_npshr(select):
    pump = only(select(54, 40.5, family(diameters=(200,)), trim_law="linear"))
    assert (pump.diameter_mm, pump.impeller.trim_law) == (180, "linear")
    assert pump.efficiency_pct == pytest.approx(75 - 20 * 0.1)
    assert pump.npshr_m == pytest.approx(1.5 + 1.5 * 0.9**2)
    assert (pump.uncertainty.basis, pump.uncertainty.head_pct) == ("default", 10)


@pytest.mark.parametrize(
    ("law", "exponents"), [("linear", (1, 2)), ("quadratic", (2, 2)), ("fitted", (1.5, 2.6))]
)
def test_the_trim_law_is_the_one_that_the_familys_own_curves_follow(select, law, exponents):
    impellers = [scaled(diameter, *exponents) for diameter in (180, 190, 200)]
    flow, head = scaled(165, *exponents).head_m[1]
    pump = only(select(flow, head, family(impellers=impellers)))
    assert (pump.impeller.trim_law, pump.diameter_mm) == (law, 165)


def test_a_duty_just_under_the_limit_rounds_up_to_it(select):
    assert only(select(48, 31.9, family())).diameter_mm == 160


def test_a_trim_past_the_limit_is_rejected_with_the_excess(select):
    found = reason(select(48, 25.5, family()))
    assert (found.code, found.params["diameter_mm"], found.params["gap_m"]) == (
        "trim_limit",
        160,
        6.5,
    )


def test_the_makers_smallest_diameter_replaces_the_default(select):
    assert only(select(48, 30, family(min_diameter_mm=150))).diameter_mm == 156


def test_a_head_out_of_reach_says_by_how_much(select):
    found = reason(select(60, 53, family()))
    assert (found.code, found.params["gap_m"]) == ("head_out_of_reach", 3)
    assert "3.00 m (5.7 %) short" in found.message


def test_a_selection_never_leaves_the_published_range(select):
    found = reason(select(100, 30, family()))
    assert (found.code, found.params["limit_m3h"]) == ("flow_beyond_curve", 90)
    late = family(impellers=[ImpellerRecord(3500, 200, head_m=[[30, 59], [60, 50], [90, 34]])])
    assert reason(select(20, 58, late)).code == "flow_before_curve"


@pytest.mark.parametrize(
    ("attributes", "fields"),
    [
        ({"published_diameters_only": True}, {}),
        ({"kind": "mixed"}, {}),
        ({}, {"published_diameters_only": True}),
    ],
)
def test_untrimmed_pumps_get_the_next_published_impeller_and_run_further_out(
    select, attributes, fields
):
    pump = only(select(50, 44, family(**attributes), static_head_m=40, **fields))
    assert pump.diameter_mm == 200
    assert pump.operating_point.flow_m3h == pytest.approx(
        math.sqrt(22.5 / (12.5 / 3600 + 4 / 2500))
    )
    assert "runs_past_duty" in codes(pump.warnings)


def test_an_operating_point_beyond_the_curve_gets_no_motor(select):
    short = ImpellerRecord(3500, 200, head_m=[[0, 50], [60, 46.4], [120, 35.6]])
    fixed = family(impellers=[short], kind="axial", close_coupled=True)
    snapshot = select(60, 10, fixed, static_head_m=10)
    assert reason(snapshot).code == "runs_beyond_curve"


def test_a_drooping_curve_runs_on_its_falling_side_and_cannot_start(select):
    drooping = ImpellerRecord(3500, 200, head_m=[[0, 48], [30, 50], [60, 48]])
    for flow in (20, 30 - math.sqrt(450)):
        mixed = family(impellers=[drooping], kind="mixed")
        pump = only(select(flow, 49, mixed, static_head_m=49, min_flow_pct=10))
        assert pump.operating_point.flow_m3h == pytest.approx(51.21, abs=0.005)
        assert {"drooping_curve", "cannot_start"} <= set(codes(pump.warnings))


def test_smaller_impellers_borrow_efficiency_and_npshr_and_say_so(select):
    impellers = [
        similar_impeller(180, efficiency_pct=[]),
        similar_impeller(200, npshr_m=[[0, 2], [90, 5]]),
    ]
    pump = only(select(54, 40.5, family(impellers=impellers, family_curves=[])))
    assert (pump.efficiency_pct, pump.npshr_m) == pytest.approx((73, 3.8), abs=0.15)
    assert {"efficiency_estimated", "npshr_from_larger_impeller"} <= set(codes(pump.warnings))


def test_each_stage_count_is_an_option_of_its_own(select):
    impellers = [similar_impeller(200, head=25 * n, stages=n) for n in (2, 3, 4)]
    pump, trimmed = select(60, 75, family(impellers=impellers)).candidates
    assert (trimmed.stages, trimmed.impeller.method) == (4, "trimmed")
    assert (pump.stages, pump.diameter_mm, pump.npshr_m) == (3, 200, 3)
    assert pump.specific_speed == pytest.approx(3500 * math.sqrt(1 / 60) / 25**0.75, rel=1e-3)
