"""Lines of equal efficiency on a head plot, each with the figure at its end."""

import numpy as np

from hydraulics.arrays import Floats
from tracing.doubts import add_doubt
from tracing.marks import Stroke, Text, holds, number_in, resampled
from tracing.naming import Drawn
from tracing.pairing import distance_to
from tracing.plots import Plot
from tracing.results import Curve
from tracing.shapes import heights_at, share_inside

# In heights of the figure.
_REACH = 2.5


def find_contours(plot: Plot, heads: Drawn, lines: list[Stroke], texts: list[Text]) -> list[Curve]:
    """In a picture they are too tangled to follow, so only a PDF's own lines are taken."""
    if len(heads) < 2:
        return []
    dense = {
        line: points
        for line in lines
        if not line.traced and share_inside(line, plot.box) > 0.9
        if any(len(_crossings(points := resampled(line.points, 2), head)) for head in heads)
    }
    levels: dict[Stroke, set[float]] = {}
    for text in texts:
        level = number_in(text.figure)
        if level is None or not 10 <= level <= 95 or not holds(plot.box, text.x, text.y, 20):
            continue
        reaches = {line: _reach(text, points) for line, points in dense.items()}
        line = min(reaches, key=reaches.__getitem__, default=None)
        if line and reaches[line] < _REACH:
            levels.setdefault(line, set()).add(level)
    contours = {
        line: Curve("contour", _points(line), level=min(found)) for line, found in levels.items()
    }
    if len({curve.level for curve in contours.values()}) < 2:
        return []
    is_sound = all(len(found) == 1 for found in levels.values()) and all(
        _has_one_peak(head, {line: min(levels[line]) for line in contours}, dense) for head in heads
    )
    for curve in contours.values() if not is_sound else ():
        add_doubt(curve.doubts, "label_unsure", label=f"{curve.level:g} %")
    return list(contours.values())


def _points(line: Stroke) -> list[tuple[float, float]]:
    return [(x, y) for x, y in resampled(line.points, line.length / 39.5).round(2).tolist()]


def _reach(text: Text, points: Floats) -> float:
    """A figure stands at its line's end, or else on the line."""
    to_end = np.hypot(*(points[[0, -1]] - (text.x, text.y)).T).min() / text.height
    return min(0.7 * to_end, 1 + 2 * distance_to(text, points))


def _crossings(points: Floats, head: Stroke) -> Floats:
    """Where a line crosses a head curve, or ends on it."""
    points = points[(points[:, 0] > head.box[0] - 3) & (points[:, 0] < head.box[2] + 3)]
    above = points[:, 1] - heights_at(head, points[:, 0])
    sides = np.where(np.abs(above) < 3, 0, np.sign(above))
    return points[:-1][np.diff(sides) != 0, 0]


def _has_one_peak(head: Stroke, levels: dict[Stroke, float], dense: dict[Stroke, Floats]) -> bool:
    met = sorted(
        (x, level) for line, level in levels.items() for x in _crossings(dense[line], head)
    )
    steps = np.diff([level for _, level in met])
    return bool((np.diff(np.sign(steps[steps != 0])) <= 0).all())
