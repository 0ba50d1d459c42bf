import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydraulics.surge.grid import Grid
from hydraulics.surge.main import AirVessel
from hydraulics.surge.transient import run, simulate
from tests.hydraulics.surge.mains import REFERENCE, G, laid, main

simulated = cache(simulate)
AREA = math.pi * 0.175**2
pytestmark = pytest.mark.filterwarnings("error")
SERIES = main(0.8, [(12, 200, 1200, 0.02), (900, 300, 1100, 0.02), (1700, 400, 350, 0.015)])


def extremes(trip):
    x, high, low = trip.envelope.distance, trip.envelope.highest, trip.envelope.lowest
    return high[0], low[0], np.interp(x[-1] / 2, x, high), np.interp(x[-1] / 2, x, low)


@pytest.mark.parametrize(("line", "expected"), REFERENCE.values(), ids=REFERENCE)
def test_the_reference_cases(line, expected):
    trip = simulated(line)
    assert extremes(trip) == pytest.approx(expected, abs=0.2)
    assert trip.reliable
    assert math.isnan(trip.parted_at)


def test_the_air_in_the_reference_vessel():
    air = simulated(REFERENCE["air vessel"][0]).air
    assert (air.min(), air.max()) == pytest.approx((0.389, 0.774), abs=0.001)


@pytest.mark.parametrize("line", [*(line for line, _ in REFERENCE.values()), SERIES])
def test_halving_the_step_changes_the_extremes_by_under_one_percent(line):
    trip = simulated(line)
    grid = trip.grid
    halved = run(line, replace(grid, reaches=2 * grid.reaches, step=grid.step / 2))
    assert halved.finished
    assert extremes(trip) == pytest.approx(extremes(halved), rel=0.01)


@pytest.mark.parametrize("inertia", [1e-9, 1e-3])
def test_an_instant_stop_on_a_frictionless_line_gives_joukowskys_head(inertia):
    surge = 1000 * (0.1 / AREA) / G
    trip = simulate(main(inertia, [(1000, 350, 1000, 0)], head=150))
    assert extremes(trip) == pytest.approx([150 + surge, 150 - surge] * 2, abs=0.05)


def test_a_wave_is_passed_on_at_a_joint_by_the_ratio_of_the_impedances():
    line = main(1e-9, [(1000, 350, 1000, 0), (2000, 350, 250, 0)], head=300)
    # After 2.5 s the first wave, but no echo, is 375 m into the second pipe.
    early = run(line, Grid(reaches=90, step=0.1, most_steps=25)).envelope
    passed_on = 2 * 250 / (1000 + 250) * 1000 * (0.1 / AREA) / G
    assert np.interp(1200, early.distance, early.lowest) == pytest.approx(300 - passed_on, 1e-3)


def test_a_large_vessel_on_a_short_line_swings_as_a_rigid_column():
    line = main(1e-6, [(200, 350, 1200, 0.02)], vessel=AirVessel(20, 1.2))
    friction = 60 - line.reservoir_head

    def head(air):
        return 70.33 * (20 / air) ** 1.2 - 10.33

    def rates(_, state):
        air, flow = state
        push = head(air) - line.reservoir_head - friction * flow * abs(flow) / 0.01
        return flow, push * G * AREA / 200

    air = solve_ivp(rates, (0, 60), (20, 0.1), max_step=0.2, rtol=1e-8).y[0]
    assert extremes(simulate(line))[:2] == pytest.approx(head(np.sort(air)[[0, -1]]), abs=0.03)


def test_cutting_a_pipe_in_pieces_changes_nothing():
    pieces = main(pipes=[(length, 350, 1000, 0.02) for length in (1, 333, 0.01, 665.99)])
    assert extremes(simulate(pieces)) == pytest.approx(extremes(simulated(main())))


def test_the_column_parts_when_the_wave_has_reached_a_crest():
    line = laid(main(1e-6, [(600, 350, 1000, 0.02), (400, 350, 1000, 0.02)]), [40, 0])
    assert 0.1 < simulate(line).parted_at <= 0.62


def test_with_no_lift_the_flow_dies_away_and_the_run_ends():
    trip = simulate(main(pipes=[(1000, 350, 1000, 0.381)]))
    assert trip.reliable
    assert trip.flow[-1] < 0.01


@pytest.mark.parametrize(
    "line",
    [
        main(pipes=[(1, 350, 1200, 0.02), (50_000, 600, 300, 0.02)]),
        main(1e9, [(0.01, 3, 2500, 0)], flow_m3h=0.001),
        main(1e-12, [(1e6, 10_000, 20, 0.02)], vessel=AirVessel(1e-6, 1, 1e5, 0)),
        main(pipes=[(1, 350, 1200, 0.02)], vessel=AirVessel(1e6, 1.67, 0, 1e5)),
    ],
)
def test_the_work_is_bounded_at_any_scale(line):
    trip = simulate(line)
    assert trip.work <= 60_000
    assert trip.grid.reaches <= 960
    assert np.isfinite(extremes(trip)).all()
