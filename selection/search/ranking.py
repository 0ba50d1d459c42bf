"""One pass over all the options: which pass, in what order, and which miss most nearly."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from selection.search.criteria import Verdict, first_of_each, that_apply, total_distance
from selection.search.hazards import is_unsound
from selection.search.near_misses import near_misses
from selection.search.operation import Operation
from selection.search.options import Options, Problem, chosen_options, sized
from selection.search.rejections import cannot_run, not_allowed, out_of_reach, ruled_out
from selection.search.running_cost import RunningCost, input_power
from selection.search.score import score_terms, total_score
from selection.search.screening import screen, with_nearest

_GROWTH = 5


@dataclass(frozen=True)
class Ranking:
    """`best` and `near_misses` are positions in the operation, in the order to show them.

    `entry_score` is what it takes to get on the list, as `hopes.hope` counts: nothing, while the
    list has room or holds a pump with a critical warning.
    """

    operation: Operation
    verdicts: list[Verdict]
    best: Ints
    near_misses: Ints
    found: int
    entry_score: float = -np.inf
    all_examined: bool = True


def rank(problem: Problem, *, misses_wanted: bool = True) -> Ranking:
    """Gives the list that examining every option would, without those that cannot make it.

    An empty list has its near misses, wanted or not.
    """
    if problem.request.pump:
        return _rank(chosen_options(problem, problem.request.pump), misses_wanted)
    prospects = screen(problem)
    examined = prospects.first_round
    ranking = _rank(prospects.options(examined), misses_wanted)
    while len(overlooked := _overlooked(prospects.ceiling, examined, ranking.entry_score)):
        examined[overlooked] = True
        ranking = _rank(prospects.options(examined), misses_wanted)
    return replace(ranking, all_examined=bool(examined.all()))


def _overlooked(ceiling: Floats, examined: Bools, entry: float) -> Ints:
    """Those that might still make the list. Of very many, the best may rule out the rest."""
    # Scores are compared to five decimals, so a tie may lie just under the entry.
    waiting = np.flatnonzero(~examined & (ceiling >= entry - 1e-4))
    hopeful = waiting[ceiling[waiting] > -np.inf]
    if len(hopeful) <= 2 * (step := _GROWTH * int(examined.sum()) + 1):
        return waiting
    return hopeful[np.argpartition(ceiling[hopeful], -step)[-step:]]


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
    unsound, cost = is_unsound(operation), _cost(operation)
    # Stable, so within a family ties keep the index's order: stages, speed, count.
    keys = (problem.index.family_order[options.family], -score.round(5), cost, unsound)
    order = np.lexsort([key[passing] for key in keys])
    best = first_of_each(passing[order], options.offer * 100 + options.count.astype(int))

    misses = best[:0]
    if misses_wanted or not len(best):
        family = options.family
        has_candidate = np.bincount(family[passing], minlength=len(problem.index.families)) > 0
        misses = near_misses(operation, verdicts, distance, ~has_candidate[family])
    limit = 1 if problem.request.pump else problem.request.limit
    is_full = len(best) >= limit and not unsound[best[limit - 1]]
    entry = _merit(problem, score, cost)[best[limit - 1]] if is_full else -np.inf
    return Ranking(operation, verdicts, best[:limit], misses, len(best), entry)


def _merit(problem: Problem, score: Floats, cost: Floats) -> Floats:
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
