"""One pass over all the options: which pass, in what order, and which miss most nearly."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from selection.search.criteria import Verdict, first_of_each, that_apply, total_distance
from selection.search.near_misses import near_misses
from selection.search.operation import Operation
from selection.search.options import Options, SearchContext, chosen_options, sized
from selection.search.rejections import cannot_run, not_allowed, out_of_reach, ruled_out
from selection.search.running_cost import RunningCost, input_power
from selection.search.score import score_terms, total_score
from selection.search.screening import Prospects, screen, with_nearest
from selection.search.standing import FICTIONAL, standing

_GROWTH = 5


@dataclass(frozen=True)
class Ranking:
    """`best` and `near_misses` are positions in the operation, in the order to show them.

    To get on the list, an option must stand in a group before `entry_standing`, or in that group
    with `entry_score`, counted as the ceilings are.
    """

    operation: Operation
    verdicts: list[Verdict]
    best: Ints
    near_misses: Ints
    found: int
    entry_score: float = -np.inf
    all_examined: bool = True
    entry_standing: int = 2 * FICTIONAL


def rank(problem: SearchContext, *, misses_wanted: bool = True) -> Ranking:
    """Gives the list that examining every option would, without those that cannot make it.

    An empty list has its near misses, wanted or not.
    """
    if problem.request.pump:
        return _rank(chosen_options(problem, problem.request.pump), misses_wanted)
    prospects = screen(problem)
    examined = prospects.with_twins(prospects.first_round)
    ranking = _rank(prospects.options(examined), misses_wanted)
    while len(overlooked := _overlooked(prospects, examined, ranking)):
        examined[overlooked] = True
        examined = prospects.with_twins(examined)
        ranking = _rank(prospects.options(examined), misses_wanted)
    return replace(ranking, all_examined=bool(examined.all()))


def _overlooked(prospects: Prospects, examined: Bools, ranking: Ranking) -> Ints:
    """Those that might still make the list. Of very many, the best may rule out the rest."""
    at_best, entry = prospects.standing, ranking.entry_standing
    # Scores are compared to five decimals, so a tie may lie just under the entry.
    is_level = (at_best == entry) & (prospects.ceiling >= ranking.entry_score - 1e-4)
    waiting = np.flatnonzero(~examined & ((at_best < entry) | is_level))
    promising = waiting[prospects.ceiling[waiting] > -np.inf]
    if len(promising) <= 2 * (step := _GROWTH * int(examined.sum()) + 1):
        return waiting
    return promising[np.argpartition(prospects.promise(promising), -step)[-step:]]


def _rank(unsized: Options, misses_wanted: bool) -> Ranking:
    problem, options = unsized.problem, sized(unsized)
    if not len(options):
        return Ranking(Operation(options), [], options.offer, options.offer, 0)
    reach = out_of_reach(options)
    near = with_nearest(total_distance(reach, len(options)), ruled_out(problem, options.offer))
    if len(near) < len(options):
        reach = out_of_reach(options := options.take(near))

    examined = total_distance(reach, len(options)) == 0
    if problem.request.pump:
        examined = options.pumps.covers(options.flow)
    operation = Operation(options, examined)
    verdicts = that_apply([*reach, *cannot_run(operation, examined), *not_allowed(options)])
    distance = total_distance(verdicts, len(options))

    passing = np.flatnonzero(distance == 0)
    score = total_score(score_terms(operation))
    group, cost = standing(operation), _cost(operation)
    # Stable, so within a family ties keep the index's order: stages, speed, count.
    keys = (problem.index.family_order[options.family], -score.round(5), cost, group)
    ordered = passing[np.lexsort([key[passing] for key in keys])]
    row = options.offer
    if options.uses_drive:
        ordered = _with_smaller_motor(operation, ordered, group)
        row = options.family * 10_000 + options.pumps.of_upper("stages")
    best = first_of_each(ordered, row * 100 + options.count.astype(int))

    misses = best[:0]
    if misses_wanted or not len(best):
        family = options.family
        has_candidate = np.bincount(family[passing], minlength=len(problem.index.families)) > 0
        misses = near_misses(operation, verdicts, distance, ~has_candidate[family])
    limit = 1 if problem.request.pump else problem.request.limit
    ranking = Ranking(operation, verdicts, best[:limit], misses, len(best))
    if len(best) < limit:
        return ranking
    last = best[limit - 1]
    entry = _merit(problem, score, cost)[last]
    return replace(ranking, entry_score=entry, entry_standing=int(group[last]))


def _with_smaller_motor(operation: Operation, ordered: Ints, group: Ints) -> Ints:
    """On a drive an impeller is listed once, with the poles that need the smaller motor."""
    options, pumps = operation.options, operation.pumps
    build = (options.family, pumps.of_upper("stages"), pumps.diameter, options.count)
    keys = np.array([key[ordered] for key in (operation.motor, group, *build)])
    by_build = np.lexsort(keys)
    is_first = np.diff(keys[2:, by_build], prepend=np.nan).any(axis=0)
    return ordered[np.sort(by_build[is_first])]


def _merit(problem: SearchContext, score: Floats, cost: Floats) -> Floats:
    return score if problem.request.rank_by == "score" else np.fmax(-cost, -np.inf)


def _cost(operation: Operation) -> Floats:
    """What the request ranks by ahead of the score. Unknown (NaN) sorts last."""
    rank_by, energy = operation.request.rank_by, operation.request.energy
    if rank_by == "score":
        return np.zeros(len(operation.options))
    if rank_by == "price":
        return operation.price
    if not energy:
        return input_power(operation) * operation.options.count
    cost = RunningCost(operation, energy)
    return cost.kwh_per_year if rank_by == "energy" else cost.life_cycle_cost
