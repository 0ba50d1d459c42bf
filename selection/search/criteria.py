"""A test applied to all options at once, put into words only for those that are shown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hydraulics.arrays import Bools, Floats, Ints
from service.notices import Notice

Fields = dict[str, Any]


def figure(value: float) -> float | None:
    """Seven significant digits, which hides the solvers' last ones; None for unknown."""
    return float(f"{value:.7g}") if value - value == 0 else None


def by_option(**columns: Any) -> list[Fields]:
    """Turn equally long columns into one mapping an option, with floats rounded for storage."""
    plain = [c.tolist() if isinstance(c, np.ndarray) else c for c in columns.values()]
    return [
        {
            name: figure(value) if type(value) is float else value
            for name, value in zip(columns, row, strict=True)
        }
        for row in zip(*plain, strict=True)
    ]


@dataclass(frozen=True)
class Verdict:
    """Each param is one value, or a sequence of one for each option.

    `distance` says how bad a rejection is, roughly as a share of what was asked for. Only
    `hazards.py` reads `is_critical`.
    """

    code: str
    applies: Bools
    params: dict[str, Any] = field(default_factory=dict)
    distance: Floats | float = 0.0
    is_critical: Bools | bool = True

    def notice(self, option: int) -> Notice:
        params = {
            name: value[option] if isinstance(value, np.ndarray) else value
            for name, value in self.params.items()
        }
        if not params.get("case"):
            params.pop("case", None)
        rounded = {
            name: figure(float(value))
            for name, value in params.items()
            if isinstance(value, np.number | float)
        }
        return Notice(code=self.code, params=params | rounded)


def notices_for(verdicts: Iterable[Verdict], option: int) -> list[Notice]:
    return [verdict.notice(option) for verdict in verdicts if verdict.applies[option]]


def total_distance(verdicts: Sequence[Verdict], size: int) -> Floats:
    """Zero for an option that no verdict applies to, and above zero for any other."""
    total = np.zeros(size)
    for verdict in verdicts:
        if verdict.applies.any():
            total += np.where(verdict.applies, np.fmin(np.fmax(verdict.distance, 1e-6), 100), 0)
    return total


def first_of_each(ordered: Ints, key: Ints) -> Ints:
    """Of these options, in order, the first with each value of `key`."""
    return ordered[np.sort(np.unique(key[ordered], return_index=True)[1])]
