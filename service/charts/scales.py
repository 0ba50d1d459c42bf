"""From data to pixels, with ticks at round numbers."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.arrays import Floats
from service.charts.parts import Axis
from service.numbers import format_number

# With fewer, rounding the step up could leave a single tick.
_LEAST_STEPS = 4
_LOG_STOPS = (1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9)


@dataclass(frozen=True)
class Scale:
    """`low`, `high` and the ticks are in display units; `start` and `end` are their pixels."""

    axis: Axis
    low: float
    high: float
    start: float
    end: float
    ticks: dict[float, str]
    fine_ticks: list[float]

    def place(self, shown: ArrayLike) -> Floats:
        warp = np.log if self.axis.log else np.asarray
        share = (warp(shown) - warp(self.low)) / (warp(self.high) - warp(self.low))
        return self.start + share * (self.end - self.start)

    def __call__(self, data: ArrayLike) -> Floats:
        return self.place(np.asarray(data) * self.axis.factor)


def fit_scale(axis: Axis, data: Floats, start: float, end: float, spacing: float) -> Scale:
    """Hold the data with a little room to spare, with ticks some `spacing` pixels apart."""
    shown = data * axis.factor if len(data) else np.array([1.0])
    low, high = float(shown.min()), float(shown.max())
    most_ticks = max(_LEAST_STEPS, abs(end - start) / spacing)
    if axis.log:
        return _log_scale(axis, low / 1.05, high * 1.05, start, end, most_ticks)
    if axis.from_zero:
        low, high = min(low, 0), max(high, 0)
    if high - low <= 1e-3 * abs(high):
        margin = 5e-4 * abs(high)
        low, high = low - margin, high + (margin or 1)
    span = high - low
    step = _round_step(1.05 * span / most_ticks)
    # Ends fall on half steps, where the fine grid is.
    first = 0 if 0 <= low < 0.04 * span else math.floor((low - 0.04 * span) / step * 2)
    last = math.ceil((high + 0.05 * span) / step * 2)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    stops = {half: half * step / 2 for half in range(first, last + 1)}
    ticks = {at: format_number(at, decimals) for half, at in stops.items() if half % 2 == 0}
    fine = [at for at in stops.values() if at not in ticks]
    return Scale(axis, stops[first], stops[last], start, end, ticks, fine)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    digits = (1, 2, 2.5, 5) if power == 10 else (1, 2, 5)
    return next((power * digit for digit in digits if power * digit >= least), power * 10)


def _log_scale(
    axis: Axis, low: float, high: float, start: float, end: float, most_ticks: float
) -> Scale:
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2)
    digits = {digit * 10.0**decade: digit for decade in decades for digit in _LOG_STOPS}
    low = max((at for at in digits if at <= low), default=low)
    high = min(at for at in digits if at >= high)
    stops = [at for at in digits if low <= at <= high]
    least_gap = 0.7 * math.log(high / low) / most_ticks
    for kept in (_LOG_STOPS, (1, 1.5, 2, 3, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1,)):
        named = [at for at in stops if digits[at] in kept]
        if all(math.log(right / left) >= least_gap for left, right in pairwise(named)):
            break
    ticks = {at: format_number(at, None) for at in named}
    return Scale(axis, low, high, start, end, ticks, [at for at in stops if at not in ticks])
