import pytest

from tests.selection.calculators.helpers import codes, point, printed

PUMP = {"coefficients": [104, -0.08, -0.005]}
BOTH = [{"k": 0.015}, {"k": 0.02}]
EPANET_PUMP = {"points": [[0, 50], [100, 40], [150, 27.5]]}
EPANET_SYSTEM = {
    "static_head_m": 20,
    "pipes": [{"length_m": 1000, "inner_diameter_mm": 150, "hazen_williams_c": 130}],
}


@pytest.fixture
def operate(calculate):
    return lambda pump, **system: calculate("operating-point", pump=pump, system=system)


def reservoirs(second):
    return [{"static_head_m": 30, "k": 0.015}, {"static_head_m": second, "k": 0.02}]


def shares(answer):
    return tuple(branch["flow_m3h"] for branch in answer["branches"])


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ({"series": BOTH}, (50, 87.5)),
        ({"static_head_m": 0, "k": 0.035}, (50, 87.5)),
        ({"static_head_m": 40, "series": BOTH}, (39.01, 93.27)),
    ],
)
def test_resistances_in_series_add(operate, system, expected):
    answer = operate(PUMP, **system)
    assert point(answer) == printed(*expected)
    assert (answer["branches"], answer["warnings"]) == ([], [])


def test_resistances_in_parallel_share_the_flow(operate):
    answer = operate(PUMP, parallel=BOTH)
    assert point(answer) == printed(101.5, 44.4, decimals=1)
    assert shares(answer) == printed(54.39, 47.10)
    raised = operate(PUMP, static_head_m=40, parallel=BOTH)
    assert point(raised) + shares(raised) == printed(78.74, 66.71, 42.19, 36.54)


def test_resistances_nest(operate):
    # Two of 0.08 side by side make 0.02.
    nested = [{"k": 0.015}, {"parallel": [{"k": 0.08}, {"series": [{"k": 0.03}, {"k": 0.05}]}]}]
    assert point(operate(PUMP, series=nested)) == printed(50, 87.5)


def test_two_reservoirs_give_each_share_and_each_one_alone(operate):
    answer = operate(PUMP, k=0.002, branches=reservoirs(50))
    assert point(answer) + shares(answer) == printed(71.51, 72.71, 46.53, 24.98)
    alone = [(each["alone_flow_m3h"], each["alone_head_m"]) for each in answer["branches"]]
    assert alone == [printed(56.21, 83.71), printed(43.26, 91.18)]


def test_a_check_valve_shuts_a_reservoir_that_is_too_high(operate):
    answer = operate(PUMP, k=0.002, branches=reservoirs(90))
    assert point(answer) + shares(answer) == printed(56.21, 83.71, 56.21, 0)
    assert codes(answer) == ["branch_gets_no_flow"]


def test_without_check_valves_the_high_reservoir_flows_back(operate):
    answer = operate(PUMP, k=0.002, branches=reservoirs(90), check_valves=False)
    assert point(answer) + shares(answer) == printed(45.94, 89.77, 60.86, -14.91)
    assert codes(answer) == ["branch_flows_back"]


@pytest.mark.parametrize(
    ("arrangement", "together", "each"),
    [("parallel", (41.47, 100.19), (20.735, 100.19)), ("series", (59.35, 163.28), (59.35, 81.64))],
)
def test_two_identical_pumps(calculate, operate, arrangement, together, each):
    system = {"static_head_m": 40, "k": 0.035}
    grouped = operate(PUMP | {"count": 2, "arrangement": arrangement}, **system)
    listed = calculate("operating-point", pumps=[PUMP] * 2, arrangement=arrangement, system=system)
    for answer in (grouped, listed):
        assert point(answer) == printed(*together)
        assert point(answer["pumps"][0]) == printed(*each)


def test_unlike_pumps_in_parallel_add_their_flows_at_one_head(calculate):
    # At 40 m the first gives 100 and the second 50; 17.5 + 0.001 × 150² is 40.
    pumps = [{"coefficients": [50, 0, -0.001]}, {"coefficients": [45, 0, -0.002]}]
    answer = calculate("operating-point", pumps=pumps, system={"static_head_m": 17.5, "k": 0.001})
    assert point(answer) == pytest.approx((150, 40))
    assert [each["flow_m3h"] for each in answer["pumps"]] == pytest.approx([100, 50])


def test_unlike_pumps_in_series_add_their_heads_at_one_flow(calculate):
    pumps = [{"coefficients": [50, 0, -0.001]}, {"coefficients": [45, 0, -0.002]}]
    system = {"static_head_m": 55, "k": 0.001}
    answer = calculate("operating-point", pumps=pumps, arrangement="series", system=system)
    assert point(answer) == pytest.approx((100, 65))
    assert [each["head_m"] for each in answer["pumps"]] == pytest.approx([40, 25])


def test_a_weak_pump_beside_a_strong_one_is_shut_in(calculate):
    pumps = [{"coefficients": [50, 0, -0.001]}, {"coefficients": [30, 0, -0.002]}]
    answer = calculate("operating-point", pumps=pumps, system={"static_head_m": 20, "k": 0.002})
    assert point(answer) == pytest.approx((100, 40))
    assert answer["pumps"][1]["flow_m3h"] == 0
    assert codes(answer) == ["pump_shut_in"]


def test_a_drooping_pump_that_would_cut_in_and_out_has_no_steady_point(calculate):
    # Under 50 m the two give over 130 m³/h, above it under 100; the system takes 115 there.
    pumps = [{"coefficients": [60, 0, -0.001]}, {"points": [[0, 48], [30, 50], [60, 48]]}]
    system = {"static_head_m": 36.775, "k": 0.001}
    answer = calculate("operating-point", pumps=pumps, system=system)
    assert (point(answer), codes(answer)) == ((None, None), ["parallel_pumps_unstable"])


@pytest.mark.parametrize(("static_ft", "gpm"), [(265, 200), (275, 190.6)])
def test_the_hydraulic_institutes_example_in_gallons_and_feet(operate, static_ft, gpm):
    flow, foot = 0.22712470704, 0.3048
    pump = {"coefficients": [380 * foot, -0.06 * foot / flow, -0.0018 * foot / flow**2]}
    answer = operate(pump, static_head_m=static_ft * foot, k=0.000775 * foot / flow**2)
    assert answer["flow_m3h"] / flow == printed(gpm, decimals=1)
    assert answer["head_m"] / foot == printed(static_ft + 0.000775 * gpm**2, decimals=1)


@pytest.mark.parametrize(
    ("change", "each"),
    [
        ({}, 104.59),
        ({"count": 2}, 62.04),
        ({"speed_ratio": 0.8}, 64.65),
        ({"speed_ratio": 0.7}, 38.61),
    ],
)
def test_a_pipe_gives_the_flows_that_epanet_gives(operate, change, each):
    answer = operate(EPANET_PUMP | change, **EPANET_SYSTEM)
    assert answer["pumps"][0]["flow_m3h"] == pytest.approx(each, abs=0.015)


def test_a_point_beyond_the_pumps_last_one_is_given_with_a_warning(operate):
    pump = {"points": [[0, 26], [5.8, 25], [9.5, 18.7]]}
    answer = operate(pump, points=[[0, 1.26], [7.82, 7.67], [10.52, 11.77]])
    assert point(answer) == printed(11.49, 13.48)
    assert codes(answer) == ["beyond_published_curve", "system_extrapolated"]


def test_a_curve_ending_far_above_the_system_says_where_it_ends(operate):
    answer = operate({"points": [[0, 50], [60, 46.4], [120, 35.6]]}, static_head_m=10, k=0)
    assert point(answer) == printed(200, 10)
    assert codes(answer) == ["beyond_published_curve"]
    assert "ends at 120.00 m³/h" in answer["warnings"][0]["message"]


def test_a_point_before_the_pumps_first_one_is_given_with_a_warning(operate):
    answer = operate({"points": [[60, 46.4], [100, 40], [120, 35.6]]}, static_head_m=49.1)
    assert point(answer) == printed(30, 49.1)
    assert codes(answer) == ["before_published_curve"]


def test_of_two_intersections_the_falling_one_is_given_with_a_warning(operate):
    answer = operate({"points": [[0, 48], [30, 50], [60, 48]]}, static_head_m=49, k=0)
    assert point(answer) == printed(51.21, 49)
    assert codes(answer) == ["two_intersections"]
    assert "cannot start" in answer["warnings"][0]["message"]


@pytest.mark.parametrize(
    ("system", "code"),
    [
        ({"static_head_m": 110, "k": 0.01}, "no_intersection"),
        (
            {"k": 0.002, "branches": [{"static_head_m": h, "k": 0.01} for h in (110, 120)]},
            "no_intersection",
        ),
        ({"static_head_m": -50, "k": 0.0001}, "past_zero_head"),
    ],
)
def test_curves_that_do_not_meet_give_null_and_the_reason(calculate, system, code):
    for pumps in ({"pump": PUMP}, {"pumps": [PUMP, PUMP]}):
        answer = calculate("operating-point", system=system, **pumps)
        assert (point(answer), codes(answer)) == ((None, None), [code])
        assert set(shares(answer)) <= {None}


def test_a_measured_system_passes_through_its_points(operate):
    points = [[20, 30], [40, 35], [60, 48]]
    answer = operate({"coefficients": [51, 0, -0.01]}, points=points)
    assert (point(answer), codes(answer)) == (pytest.approx((40, 35)), [])


def test_scattered_measurements_are_fitted_and_the_miss_is_told(operate):
    points = [[0, 20], [10, 24], [20, 21], [30, 29], [60, 50]]
    assert codes(operate({"coefficients": [51, 0, -0.01]}, points=points)) == ["system_fit_misses"]


def test_an_installation_gives_npsh_available_at_the_real_flow(calculate):
    pipe = EPANET_SYSTEM["pipes"][0]
    installation = {
        "atmosphere": "textbook",
        "source": {"level_m": -2},
        "suction": [pipe | {"length_m": 100}],
        "discharge": [pipe | {"length_m": 900}],
        "reservoirs": [{"level_m": 18}],
    }
    answer = calculate("operating-point", pump=EPANET_PUMP, installation=installation)
    assert point(answer) == pytest.approx((104.59, 39.06), abs=0.015)
    assert answer["npsha_m"] == printed(10.33 - 0.239 - 2 - 19.06 / 10)


@pytest.mark.parametrize(("flow", "ratio"), [(80, 0.8854), (100, 1)])
def test_speed_does_not_fall_in_step_with_flow_against_static_head(calculate, flow, ratio):
    pump, system = {"coefficients": [50, 0, -0.001]}, {"static_head_m": 20, "k": 0.002}
    answer = calculate("speed", pump=pump, system=system, flow_m3h=flow, speed_rpm=1000)
    assert answer["speed_ratio"] == printed(ratio, decimals=4)
    assert answer["min_speed_rpm"] == pytest.approx(1000 * (20 / 50) ** 0.5)
    assert codes(answer) == []


def test_the_speed_for_epanets_flow_is_epanets_speed(calculate):
    answer = calculate("speed", pump=EPANET_PUMP, system=EPANET_SYSTEM, flow_m3h=38.61)
    assert answer["speed_ratio"] == printed(0.7, decimals=3)


def test_a_speed_above_the_curves_is_remarked_on(calculate):
    answer = calculate("speed", pump=EPANET_PUMP, system=EPANET_SYSTEM, flow_m3h=120)
    assert codes(answer) == ["faster_than_curve"]


def test_a_flow_that_runs_downhill_needs_no_speed(calculate):
    answer = calculate("speed", pump=PUMP, system={"static_head_m": -20, "k": 0.001}, flow_m3h=50)
    assert (answer["speed_ratio"], codes(answer)) == (None, ["flows_by_gravity"])


def test_speed_cannot_hold_a_flow_on_the_rising_part_of_a_curve(calculate):
    pump = {"points": [[0, 48], [30, 50], [60, 48]]}
    answer = calculate("speed", pump=pump, system={"static_head_m": 40}, flow_m3h=10)
    assert codes(answer) == ["flow_cannot_be_held"]
    # The parabola is symmetrical about its top, which is at 30 m³/h times the speed ratio.
    settles = answer["warnings"][0]["params"]["settles_m3h"]
    assert settles == printed(2 * 30 * answer["speed_ratio"] - 10)


def test_a_branch_with_no_resistance_is_told_that_it_needs_some(post):
    answer = post("operating-point", {"pump": PUMP, "system": {"branches": [{"k": 0}]}}).json()
    assert answer["fields"] == {"system.branches.0.k": ["Must be greater than 0."]}


OWN_PIPE = {"length_m": 200, "inner_diameter_mm": 100, "hazen_williams_c": 130, "per_pump": True}
ONE_PUMP = {"coefficients": [50, 0, -0.001]}


def test_pumps_with_a_pipe_each_run_as_they_would_alone(calculate):
    system = {"static_head_m": 20, "pipes": [OWN_PIPE]}
    site = {"source": {"level_m": 0}, "discharge": [OWN_PIPE], "reservoirs": [{"level_m": 20}]}
    three = ONE_PUMP | {"count": 3}
    for line in ({"system": system}, {"installation": site}):
        alone = calculate("operating-point", pump=ONE_PUMP, **line)["flow_m3h"]
        together = calculate("operating-point", pump=three, **line)["flow_m3h"]
        assert together == pytest.approx(3 * alone, rel=1e-4)
        slowed = calculate("speed", pump=three, flow_m3h=3 * alone, **line)
        assert slowed["speed_ratio"] == pytest.approx(1, rel=1e-4)

    unlike = [ONE_PUMP, {"coefficients": [55, 0, -0.002]}]
    assert "own_pipes_share_equally" in codes(
        calculate("operating-point", pumps=unlike, system=system)
    )


def test_a_calculator_says_that_its_pipe_is_too_hot(calculate):
    pipe = {"length_m": 200, "material": "pvc", "nominal_mm": 100}
    site = {"source": {"level_m": 0}, "discharge": [pipe], "reservoirs": [{"level_m": 20}]}
    for line in ({"system": {"static_head_m": 20, "pipes": [pipe]}}, {"installation": site}):
        answer = calculate("operating-point", pump=ONE_PUMP, liquid={"temperature_c": 70}, **line)
        assert "pipe_too_hot" in codes(answer)
