"""One pass over all the options: which pass, in what order, and which miss most nearly."""

from dataclasses import dataclass, replace

import numpy as np

import selection.search.effort as effort
from hydraulics.arrays import Bools, Floats, Ints
from selection.search.criteria import Verdict, first_of_each, that_apply, total_distance
from selection.search.near_misses import near_misses
from selection.search.operation import Operation
from selection.search.options import Options, SearchContext, chosen_options, sized
from selection.search.rejections import cannot_run, filters, not_allowed, out_of_reach, ruled_out
from selection.search.running_cost import RunningCost, input_power
from selection.search.score import score_terms, total_score
from selection.search.screening import Prospects, screen, with_nearest
from selection.search.standing import FICTIONAL, standing

_GROWTH = 5
# The share of its effort after which a search that still looks too large is refused.
_WORTH_TRYING = 0.1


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


def rank(
    problem: SearchContext, *, misses_wanted: bool = True, most_effort: float | None = None
) -> Ranking:
    """Gives the list that examining every option would, without those that cannot make it.

    An empty list has its near misses, wanted or not. Raises InputError past `most_effort`.
    """
    if problem.request.pump:
        return _rank(chosen_options(problem, problem.request.pump), misses_wanted)
    prospects, most = screen(problem), most_effort or effort.MOST
    rounds = _Rounds(prospects, misses_wanted)
    wanted = np.flatnonzero(prospects.first_round)
    while True:
        if rounds.spent + prospects.effort[wanted].sum() > most:
            raise effort.too_much(problem)
        ranking = rounds.examine(wanted)
        waiting = _waiting(prospects, rounds.examined, ranking)
        if rounds.spent + prospects.effort[waiting].sum() > most:
            # Those that a filter rules out could only be near misses.
            ruled = total_distance(list(filters(problem, prospects.offer[waiting])), len(waiting))
            waiting = waiting[ruled == 0]
        if not len(waiting):
            is_counted = rounds.is_whole or ranking.found < problem.request.limit
            return replace(ranking, all_examined=is_counted and bool(rounds.examined.all()))
        wanted = _most_promising(prospects, waiting, _GROWTH * int(rounds.examined.sum()) + 1)
        # A better list may yet rule most of them out; but one that is to be refused, is so soon.
        if rounds.spent + prospects.effort[waiting].sum() > most:
            if rounds.spent > most * _WORTH_TRYING:
                raise effort.too_much(problem)
            affordable = most * _WORTH_TRYING / prospects.effort[waiting].mean()
            wanted = _most_promising(prospects, wanted, int(affordable) // 2 + 1)


class _Rounds:
    """The options examined so far. Of more than a batch, only those that still count are kept."""

    def __init__(self, prospects: Prospects, misses_wanted: bool) -> None:
        self.prospects, self.misses_wanted = prospects, misses_wanted
        self.examined = np.zeros(len(prospects.offer), bool)
        self.kept = np.flatnonzero(self.examined)
        self.spent, self.found, self.is_whole = 0.0, 0, True

    def examine(self, wanted: Ints) -> Ranking:
        prospects, before = self.prospects, self.examined.copy()
        self.examined[wanted] = True
        self.examined = prospects.with_twins(self.examined)
        new = np.flatnonzero(self.examined & ~before)
        for batch in effort.in_batches(new, prospects.effort, prospects.family):
            chosen = np.zeros(len(before), bool)
            chosen[self.kept] = chosen[batch] = True
            if not self.is_whole:
                chosen = prospects.with_twins(chosen)
            self.spent += (cost := prospects.effort[chosen].sum())
            ranking = _rank(prospects.options(chosen), self.misses_wanted)
            self.found = max(self.found, ranking.found)
            self.kept = np.flatnonzero(chosen)
            if cost > effort.BATCH / 2 and not self.examined.sum() == len(self.kept) == len(before):
                self.kept, self.is_whole = self._still_counting(ranking), False
        return replace(ranking, found=self.found)

    def _still_counting(self, ranking: Ranking) -> Ints:
        """The groups that are on the list or among its near misses."""
        options, kept = ranking.operation.options, self.kept
        shown = np.append(ranking.best, ranking.near_misses)
        groups = options.family[shown] * 10 + options.count[shown]
        return kept[np.isin(self.prospects.family[kept] * 10 + self.prospects.count[kept], groups)]


def _waiting(prospects: Prospects, examined: Bools, ranking: Ranking) -> Ints:
    """Those that might still make the list."""
    at_best, entry = prospects.standing, ranking.entry_standing
    # Scores are compared to five decimals, so a tie may lie just under the entry.
    is_level = (at_best == entry) & (prospects.ceiling >= ranking.entry_score - 1e-4)
    return np.flatnonzero(~examined & ((at_best < entry) | is_level))


def _most_promising(prospects: Prospects, waiting: Ints, step: int) -> Ints:
    """Of very many, the best may rule out the rest."""
    promising = waiting[prospects.ceiling[waiting] > -np.inf]
    if len(promising) <= 2 * step:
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
