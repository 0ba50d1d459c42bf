"""The method of characteristics, with steady friction.

From the nodes A before and B after it, a step earlier, a node's head and flow follow from
H = H_A + B Q_A − (B + R|Q_A|) Q and H = H_B − B Q_B + (B + R|Q_B|) Q, where B is a reach's
impedance and R Q² its loss. This form of the friction is stable however great it is. The liquid is
taken to hold any tension: once it would have parted, the figures only show how far it is from safe.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.surge import limits
from hydraulics.surge.grid import (
    Grid,
    blurs_echoes,
    choose_grid,
    dies_away,
    end_time,
    stopping_time,
)
from hydraulics.surge.limits import Envelope
from hydraulics.surge.main import Main
from hydraulics.surge.station import Station

CONVERGED = 0.01
# Lower than is promised, since the error is itself an estimate.
_AIM = 0.003
# The last halving is only for a result that is not yet reliable, and that has been cheap so far.
_MOST_HALVINGS, _CHEAP = 4, 10_000
# Heads are kept, and searched for extremes, this many steps at a time.
_BATCH = 64


@dataclass(frozen=True)
class Transient:
    """What follows a trip. The histories are at the pumps, with an entry a step from time 0.

    `head` is in m, `flow` (into the line) in m³/s, `speed` a ratio to rated, and `air` in m³ (NaN
    with no vessel). `parted_at` is when the column first parts, in s, or NaN. A run that is not
    `finished` may have missed its extremes. `error` is how far the grid may have moved them, as a
    share of the greatest head; NaN if that was not found out. `work` counts the steps of every run
    that led to this one.
    """

    grid: Grid
    envelope: Envelope
    head: Floats
    flow: Floats
    speed: Floats
    air: Floats
    parted_at: float
    finished: bool
    work: int
    error: float = math.nan

    @property
    def time(self) -> Floats:
        """Of each entry in the histories, in s."""
        return np.arange(len(self.head), dtype=np.float64) * self.grid.step

    @property
    def reliable(self) -> bool:
        """Whether it ran to its end, on a grid shown to be fine enough."""
        return self.finished and self.error < CONVERGED


def simulate(main: Main, *, until_breach: bool = False) -> Transient:
    """The trip, with the step halved until that moves the extremes by under 1 %.

    Two grids can miss a sharp peak alike, so what may lie between two steps counts as error too.
    The step is halved four times at most: no main takes over 60,000 steps, or 960 reaches.
    With `until_breach`, it gives up as soon as a limit is passed.
    """
    coarse = run(main, choose_grid(main))
    for halvings in range(1, _MOST_HALVINGS + 1):
        fine = run(main, choose_grid(main, halvings), until_breach=until_breach)
        missed = max(_missed_peak(fine.head), _missed_peak(-fine.head))
        error = max(
            extremes_change(main, coarse.envelope, fine.envelope),
            missed / _greatest_head(main, fine.envelope),
        )
        coarse = replace(fine, error=error, work=coarse.work + fine.work)
        if (error < _AIM and not blurs_echoes(main, fine.grid)) or not fine.finished:
            break
        if halvings == _MOST_HALVINGS - 1 and (coarse.reliable or coarse.work > _CHEAP):
            break
    return coarse


def extremes_change(main: Main, one: Envelope, other: Envelope) -> float:
    """The most that the extreme heads and pressures differ, as a share of the greatest head.

    Those compared are the heads at the pumps, and the heads and pressures anywhere.
    """

    def extremes(envelope: Envelope) -> Floats:
        high, low = envelope.highest, envelope.lowest
        pressures = envelope.greatest_pressures(main).max(), envelope.least_pressures(main).min()
        return np.array([high[0], low[0], high.max(), low.min(), *pressures])

    return float(np.abs(extremes(one) - extremes(other)).max()) / _greatest_head(main, other)


def _greatest_head(main: Main, envelope: Envelope) -> float:
    return max(float(envelope.highest.max()) - main.source_head, main.pumps.head)


def _missed_peak(series: Floats) -> float:
    """How far above its highest entry the lines through the entries on either side would meet."""
    top, missed = int(series.argmax()), 0.0
    for before in (top - 1, top):
        if 1 <= before < len(series) - 2:
            a, b, c, d = series[before - 1 : before + 3].tolist()
            if (rise := b - a) > 0 and (fall := c - d) > 0:
                share = min(max((c + fall - b) / (rise + fall), 0), 1)
                missed = max(missed, min(b + rise * share, c + fall * (1 - share)) - max(b, c))
    return missed


def run(main: Main, grid: Grid, *, until_breach: bool = False) -> Transient:
    """The trip on one grid, until the extremes have passed or its steps run out."""
    station, watch = Station(main), _Watch(main, grid)
    history = [(float(main.steady_heads[0]), main.flow, station.speed, station.air)]
    end = end_time(main, grid, stopping_time(main)) if dies_away(main) else math.inf
    stopped = finished = False
    batch = np.empty((_BATCH, grid.reaches + 1))
    for count, (heads, flow) in enumerate(_march(main, grid, station), 1):
        history.append((heads[0], flow, station.speed, station.air))
        batch[(count - 1) % _BATCH] = heads
        if not stopped and flow <= 0 and not station.pump_flow:
            stopped, end = True, end_time(main, grid, count * grid.step)
        finished = count * grid.step >= end
        is_last = finished or count == grid.most_steps
        if is_last or count % _BATCH == 0:
            watch.take(batch[: (count - 1) % _BATCH + 1])
            if is_last or (until_breach and not limits.holds(main, watch.envelope())):
                break
    head, flows, speed, air = np.array(history).T
    return Transient(
        grid, watch.envelope(), head, flows, speed, air, watch.parted_at, finished, len(head) - 1
    )


def _march(main: Main, grid: Grid, station: Station) -> Iterator[tuple[Floats, float]]:
    """After each step, the head at every node (in an array that is reused) and the inflow."""
    head = np.interp(grid.node_times(main), main.travel_times, main.steady_heads)
    flow = np.full_like(head, main.flow)
    impedance, resistance = grid.impedances(main), np.abs(np.diff(head)) / main.flow**2
    # Views of each reach's two ends, and of the inner nodes, are made once: slicing is slow.
    head_a, head_b, inner_head = head[:-1], head[1:], head[1:-1]
    flow_a, flow_b, inner_flow = flow[:-1], flow[1:], flow[1:-1]
    size = np.empty_like(flow)
    size_a, size_b = size[:-1], size[1:]
    c_plus, c_minus, b_plus, b_minus = np.empty((4, grid.reaches))
    c_in, b_in, c_out, b_out = c_plus[:-1], b_plus[:-1], c_minus[1:], b_minus[1:]
    while True:
        np.abs(flow, size)
        np.add(head_a, impedance * flow_a, c_plus)
        np.subtract(head_b, impedance * flow_b, c_minus)
        np.add(impedance, resistance * size_a, b_plus)
        np.add(impedance, resistance * size_b, b_minus)
        np.divide(c_in - c_out, b_in + b_out, inner_flow)
        np.subtract(c_in, b_in * inner_flow, inner_head)
        flow[-1] = (c_plus.item(-1) - main.reservoir_head) / b_plus.item(-1)
        head[0], inflow = station.advance(grid.step, c_minus.item(0), b_minus.item(0))
        flow[0] = inflow
        yield head, inflow


class _Watch:
    """The extremes so far, and when the column first parted."""

    def __init__(self, main: Main, grid: Grid) -> None:
        self._main, self._step = main, grid.step
        self._nodes = grid.node_times(main)
        # The ends of the stretches lie between nodes, and are the profile's highs and lows.
        apart = np.abs(self._nodes[:, None] - main.travel_times).min(axis=1)
        self._times = np.union1d(self._nodes[apart > 1e-6 * self._nodes[1]], main.travel_times)
        self._distance = np.interp(self._times, main.travel_times, main.distances)
        self._steady = np.interp(self._times, main.travel_times, main.steady_heads)
        self._highest = self._lowest = np.interp(self._nodes, main.travel_times, main.steady_heads)
        levels = np.interp(self._distance, main.distances, main.levels)
        self._parting = levels + limits.parting_pressure(main)
        self._steps, self.parted_at = 0, math.nan

    def take(self, heads: Floats) -> None:
        """`heads` has axes (step, node), and follows those taken before."""
        self._highest = np.maximum(self._highest, heads.max(axis=0))
        lowest = np.minimum(self._lowest, heads.min(axis=0))
        if math.isnan(self.parted_at) and self._parts(lowest):
            so_far = np.minimum(self._lowest, np.minimum.accumulate(heads))
            first = next(row for row, low in enumerate(so_far, 1) if self._parts(low))
            self.parted_at = (self._steps + first) * self._step
        self._lowest = lowest
        self._steps += len(heads)

    def envelope(self) -> Envelope:
        """At every node, and at the ends of every stretch."""
        highest = np.maximum(self._spread(self._highest), self._steady)
        return Envelope(self._distance, highest, self._floor(self._lowest))

    def _parts(self, lowest: Floats) -> bool:
        return bool((self._floor(lowest) < self._parting).any())

    def _floor(self, lowest: Floats) -> Floats:
        return np.minimum(self._spread(lowest), self._steady)

    def _spread(self, at_nodes: Floats) -> Floats:
        return np.interp(self._times, self._nodes, at_nodes)
