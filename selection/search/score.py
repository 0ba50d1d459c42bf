"""The score: 100 points over four terms, each from the option's own figures alone."""

from dataclasses import dataclass, replace

import numpy as np

from hydraulics.arrays import Floats
from hydraulics.pumps import Pumps
from hydraulics.units import PERCENT
from selection.search.conditions import DUTY
from selection.search.operation import Operation

# Where a term's merit runs out (or, for NPSH, is full).
_FAR_FROM_BEP = 0.5
_AMPLE_NPSH_M = 3.0
_DEEP_TRIM = 0.3
WEIGHTS = {"energy": 70, "bep": 15, "npsh": 10, "trim": 5}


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
    spare = np.where(operation.npsh_checked, operation.npsh_spare, np.nan)
    # An efficiency curve that stops at the duty does not make the duty its best point.
    share, least = operation.bep_share[DUTY], operation.flow[DUTY] / operation.pumps.reference_flow
    share = np.where(np.abs(least - 1) > np.abs(share - 1), least, share)
    *terms, trim = criteria(operation.useful_share, share, spare, trim_depth(operation.pumps))
    # Below the smallest published diameter the curve is a guess, which must not beat stock.
    # Nor must a far larger set, slowed down, beat one of the right size.
    earns_nothing = operation.pumps.is_trimmed | operation.is_slowed_far
    return [*terms, replace(trim, merit=np.where(earns_nothing, 0, trim.merit))]


def criteria(
    useful: Floats, bep_share: Floats, npsh_spare: Floats, trim: Floats
) -> list[Criterion]:
    terms = [
        ("energy", useful / PERCENT, useful),
        ("bep", bep_share / PERCENT, 1 - ((bep_share - 1) / _FAR_FROM_BEP) ** 2),
        ("npsh", npsh_spare, npsh_spare / _AMPLE_NPSH_M),
        ("trim", trim / PERCENT, 1 - trim / _DEEP_TRIM),
    ]
    # fmax turns an unknown into no merit, so that missing data never helps.
    return [
        Criterion(name, WEIGHTS[name], value, np.minimum(np.fmax(merit, 0), 1))
        for name, value, merit in terms
    ]


def total_score(terms: list[Criterion]) -> Floats:
    return np.add.reduce([term.weight * term.merit for term in terms])
