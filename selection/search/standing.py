"""The groups of a ranked list: pumps that can be ordered as published, the others, the unsound."""

import numpy as np

from hydraulics.arrays import Bools, Ints
from selection.search.conditions import DUTY
from selection.search.critical_warnings import has_critical_warning
from selection.search.operation import Operation
from selection.search.options import MAX_EXCESS_HEAD, SearchContext

# What each adds to a standing. Beside real pumps, fictional ones come last of all.
FIRST, LATER, CRITICAL, FICTIONAL = 0, 1, 2, 4


def is_converted(problem: SearchContext, offer: Ints, uses_drive: bool) -> Bools:
    """A drive may give a pump any speed, but makes no 50 Hz product a 60 Hz one."""
    index = problem.index
    return (index.offer_from_other_mains if uses_drive else index.offer_is_converted)[offer]


def needs_submerging(problem: SearchContext, offer: Ints) -> Bools:
    """It works only under water, and the request does not say that it will be."""
    return problem.index.offer_is_submerged[offer] & (not problem.request.is_under_water)


def is_fictional(problem: SearchContext, offer: Ints) -> Bools:
    """Only where the catalogue has real pumps too."""
    index = problem.index
    return index.offer_is_demo[offer] & index.has_real_pumps


def best_standing(problem: SearchContext, offer: Ints) -> Ints:
    """As far as is known before sizing."""
    on_drive = problem.request.control == "speed"
    is_later = is_converted(problem, offer, on_drive) | needs_submerging(problem, offer)
    return LATER * is_later + FICTIONAL * is_fictional(problem, offer)


def reasons_to_rank_later(operation: Operation) -> dict[str, Bools]:
    """By the code of the warning that tells more."""
    options, head = operation.options, operation.performance.head[DUTY]
    return {
        "speed_converted": is_converted(options.problem, options.offer, options.uses_drive),
        "works_submerged": needs_submerging(options.problem, options.offer),
        "excess_head": head > options.head * (1 + MAX_EXCESS_HEAD),
    }


def standing(operation: Operation) -> Ints:
    """Each option's group. Among those with a critical warning, too, the later ones come last."""
    is_later = np.logical_or.reduce(list(reasons_to_rank_later(operation).values()))
    fictional = FICTIONAL * is_fictional(operation.problem, operation.options.offer)
    return CRITICAL * has_critical_warning(operation) + LATER * is_later + fictional
