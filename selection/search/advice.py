"""When no pump fits: the changes that were tried and do find one, or what the catalogue reaches."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import cast

import numpy as np

import selection.search.effort as effort
from hydraulics.arrays import Bools, Floats
from hydraulics.sizing import operating_flow
from hydraulics.units import M3H
from selection.duty import resolve_duty
from selection.schema.request import MAX_PUMPS, SelectionRequest
from selection.schema.requirements import PROMPTS
from selection.search.criteria import figure, total_distance
from selection.search.options import Options, SearchContext
from selection.search.ranking import Ranking, rank
from selection.search.rejections import not_allowed
from selection.search.standing import CRITICAL, FIRST, LATER, needs_submerging, standing
from service.notices import Notice, Term, notice
from service.schemas import InputError

# Beyond this many more pumps, a station is another design.
MORE_PUMPS = 3
_EFFORT_OF_A_TRY = effort.MOST / 20


def advice_for(ranking: Ranking) -> list[Notice]:
    problem = ranking.operation.problem
    if len(ranking.best) or problem.request.pump or not problem.index.size:
        return []
    tried = [_best_of(problem, way) for way in (*_lifted_filters(ranking), *_arrangements(problem))]
    best = min([LATER, *(group for group, _ in tried)])
    found = [*_more_npsh(ranking), *(advice for group, advice in tried if group == best)]
    return found or list(_reach(problem))


def advised_request(request: SelectionRequest, advice: Notice) -> SelectionRequest:
    """With the change that a `try_` notice stands for."""
    changes: dict[str, object]
    if advice.code == "try_without":
        names = str(advice.params["field"]).split()
        changes = {name: SelectionRequest.model_fields[name].default for name in names}
    elif advice.code == "try_speed":
        changes = {"control": "speed"}
    else:
        pumps = request.pumps.exactly(cast(int, advice.params["count"]))
        arrangement = {"arrangement": advice.code.removeprefix("try_")}
        changes = {"pumps": pumps.model_copy(update=arrangement)}
    return request.model_copy(update=changes)


def _best_of(problem: SearchContext, way: list[Notice]) -> tuple[int, Notice]:
    """The first of these changes whose pump stands in the best group, with that group."""
    best = CRITICAL, way[0]
    for advice in way:
        best = min(best, _tried(problem, advice), key=lambda tried: tried[0])
        if best[0] == FIRST:
            break
    return best


def _tried(problem: SearchContext, advice: Notice) -> tuple[int, Notice]:
    """The group of the pump that it finds, and the advice with that pump. CRITICAL if none does."""
    request = advised_request(problem.request, advice)
    request = request.model_copy(update={"limit": 1, "rank_by": "score"})
    try:
        # Only with a pipe for each pump does the system depend on their number.
        duty = resolve_duty(request) if request.has_pipe_for_each_pump else problem.duty
        changed = replace(problem, request=request, duty=duty)
        ranking = rank(changed, misses_wanted=False, most_effort=_EFFORT_OF_A_TRY)
    except InputError:
        return CRITICAL, advice
    offer = ranking.operation.options.offer[ranking.best]
    if not len(offer) or needs_submerging(problem, offer)[0]:
        return CRITICAL, advice
    named = notice(advice.code, **advice.params, pump=_name(problem, offer[0]))
    return ranking.entry_standing, named


def _name(problem: SearchContext, offer: int) -> str:
    family = problem.index.families[problem.index.offer_family[offer]]
    return f"{family.manufacturer} {family.name}"


def _failing_only(ranking: Ranking, *codes: str) -> Bools:
    size = len(ranking.operation.options)
    others = [verdict for verdict in ranking.verdicts if verdict.code not in codes]
    return total_distance(others, size) == 0


def _more_npsh(ranking: Ranking) -> Iterator[Notice]:
    operation = ranking.operation
    if not len(operation.options):
        return
    could = _failing_only(ranking, "npsh_margin") & operation.npsh_checked
    could &= standing(operation) < CRITICAL
    could &= ~needs_submerging(operation.problem, operation.options.offer)
    if could.any():
        best = _highest(operation.npsh_spare, could)
        gap = np.ceil(-100 * operation.npsh_spare[best]) / 100
        name = _name(operation.problem, operation.options.offer[best])
        yield notice("needs_more_npsh", gap_m=float(gap), pump=name)


def _lifted_filters(ranking: Ranking) -> list[list[Notice]]:
    """Each filter that alone keeps a pump out; if none does, the fewest that do so together."""
    failed = {verdict.code for verdict in ranking.verdicts}
    active = [name for name, prompt in PROMPTS.items() if prompt.rejection in failed]
    for size in range(1, len(active) + 1):
        found = [
            [_without(names)]
            for names in combinations(active, size)
            if _failing_only(ranking, *(PROMPTS[name].rejection for name in names)).any()
        ]
        if found:
            return found
    return []


def _without(names: tuple[str, ...]) -> Notice:
    labels = Term(code="+".join(f"field_{name}" for name in names))
    return notice("try_without", field=" ".join(names), filter=labels)


def _arrangements(problem: SearchContext) -> list[list[Notice]]:
    """More and more pumps in parallel, the same in series, and a drive."""
    request, pumps = problem.request, problem.request.pumps
    counts = range(max(pumps.min_running, 2), min(pumps.counts[-1] + MORE_PUMPS, MAX_PUMPS) + 1)
    ways = [
        [
            notice(f"try_{arrangement}", count=count)
            for count in counts
            if arrangement != pumps.arrangement or count not in pumps.counts
        ]
        for arrangement in (() if request.well else ("parallel", "series"))
    ]
    ways.append([notice("try_speed")] if request.control != "speed" else [])
    return [way for way in ways if way]


def _reach(problem: SearchContext) -> Iterator[Notice]:
    """Of the pumps that the request allows, with their largest impellers, as many as it allows."""
    offers = problem.reach.offers
    count = np.full(len(offers), float(problem.request.pumps.counts[-1]))
    every = Options.unsized(problem, offers, count)
    allowed = total_distance(not_allowed(every), len(every)) == 0
    allowed &= ~needs_submerging(problem, offers) | needs_submerging(problem, offers).all()
    if not allowed.any():
        yield notice("no_pump_allowed")
        return
    options = every.take(np.flatnonzero(allowed))
    pumps, (in_parallel, in_series), duty = options.pumps, options.shares, problem.duty
    heads = pumps.head(options.flow) * in_series
    if (heads >= duty.head).any():
        yield _within_reach(options, heads)
        return

    def told(case: str, flows: Floats, heads: Floats, best: int) -> Notice:
        figures = {"flow_m3h": figure(flows[best] / M3H), "head_m": figure(heads[best])}
        name = _name(problem, options.offer[best])
        return notice("catalogue_reach", case=case, pump=name, **figures)

    first, last = (flow * in_parallel for flow in pumps.flow_range)
    level, one = np.full(len(options), duty.head), np.ones(len(options))
    found = operating_flow(pumps, lambda flow: 0 * flow + duty.head, first, one, in_series)
    flows = np.where(found.beyond, last, found.flow * in_parallel)
    if np.isfinite(heads).any():
        yield told("", 0 * one + duty.flow, heads, _highest(heads))
    if (flows < duty.flow).any():
        yield told("flow", flows, level, _highest(flows, flows < duty.flow))
    if (is_larger := (flows > duty.flow) & (first > duty.flow)).any():
        yield told("least", first, level, _highest(-first, is_larger))
    if np.isnan(heads).all() and np.isnan(flows).all():
        peaks = pumps.peak_head * in_series
        yield told("head", last, peaks, _highest(peaks))


def _within_reach(options: Options, heads: Floats) -> Notice:
    """Some have the head: either the flow is too small for them all, or each fails a check."""
    duty, least = options.problem.duty, options.min_flow * options.shares[0]
    if ((heads >= duty.head) & (least <= duty.flow)).any():
        return notice("catalogue_reach", case="within")
    best = _highest(-least * heads, heads >= duty.head)
    figures = {"flow_m3h": figure(least[best] / M3H), "head_m": figure(duty.head)}
    name = _name(options.problem, options.offer[best])
    return notice("catalogue_reach", case="least", pump=name, **figures)


def _highest(values: Floats, among: Bools | bool = True) -> int:
    return int(np.where(among & np.isfinite(values), values, -np.inf).argmax())
