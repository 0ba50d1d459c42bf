"""Join a PDF's pieces of line into whole lines: end to end, then across dashes and labels."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from hydraulics.arrays import Floats
from tracing.extract.marks import Stroke, Text, holds, resampled, within

_CORNER = math.radians(40)
_TOUCH, _STAIR, _DASH, _LABEL = 1.5, 5, 28, 260


def join(strokes: list[Stroke], texts: list[Text]) -> list[Stroke]:
    lines = [part for stroke in strokes for part in _split_at_corners(stroke)]
    for reach in (0.3, _TOUCH, _DASH):
        lines = _linked(lines, reach, [])
    lines = _linked([line for line in lines if line.length > 12], _LABEL, texts)
    return without_copies([line for line in lines if line.length > 25])


def _split_at_corners(stroke: Stroke) -> list[Stroke]:
    points = stroke.points
    if len(points) > 2:
        # Rounded coordinates make very short steps point anywhere.
        run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        kept = np.unique(run // 1.5, return_index=True)[1]
        points = points[[*kept[: max(1, len(kept) - 1)], -1]]
    cuts = [0, *_corners(points), len(points) - 1]
    parts = [replace(stroke, points=points[a : b + 1]) for a, b in pairwise(cuts)]
    return [part for part in parts if part.length > 0.2]


def _corners(points: Floats) -> list[int]:
    """Where the line turns sharply, and goes on so: a stair of rounded coordinates does not."""

    def turns(before: Floats, after: Floats) -> Floats:
        headings = [np.arctan2(step[:, 1], step[:, 0]) for step in (before, after)]
        return np.abs((headings[1] - headings[0] + math.pi) % math.tau - math.pi)

    steps = np.diff(points, axis=0)
    sharp = np.flatnonzero(turns(steps[:-1], steps[1:]) > _CORNER) + 1
    if not len(sharp):
        return []
    run = np.concatenate([[0], np.cumsum(np.hypot(*steps.T))])
    back, ahead = (
        np.column_stack([np.interp(run[sharp] + way * _STAIR, run, side) for side in points.T])
        for way in (-1, 1)
    )
    return sharp[turns(points[sharp] - back, ahead - points[sharp]) > 0.8 * _CORNER].tolist()


def _outward(points: Floats) -> Floats:
    """The heading in which a line leaves its last point."""
    away = np.hypot(*(points[-1] - points[-12:]).T)
    far = np.flatnonzero(away > 5)
    step = points[-1] - points[-12:][far[-1] if len(far) else 0]
    return step / max(math.hypot(*step), 1e-9)


def _linked(lines: list[Stroke], reach: float, texts: list[Text]) -> list[Stroke]:
    """End 2n is line n's start and 2n + 1 its finish. The smoothest links are made first."""
    if len(lines) < 2:
        return lines
    ends = np.array([line.points[index] for line in lines for index in (0, -1)])
    headings = np.array([_outward(line.points[::way]) for line in lines for way in (-1, 1)])
    colours = np.repeat([line.colour for line in lines], 2, axis=0)
    widths = np.repeat([max(line.width, 0.5) for line in lines], 2)
    apart, near = KDTree(ends).query(ends, k=min(len(ends), 40), distance_upper_bound=reach)
    one, rank = np.nonzero(np.isfinite(apart) & (near // 2 > np.arange(len(ends))[:, None] // 2))
    other, gap = near[one, rank], apart[one, rank]
    turn = np.arccos(np.clip(-(headings[one] * headings[other]).sum(1), -1, 1))
    # An arc's chord runs midway between the headings at its ends.
    mean = headings[one] - headings[other]
    mean /= np.maximum(np.hypot(*mean.T), 1e-9)[:, None]
    step = ends[other] - ends[one]
    aside = np.abs(mean[:, 0] * step[:, 1] - mean[:, 1] * step[:, 0])
    fits = np.abs(colours[one] - colours[other]).max(1) < 60
    if reach <= _TOUCH:
        fits &= turn < _CORNER
    else:
        fits &= (turn < 0.2 + 0.003 * gap) & (
            aside < np.maximum(1.2, 0.6 * widths[one]) + 0.03 * gap
        )
        fits &= (mean * step).sum(1) > -8
    cost = 3 * aside + 0.05 * gap + 10 * turn + np.abs(np.log(widths[one] / widths[other]))
    partner: dict[int, int] = {}
    for index in np.flatnonzero(fits)[cost[fits].argsort(kind="stable")]:
        a, b = int(one[index]), int(other[index])
        is_free = a not in partner and b not in partner
        if is_free and (gap[index] <= _DASH or _is_under_text(ends[a], ends[b], texts)):
            partner[a], partner[b] = b, a
    return _chains(lines, partner)


def _is_under_text(start: Floats, end: Floats, texts: list[Text]) -> bool:
    between = np.linspace(start, end, 12)
    hidden = np.zeros(12, bool)
    for text in texts:
        hidden |= within(text.box, between, 1.5 * text.height)
    return bool(hidden.mean() > 0.7)


def _chains(lines: list[Stroke], partner: dict[int, int]) -> list[Stroke]:
    chains = []
    used: set[int] = set()
    # Free ends first; what then remains are rings.
    for start in sorted(range(2 * len(lines)), key=partner.__contains__):
        parts: list[Stroke] = []
        runs: list[Floats] = []
        end: int | None = start
        while end is not None and end // 2 not in used:
            used.add(end // 2)
            parts.append(lines[end // 2])
            points = parts[-1].points[:: -1 if end % 2 else 1]
            if runs:
                ahead = (points - runs[-1][-1]) @ _outward(points[:2]) > 0
                points = points[min(int(ahead.argmax()), len(points) - 1) :]
            runs.append(points)
            end = partner.get(end ^ 1)
        if len(parts) == 1:
            chains.append(parts[0])
        elif parts:
            longest = max(parts, key=lambda part: part.length)
            chains.append(replace(longest, points=np.vstack(runs)))
    return chains


def without_copies(lines: list[Stroke]) -> list[Stroke]:
    """A curve is often drawn twice: thin all along, and bold over its working range."""
    kept: list[tuple[Stroke, KDTree]] = []
    for line in sorted(lines, key=lambda line: -line.length)[:600]:
        probes = resampled(line.points, line.length / 20)
        if not any(
            holds(other.box, *line.box[:2], 3)
            and holds(other.box, *line.box[2:], 3)
            and tree.query(probes)[0].max() < 1.2 + line.traced
            for other, tree in kept
        ):
            kept.append((line, KDTree(resampled(line.points, 1))))
    return [line for line, _ in kept]
