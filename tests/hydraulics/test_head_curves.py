import pytest
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from hydraulics.circuits import Circuit
from hydraulics.head_curves import HeadCurve, NotAPumpCurveError
from hydraulics.operating_point import operate


def test_an_equation_runs_to_zero_head():
    curve = HeadCurve.from_coefficients([40, 0, -0.001])
    assert (curve.reach, curve.shutoff_head, curve.head(100)) == pytest.approx((200, 40, 30))


def test_an_equation_that_never_reaches_zero_ends_at_its_trough():
    assert HeadCurve.from_coefficients([40, -0.2, 0.001]).reach == pytest.approx(100)


def test_three_points_go_on_along_their_parabola():
    curve = HeadCurve.from_points([(50, 37.5), (100, 30), (150, 17.5)])
    assert (curve.shutoff_head, curve.reach, *curve.published) == pytest.approx((40, 200, 50, 150))


def test_three_points_with_a_knee_never_run_above_their_shut_off_head():
    flows, heads = (0, 180, 200), (50, 40, 20)
    curve = HeadCurve.from_points(list(zip(flows, heads, strict=True)))
    point, shaped = (
        operate(curve, Circuit.parabola(30, 0.003).head),
        PchipInterpolator(flows, heads),
    )
    assert point.flow == pytest.approx(brentq(lambda q: shaped(q) - 30 - 0.003 * q**2, 0, 200))
    assert point.head < curve.highest_head == 50


def test_a_parabola_that_strays_does_not_set_the_shut_off_head_either():
    curve = HeadCurve.from_points([(100, 50), (180, 40), (200, 20)])
    assert curve.shutoff_head == pytest.approx(50, abs=0.01)


def test_scaling_moves_the_curve_and_its_published_range():
    half = HeadCurve.from_points([(50, 37.5), (100, 30), (150, 17.5)]).scaled(0.5, 0.25)
    assert (half.head(50), half.reach, *half.published) == pytest.approx((7.5, 100, 25, 75))


@pytest.mark.parametrize("coefficients", [[0, 1, -1], [40, 0.1], [40]])
def test_an_equation_with_no_head_or_no_fall_is_refused(coefficients):
    with pytest.raises(NotAPumpCurveError):
        HeadCurve.from_coefficients(coefficients)


def test_points_that_only_rise_are_refused():
    with pytest.raises(NotAPumpCurveError):
        HeadCurve.from_points([(0, 10), (10, 20)])
