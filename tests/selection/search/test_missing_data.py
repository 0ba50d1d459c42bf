"""A curve that stops short, or is not there, never does a pump any good."""

import pytest

from catalog.records import FamilyCurveRecord, ImpellerRecord
from tests.factories import family, similar_impeller
from tests.selection.duty.lines import textbook_line
from tests.selection.search.helpers import codes, only, reason, severities, warning

HEADS = [[0, 62.5], [45, 55.46875], [90, 34.375]]


def with_npshr(*points, name="A"):
    curves = [FamilyCurveRecord(3500, points=list(points))] if points else []
    return family(name, diameters=(200,), family_curves=curves)


def model(name="A", motor=None, close_coupled=True, heads=HEADS, **curves):
    impeller = ImpellerRecord(3500, None, head_m=heads, factory_motor_cv=motor, **curves)
    return family(name, impellers=[impeller], family_curves=[], close_coupled=close_coupled)


@pytest.mark.parametrize(
    "points", [([70, 3], [90, 5]), ([10, 2], [40, 3])], ids=["before", "after"]
)
def test_the_nearest_published_npshr_rejects_and_cannot_pass(select, points):
    found = reason(select(60, 50, with_npshr(*points), npsha_m=3.5))
    assert (found.code, found.params["required_m"], found.params["gap_m"]) == (
        "npsh_margin",
        3.6,
        pytest.approx(0.1),
    )
    assert "nearest published" in found.message
    pump = only(select(60, 50, npsha_m=9))
    assert (pump.npsh.status, pump.npshr_m, pump.score_terms[2].points) == ("not_checked", None, 0)


@pytest.mark.parametrize("npsha", [0.2, 0.6])
def test_no_pump_fits_with_npsha_at_or_below_the_margin(select, npsha):
    found = reason(select(60, 50, with_npshr(), npsha_m=npsha))
    assert (found.code, found.params["npshr_m"]) == ("npsh_margin", None)


@pytest.mark.parametrize("liquid", [None, {"density_kg_m3": 1000, "viscosity_cst": 2}])
def test_a_lift_that_no_atmosphere_supports_rejects_whatever_is_unknown(select, liquid):
    line = textbook_line(source={"level_m": 89}, reservoirs=[{"level_m": 125}])
    snapshot = select(30, None, with_npshr(), installation=line, liquid=liquid)
    assert (snapshot.candidates_found, reason(snapshot).code) == (0, "npsh_margin")
    assert reason(snapshot).params["npsha_m"] < 0


@pytest.mark.parametrize(
    ("npsha", "severity"), [(3.9, "critical"), (4, "caution"), (None, "caution")]
)
def test_unknown_npshr_is_critical_when_little_is_available(select, npsha, severity):
    assert (
        severities(only(select(60, 50, with_npshr(), npsha_m=npsha)))["npshr_unknown"] == severity
    )


def test_a_curve_that_ends_while_rising_towards_the_npsha_ranks_behind_a_checked_pump(select):
    """3 m at 40 m³/h may be 3 × 1.5² = 6.75 m at 60."""
    checked = family("Checked", diameters=(200,), flow=100)
    first, second = select(60, 50, with_npshr([10, 2], [40, 3]), checked, npsha_m=7).candidates
    assert (first.family.name, severities(second)["npsh_doubtful"]) == ("Checked", "critical")
    assert second.score > first.score
    assert select(60, 50, npsha_m=7.5).candidates[0].family.name == "A"


def test_a_blend_is_not_checked_where_the_smaller_impellers_npshr_stops_short(select):
    impellers = [
        similar_impeller(180, npshr_m=[[10, 2], [30, 2.5]]),
        similar_impeller(200, npshr_m=[[10, 2], [90, 3]]),
    ]
    pump = only(select(57, 45.125, family(impellers=impellers, family_curves=[]), npsha_m=20))
    assert (pump.diameter_mm, pump.npsh.status) == (190, "not_checked")


def test_with_no_efficiency_the_flow_of_most_hydraulic_power_sets_the_minimum(select):
    """Q(62.5 − Q²/288) peaks at √6000 = 77.5 m³/h, and 30 % of that is 23.2."""
    found = reason(select(20, 61.1, model(motor=25)))
    assert found.code == "below_minimum_flow"
    assert found.params["minimum_m3h"] == pytest.approx(23.2, abs=0.7)
    assert only(select(25, 60.3)).min_flow_basis == "curve"


def test_an_efficiency_curve_that_stops_at_the_duty_does_not_make_it_the_best_point(select):
    short = model("Short", efficiency_pct=[[0, 0], [20, 41.67], [40, 66.67]])
    whole = model("Whole", efficiency_pct=[[0, 0], [45, 70.3125], [90, 56.25]])
    pumps = {p.family.name: p for p in select(39.9, 56.97, short, whole).candidates}
    assert pumps["Short"].score_terms[1].points < pumps["Whole"].score_terms[1].points
    assert pumps["Short"].min_flow_m3h >= pumps["Whole"].min_flow_m3h


def test_a_pump_from_a_selection_table_is_scored_on_its_motors_whole_rating(select):
    """60 m³/h at 50 m is 11.11 cv, or 55.6 % of 20 cv."""
    pump = only(select(60, 50, model(motor=20)))
    assert (pump.motor.rating_cv, pump.motor.is_factory, pump.is_sound) == (20, True, True)
    assert (pump.efficiency_pct, pump.shaft_power_kw, pump.input_power_kw) == (None,) * 3
    assert (pump.motor.worst_power_kw, pump.motor.reserve_pct) == (None, None)
    assert pump.score_terms[0].points == pytest.approx(70 * 11.111 / 20, abs=0.01)
    assert warning(pump, "efficiency_unknown").params == {"rating_cv": 20}


def test_a_factory_motor_is_not_trusted_with_a_denser_liquid(select):
    brine = {"density_kg_m3": 1200, "viscosity_cst": 1}
    pump = only(select(60, 50, model(motor=20), liquid=brine))
    assert (pump.motor, severities(pump)["power_unknown"]) == (None, "critical")
    found = reason(select(60, 50, liquid=brine | {"density_kg_m3": 1900}))
    assert (found.code, found.params["power_cv"]) == (
        "factory_motor_overloaded",
        pytest.approx(21.11, abs=0.01),
    )


def test_a_power_curve_that_overloads_the_motor_before_it_ends_rejects(select):
    """It reaches 10 kW, or 13.6 cv, at 45 m³/h."""
    found = reason(select(60, 50, model(motor=10, power_kw=[[0, 6], [45, 10]])))
    assert found.code == "factory_motor_overloaded"
    assert found.params["power_cv"] == pytest.approx(13.6, abs=0.3)


def test_a_motor_for_the_whole_curve_says_when_power_stops_short(select):
    partial = model(close_coupled=False, power_kw=[[0, 6], [70, 12]])
    pump = only(select(60, 50, partial, motor_basis="whole_curve"))
    assert "power_curve_incomplete" in codes(pump.warnings)


def test_a_droop_cut_off_before_shut_off_still_cannot_start(select):
    drooping = model(heads=[[10, 48.5], [30, 50], [60, 46]], motor=20)
    pump = only(select(30, 49.5, drooping, static_head_m=49))
    assert warning(pump, "cannot_start").params["shut_off_m"] == 48.5


def test_a_casing_is_doubted_when_the_unpublished_shut_off_may_burst_it(select):
    """The line through (30, 55) and (90, 35) starts at 65 m, or 6.37 bar."""
    late = model(heads=[[30, 55], [90, 35]], motor=20)
    late.max_pressure_bar = 6
    found = warning(only(select(60, 45, late)), "casing_pressure_doubtful")
    assert (found.severity, found.params["pressure_bar"]) == (
        "critical",
        pytest.approx(6.374, abs=0.001),
    )


def test_a_casing_with_no_limit_is_remarked_on_above_ten_bar(select):
    high, low = family("High", diameters=(200,), head=100), family("Low", diameters=(200,))
    assert "pressure_not_checked" in codes(only(select(60, 100, high, low)).warnings)
    assert "pressure_not_checked" not in codes(select(60, 50, poles=2).candidates[0].warnings)
