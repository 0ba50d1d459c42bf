"""A test applied to all options at once, put into words only for those that are shown."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from service.notices import Notice, is_critical

Fields = dict[str, Any]


def figure(value: float) -> float | None:
    """Seven significant digits, which hides the solvers' last ones; None for unknown."""
    return float(f"{value:.7g}") if value - value == 0 else None


def by_option(**columns: Any) -> list[Fields]:
    """Turn equally long columns into one mapping an option, with floats rounded for storage."""
    rows = zip(*map(_plain, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _plain(column: Any) -> Any:
    if isinstance(column, np.ndarray):
        if column.dtype.kind in "biuU":
            return column.tolist()
        column = column.tolist()
    return [figure(value) if type(value) is float else value for value in column]


@dataclass(frozen=True)
class Verdict:
    """Each param is one value, or a sequence of one for each option. A function gives them only
    when they are wanted.

    `distance` says how bad a rejection is, roughly as a share of what was asked for.
    """

    code: str
    applies: Bools
    params: Fields | Callable[[], Fields] = field(default_factory=dict)
    distance: Floats | float = 0.0

    @property
    def is_critical(self) -> Bools:
        """For each option, whether it applies and its wording is registered as critical."""
        return self.applies & is_critical(self.code, lambda: self._figures)

    @cached_property
    def _figures(self) -> Fields:
        return self.params() if callable(self.params) else self.params

    def notice(self, option: int) -> Notice:
        params = {
            name: value[option] if isinstance(value, np.ndarray) else value
            for name, value in self._figures.items()
        }
        if not params.get("case"):
            params.pop("case", None)
        rounded = {
            name: int(value) if isinstance(value, np.integer) else figure(float(value))
            for name, value in params.items()
            if isinstance(value, np.number | float)
        }
        return Notice(code=self.code, params=params | rounded)


def notices_for(verdicts: Iterable[Verdict], option: int) -> list[Notice]:
    return [verdict.notice(option) for verdict in verdicts if verdict.applies[option]]


def that_apply(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """To any option at all, as most do not."""
    return [verdict for verdict in verdicts if np.count_nonzero(verdict.applies)]


def total_distance(verdicts: Sequence[Verdict], size: int) -> Floats:
    """Zero for an option that no verdict applies to, and above zero for any other."""
    total = np.zeros(size)
    for verdict in that_apply(verdicts):
        total += np.where(verdict.applies, np.fmin(np.fmax(verdict.distance, 1e-6), 100), 0)
    return total


def first_of_each(ordered: Ints, key: Ints) -> Ints:
    """Of these options, in order, the first with each value of `key`."""
    return ordered[np.sort(np.unique(key[ordered], return_index=True)[1])]
