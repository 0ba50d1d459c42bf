"""Cheap bounds that spare the search the offers that cannot meet the duty or make the list."""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.viscosity import needs_correction
from selection.search.options import MAX_OVERSPEED, Options, Problem
from selection.search.rejections import filters
from selection.search.score import score_ceiling

# How many options that cannot reach the duty are still examined, as near misses.
NEAR_MISS_POOL = 80
# Up to this many options are all examined. Of more, this many are examined first.
FIRST_ROUND = 800


@dataclass(frozen=True)
class Prospects:
    """Offers and numbers of pumps. None can score above its `ceiling`."""

    problem: Problem
    offer: Ints
    count: Floats
    ceiling: Floats

    @property
    def first_bar(self) -> float:
        if len(self.ceiling) <= FIRST_ROUND:
            return -np.inf
        return float(np.partition(self.ceiling, -FIRST_ROUND)[-FIRST_ROUND])

    def reaching(self, bar: float) -> Options:
        chosen = np.flatnonzero(self.ceiling >= bar)
        return Options.unsized(self.problem, self.offer[chosen], self.count[chosen])


def screen(problem: Problem) -> Prospects:
    """The offers and counts whose bounds hold the duty, and the nearest of the others."""
    request = problem.request
    reach = problem.index.reach[request.frequency_hz]
    counts = np.array(request.pumps.counts, float)
    in_parallel, in_series = problem.shares(counts[:, None])
    flow, head = np.log(problem.duty.flow / in_parallel), np.log(problem.duty.head / in_series)

    headroom = np.log(MAX_OVERSPEED) if request.control == "speed" else 0
    distance = np.maximum(flow - reach.max_flow - headroom, head - reach.max_head - 2 * headroom)
    # A drive or a viscous liquid takes a pump below its bounds.
    bounded_below = request.control == "trim" and not needs_correction(
        problem.duty.liquid.viscosity
    )
    if bounded_below:
        distance = np.maximum(distance, reach.min_flow - flow)
        if not request.published_diameters_only:
            distance = np.maximum(distance, np.where(reach.trimmable, reach.min_head - head, 0))
    position, column = np.divmod(with_nearest(distance.T.ravel()), len(counts))
    offer, count = reach.offers[position], counts[column]

    if not (bounded_below and request.rank_by == "score" and len(offer) > FIRST_ROUND):
        return Prospects(problem, offer, count, np.full(len(offer), np.inf))
    ceiling = score_ceiling(problem, position, count)
    for verdict in filters(problem, offer):
        ceiling[verdict.applies] = -np.inf
    return Prospects(problem, offer, count, ceiling)


def with_nearest(distance: Floats) -> Ints:
    """Where `distance` is zero or less, and the nearest few places besides, in order."""
    missing = distance[distance > 0]
    if len(missing) <= NEAR_MISS_POOL:
        return np.arange(len(distance))
    return np.flatnonzero(distance <= np.partition(missing, NEAR_MISS_POOL)[NEAR_MISS_POOL])
