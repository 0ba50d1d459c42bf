from dataclasses import replace
from math import nan

import pytest

from tests.hydraulics.surge.mains import laid, main

THREE = main(pipes=[(100, 350, 1000, 0), (300, 350, 500, 0), (600, 350, 300, 0)])


def test_the_run_down_time_is_momentum_over_torque():
    # 73.55 kW at 183.26 rad/s are 401.3 N·m.
    assert main(1.6).pumps.run_down_time == pytest.approx(1.6 * 183.26 / 401.3, 1e-3)
    assert replace(main(1.6).pumps, flywheel=6.4).run_down_time == main(8).pumps.run_down_time


def test_the_sums_along_a_line():
    assert THREE.distances.tolist() == [0, 100, 400, 1000]
    assert THREE.travel_times == pytest.approx([0, 0.1, 0.7, 2.7])
    assert THREE.volume == pytest.approx(96.21, abs=0.01)
    assert main().steady_heads == pytest.approx([60, 56.85], abs=0.01)


@pytest.mark.parametrize(
    ("stated", "even", "low"),
    [
        ([nan, nan, nan], [0, 6, 24, 60], [0, 0, 0, 0]),
        ([nan, 40, nan], [0, 10, 40, 60], [0, 0, 40, 40]),
        ([nan, -8, 50], [0, -2, -8, 50], [0, -2, -8, 50]),
    ],
)
def test_unknown_levels_lie_on_an_even_slope_or_low(stated, even, low):
    line = laid(THREE, stated)
    assert line.levels == pytest.approx(even)
    assert line.low_levels == pytest.approx(low)


def test_a_line_into_a_closed_tank_ends_at_its_surface_not_its_head():
    assert replace(laid(THREE, [nan] * 3), surface_level=20).levels[-1] == 20
