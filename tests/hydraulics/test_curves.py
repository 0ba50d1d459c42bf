import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from hydraulics.curves import Curve, cubic, curve_slopes, knot_slopes, knots, parabola_holds

point_lists = st.lists(
    st.tuples(st.integers(0, 5000), st.integers(1, 900)),
    min_size=4,
    max_size=25,
    unique_by=lambda point: point[0],
).map(lambda points: np.array(sorted(points)) / 10)


def test_three_points_mean_the_parabola_through_them():
    curve = Curve.through([(0, 26), (5.8, 25), (9.5, 18.7)])
    flows = np.array([1, 4, 8])
    assert curve(flows) == pytest.approx(26 + 0.7619 * flows - 0.1611 * flows**2, abs=0.003)


def test_two_points_mean_a_line():
    assert Curve.through([(10, 30), (20, 10)])(12.5) == pytest.approx(25)


def test_more_points_invent_no_droop():
    curve = Curve.through([(0, 15), (20, 14.8), (40, 14.3), (60, 13), (70, 11.7), (80, 10.3)])
    assert (np.diff(curve(np.linspace(0, 80, 200))) < 0).all()


def test_a_curve_is_unknown_outside_its_published_flows():
    assert np.isnan(Curve.through([(10, 30), (20, 28), (30, 20)])([9.99, 30.01])).all()


def test_unsorted_points_are_sorted_and_repeated_flows_averaged():
    assert knots([(20, 10), (0, 30), (20, 12)]).tolist() == [[0, 30], [20, 11]]


def test_one_flow_is_no_curve():
    with pytest.raises(ValueError, match="two different flows"):
        Curve.through([(5, 1), (5, 2)])


def test_dense_noisy_points_come_closer_to_the_true_curve_than_their_noise():
    random = np.random.default_rng(1)
    flows = random.uniform(0, 100, 300)
    curve = Curve.through(
        np.column_stack([flows, 60 - 0.003 * flows**2 + random.normal(0, 0.2, 300)])
    )
    inner = np.linspace(5, 95, 50)
    assert np.sqrt(np.mean((curve(inner) - (60 - 0.003 * inner**2)) ** 2)) < 0.1


@given(point_lists)
def test_four_points_or_more_give_scipys_shape_preserving_cubic(points):
    flows = np.linspace(points[0, 0], points[-1, 0], 57)
    assert Curve.through(points)(flows) == pytest.approx(PchipInterpolator(*points.T)(flows))


@pytest.mark.parametrize(
    "points",
    [
        pytest.param([(0, 50), (180, 40), (200, 20)], id="a head far above shut-off"),
        pytest.param([(0, 50), (20, 30), (200, 20)], id="a head far below its last"),
        pytest.param([(10, 2), (180, 2.5), (200, 8)], id="a negative NPSHr"),
        pytest.param([(0, 0), (10, 60), (100, 50)], id="an efficiency over 100 %"),
    ],
)
def test_three_points_whose_parabola_strays_take_the_shape_preserving_cubic(points):
    flows = np.linspace(points[0][0], points[-1][0], 57)
    expected = PchipInterpolator(*np.transpose(points))(flows)
    assert Curve.through(points)(flows) == pytest.approx(expected)


def test_an_efficiency_from_the_origin_keeps_its_peak_between_the_points():
    assert Curve.through([(0, 0), (45, 70.3125), (90, 56.25)])(60) == pytest.approx(75)


def test_the_rule_for_three_points_agrees_with_sampling_their_parabola():
    random = np.random.default_rng(1)
    flows = np.cumsum(random.uniform(5, 50, (3, 300)), axis=0)
    values = random.uniform(20, 60, (3, 300))
    expected = []
    for q, h in zip(flows.T, values.T, strict=True):
        along = np.polyval(np.polyfit(q, h, 2), np.linspace(q[:-1], q[1:], 500))
        inside = np.clip(along, np.minimum(h[:-1], h[1:]), np.maximum(h[:-1], h[1:]))
        expected.append(np.abs(along - inside).max() < 0.05 * h.max())
    assert 50 < sum(expected) < 250
    assert parabola_holds(flows, values).tolist() == expected


def test_curves_laid_end_to_end_are_each_given_their_own_slopes():
    flows = np.array([0, 10, 0, 1, 2, 0, 180, 200.0])
    values = np.array([30, 10, 8, 7, 4, 50, 40, 20.0])
    counts, tame = np.array([2, 3, 3]), [-2, -2, 0, -2, -4]
    shaped = PchipInterpolator(flows[5:], values[5:])(flows[5:], 1)
    parabolic = np.polyval(np.polyder(np.polyfit(flows[5:], values[5:], 2)), flows[5:])
    assert curve_slopes(flows, values, counts) == pytest.approx([*tame, *shaped])
    assert knot_slopes(flows, values, counts) == pytest.approx([*tame, *parabolic])


def test_the_cubic_between_two_knots_reproduces_a_cube():
    assert cubic(np.array([1, 1, 3]), np.array([3, 27, 27]), np.array(2.5)) == pytest.approx(15.625)
