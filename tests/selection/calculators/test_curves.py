import pytest

from tests.selection.calculators.helpers import codes, printed

THREE = [[0, 15], [40, 14.3], [80, 10.3]]
PARABOLA = {"coefficients": [50, 0, -0.001]}


@pytest.mark.parametrize(
    ("points", "coefficients"),
    [
        ([[0, 26], [5.8, 25], [9.5, 18.7]], [26, 0.7619, -0.1611]),
        ([[0, 1.26], [7.82, 7.67], [10.52, 11.77]], [1.26, 0.3002, 0.06643]),
        (THREE, [15, 0.02375, -0.00103125]),
    ],
)
def test_three_points_give_the_parabola_through_them(calculate, points, coefficients):
    answer = calculate("curve-fit", points=points, degree=2)
    assert answer["coefficients"] == pytest.approx(coefficients, rel=3e-4)
    assert answer["max_error_m"] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("degree", "error"), [(2, 0.225), (3, 0.094)])
def test_more_points_give_the_worst_error(calculate, degree, error):
    points = [*THREE, [20, 14.8], [60, 13], [70, 11.7]]
    answer = calculate("curve-fit", points=points, degree=degree)
    assert answer["max_error_m"] == printed(error, decimals=3)


def test_a_degree_needs_more_flows_than_itself(refused):
    assert refused("curve-fit", points=[*THREE, [40, 14]], degree=3) == ["points"]


def test_a_chart_reading_gives_the_larger_of_the_two_diameters(calculate):
    reading = {"flow_m3h": 113, "head_m": 25.5}
    answer = calculate("trim", reading=reading, diameter_mm=247, flow_m3h=110, head_m=25)
    assert answer["diameter_mm"] == printed(244.6, decimals=1)
    assert answer["rounded_diameter_mm"] == 245


@pytest.mark.parametrize(
    ("law", "flow"), [({}, 81), ({"trim_law": "quadratic"}, 81), ({"trim_law": "linear"}, 90)]
)
def test_a_trim_follows_the_law_and_is_quadratic_by_default(calculate, law, flow):
    # (100, 40) is on the curve, and the cut is to nine tenths.
    answer = calculate("trim", pump=PARABOLA, diameter_mm=200, flow_m3h=flow, head_m=32.4, **law)
    assert answer["diameter_mm"] == pytest.approx(180)
    assert answer["rounded_diameter_mm"] == 180
    assert (answer["known_flow_m3h"], answer["known_head_m"]) == pytest.approx((100, 40))
    assert (answer["efficiency_loss_pct"], codes(answer)) == (pytest.approx(2), [])


def test_no_trim_reaches_a_duty_above_the_curve(calculate):
    answer = calculate("trim", pump=PARABOLA, diameter_mm=200, flow_m3h=121, head_m=48.4)
    assert (answer["diameter_mm"], answer["rounded_diameter_mm"]) == (None, None)
    assert codes(answer) == ["needs_larger_impeller"]
    assert "220.0 mm" in answer["warnings"][0]["message"]


def test_a_cut_of_over_a_fifth_is_remarked_on(calculate):
    answer = calculate("trim", pump=PARABOLA, diameter_mm=200, flow_m3h=49, head_m=19.6)
    assert (answer["diameter_mm"], codes(answer)) == (pytest.approx(140), ["trim_past_usual_limit"])


@pytest.mark.parametrize(
    "pump",
    [
        {"points": [[0, 10], [10, 20], [20, 30]]},
        {"points": [[0, 0], [10, -1]]},
        {"points": [[5, 10], [5, 9]]},
        {"coefficients": [10]},
        {"coefficients": [10, 1, 1]},
        {"coefficients": [-10, 0, -1]},
    ],
)
def test_what_is_no_pump_curve_is_refused(refused, pump):
    blamed = refused("trim", pump=pump, diameter_mm=200, flow_m3h=5, head_m=5)
    assert blamed == [f"pump.{name}" for name in pump]
