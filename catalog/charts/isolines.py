"""Lines of equal efficiency across the head curves of a family."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from catalog.schema import PumpCurve
from hydraulics.arrays import Floats
from service.charts.parts import floats

# Curves are matched at equal shares of their best flow, which is the middle one here.
_SHARES = np.linspace(0, 2, 161)
_BEST = len(_SHARES) // 2
_STEPS_BETWEEN = 8


def iso_efficiency_lines(curves: Sequence[PumpCurve]) -> list[tuple[int, Floats]]:
    """Each is an efficiency in % and its (flow, head) rows, from its end at the larger impeller.

    A line crosses each curve where that curve has its efficiency, and is interpolated between.
    """
    known = {
        curve.diameter_mm: curve for curve in curves if curve.diameter_mm and curve.bep_flow_m3h
    }
    if len(known) < 2:
        return []
    rows = [_by_share(known[diameter]) for diameter in sorted(known, reverse=True)]
    blends = np.arange(1, _STEPS_BETWEEN) / _STEPS_BETWEEN
    sheets = [rows[0][None]]
    for larger, smaller in pairwise(rows):
        sheets += [larger + blends[:, None, None] * (smaller - larger), smaller[None]]
    sheet = np.concatenate(sheets)
    peak = np.nan_to_num(sheet[:, _BEST, 2]).max()
    return [(level, line) for level in _levels(peak) for line in _trace(sheet, level)]


def _by_share(curve: PumpCurve) -> Floats:
    flows = _SHARES * (curve.bep_flow_m3h or 0)
    others = (
        np.interp(flows, curve.flow_m3h, floats(values), left=np.nan, right=np.nan)
        for values in (curve.head_m, curve.efficiency_pct)
    )
    return np.column_stack([flows, *others])


def _levels(peak: float) -> list[int]:
    """One just under the peak, then fives, then tens."""
    top = math.floor(peak - 0.7)
    fives = [5 * ((top - 2) // 5 - step) for step in range(3)]
    tens = [10 * ((fives[-1] - 1) // 10 - step) for step in range(2)]
    return [level for level in (top, *fives, *tens) if level > 0]


def _trace(sheet: Floats, level: int) -> Iterator[Floats]:
    """Follow both flanks down the diameters, and join them where the peak falls below the level."""
    rising = _crossings(sheet[:, _BEST::-1], level)
    falling = _crossings(sheet[:, _BEST:], level)
    reaches = sheet[:, _BEST, 2] > level
    for inside, group in groupby(range(len(sheet)), key=lambda row: reaches[row]):
        if not inside:
            continue
        rows = list(group)
        gap = np.full((1, 2), np.nan)
        below = _turn(sheet, rows[-1], rows[-1] + 1, level) if rows[-1] + 1 < len(sheet) else gap
        above = _turn(sheet, rows[0], rows[0] - 1, level) if rows[0] else gap
        outline = np.vstack(
            [rising[rows], below, falling[rows][::-1], above[::-1], rising[rows[0]]]
        )
        for run in np.split(outline, np.flatnonzero(np.isnan(outline).any(axis=1))):
            run = run[~np.isnan(run).any(axis=1)]
            if len(run) > _STEPS_BETWEEN:
                yield run if run[0, 1] >= run[-1, 1] else run[::-1]


def _crossings(flank: Floats, level: int) -> Floats:
    """For each row, where efficiency first falls to the level, going out from the peak."""
    rows = np.arange(len(flank))
    outer = (flank[..., 2] <= level).argmax(axis=1)
    found = _between(flank[rows, outer - 1], flank[rows, outer], level)
    return np.where(outer[:, None] > 0, found, np.nan)


def _turn(sheet: Floats, inner: int, outer: int, level: int) -> Floats:
    """The tip of a line, between a row that reaches the level and one that does not."""
    above = sheet[inner, :, 2] > level
    return _between(sheet[inner, above], sheet[outer, above], level)


def _between(inner: Floats, outer: Floats, level: int) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.clip((inner[:, 2] - level) / (inner[:, 2] - outer[:, 2]), 0, 1)
    return (inner + share[:, None] * (outer - inner))[:, :2]
