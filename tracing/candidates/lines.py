"""Which plots a line could be a curve of, by its place and shape.

Lines are in pixels, so y grows downwards.
"""

import math
from dataclasses import replace

import numpy as np

from hydraulics.arrays import Floats
from tracing import parameters as p
from tracing.candidates.plots import Plot
from tracing.candidates.pointing import same_pen
from tracing.extract.marks import Stroke, Text, resampled, within
from tracing.results import Box


def as_function(line: Stroke) -> Stroke | None:
    """The line from left to right, unless it doubles back."""
    points = line.points[:: 1 if line.points[0, 0] < line.points[-1, 0] else -1]
    reached = np.maximum.accumulate(points[:, 0])
    if (reached - points[:, 0]).max() > 3 or np.ptp(points[:, 0]) < 10:
        return None
    return replace(line, points=points[np.concatenate([[True], np.diff(reached) > 0.01])])


def continued(lines: list[Stroke]) -> list[Stroke]:
    """Join lines, each running from left to right, where one carries on from another's very end."""
    lines = sorted(lines, key=lambda line: line.box[0])
    whole: list[Stroke] = []
    for line in lines:
        before = [other for other in whole if _turn_between(other, line) < 0.45]
        if len(before) != 1:
            whole.append(line)
            continue
        first = before[0]
        later = line.points[line.points[:, 0] > first.box[2]]
        hidden = first.bridged * width_of(first) + line.bridged * width_of(line)
        whole[whole.index(first)] = replace(
            max(first, line, key=width_of),
            points=np.vstack([first.points, later]),
            bridged=hidden / (line.box[2] - first.box[0]),
            kinked=first.kinked
            or line.kinked
            or (line.traced and _turn_between(first, line) > 0.3),
        )
    return whole


def bridged(lines: list[Stroke], texts: list[Text]) -> list[Stroke]:
    """Join a picture's lines that one smooth curve runs through, across a label or a short gap."""
    whole = [line for line in lines if not line.traced]
    rest = sorted((line for line in lines if line.traced), key=lambda line: line.box[0])
    while rest:
        first = rest.pop(0)
        misfits = {line: _misfit_across(first, line, texts) for line in rest}
        second = min(misfits, key=misfits.__getitem__, default=None)
        if second is None or misfits[second] > 1:
            whole.append(first)
            continue
        rest.remove(second)
        across = np.linspace(first.box[2], second.box[0], 12)[1:-1]
        between = np.column_stack([across, _through(first, second)(across)])
        points = np.vstack([first.points, between, second.points])
        unseen = (
            second.box[0] - first.box[2] + sum(n.bridged * width_of(n) for n in (first, second))
        )
        share = unseen / (second.box[2] - first.box[0])
        rest.insert(
            0, replace(second, points=points, bridged=share, kinked=first.kinked or second.kinked)
        )
    return whole


def _facing(first: Stroke, second: Stroke) -> Floats:
    reach = max((second.box[0] - first.box[2]) / 2, 60)
    before, after = (resampled(line.points, 3) for line in (first, second))
    return np.vstack(
        [before[before[:, 0] > first.box[2] - reach], after[after[:, 0] < second.box[0] + reach]]
    )


def _through(first: Stroke, second: Stroke) -> np.polynomial.Polynomial:
    x, y = _facing(first, second).T
    return np.polynomial.Polynomial.fit(x, y, 2)


def _misfit_across(first: Stroke, second: Stroke, texts: list[Text]) -> float:
    """Under 1 if they fit; infinite unless the gap is short or lies under text."""
    gap, widths = second.box[0] - first.box[2], (width_of(first), width_of(second))
    rise = abs(second.points[0, 1] - first.points[-1, 1])
    if not 1 < gap < sum(widths) or min(widths) < 25 or rise > 2 * gap + 5:
        return math.inf
    between = np.linspace(first.points[-1], second.points[0], 10)
    hidden = np.any([within(text.box, between, text.height) for text in texts], axis=0)
    if not same_pen(first, second) or gap * (1 - np.mean(hidden)) > 0.15 * sum(widths):
        return math.inf
    x, y = _facing(first, second).T
    return float(np.sqrt(np.mean((_through(first, second)(x) - y) ** 2))) / (1 + gap / 120)


def _turn_between(first: Stroke, second: Stroke) -> float:
    """In radians; infinite unless the second starts where the first ends."""
    step = second.points[0] - first.points[-1]
    if (
        np.hypot(*step) > 25
        or second.box[2] < first.box[2] + 10
        or not same_pen(first, replace(second, dashed=first.dashed))
    ):
        return math.inf
    ends = resampled(first.points, 4)[-5:], resampled(second.points, 4)[:5]
    out, onwards = (math.atan2(*(end[-1] - end[0])[::-1]) for end in ends)
    heading = (out + onwards) / 2
    aside = step[1] * math.cos(heading) - step[0] * math.sin(heading)
    return abs(out - onwards) if abs(aside) < 4 else math.inf


def width_of(line: Stroke) -> float:
    return line.box[2] - line.box[0]


def share_inside(line: Stroke, box: Box) -> float:
    return float(within(box, resampled(line.points, line.length / 30), 4).mean())


def heights_at(line: Stroke, across: Floats) -> Floats:
    return np.interp(across, line.points[:, 0], line.points[:, 1])


def profile(line: Stroke, plot: Plot) -> Floats:
    """Its values at 21 even steps across."""
    return plot.panel.y.value(heights_at(line, np.linspace(line.box[0], line.box[2], 21)))


def bulge(values: Floats) -> float:
    """How far the middle stands above the chord, as a share of the values' range."""
    chord = np.linspace(values[0], values[-1], len(values))
    return float((values - chord)[3:-3].mean() / max(np.ptp(values), 1e-9))


def homes_of(line: Stroke, plots: list[Plot]) -> dict[Plot, float]:
    """The cost of its being a curve of each plot that could have it."""
    costs = {
        plot: shape_cost(line, plot)
        for plot in plots
        if width_of(line) > p.SHORTEST_LINE * (plot.box[2] - plot.box[0])
        and line.box[3] - line.box[1] > 1.5
        and share_inside(line, plot.box) > 0.5
        and share_inside(line, plot.frame) > 0.85
    }
    return {plot: cost for plot, cost in costs.items() if cost < 2 * p.UNLIKELY}


def shape_cost(line: Stroke, plot: Plot) -> float:
    values = profile(line, plot)
    top, peak = values.max(), int(values.argmax())
    if top <= 0 or values.min() < -0.05 * top:
        return math.inf
    first, last, arch = values[0] / top, values[-1] / top, bulge(values)
    across = plot.box[2] - plot.box[0]
    start, span = (line.box[0] - plot.box[0]) / across, width_of(line) / across
    flows = plot.panel.x.value(line.box[::2])
    # Each quantity's traits: those that it never has, hardly ever, and seldom.
    never, unlikely, odd = {
        "head": (
            [last > 0.99, peak > 15, first < 0.6],
            [arch < -0.12, line.box[3] - line.box[1] > 3 * width_of(line)],
            [peak > 11, first < 0.85, arch < -0.04, start > 0.25, start > 0.45, span < 0.2],
        ),
        "efficiency": (
            [not 5 < top < 96, flows[0] < 0.1 * flows[1] and first > 0.8],
            [arch < 0.01, flows[0] < 0.03 * flows[1] and first > 0.35, span < 0.12],
            [peak in (0, 1, 20), span < 0.2],
        ),
        "power": (
            [],
            [first < 0.08, span < 0.12],
            [peak < 8, last < 0.75, arch < -0.25, span < 0.2],
        ),
        "npshr": (
            [top > 45, values.min() <= 0],
            [last < 0.5, arch > 0.3, span < 0.12],
            [last < 0.85, arch > 0.06, span < 0.2],
        ),
    }[plot.quantity]
    if any(never):
        return math.inf
    outside = 1 - share_inside(line, plot.numbered)
    return p.CURVE + p.UNLIKELY * sum(unlikely) + p.ODD * (sum(odd) + outside)


def cross(one: Stroke, other: Stroke) -> bool:
    left, right = max(one.box[0], other.box[0]), min(one.box[2], other.box[2])
    if right - left < 5:
        return False
    across = np.linspace(left, right, 40)
    apart = heights_at(one, across) - heights_at(other, across)
    return bool(apart.min() < -3 and apart.max() > 3)


def touch(one: Stroke, other: Stroke) -> bool:
    """Whether they run together anywhere but at their ends, where they cannot be mistaken."""
    left, right = max(one.box[0], other.box[0]), min(one.box[2], other.box[2])
    across = np.linspace(left, right, 60)[3:-6]
    return left < right and bool(
        np.abs(heights_at(one, across) - heights_at(other, across)).min() < 5
    )


def is_tiled(heads: list[Stroke], plot: Plot) -> bool:
    """As a coverage chart is: its lines start and end side by side."""
    left, right = plot.box[::2]
    if len(heads) < 3 or np.ptp([line.box[2] for line in heads]) < 0.25 * (right - left):
        return False
    late = sum(line.box[0] > min(h.box[0] for h in heads) + 0.15 * (right - left) for line in heads)
    crossing = sum(any(cross(line, other) for other in heads) for line in heads)
    return late >= len(heads) / 3 > crossing


def wavers(head: Stroke, plot: Plot) -> bool:
    """Whether it rises again, sags or, where it was followed in a picture, levels out."""
    values = profile(head, plot)
    falling = values[values.argmax() :]
    rise = (falling - np.minimum.accumulate(falling)).max()
    steps = -np.diff(values)
    levels_out = head.traced and steps[-2:].mean() < 0.4 * steps.max()
    return bool(rise > 0.02 * values.max() or levels_out or bulge(values) < -0.06)
