"""Cheap bounds that spare the search the offers that cannot meet the duty or make the list."""

import math
from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from hydraulics.sizing import HEAD_SLACK, impeller_to_cut
from hydraulics.viscosity import needs_correction
from selection.search.ceilings import impeller_ceiling, series_ceiling
from selection.search.options import MAX_EXCESS_HEAD, MAX_OVERSPEED, Options, Problem
from selection.search.rejections import filters, ruled_out

# How many options that cannot reach the duty are still examined, as near misses.
NEAR_MISS_POOL = 80
# Up to this many options are all examined.
FEW = 500
# Of more, this many get a closer ceiling; the best of those, and some near misses, go first.
CLOSER_LOOK = 1200
FIRST_ROUND = 80
_FIRST_ROUND_PER_RESULT = 4
_FIRST_MISSES = 30


@dataclass(frozen=True)
class Prospects:
    """Offers and numbers of pumps. None can score above its `ceiling`."""

    problem: Problem
    offer: Ints
    count: Floats
    ceiling: Floats
    first_round: Bools

    def options(self, chosen: Bools) -> Options:
        return Options.unsized(self.problem, self.offer[chosen], self.count[chosen])


def screen(problem: Problem) -> Prospects:
    """The offers and counts whose bounds hold the duty, and the nearest of the others."""
    request = problem.request
    reach = problem.index.reach[request.frequency_hz]
    counts = np.array(request.pumps.counts, float)
    in_parallel, in_series = problem.shares(counts[:, None])
    shares = problem.duty.flow / in_parallel, problem.duty.head / in_series
    flow, head = np.log(shares, dtype=reach.max_flow.dtype)

    headroom = math.log(MAX_OVERSPEED) if request.control == "speed" else 0
    distance = np.maximum(flow - reach.max_flow - headroom, head - reach.max_head - 2 * headroom)
    # A drive or a viscous liquid takes a pump below its bounds.
    bounded_below = request.control == "trim" and not needs_correction(
        problem.duty.liquid.viscosity
    )
    if bounded_below:
        distance = np.maximum(distance, reach.min_flow - flow)
        if not request.published_diameters_only:
            excess = reach.min_head - head - math.log1p(MAX_EXCESS_HEAD)
            distance = np.maximum(distance, np.where(reach.trimmable, excess, 0))
    last = np.repeat(ruled_out(problem, reach.offers), len(counts))
    position, column = np.divmod(with_nearest(distance.T.ravel(), last), len(counts))
    offer, count = reach.offers[position], counts[column]

    if not (bounded_below and request.rank_by == "score" and len(offer) > FEW):
        everyone = np.ones(len(offer), bool)
        return Prospects(problem, offer, count, np.full(len(offer), np.inf), everyone)
    ceiling = series_ceiling(problem, position, count)
    for verdict in filters(problem, offer):
        ceiling[verdict.applies] = -np.inf
    return _with_a_closer_look(problem, offer, count, ceiling)


def _with_a_closer_look(problem: Problem, offer: Ints, count: Floats, ceiling: Floats) -> Prospects:
    hopeful = _highest(ceiling, CLOSER_LOOK)
    options = Options.unsized(problem, offer[hopeful], count[hopeful])
    stock, surplus, _ = impeller_to_cut(
        options.pumps, options.flow, options.head, options.of_product("smallest"), options.trimmable
    )
    is_short = surplus < -HEAD_SLACK
    closer = np.minimum(ceiling[hopeful], impeller_ceiling(options, stock))
    ceiling[hopeful] = np.where(is_short, -np.inf, closer)

    first_round = np.zeros(len(offer), bool)
    size = FIRST_ROUND + _FIRST_ROUND_PER_RESULT * problem.request.limit
    first_round[hopeful[_highest(ceiling[hopeful], size)]] = True
    first_round[hopeful[is_short][_highest(surplus[is_short], _FIRST_MISSES)]] = True
    return Prospects(problem, offer, count, ceiling, first_round)


def _highest(values: Floats, how_many: int) -> Ints:
    """Their positions, in order."""
    if len(values) <= how_many:
        return np.arange(len(values))
    return np.sort(np.argpartition(values, -how_many)[-how_many:])


def with_nearest(distance: Floats, last: Bools | None = None) -> Ints:
    """Where `distance` is zero or less, and the nearest few places besides, in order.

    Places marked `last` are among those few only if no others are left.
    """
    if last is not None and last.any():
        distance = np.where(last & (distance > 0), distance + 1000, distance)
    missing = distance[distance > 0]
    if len(missing) <= NEAR_MISS_POOL:
        return np.arange(len(distance))
    return np.flatnonzero(distance <= np.partition(missing, NEAR_MISS_POOL)[NEAR_MISS_POOL])
