"""Which option stands for each family that has no candidate, and in what order they are listed."""

from collections.abc import Sequence

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from selection.search.conditions import DUTY
from selection.search.criteria import Verdict, first_of_each, that_apply
from selection.search.operation import Operation
from selection.search.options import Options
from selection.search.rejections import ruled_out
from selection.search.standing import is_fictional

MAX_NEAR_MISSES = 20
# The checks in order. Whatever else an option fails, such as a filter, comes after them all.
_CHECKS = (
    ("flow_beyond_curve", "flow_before_curve", "head_out_of_reach", "trim_limit", "speed_too_low"),
    ("speed_limit", "other_frequency"),
    ("runs_beyond_curve", "runs_before_curve", "no_flow", "below_minimum_flow"),
    ("npsh_margin",),
    ("factory_motor_overloaded", "fire_curve"),
)
_STAGE = {code: stage for stage, codes in enumerate(_CHECKS) for code in codes}
# Running far from BEP counts too: by this much for each unit of flow share.
_OFF_BEP = 0.2
# So does cavitation, in a pump that was turned away before it was checked.
_WOULD_CAVITATE = 0.3
# A pump made for this many times the flow, or with this many times the head, is no near miss.
_FAR_TOO_LARGE = 4


def near_misses(
    operation: Operation, verdicts: Sequence[Verdict], distance: Floats, missing: Bools
) -> Ints:
    """Of the options `missing`, each family's that got furthest; the nearest first.

    Pumps far too large are left out, but for the nearest where there is nothing else to show.
    """
    options = operation.options
    stage = np.full(len(options), len(_CHECKS))
    for verdict in that_apply(verdicts):
        if verdict.code in _STAGE:
            stage[verdict.applies] = np.minimum(stage[verdict.applies], _STAGE[verdict.code])
    cavitates = (stage == 0) & (operation.npsha[DUTY] < operation.npsh_required[DUTY])
    off_bep = np.fmin(np.abs(operation.bep_share[DUTY] - 1), 1)
    distance = (distance + _OFF_BEP * off_bep + _WOULD_CAVITATE * cavitates).round(7)

    rows = np.flatnonzero(missing)
    too_large = _is_far_too_large(options)
    order = np.lexsort((distance[rows], -stage[rows], too_large[rows]))
    furthest = first_of_each(rows[order], options.family)
    by_name = operation.problem.index.family_order[options.family[furthest]]
    last = ruled_out(operation.problem, options.offer[furthest])
    nearest = furthest[np.lexsort((by_name, distance[furthest], last))]
    near = nearest[~too_large[nearest]]
    # Beside real pumps, one fictional one is enough.
    is_spare = is_fictional(operation.problem, options.offer[near])
    near = near[~(is_spare & (is_spare.cumsum() > 1))]
    return (near if len(near) or not missing.all() else nearest[:1])[:MAX_NEAR_MISSES]


def _is_far_too_large(options: Options) -> Bools:
    pumps = options.pumps
    times = np.fmax(
        pumps.reference_flow / options.flow, pumps.solver_head(options.flow) / options.head
    )
    return times > _FAR_TOO_LARGE
