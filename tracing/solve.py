"""Choose among a chart's candidates all at once, and say by how much each choice won."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from hydraulics.arrays import Floats

Choices = dict[Any, Any]
_MOST_SWEEPS = 6
BARRED = 1e6


@dataclass
class Solution:
    chosen: Choices
    # By key: each other option, and how much more the reading would cost with it.
    margins: dict[Any, dict[Any, float]]


def solve(options: Mapping[Any, Sequence[Hashable]], cost: Callable[[Choices], float]) -> Solution:
    """`options` has the least likely keys first, and each key's likeliest option first.

    A search can end where no single change helps. So one starts with everything and takes away
    the least likely, another starts with nothing and adds the likeliest, and the better is kept.
    """
    full = {key: offered[0] for key, offered in options.items()}
    empty = {key: None if None in offered else offered[0] for key, offered in options.items()}
    ways = (
        _improved(options, full, cost),
        _improved(dict(reversed(list(options.items()))), empty, cost),
    )
    best, other = sorted(ways, key=lambda way: cost(way.chosen))
    more = cost(other.chosen) - cost(best.chosen)
    for key, option in other.chosen.items():
        if option is not best.chosen[key]:
            best.margins[key][option] = min(best.margins[key].get(option, math.inf), more)
    return best


def _improved(
    options: Mapping[Any, Sequence[Hashable]], chosen: Choices, cost: Callable[[Choices], float]
) -> Solution:
    """Change one choice, or swap two, while the cost falls."""
    least = cost(chosen)
    margins: dict[Any, dict[Any, float]] = {}
    for _ in range(_MOST_SWEEPS):
        margins, before = {key: {} for key in options}, least
        for change in _changes(options, chosen):
            more = cost(chosen | change) - least
            if more < -1e-9:
                chosen.update(change)
                least += more
            for key, option in change.items():
                margins[key][option] = min(margins[key].get(option, math.inf), more)
        if least == before:
            break
    for key, option in chosen.items():
        margins[key].pop(option, None)
    return Solution(chosen, margins)


def _changes(options: Mapping[Any, Sequence[Hashable]], chosen: Choices) -> Iterator[Choices]:
    for key, offered in options.items():
        yield from ({key: option} for option in offered if option is not chosen[key])
    for one, other in combinations([key for key in options if len(options[key]) > 2], 2):
        ours, theirs = chosen[one], chosen[other]
        is_open = ours in options[other] and theirs in options[one]
        if is_open and ours is not theirs and None not in (ours, theirs):
            yield {one: theirs, other: ours}


def assign(costs: Floats, alone: float = 0.0) -> dict[int, int]:
    """The cheapest column for each row, each used once. A row left out costs `alone`."""
    rows, columns = linear_sum_assignment(np.minimum(costs - alone, 0))
    pairs = zip(rows.tolist(), columns.tolist(), strict=True)
    return {row: column for row, column in pairs if costs[row, column] < alone}


def align(costs: Floats, steps: Floats) -> dict[int, int]:
    """As `assign`, but rising columns for rising rows, by dynamic programming.

    `steps[a, b, c, d]` is the further cost of pairing row c with column d next after a with b.
    """
    count, width = costs.shape
    best, came = costs.copy(), np.full(costs.shape, -1)
    backwards = np.where(np.arange(width)[:, None] < np.arange(width), 0, BARRED)
    for row in range(1, count):
        ways = (best[:row, :, None] + steps[:row, :, row] + backwards).reshape(-1, width)
        came[row] = np.where(ways.min(0) < 0, ways.argmin(0), -1)
        best[row] += np.minimum(ways.min(0), 0)
    pairs, last = {}, int(best.argmin()) if best.min() < 0 else -1
    while last >= 0:
        row, column = divmod(last, width)
        pairs[row], last = column, int(came[row, column])
    return pairs
