"""One pass over all the options: which pass, in what order, and which miss most nearly."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats, Ints
from selection.search.criteria import Verdict, first_of_each, total_distance
from selection.search.hazards import is_unsound
from selection.search.near_misses import near_misses
from selection.search.operation import Operation
from selection.search.options import Options, Problem, chosen_options, sized
from selection.search.rejections import cannot_run, not_allowed, out_of_reach, ruled_out
from selection.search.running_cost import RunningCost, input_power
from selection.search.score import score_terms, total_score
from selection.search.screening import screen, with_nearest


@dataclass(frozen=True)
class Ranking:
    """`best` and `near_misses` are positions in the operation, in the order to show them.

    `entry_score` is what it takes to get on the list: nothing, while the list has room or holds a
    pump with a critical warning.
    """

    operation: Operation
    verdicts: list[Verdict]
    best: Ints
    near_misses: Ints
    found: int
    entry_score: float = -np.inf
    all_examined: bool = True


def rank(problem: Problem) -> Ranking:
    """Gives the list that examining every option would, without those that cannot make it."""
    if problem.request.pump:
        return _rank(chosen_options(problem, problem.request.pump))
    prospects = screen(problem)
    examined = prospects.first_round
    ranking = _rank(prospects.options(examined))
    # Scores are compared to five decimals, so a tie may lie just under the entry.
    overlooked = ~examined & (prospects.ceiling >= ranking.entry_score - 1e-4)
    if overlooked.any():
        ranking = _rank(prospects.options(examined := examined | overlooked))
    return replace(ranking, all_examined=bool(examined.all()))


def _rank(unsized: Options) -> Ranking:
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
    verdicts = [*reach, *cannot_run(operation, examined), *not_allowed(options)]
    distance = total_distance(verdicts, len(options))

    passing = np.flatnonzero(distance == 0)
    score = total_score(score_terms(operation))
    unsound = is_unsound(operation)
    # Stable, so ties keep the index's order: manufacturer, family, stages, speed, count.
    order = np.lexsort((-score[passing].round(5), _cost(operation)[passing], unsound[passing]))
    best = first_of_each(passing[order], options.offer * 100 + options.count.astype(int))

    family = options.family
    has_candidate = np.bincount(family[passing], minlength=len(problem.index.families)) > 0
    misses = near_misses(operation, verdicts, distance, ~has_candidate[family])
    limit = 1 if problem.request.pump else problem.request.limit
    is_full = len(best) >= limit and not unsound[best[limit - 1]]
    entry = score[best[limit - 1]] if is_full else -np.inf
    return Ranking(operation, verdicts, best[:limit], misses, len(best), entry)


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
