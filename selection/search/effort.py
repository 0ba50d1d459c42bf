"""What examining options costs, so that no request takes too much memory or time.

Effort is counted in operating points solved, and not by the clock: the same request on the same
catalogue is then always accepted, or always refused.
"""

import numpy as np
from django.utils.translation import gettext as _

from hydraulics.arrays import Floats, Ints
from selection.search.conditions import with_pumps_stopped
from selection.search.options import SearchContext
from service.schemas import WHOLE_REQUEST, InputError

# About 100 MB of arrays, and up to about 8 s of one core.
BATCH, MOST = 100_000, 3_200_000
# What sizing an option and choosing its motor cost.
_SIZING = 4


def effort_of(problem: SearchContext, count: Floats) -> Floats:
    """Of one option with each of these numbers of pumps."""
    request, duty = problem.request, problem.duty
    effort = _SIZING + len(duty.scenarios) + len(list(with_pumps_stopped(duty, request.pumps)))
    if request.energy and request.rank_by in ("energy", "life_cycle_cost"):
        tries = problem.shares(count)[0] * (1 if request.control == "speed" else 0.4)
        return effort + len(request.energy.load_profile) * tries
    return np.full(len(count), effort, float)


def in_batches(chosen: Ints, effort: Floats, family: Ints) -> list[Ints]:
    """Each family stays whole, since its options compete for its place on the list."""
    if effort[chosen].sum() <= BATCH:
        return [chosen]
    by_family = np.cumsum(np.bincount(family[chosen], effort[chosen]))
    batch = (by_family // BATCH)[family[chosen]]
    return [chosen[batch == number] for number in np.unique(batch)]


def too_much(problem: SearchContext) -> InputError:
    """Names what multiplies the work in this request."""
    request = problem.request
    is_staged = request.energy and request.energy.load_profile and request.rank_by != "score"
    has_branches = any(each.only_branch is not None for each in problem.duty.scenarios)
    ways = [
        (len(request.pumps.counts) > 1, _("try fewer numbers of pumps at once")),
        (has_branches, _("do not check each reservoir alone")),
        (is_staged, _("give the load profile fewer steps, or rank by score")),
        (request.control == "speed", _("search without a drive")),
        (request.limit > 10, _("list fewer pumps")),
        (True, _("name the manufacturers or types of pump to search")),
    ]
    text = _("This search would take too long on this catalogue. To make it smaller: {ways}.")
    listed = "; ".join(way for applies, way in ways if applies)
    return InputError({WHOLE_REQUEST: text.format(ways=listed)})
