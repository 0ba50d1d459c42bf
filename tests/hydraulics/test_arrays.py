from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest

from hydraulics.arrays import Columns, evenly_chosen, group_mean, known, spread, starts_of


@dataclass(frozen=True)
class Items(Columns):
    values: np.ndarray
    name: str

    @cached_property
    def pair(self):
        return self.values[0], self.values[1]


def test_taking_items_keeps_their_columns_and_what_was_cached():
    items = Items(np.array([[1, 2, 3], [4, 5, 6]]), "shared")
    assert len(items.pair) == 2
    taken = items.take(np.array([2, 0]))
    assert (taken.values.tolist(), taken.name) == ([[3, 1], [6, 4]], "shared")
    assert vars(taken)["pair"][1].tolist() == [6, 4]


def test_runs_may_be_empty():
    counts = np.array([2, 0, 1])
    assert starts_of(counts).tolist() == [0, 2, 2]
    assert np.array(spread(np.array([5, 7, 9]), counts)).tolist() == [[0, 0, 2], [5, 6, 9]]


def test_short_ranges_are_chosen_whole_and_long_ones_from_end_to_end():
    chosen = evenly_chosen(np.array([0, 10, 20, 30]), np.array([0, 1, 3, 101]), 3)
    assert np.array(chosen).tolist() == [[1, 2, 2, 2, 3, 3, 3], [10, 20, 21, 22, 30, 80, 130]]


def test_unknown_values_never_count_as_zero():
    means = group_mean(np.array([1, 3, np.nan, np.nan]), np.array([0, 0, 0, 1]), 3)
    assert means == pytest.approx([2, np.nan, np.nan], nan_ok=True)
    assert [known(value) for value in (0, np.nan, np.inf)] == [0, None, None]
