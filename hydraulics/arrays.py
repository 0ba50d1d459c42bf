"""Array type names. NaN stands for unknown in every array of this package."""

import math
from typing import Any, Self, SupportsFloat

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


class Columns:
    """A record whose arrays all have axes (…, item), an item being a pump, say."""

    def take(self, chosen: Ints) -> Self:
        """The items at these positions, with all that has been worked out and cached about them."""
        taken = object.__new__(type(self))
        vars(taken).update({name: _taken(value, chosen) for name, value in vars(self).items()})
        return taken


def _taken(value: object, chosen: Ints) -> object:
    if isinstance(value, np.ndarray):
        return value.take(chosen, axis=-1)
    if isinstance(value, tuple):
        return tuple(_taken(part, chosen) for part in value)
    return value.take(chosen) if isinstance(value, Columns) else value


def end_to_end(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Two arrays of one axis as one. Records are copied as bytes, several times more quickly."""
    if first.dtype.names is None:
        return np.concatenate([first, second])
    return np.concatenate([first.view(np.uint8), second.view(np.uint8)]).view(first.dtype)


def starts_of(counts: NDArray[np.integer]) -> Ints:
    """Where each run begins, when runs of these lengths are laid end to end: 2, 3 give 0, 2."""
    return np.cumsum(counts, dtype=np.intp) - counts


def spread(first: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Every index from `first` up to `first + counts`, after the number of the range it is in.

    >>> [part.tolist() for part in spread(np.array([10, 20]), np.array([2, 1]))]
    [[0, 0, 1], [10, 11, 20]]
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (first - starts_of(counts))[owner]


def evenly_chosen(first: Ints, counts: Ints, most: int) -> tuple[Ints, Ints]:
    """As `spread`, but at most `most` (2 or more) of each range: evenly spaced, with both ends.

    >>> evenly_chosen(np.array([0, 10]), np.array([2, 9]), 3)[1].tolist()
    [0, 1, 10, 14, 18]
    """
    taken = np.minimum(counts, most)
    owner, rank = spread(np.zeros_like(first), taken)
    return owner, first[owner] + rank * (counts - 1)[owner] // np.maximum(taken - 1, 1)[owner]


def group_mean(values: Floats, group: Ints, size: int) -> Floats:
    """The mean of the known values of each of `size` groups; NaN where there are none.

    `group` gives each value its group's number, from 0 to `size` − 1.
    """
    known = np.isfinite(values)
    count = np.bincount(group[known], minlength=size)
    return np.bincount(group[known], values[known], size) / np.where(count > 0, count, np.nan)


def known(value: SupportsFloat) -> float | None:
    """A number as results carry it: None for unknown."""
    return float(value) if math.isfinite(value) else None
