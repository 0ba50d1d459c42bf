"""A pump of H = 60 − 0.002Q² and η = 0.75x(2 − x), x = Q/90, against 80 m³/h, 49 m and 75 %.

By algebra: 47.2 m at 80 m³/h; 49 m at √5500 = 74.16 m³/h; and the line H = 49Q/80 meets the curve
at 78.06 m³/h, where η is 73.68 %.
"""

import pytest

from selection.calculators import CALCULATORS
from selection.presenting.acceptance import checks
from service.schemas import InputError

TEST = CALCULATORS["acceptance-test"]
FLOWS = (0, 20, 40, 60, 80, 100, 120)


def point(flow, speed=3500, density=1000):
    """`flow` is at 3500 rpm; the point is as measured at `speed`."""
    head, ratio = 60 - 0.002 * flow**2, speed / 3500
    power = density * 9.80665 * 90 / 3600 * head / (0.75 * (2 - flow / 90)) / 1000
    return {
        "flow_m3h": flow * ratio,
        "head_m": head * ratio**2,
        "speed_rpm": speed,
        "shaft_power_kw": power * ratio**3,
    }


def body(flows=FLOWS, aim=None, **stated):
    guarantee = {"flow_m3h": 80, "head_m": 49, "speed_rpm": 3500, "efficiency_pct": 75}
    return {"guarantee": guarantee | (aim or {}), "points": list(map(point, flows))} | stated


def judged(*args, **stated):
    return TEST.calculate(body(*args, **stated))


def codes(found):
    return [warning.code for warning in found.warnings]


@pytest.mark.parametrize(("grade", "accepted"), [("1B", False), ("2B", True), ("3B", True)])
def test_the_worked_example(grade, accepted):
    found = judged(grade=grade)
    assert (found.accepted, found.efficiency_accepted, codes(found)) == (accepted, True, [])
    assert found.head_deviation_pct == pytest.approx(-3.67, abs=0.005)
    assert found.flow_deviation_pct == pytest.approx(-7.3, abs=0.05)
    assert found.efficiency_flow_m3h == pytest.approx(78.06, abs=0.02)
    assert found.efficiency_pct == pytest.approx(73.68, abs=0.03)


@pytest.mark.parametrize(
    "flows", [(60, 80, 100), (0, 40, 80, 120), (30, 50, 70, 90, 110), (100, 20, 75, 85, 75, 50)]
)
def test_the_answer_hardly_depends_on_which_points_were_measured(flows):
    found = judged(flows)
    assert found.accepted
    assert found.flow_m3h == pytest.approx(74.16, abs=0.3)
    assert found.efficiency_pct == pytest.approx(73.68, abs=0.1)


def test_each_point_is_brought_from_its_own_speed():
    speeds = (3580, 3570, 3550, 3520, 3400, 2900, 3460)
    found = judged(points=list(map(point, FLOWS, speeds)))
    assert [found.head_m, found.efficiency_pct] == pytest.approx([47.2, 73.68], abs=0.03)
    half = judged(points=[point(flow, 1750) for flow in FLOWS])
    assert (half.head_m, codes(half)) == (pytest.approx(47.2), ["test_speed_far"])


def test_the_test_liquids_density_counts_in_efficiency():
    found = judged(points=[point(flow, density=1200) for flow in FLOWS], density_kg_m3=1200)
    assert found.efficiency_pct == pytest.approx(73.68, abs=0.03)


@pytest.mark.parametrize(
    ("flow", "head", "bars", "accepted"),
    [
        (40, 58, (True, False), True),  # Flat: 2.1 % low in head, 21 % in flow.
        (110, 38.5, (False, True), True),  # Steep: 7.0 % low in head, 5.7 % in flow.
        (80, 43, (False, False), False),  # Too strong a pump fails too.
        (80, 47.2 / 0.95, (True, False), True),  # Exactly on the limit.
        (80, 47.2 / 0.9499, (False, False), False),
    ],
)
def test_either_bar_is_enough(flow, head, bars, accepted):
    found = judged(aim={"flow_m3h": flow, "head_m": head, "efficiency_pct": None})
    assert ((found.head_accepted, found.flow_accepted), found.accepted) == (bars, accepted)
    assert "test_efficiency_not_guaranteed" in codes(found)


def test_the_efficiency_tolerance_is_a_share_and_not_points():
    # 78 × 0.95 = 74.1, which 73.68 misses; 78 − 5 it would pass.
    found = judged(aim={"efficiency_pct": 78})
    assert (found.flow_and_head_accepted, found.accepted) == (True, False)
    assert found.least_efficiency_pct == pytest.approx(74.1)


def test_agreed_tolerances_stand_in_place_of_the_grades():
    wider = judged(grade="1B", tolerances={"head_pct": 4})
    assert (wider.accepted, codes(wider)) == (True, ["test_tolerances_agreed"])
    assert (wider.tolerances.head_pct, wider.tolerances.flow_pct) == (4, 5)
    assert judged(tolerances={"efficiency_pct": 0}).accepted is False


@pytest.mark.parametrize("flows", [(0, 20, 40, 60, 70), (85, 90, 100, 110, 120)])
def test_points_that_stop_short_of_the_guarantee_decide_nothing(flows):
    found = judged(flows)
    assert (found.accepted, found.head_m, found.efficiency_pct) == (None, None, None)
    assert codes(found) == ["test_misses_guarantee", "test_efficiency_unread"]
    assert (found.curve[0].flow_m3h, found.curve[-1].flow_m3h) == (flows[0], flows[-1])


def test_a_low_curve_fails_only_once_the_low_end_of_the_flow_bar_is_measured():
    aim = {"efficiency_pct": None}
    assert judged((79, 90, 100), aim, grade="1B").accepted is None
    assert judged((60, 70, 80), aim, grade="1B").accepted is False


def test_a_guaranteed_efficiency_is_not_passed_without_powers():
    points = [point(flow) | {"shaft_power_kw": None} for flow in FLOWS]
    found = judged(points=points)
    assert (found.flow_and_head_accepted, found.accepted) == (True, None)
    assert judged(points=points, grade="1B").accepted is False
    assert judged(points=[*map(point, FLOWS[:4]), *points[4:]]).accepted is None


def test_thin_or_doubtful_points_are_remarked_on():
    assert codes(judged((20, 60, 100))) == ["test_few_points", "test_no_point_near"]
    slipped = body()
    slipped["points"][5]["head_m"] = 50
    assert codes(TEST.calculate(slipped)) == ["test_head_rises"]


@pytest.mark.parametrize(("field", "value"), [("shaft_power_kw", 1.389), ("speed_rpm", 350)])
def test_an_impossible_point_is_refused_by_name(field, value):
    slipped = body()
    slipped["points"][4][field] = value
    with pytest.raises(InputError) as refusal:
        TEST.calculate(slipped)
    assert list(refusal.value.fields) == [f"points.4.{field}"]


@pytest.mark.parametrize("flows", [(80, 80), (0, 0), (80,)])
def test_one_flow_makes_no_curve(flows):
    with pytest.raises(InputError) as refusal:
        judged(flows)
    assert list(refusal.value.fields) == ["points"]


def test_a_near_miss_is_not_rounded_on_to_its_limit():
    given = TEST.input.parse(body(aim={"head_m": 47.2 / 0.9498}))
    assert "−5.02\xa0%, outside ±5\xa0%" in checks(given, TEST.run(given))[0].detail
