import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from hydraulics.curve_table import CurveTable
from hydraulics.curves import curve_slopes
from tests.hydraulics.test_curves import point_lists


@given(st.lists(point_lists, min_size=1, max_size=4))
def test_a_table_of_curves_reads_as_each_curve_alone(curves):
    flows, values = np.concatenate(curves).T
    counts = np.array([len(points) for points in curves])
    table = CurveTable(
        np.array([flows, values, curve_slopes(flows, values, counts)]), np.append(counts, 0)
    )
    for row, points in enumerate(curves):
        at = np.append(np.linspace(points[0, 0], points[-1, 0], 57), points[:, 0])
        assert table.at(np.array([row]), at) == pytest.approx(PchipInterpolator(*points.T)(at))
    assert np.isnan(table.at(np.array([len(curves)]), np.array([0.5]))).all()


def test_past_its_ends_a_curve_is_level_for_solvers_and_unknown_for_results():
    line = CurveTable(np.array([[10.0, 20], [30, 10], [-2, -2]]), np.array([2]))
    first, flows = np.array([0]), np.array([5, 12.5, 25])
    assert line.held(first, flows) == pytest.approx([30, 25, 10])
    assert line.covers(first, flows).tolist() == [False, True, False]
    assert line.at(first, flows) == pytest.approx([np.nan, 25, np.nan], nan_ok=True)
