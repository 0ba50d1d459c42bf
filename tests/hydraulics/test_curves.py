import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from hydraulics.curve_table import CurveTable
from hydraulics.curves import Curve, knot_slopes, knots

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


@given(st.lists(point_lists, min_size=1, max_size=4))
def test_a_table_of_curves_reads_as_each_curve_alone(curves):
    flows, values = np.concatenate(curves).T
    counts = np.array([len(points) for points in curves])
    table = CurveTable(
        np.array([flows, values, knot_slopes(flows, values, counts)]), np.append(counts, 0)
    )
    for row, points in enumerate(curves):
        at = np.append(np.linspace(points[0, 0], points[-1, 0], 57), points[:, 0])
        assert table.at(np.array([row]), at) == pytest.approx(PchipInterpolator(*points.T)(at))
    assert np.isnan(table.at(np.array([len(curves)]), np.array([0.5]))).all()
