"""Efficiency on a head plot: contours with a figure at their ends, and marks along the curves."""

import re
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from hydraulics.arrays import Floats
from tracing import parameters as p
from tracing.candidates.lines import heights_at, share_inside
from tracing.candidates.plots import Plot
from tracing.candidates.pointing import distance_to
from tracing.captions import read_title
from tracing.doubts import add_doubt
from tracing.extract.marks import Marks, Stroke, Text, holds, resampled
from tracing.results import Curve
from tracing.solve import assign

_FIGURE = re.compile(r"([1-9]\d(?:[.,]\d)?) ?%?")
_CAPTION = re.compile(r"^(?:η|n|eff?\w*\.?|rend\w*\.?|eta) ?[=:]? ?", re.IGNORECASE)
# In pixels: how near a head curve a contour counts as meeting it.
_MEETS = 4


@dataclass(eq=False)
class Figure:
    text: Text
    level: float
    has_sign: bool


@dataclass
class Efficiencies:
    curves: list[Curve] = field(default_factory=list)
    # The lines and texts that these account for, and the figures that nothing does.
    lines: list[Stroke] = field(default_factory=list)
    unplaced: list[Text] = field(default_factory=list)


def figures_in(plot: Plot, texts: list[Text]) -> list[Figure]:
    """Neighbours are often read as one: `54-59`, or `80,583`."""
    figures = []
    for text in texts:
        if not holds(plot.box, text.x, text.y, text.height):
            continue
        written = _CAPTION.sub(lambda caption: " " * len(caption[0]), text.text)
        found = list(_FIGURE.finditer(written))
        rest = _FIGURE.sub("", written).strip(" " if text.score is None else " -.,'[]|EF")
        if not re.fullmatch(r"[ .-]*", rest) or (len(found) > 1 and text.score is None and rest):
            continue
        for each in found:
            level = float(each[1].replace(",", "."))
            if p.EFFICIENCIES[0] <= level <= p.EFFICIENCIES[1]:
                figures.append(Figure(text.part(*each.span()), level, "%" in each[0]))
    return figures


def find_efficiencies(
    plot: Plot, heads: list[Stroke], lines: list[Stroke], texts: list[Text], marks: Marks
) -> Efficiencies:
    figures = figures_in(plot, texts)
    if len({figure.level for figure in figures}) < 2 or not heads:
        return Efficiencies()
    pieces = [
        line
        for line in lines
        if share_inside(line, plot.box) > 0.9 and line.length > plot.text_height
        if not _runs_along(line, heads)
    ]
    pieces = [line for line in _stitched(pieces) if any(len(_met(line, head)) for head in heads)]
    drawn = _labelled(pieces, figures) if len(heads) > 1 else {}
    if len({figure.level for own in drawn.values() for figure in own}) < 2:
        drawn = {}
    spare = [figure for figure in figures if all(figure not in own for own in drawn.values())]
    is_called = any(figure.has_sign for figure in figures) or any(
        "%" in text.text or read_title(text.text).name == "efficiency"
        for text in texts
        if holds(plot.box, text.x, text.y, 2 * text.height)
    )
    marked = _marked(heads, spare, list(drawn), marks) if drawn or is_called else {}
    if len(drawn) + len(marked) < 3 and not drawn:
        return Efficiencies(unplaced=[figure.text for figure in figures if figure.has_sign])
    found = Efficiencies(lines=list(drawn))
    levels = {_reaching(line, heads): own[0].level for line, own in drawn.items()}
    levels |= {mark: figure.level for figure, mark in marked.items()}
    found.unplaced = [figure.text for figure in spare if figure not in marked]
    odd = _out_of_turn(levels, heads)
    # One stray among many is a misreading, and the rest do without it. More put all in doubt.
    is_sound = len(odd) <= len(levels) / 6
    for line, level in levels.items():
        if line in odd and is_sound:
            x, y = line.points[0].tolist()
            found.unplaced.append(Text(f"{level:g}", x, y, plot.text_height, plot.text_height))
            continue
        points = resampled(line.points, max(line.length / 39.5, 2)).round(2)
        found.curves.append(Curve("contour", [(x, y) for x, y in points.tolist()], level=level))
        if not is_sound:
            add_doubt(found.curves[-1].doubts, "label_unsure", label=f"{level:g} %")
    return found


def _runs_along(line: Stroke, heads: list[Stroke]) -> bool:
    probes = resampled(line.points, line.length / 12)
    return any(
        (KDTree(resampled(head.points, 2)).query(probes)[0] < _MEETS).mean() > 0.7 for head in heads
    )


def _heading(points: Floats) -> Floats:
    """In which a line, as points two pixels apart, leaves its last one."""
    step = points[-1] - points[max(-len(points), -7)]
    return step / max(np.hypot(*step), 1e-9)


def _stitched(lines: list[Stroke]) -> list[Stroke]:
    """A picture's contour is followed in steep pieces and flat ones, which overlap or nearly."""
    drawn = [line for line in lines if not line.traced]
    traced = sorted((line for line in lines if line.traced), key=lambda line: -line.length)[:120]
    runs = {line: resampled(line.points, 2) for line in traced}
    is_growing = True
    while is_growing:
        is_growing = False
        for one, other in combinations(list(runs), 2):
            if one in runs and other in runs:
                whole = _as_one(runs[one], runs[other])
                if whole is not None:
                    runs[one], is_growing = whole, True
                    del runs[other]
    return drawn + [replace(line, points=points) for line, points in runs.items()]


def _as_one(one: Floats, other: Floats) -> Floats | None:
    reach = 6 * _MEETS
    if (one.min(0) > other.max(0) + reach).any() or (other.min(0) > one.max(0) + reach).any():
        return None
    apart = np.hypot(*(one[:, None] - other).transpose(2, 0, 1))
    if (apart.min(0) < _MEETS).all():
        return one
    for way, back in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        first, second, gaps = one[::way], other[::back], apart[::way, ::back]
        joint = int(gaps[-1].argmin())
        step = second[joint] - first[-1]
        out, onwards = _heading(first), -_heading(second[joint : joint + 7][::-1])
        mean = (out + onwards) / 2
        is_shared = joint < 3 or (gaps[:, :joint].min(0) < _MEETS).mean() > 0.8
        is_in_line = abs(mean[0] * step[1] - mean[1] * step[0]) < 0.8 * _MEETS
        is_ahead = (joint > 0 or step @ out > 0) and gaps[-1, joint] < reach
        if is_shared and is_in_line and is_ahead and out @ onwards > 0.8:
            return np.vstack([first, second[joint:]])
    return None


def _met(line: Stroke, head: Stroke) -> Floats:
    """The x at which a line crosses a head curve, or ends on it."""
    points = resampled(line.points, 2)
    points = points[(points[:, 0] > head.box[0] - _MEETS) & (points[:, 0] < head.box[2] + _MEETS)]
    above = points[:, 1] - heights_at(head, points[:, 0])
    near = np.abs(above) < _MEETS
    runs = np.split(np.arange(len(points)), np.flatnonzero(np.diff(near)) + 1)
    return np.array(
        [points[r[np.abs(above[r]).argmin()], 0] for r in runs if len(r) and near[r[0]]]
    )


def _labelled(lines: list[Stroke], figures: list[Figure]) -> dict[Stroke, list[Figure]]:
    """A figure stands where its line's end points, or else on the line. Each end has one."""
    if not lines:
        return {}
    dense = [resampled(line.points, 2) for line in lines]
    costs = np.array(
        [[cost for points in dense for cost in _reaches(figure.text, points)] for figure in figures]
    )
    found: dict[Stroke, list[Figure]] = {}
    pairs = assign(costs**2, p.FIGURE_REACH**2)
    for row, column in sorted(pairs.items(), key=costs.__getitem__):
        own = found.setdefault(lines[column // 3], [])
        # A line has one level. Another figure by it is a mark's, or that of a line not found.
        if not own or own[0].level == figures[row].level:
            own.append(figures[row])
    return found


def _reaches(text: Text, points: Floats) -> list[float]:
    """From the line's start, its end and its middle, in heights of the figure."""
    reaches = []
    for run in (points[::-1], points):
        step, heading = (text.x, text.y) - run[-1], _heading(run)
        ahead, aside = step @ heading, abs(step[0] * heading[1] - step[1] * heading[0])
        reaches.append(np.hypot(0.55 * ahead if ahead > 0 else 1.5 * ahead, aside) / text.height)
    return [*reaches, 1.2 + 2 * distance_to(text, points)]


def _reaching(line: Stroke, heads: list[Stroke]) -> Stroke:
    """A followed line stops a little short of the head curve that it ends on."""
    points = resampled(line.points, 2)
    for _ in range(2 * line.traced):
        ahead = points[-1] + _heading(points) * np.arange(1, 4 * _MEETS)[:, None]
        gaps = np.min([np.abs(ahead[:, 1] - heights_at(h, ahead[:, 0])) for h in heads], axis=0)
        if gaps.min() < 1:
            points = np.vstack([points, ahead[(gaps < 1).argmax()]])
        points = points[::-1]
    return replace(line, points=points)


def _marked(
    heads: list[Stroke], figures: list[Figure], contours: list[Stroke], marks: Marks
) -> dict[Figure, Stroke]:
    """A figure by a head curve gives the efficiency there: at its tick or ring, if it has one."""
    signs = [s.points.mean(0) for s in marks.strokes if s.length > 4 and _size(s) < 30]
    signs += [np.array([x, (a + b) / 2]) for x, a, b in marks.upright_rules if 5 < b - a < 30]
    signs += map(np.array, marks.specks)
    places = np.array(signs).reshape(-1, 2)
    dense = [resampled(head.points, 1) for head in heads]
    found = {}
    for figure in figures:
        text = figure.text
        apart = [np.hypot(*(points - (text.x, text.y)).T) / text.height for points in dense]
        # A figure is written over its curve more often than under it.
        costs = [
            each.min() + 0.6 * (points[each.argmin(), 1] < text.y)
            for each, points in zip(apart, dense, strict=True)
        ]
        nearest = int(np.argmin(costs))
        points, head = dense[nearest], heads[nearest]
        if apart[nearest].min() > p.MARK_REACH:
            continue
        x = points[apart[nearest].argmin(), 0]
        on = places[np.abs(places[:, 1] - heights_at(head, places[:, 0])) < _MEETS]
        on = on[np.abs(on[:, 0] - x) < 2 * text.height]
        if (contours and contours[0].traced) or head.traced:
            x = _tick_near(head, x, text.height, marks)
        elif len(on):
            x = on[np.abs(on[:, 0] - x).argmin(), 0]
        y = float(heights_at(head, np.array([x]))[0])
        found[figure] = Stroke(np.array([(x, y - 1), (x, y + 1)]), 1, head.colour)
    return found


def _size(stroke: Stroke) -> float:
    left, top, right, bottom = stroke.box
    return max(right - left, bottom - top) if bottom - top > 0.6 * (right - left) else np.inf


def _tick_near(head: Stroke, x: float, height: float, marks: Marks) -> float:
    """Where a picture has ink just under the curve that does not run on, as the grid does."""
    across = np.arange(max(x - 1.3 * height, head.box[0]), min(x + 1.3 * height, head.box[2]))
    down = heights_at(head, across)
    rows, columns = marks.colours.shape[:2]

    def ink(below: float) -> Floats:
        place = (
            (down + below).astype(int).clip(0, rows - 1),
            across.astype(int).clip(0, columns - 1),
        )
        return 255 - marks.colours[place].mean(axis=1)

    if len(across) < 5:
        return x
    near = (ink(3) + ink(4) + ink(5)) / 3 - np.minimum(ink(height), ink(1.4 * height))
    near -= np.median(near)
    return float(across[near.argmax()] + 0.5) if near.max() > 50 else x


def _out_of_turn(levels: dict[Stroke, float], heads: list[Stroke]) -> set[Stroke]:
    """The fewest lines to take away, for efficiency to rise and then fall along every curve."""
    runs = [
        sorted(((x, line) for line in levels for x in _met(line, head)), key=lambda met: met[0])
        for head in heads
    ]

    def dips(without: set[Stroke]) -> int:
        count = 0
        for run in runs:
            steps = np.diff([levels[line] for _, line in run if line not in without])
            count += int((np.diff(np.sign(steps[steps != 0])) > 0).sum())
        return count

    odd: set[Stroke] = set()
    while dips(odd):
        odd.add(min(levels.keys() - odd, key=lambda n: (dips(odd | {n}), n.length, n.box)))
    return odd
