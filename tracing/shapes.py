"""What a line's shape says about it. Lines are in pixels, so y grows downwards."""

import math
from dataclasses import replace

import numpy as np

from hydraulics.arrays import Floats
from tracing.marks import Stroke, resampled, within
from tracing.pairing import same_pen
from tracing.plots import Plot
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


def could_be(line: Stroke, plot: Plot) -> bool:
    """Whether the line has a shape and size that the plot's quantity can have."""
    values = profile(line, plot)
    top, peak = values.max(), int(values.argmax())
    if top <= 0 or values.min() < -0.03 * top:
        return False
    if plot.quantity == "head":
        return bool(peak <= 13 and values[-1] < 0.98 * top and values[0] > 0.75 * top)
    if plot.quantity == "efficiency":
        return bool(5 < top < 95 and peak >= 3 and bulge(values) > 0)
    if plot.quantity == "npshr":
        return bool(top < 40 and values[-1] > 0.85 * top and bulge(values) < 0.12)
    return bool(values[0] > 0.1 * top)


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


def without_crossers(lines: list[Stroke]) -> list[Stroke]:
    """Lines of equal power or efficiency fall as head curves do, but cut across them."""
    crossed = {line: {other for other in lines if cross(line, other)} for line in lines}
    start = min((line.box[0] for line in lines), default=0)
    widest = max(map(width_of, lines), default=0)

    def is_suspect(line: Stroke) -> bool:
        is_late = line.box[0] > start + 0.08 * widest
        return len(crossed[line]) > (0 if is_late and width_of(line) < 0.5 * widest else 1) and (
            is_late or line.dashed or bulge(-line.points[:, 1]) < 0
        )

    while suspects := [line for line in crossed if is_suspect(line)]:
        worst = max(suspects, key=lambda line: len(crossed[line]) / width_of(line) ** 2)
        del crossed[worst]
        for others in crossed.values():
            others.discard(worst)
    return list(crossed)


def is_coverage(heads: list[Stroke], others: list[Stroke], plot: Plot, labelled: int) -> bool:
    """Tiles lie side by side, with names in their middles and edges down from their corners."""
    left, top, right, bottom = plot.box
    ends = [line.box[2] for line in heads]
    if len(heads) < 3 or np.ptp(ends) < 0.25 * (right - left):
        return False
    late = sum(line.box[0] > min(h.box[0] for h in heads) + 0.15 * (right - left) for line in heads)
    edges = [
        resampled(line.points, 2) for line in others if line.box[3] - line.box[1] > width_of(line)
    ]
    closed = sum(
        any(
            np.hypot(*(edge - head.points[-1]).T).min() < 5
            and edge[:, 1].max() > head.points[-1, 1] + 0.04 * (bottom - top)
            for edge in edges
        )
        for head in heads
    )
    return late >= len(heads) / 3 and (
        plot.panel.x.log or closed >= len(heads) / 3 or labelled < len(heads) / 2
    )
