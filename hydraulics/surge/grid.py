"""Cut a main into reaches that a wave crosses in one time step.

The cuts are even in travel time, whatever the pipes. A reach takes the inertia and friction of all
that lies in it, so a very short pipe needs no step of its own, and no wave speed is adjusted to
fit. Where the event is so slow that even a few reaches would need too many steps, the step is kept
and the waves are slowed: the column keeps its inertia, and moves as the rigid one that it then is.
"""

import math
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.surge.main import Main

# Of the coarsest grid. Each halving of the step doubles them all.
_LEAST_REACHES, _USUAL_REACHES, _MOST_REACHES = 4, 20, 60
_EXPECTED_STEPS = 1000
_STEPS_IN_RUN_DOWN = 30
# With fewer steps than this in the run-down time, the grid does not resolve a wave's front.
_STEPS_IN_FRONT = 6
# A run may last this many times longer than expected.
_OVERRUN = 3
# Waves are followed for so many crossings after the flow stops, four to a period. In one pipe they
# only repeat, and fade; at joints and at a vessel they split, and can add up later.
_CROSSINGS_IF_PLAIN, _CROSSINGS = 5, 16
# Against a lift under this share of the pumps' head, the flow dies away instead of stopping.
_LEAST_LIFT = 0.02


@dataclass(frozen=True)
class Grid:
    """`reaches` of one `step` each, in s. A run ends after `most_steps`, finished or not."""

    reaches: int
    step: float
    most_steps: int

    def node_times(self, main: Main) -> Floats:
        """Where each node is, as the time that a wave really takes to reach it, in s."""
        return np.linspace(0, main.travel_times[-1], self.reaches + 1)

    def impedances(self, main: Main) -> Floats:
        """B = a/(gA) of each reach, in s/m², as its inertance over the step."""
        inertances = np.interp(self.node_times(main), main.travel_times, main.inertances)
        return np.diff(inertances) / self.step


def choose_grid(main: Main, halvings: int = 0) -> Grid:
    """The coarsest grid worth running, with its step halved so many times.

    The step resolves the run-down, unless that takes too many reaches or steps. The reaches are
    even in number, so that a uniform line has a node half-way.
    """
    crossing = float(main.travel_times[-1])
    stop = stopping_time(main)
    duration = stop + _settling_time(main, stop, crossing)
    shortest = duration / _EXPECTED_STEPS
    wanted = max(_STEPS_IN_RUN_DOWN * crossing / main.pumps.run_down_time, _USUAL_REACHES)
    reaches = max(2 * int(min(wanted, _MOST_REACHES, crossing / shortest) / 2), _LEAST_REACHES)
    finer = 2**halvings
    step = max(crossing / reaches, shortest)
    return Grid(reaches * finer, step / finer, _OVERRUN * _EXPECTED_STEPS * finer)


def blurs_echoes(main: Main, grid: Grid) -> bool:
    """Whether fronts too steep for the step echo at joints, where they can meet in narrow peaks."""
    return (
        _has_joints(main)
        and not main.vessel
        and grid.step > main.pumps.run_down_time / _STEPS_IN_FRONT
    )


def end_time(main: Main, grid: Grid, stopped_at: float) -> float:
    """When the extremes have passed, in s, for a flow that first stopped at `stopped_at`."""
    return stopped_at + _settling_time(main, stopped_at, grid.reaches * grid.step)


def dies_away(main: Main) -> bool:
    """Whether the lift is too small to stop the flow, or to send a wave back that matters."""
    return main.reservoir_head - main.source_head < _LEAST_LIFT * main.pumps.head


def stopping_time(main: Main) -> float:
    """Roughly when the flow stops, in s: the sum of the times that each store of energy lasts.

    The pumps slow as α = 1/(1 + t/2τ) until their shut-off head is the lift; lift and friction
    stop the column; and a vessel's air expands to the reservoir's pressure, and swings past it.
    """
    pumps = main.pumps
    lift = max(main.reservoir_head - main.source_head, _LEAST_LIFT * pumps.head)
    shut_off = max(pumps.characteristic.head(0, 1)[0] * pumps.head, 1.2 * lift)
    running = 2 * pumps.run_down_time * (math.sqrt(shut_off / lift) - 1)
    friction = main.steady_heads[0] - main.reservoir_head + main.suction_loss
    coasting = main.inertances[-1] * main.flow / math.sqrt(lift * (lift + friction / 2))
    if not main.vessel:
        return float(running + coasting)
    drain = main.flow * math.sqrt(pumps.head / (pumps.head + main.vessel.outflow_loss))
    emptying = 2 * (_air_at_rest(main) - main.vessel.air) / drain
    return float(running + coasting + emptying + swing_period(main) / 4)


def swing_period(main: Main) -> float:
    """Of small swings of the column against a vessel's air, in s: 2π √(V/(n H) Σ L/(gA)).

    V and the absolute head H are the air's at rest. It is 0 with no vessel.
    """
    if not main.vessel:
        return 0.0
    softness = _air_at_rest(main) / (main.vessel.polytropic * _pressure_at_rest(main))
    return math.tau * math.sqrt(softness * main.inertances[-1])


def _settling_time(main: Main, stopped_at: float, crossing: float) -> float:
    # A wide swing is slower than a small one, but comes back in no longer than it took to go out.
    swing = stopped_at + swing_period(main) * 0.75 if main.vessel else 0
    is_plain = not main.vessel and not _has_joints(main)
    return swing + (_CROSSINGS_IF_PLAIN if is_plain else _CROSSINGS) * crossing


def _has_joints(main: Main) -> bool:
    impedances = [each.wave_speed / each.area for each in main.stretches]
    return max(impedances) > 1.02 * min(impedances)


def _pressure_at_rest(main: Main) -> float:
    return max(main.absolute_at_pumps(main.reservoir_head), 0.1 * main.atmosphere)


def _air_at_rest(main: Main) -> float:
    assert main.vessel
    ratio = max(main.absolute_at_pumps(main.steady_heads[0]) / _pressure_at_rest(main), 1)
    return main.vessel.air * ratio ** (1 / main.vessel.polytropic)
