import numpy as np
import pytest

from hydraulics.measured import MeasuredSystem


def test_points_on_a_parabola_continue_along_it_both_ways():
    system = MeasuredSystem.through([(10, 21), (20, 24), (30, 29)])
    assert system.head([5, 25, 50]) == pytest.approx([20.25, 26.25, 45])
    assert (system.static_head, system.loss(40)) == pytest.approx((20, 16))


def test_scatter_gives_way_to_a_trend_that_rises():
    flows, heads = np.array([(10, 22), (20, 21), (30, 30), (40, 36)]).T
    system = MeasuredSystem.through(np.column_stack([flows, heads]))
    trend = np.polyval(np.polyfit(flows**2, heads, 1), flows**2)
    assert system.curve is None
    assert system.head(flows) == pytest.approx(trend)
    assert system.max_error == pytest.approx(np.abs(trend - heads).max())


def test_three_points_with_a_knee_are_met_without_a_dip():
    system = MeasuredSystem.through([(0, 20), (180, 30), (200, 50)])
    assert system.head([0, 180, 200]) == pytest.approx([20, 30, 50])
    assert (np.diff(system.head(np.arange(201))) > 0).all()
