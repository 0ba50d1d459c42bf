"""Array type names. NaN stands for unknown in every array of this package."""

import math
from typing import SupportsFloat

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def starts_of(counts: NDArray[np.integer]) -> Ints:
    """Where each run begins, when runs of these lengths are laid end to end."""
    return np.cumsum(counts, dtype=np.intp) - counts


def spread(first: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Every index of the ranges first..first + count, after the number of the range it is in.

    >>> [part.tolist() for part in spread(np.array([10, 20]), np.array([2, 1]))]
    [[0, 0, 1], [10, 11, 20]]
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (first - starts_of(counts))[owner]


def group_mean(values: Floats, group: Ints, size: int) -> Floats:
    """The mean of the known values of each of `size` groups; NaN where there are none."""
    known = np.isfinite(values)
    count = np.bincount(group[known], minlength=size)
    return np.bincount(group[known], values[known], size) / np.where(count > 0, count, np.nan)


def known(value: SupportsFloat) -> float | None:
    """A number as results carry it: None for unknown."""
    return float(value) if math.isfinite(value) else None
