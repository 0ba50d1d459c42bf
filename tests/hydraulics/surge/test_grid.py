import math

import pytest

from hydraulics.surge.grid import choose_grid, dies_away, swing_period
from hydraulics.surge.main import AirVessel
from tests.hydraulics.surge.mains import G, main

AREA = math.pi * 0.175**2


def test_a_uniform_pipe_is_crossed_in_whole_steps_at_its_own_impedance():
    grid = choose_grid(main())
    assert grid.reaches % 2 == 0
    assert grid.reaches * grid.step == pytest.approx(1)
    assert grid.impedances(main()) == pytest.approx(1000 / (G * AREA))


def test_a_metre_of_pipe_beside_50_km_needs_no_finer_grid_and_keeps_its_inertia():
    long = (50_000, 350, 1000, 0.002)
    line = main(pipes=[(1, 35, 1200, 0), long])
    grid = choose_grid(line)
    assert grid.reaches <= choose_grid(main(pipes=[long])).reaches
    assert grid.impedances(line).sum() * grid.step == pytest.approx(50_100 / (G * AREA))


def test_a_slow_event_on_a_short_line_slows_the_waves_instead_of_taking_more_steps():
    line = main(500, [(1, 350, 1000, 0.02)])
    grid = choose_grid(line)
    assert grid.reaches * grid.step > 100 * line.travel_times[-1]
    assert grid.impedances(line).sum() * grid.step == pytest.approx(1 / (G * AREA))


def test_halving_doubles_the_reaches():
    coarse, fine = choose_grid(main()), choose_grid(main(), 1)
    assert (fine.reaches, fine.step) == (2 * coarse.reaches, coarse.step / 2)


def test_the_period_of_a_vessel_on_a_frictionless_line():
    line = main(pipes=[(1000, 350, 1000, 0)], vessel=AirVessel(2, 1.2))
    assert swing_period(line) == pytest.approx(math.tau * (2000 / (1.2 * 70.33 * G * AREA)) ** 0.5)


def test_flow_dies_away_only_with_almost_no_lift():
    assert not dies_away(main())
    assert dies_away(main(pipes=[(19_000, 350, 1000, 0.02)]))
