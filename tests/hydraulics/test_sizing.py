import numpy as np
import pytest

from hydraulics.circuits import Circuit
from hydraulics.sizing import impeller_to_cut, operating_flow, size_diameter, size_speed
from tests.hydraulics.series import pumps

# At this flow H = 62.5 r² − 12.5, with r the ratio of diameter times that of speed.
FLOW = np.array([0.02])
LARGEST, SMALLEST = pumps([0.2]), np.array([0.15])


@pytest.mark.parametrize(
    ("head", "trimmable", "millimetres", "oversized"),
    [
        (45, True, 192, False),  # 200 √(57.5/62.5) = 191.83
        (25, True, 155, False),  # 154.92
        (38.125, True, 180, False),
        (10, True, 150, True),
        (60, True, 200, False),
        (30, False, 180, False),
    ],
)
def test_the_diameter_is_the_least_that_gives_the_head(head, trimmable, millimetres, oversized):
    sized = size_diameter(LARGEST, FLOW, np.array([head]), SMALLEST, np.array([trimmable]))
    assert sized.pumps.diameter * 1000 == pytest.approx(millimetres)
    assert sized.oversized == oversized


def test_the_impeller_to_cut_is_the_first_with_head_to_spare():
    stock, *surpluses = impeller_to_cut(LARGEST, FLOW, np.array([30]), SMALLEST, np.array([True]))
    assert stock.diameter == 0.18
    assert np.ravel(surpluses) == pytest.approx([38.125 / 30 - 1, 27.5 / 30 - 1])


# 3500 √(57.5/62.5) = 3357.08
@pytest.mark.parametrize(
    ("head", "rpm", "oversized"), [(45, 3358, 0), (10, 2800, 1), (60, 3500, 0)]
)
def test_the_speed_is_the_least_whole_rpm_within_the_limits(head, rpm, oversized):
    sized = size_speed(LARGEST, FLOW, np.array([head]), (np.array([2800.0]), np.array([3500.0])))
    assert (sized.pumps.speed, sized.oversized) == (pytest.approx(rpm), oversized)


def test_groups_run_where_their_parabola_meets_the_systems():
    parallel, series = np.array([1.0, 2, 1]), np.array([1.0, 1, 2])
    system = Circuit.parabola(30, 5e4).head
    found = operating_flow(pumps([0.2] * 3), system, np.full(3, 0.02), parallel, series)
    expected = (62.5 * series - 30) / (31_250 * series + 5e4 * parallel**2)
    assert found.flow**2 == pytest.approx(expected)


@pytest.mark.parametrize(("static_head", "beyond"), [(5, True), (70, False)])
def test_there_is_no_flow_past_the_curve_or_above_it(static_head, beyond):
    found = operating_flow(
        LARGEST, Circuit.parabola(static_head, 1).head, FLOW, np.ones(1), np.ones(1)
    )
    assert (np.isnan(found.flow), found.beyond) == (True, beyond)
