"""Cheap bounds that spare the search the offers that cannot meet the duty or make the list."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints, spread, starts_of
from hydraulics.sizing import HEAD_SLACK, impeller_to_cut
from selection.search.ceilings import impeller_ceiling, series_ceiling
from selection.search.drive_ceilings import (
    driven_impeller_ceiling,
    driven_series_ceiling,
    sized_ceiling,
)
from selection.search.effort import effort_of
from selection.search.options import MAX_EXCESS_HEAD, MAX_OVERSPEED, Options, SearchContext
from selection.search.rejections import filters, ruled_out
from selection.search.standing import best_standing

# How many options that cannot reach the duty are still examined, as near misses.
NEAR_MISS_POOL = 80
# Up to this many options are all examined.
FEW = 500
# Of more, this many get a closer ceiling; the best of those, and some near misses, go first.
CLOSER_LOOK = 900
FIRST_ROUND = 40
_FIRST_ROUND_PER_RESULT = 4
_FIRST_MISSES = 30
_EVERY_IMPELLER = -1
# More than any score or cost.
_A_GROUP_BEHIND = 1e12


@dataclass(frozen=True)
class Prospects:
    """Offers and numbers of pumps. None can do better than its `ceiling`: see `bounds.py`.

    On a drive, one may stand for a single `impeller` of its offer.
    """

    problem: SearchContext
    offer: Ints
    count: Floats
    ceiling: Floats
    first_round: Bools
    impeller: Ints | None = None

    def options(self, chosen: Bools) -> Options:
        options = Options.unsized(self.problem, self.offer[chosen], self.count[chosen])
        return options if self.impeller is None else options.in_diameters(self.impeller[chosen])[0]

    @cached_property
    def standing(self) -> Ints:
        """The best that each could have."""
        return best_standing(self.problem, self.offer)

    @cached_property
    def family(self) -> Ints:
        return self.problem.index.offer_family[self.offer]

    @cached_property
    def effort(self) -> Floats:
        """On a drive, one that stands for its whole offer is examined in every diameter."""
        each, index = effort_of(self.problem, self.count), self.problem.index
        if self.problem.request.control != "speed":
            return each
        diameters = index.table.series_size[index.offer_series[self.offer]]
        is_whole = True if self.impeller is None else self.impeller == _EVERY_IMPELLER
        return each * np.where(is_whole, diameters, 1)

    def promise(self, chosen: Ints | slice = slice(None)) -> Floats:
        """In which order to look at these, the highest first."""
        return self.ceiling[chosen] - _A_GROUP_BEHIND * self.standing[chosen]

    def with_twins(self, chosen: Bools) -> Bools:
        """On a drive, also the same impellers with other poles: only one of them is listed."""
        if self.impeller is None:
            return chosen
        index, family = self.problem.index, self.family
        has_chosen = np.zeros(len(index.families), bool)
        has_chosen[family[chosen]] = True
        kin = np.flatnonzero(has_chosen[family])
        group = family[kin] * 10 + self.count[kin].astype(int)
        diameter = np.where(
            self.impeller[kin] == _EVERY_IMPELLER, 0, index.table.diameter[self.impeller[kin]]
        )
        build = group + diameter / 1000
        own = np.sort(build[chosen[kin]])
        is_twin = own[np.minimum(np.searchsorted(own, build), len(own) - 1)] == build
        if self.problem.request.rank_by == "score":  # Only a rejected option then has no ceiling.
            is_twin &= self.ceiling[kin] > -np.inf
        grown = chosen.copy()
        grown[kin[is_twin]] = True
        return grown


def screen(problem: SearchContext) -> Prospects:
    """The offers and counts whose bounds hold the duty, and the nearest of the others."""
    request, reach = problem.request, problem.reach
    counts = np.array(request.pumps.counts, float)
    last = ruled_out(problem, reach.offers).repeat(len(counts))
    near = with_nearest(_distance(problem, counts).T.ravel(), last)
    position, column = np.divmod(near, len(counts))
    offer, count = reach.offers[position], counts[column]

    on_drive = request.control == "speed"
    if len(offer) <= FEW:
        everyone = np.ones(len(offer), bool)
        return Prospects(problem, offer, count, np.full(len(offer), np.inf), everyone)
    ceiling = (driven_series_ceiling if on_drive else series_ceiling)(problem, position, count)
    for verdict in filters(problem, offer):
        ceiling[verdict.applies] = -np.inf
    rough = Prospects(problem, offer, count, ceiling, np.zeros(len(offer), bool))
    return (_with_speeds_found if on_drive else _with_impellers_found)(rough, position)


def _distance(problem: SearchContext, counts: Floats) -> Floats:
    """Counts × offers: by how much the duty lies outside the bounds, on logarithmic scales."""
    request, reach = problem.request, problem.reach
    in_parallel, in_series = problem.shares(counts[:, None])
    shares = problem.duty.flow / in_parallel, problem.duty.head / in_series
    flow, head = np.log(shares, dtype=reach.max_flow.dtype)
    excess = reach.min_head - head - math.log1p(MAX_EXCESS_HEAD)
    if request.control == "speed":
        top = np.log(np.minimum(reach.fastest / reach.speed, MAX_OVERSPEED), dtype=flow.dtype)
        distance = np.maximum(flow - reach.max_flow - top, head - reach.max_head - 2 * top)
        bottom = np.minimum(np.log(reach.slowest / reach.speed, dtype=flow.dtype), top)
        return distance if problem.is_viscous else np.maximum(distance, excess + 2 * bottom)
    distance = np.maximum(flow - reach.max_flow, head - reach.max_head)
    if problem.is_viscous:  # It takes a pump below its bounds.
        return distance
    distance = np.maximum(distance, reach.min_flow - flow)
    if request.published_diameters_only:
        return distance
    return np.maximum(distance, np.where(reach.trimmable, excess, 0))


def _with_impellers_found(rough: Prospects, position: Ints) -> Prospects:
    problem, ceiling, first_round = rough.problem, rough.ceiling, rough.first_round
    promising = _highest(rough.promise(), 3 * CLOSER_LOOK * _looseness(problem) // 4 + 1)
    options = Options.unsized(problem, rough.offer[promising], rough.count[promising])
    stock, surplus, _ = impeller_to_cut(
        options.pumps, options.flow, options.head, options.of_product("smallest"), options.trimmable
    )
    is_short = surplus < -HEAD_SLACK
    able = np.flatnonzero(~is_short)
    closer = impeller_ceiling(options.take(able), stock.take(able), position[promising[able]])
    ceiling[promising[able]] = np.minimum(ceiling[promising[able]], closer)
    ceiling[promising[is_short]] = -np.inf
    first_round[promising[_highest(rough.promise(promising), _first_round_size(problem))]] = True
    first_round[promising[is_short][_highest(surplus[is_short], _FIRST_MISSES)]] = True
    return rough


def _with_speeds_found(rough: Prospects, position: Ints) -> Prospects:
    """The promising offers are split into their impellers, and the best of those get a speed."""
    problem, group = rough.problem, rough.family * 10 + rough.count.astype(int)
    closer_look = CLOSER_LOOK * (9 if problem.is_viscous else 4) // 6 + 1
    # With all the motors of each, so that an impeller's twins are single impellers too.
    leading = group[_highest(rough.promise(), closer_look)]
    is_leading = np.zeros(10 * len(problem.index.families), bool)
    is_leading[leading] = True
    promising = np.flatnonzero(is_leading[group])
    whole = Options.unsized(problem, rough.offer[promising], rough.count[promising])
    each, parent = whole.in_diameters(np.full(len(whole), _EVERY_IMPELLER))
    place = position[promising][parent]
    closer = np.minimum(rough.ceiling[promising][parent], driven_impeller_ceiling(each, place))
    behind = _A_GROUP_BEHIND * rough.standing[promising][parent]
    best = _highest(closer - behind, closer_look // 2 + 1)
    closer[best] = np.minimum(closer[best], sized_ceiling(each.take(best).by_speed(), place[best]))
    first_round = np.zeros(len(each), bool)
    first_round[best[_highest((closer - behind)[best], _first_round_size(problem))]] = True

    # In the index's order, by which ties break.
    copies = np.ones(len(rough.offer), np.intp)
    copies[promising] = np.bincount(parent, minlength=len(promising))
    source = np.repeat(np.arange(len(copies)), copies)
    parted = spread(starts_of(copies)[promising], copies[promising])[1]
    impeller, ceiling = np.full(len(source), _EVERY_IMPELLER), rough.ceiling[source]
    chosen = np.zeros(len(source), bool)
    impeller[parted], ceiling[parted], chosen[parted] = each.pumps.upper, closer, first_round
    return Prospects(problem, rough.offer[source], rough.count[source], ceiling, chosen, impeller)


def _looseness(problem: SearchContext) -> int:
    """Where ceilings are looser more must be examined, which is cheaper done in one round."""
    by_energy = problem.request.rank_by in ("energy", "life_cycle_cost")
    return 2 if problem.is_viscous or by_energy else 1


def _first_round_size(problem: SearchContext) -> int:
    return (FIRST_ROUND + _FIRST_ROUND_PER_RESULT * problem.request.limit) * _looseness(problem)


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
    kept = np.count_nonzero(distance <= 0) + NEAR_MISS_POOL
    if kept >= len(distance):
        return np.arange(len(distance))
    return np.flatnonzero(distance <= np.partition(distance, kept)[kept])
