"""Lines of equal efficiency on a head plot, each with the figure at its end."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from hydraulics.arrays import Floats
from tracing.doubts import add_doubt
from tracing.marks import Marks, Stroke, Text, holds, number_in, resampled
from tracing.naming import Drawn
from tracing.pairing import distance_to
from tracing.plots import Plot
from tracing.results import Curve
from tracing.shapes import heights_at, share_inside
from tracing.titles import read_title

# In heights of the figure.
_REACH = 2.5


def find_contours(
    plot: Plot, heads: Drawn, lines: list[Stroke], texts: list[Text], marks: Marks
) -> list[Curve]:
    """In a picture they are too tangled to follow, so only a PDF's own lines are taken."""
    figures = {
        text: level
        for text in texts
        if (level := number_in(text.figure)) and 10 <= level <= 95
        if holds(plot.box, text.x, text.y, 20)
    }
    if not figures or not heads:
        return []
    drawn = _drawn(plot, heads, lines, figures) if len(heads) > 1 else []
    is_named = any(
        "%" in text.text or read_title(text.text).name == "efficiency"
        for text in texts
        if holds(plot.box, text.x, text.y, 20)
    )
    return drawn or (_marked(heads, figures, marks) if is_named else [])


def _marked(heads: Drawn, figures: dict[Text, float], marks: Marks) -> list[Curve]:
    """Some makers draw no lines, only a short stroke across each curve with the figure by it."""
    dashes = [stroke.points[[0, -1]] for stroke in marks.strokes if 5 < stroke.length < 30]
    dashes += [np.array([(x, a), (x, b)]) for x, a, b in marks.upright_rules if 5 < b - a < 30]
    crossing: dict[Stroke, list[Floats]] = {head: [] for head in heads}
    for head, found in crossing.items():
        for dash in dashes:
            if head.box[0] <= dash[0, 0] <= head.box[2]:
                first, second = dash[:, 1] - heights_at(head, dash[:, 0])
                if first * second < -2:
                    found.append(dash[0] + (dash[1] - dash[0]) * first / (first - second))
    places = [(head, point) for head, found in crossing.items() for point in found]
    if not places:
        return []
    apart = np.array(
        [[np.hypot(*(point - (t.x, t.y))) / t.height for t in figures] for _, point in places]
    )
    levels = list(figures.values())
    met: dict[Stroke, list[tuple[float, float, float]]] = {head: [] for head in heads}
    for row, column in zip(*linear_sum_assignment(np.minimum(apart, 3) ** 2), strict=True):
        if apart[row, column] < 3:
            head, (x, y) = places[row]
            met[head].append((round(float(x), 2), round(float(y), 2), levels[column]))
    contours = []
    for along in (sorted(each) for each in met.values() if len(each) > 2):
        for x, y, level in along:
            contours.append(Curve("contour", [(x, y - 1), (x, y + 1)], level=level))
            if not _rises_then_falls([level for _, _, level in along]):
                add_doubt(contours[-1].doubts, "label_unsure", label=f"{level:g} %")
    return contours


def _drawn(
    plot: Plot, heads: Drawn, lines: list[Stroke], figures: dict[Text, float]
) -> list[Curve]:
    dense = {
        line: points
        for line in lines
        if not line.traced and share_inside(line, plot.box) > 0.9
        if any(len(_crossings(points := resampled(line.points, 2), head)) for head in heads)
    }
    levels: dict[Stroke, set[float]] = {}
    for text, level in figures.items():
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
    return _rises_then_falls([level for _, level in met])


def _rises_then_falls(levels: list[float]) -> bool:
    steps = np.diff(levels)
    return bool((np.diff(np.sign(steps[steps != 0])) <= 0).all())
