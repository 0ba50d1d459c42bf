"""The score: 100 points over four terms, each from the option's own figures alone."""

from dataclasses import dataclass

import numpy as np

from hydraulics.arrays import Floats, Ints
from hydraulics.pumps import Pumps
from hydraulics.units import PERCENT
from selection.search.operation import DUTY, Operation
from selection.search.options import Problem

# Where a term's merit runs out (or, for NPSH, is full).
_FAR_FROM_BEP = 0.5
_AMPLE_NPSH_M = 3.0
_DEEP_TRIM = 0.3
WEIGHTS = {"energy": 70, "bep": 15, "npsh": 10, "trim": 5}
# The index finds best efficiencies by sampling, and so may be a little low.
_EFFICIENCY_SLACK = 0.005


@dataclass(frozen=True)
class Criterion:
    name: str
    weight: float
    value: Floats
    merit: Floats


def trim_depth(pumps: Pumps) -> Floats:
    return np.maximum(
        1 - pumps.diameter / pumps.table.diameter[pumps.table.largest[pumps.upper]], 0
    )


def score_terms(operation: Operation) -> list[Criterion]:
    useful, bep, trim = (
        operation.useful_share,
        operation.bep_share[DUTY],
        trim_depth(operation.pumps),
    )
    spare = np.where(operation.npsh_checked, operation.npsh_spare, np.nan)
    terms = [
        ("energy", useful / PERCENT, useful),
        ("bep", bep / PERCENT, _bep_merit(bep)),
        ("npsh", spare, spare / _AMPLE_NPSH_M),
        ("trim", trim / PERCENT, 1 - trim / _DEEP_TRIM),
    ]
    # fmax turns an unknown into no merit, so that missing data never helps.
    return [
        Criterion(name, WEIGHTS[name], value, np.minimum(np.fmax(merit, 0), 1))
        for name, value, merit in terms
    ]


def _bep_merit(share: Floats) -> Floats:
    return np.maximum(1 - ((share - 1) / _FAR_FROM_BEP) ** 2, 0)


def score_ceiling(problem: Problem, position: Ints, count: Floats) -> Floats:
    """The most that the offers at these positions of the index's reach can score, once trimmed."""
    reach, duty = problem.index.reach[problem.request.frequency_hz], problem.duty
    flow = duty.flow / problem.shares(count)[0]
    efficiency = np.minimum(
        reach.max_efficiency[position], reach.max_efficiency_per_flow[position] * flow
    )
    nearest = np.clip(1, flow / reach.max_bep_flow[position], flow / reach.min_bep_flow[position])
    has_npsha = bool(np.isfinite(duty.scenarios[0].npsha(duty.flow)))
    return (
        WEIGHTS["energy"] * np.fmin(efficiency + _EFFICIENCY_SLACK, 1)
        + WEIGHTS["bep"] * np.fmin(_bep_merit(nearest), 1)
        + WEIGHTS["npsh"] * has_npsha
        + WEIGHTS["trim"]
    )


def total_score(terms: list[Criterion]) -> Floats:
    return np.sum([term.weight * term.merit for term in terms], axis=0)
