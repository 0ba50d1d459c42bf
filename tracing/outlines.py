"""Find the charts whose numbers are drawn shapes, so that OCR is spent on no other page."""

import numpy as np

from hydraulics.arrays import Floats
from tracing.candidates.lines import as_function, share_inside, width_of
from tracing.extract.joining import join
from tracing.extract.marks import Marks, holds, within
from tracing.results import Box

# Of lettering, in pixels: on a full page, and on a page that is only the chart.
_SIZES = (15, 28)


def has_outlined_chart(marks: Marks, known: list[Box]) -> bool:
    """Axes with letter-like shapes along both and a curve between, outside the `known` plots."""
    specks = np.array(marks.specks).reshape(-1, 2)
    if len(specks) < 8:
        return False
    level, upright = (
        rules[rules[:, 2] - rules[:, 1] > least][:2000].tolist()
        for rules, least in ((marks.level_rules, 280), (marks.upright_rules, 100))
    )
    rows = [
        (y, left, right)
        for y, left, right in level
        if any(_is_numbered(specks, (left - n, y, right + n, y + 2.3 * n), 0, n) for n in _SIZES)
    ]
    sides = [
        (x, top, bottom)
        for x, top, bottom in upright
        if any(_is_numbered(specks, (x - 3.3 * n, top - n, x, bottom + n), 1, n) for n in _SIZES)
    ]
    frames = [
        (x, top, right, y)
        for y, left, right in rows
        for x, top, bottom in sides
        if left - 9 < x < (left + right) / 2 and top + 90 < y < bottom + 9
        if not any(holds(box, (x + right) / 2, (top + y) / 2) for box in known)
    ]
    inside = [
        stroke
        for stroke in marks.strokes
        if width_of(stroke) > 1 and any(holds(frame, *stroke.box[:2], 9) for frame in frames[:200])
    ]
    curves = [
        line
        for line in filter(None, map(as_function, join(inside[:5000], [])))
        if line.box[3] - line.box[1] > 8 and len(line.points) > 3
    ]
    return any(
        width_of(line) > 0.2 * (frame[2] - frame[0]) and share_inside(line, frame) > 0.8
        for frame in frames[:200]
        for line in curves
    )


def _is_numbered(specks: Floats, strip: Box, along: int, size: float) -> bool:
    """Whether shapes stand in small groups at steady steps along a strip, as numbers do."""
    places = np.sort(specks[within(strip, specks), along])
    groups = np.split(places, np.flatnonzero(np.diff(places) > size) + 1)
    middles = [group.mean() for group in groups if len(group) and np.ptp(group) < 4 * size]
    if len(middles) < 3 or np.ptp(places) < 0.2 * (strip[along + 2] - strip[along]):
        return False
    changes = np.abs(np.diff(np.log(np.diff(middles))))
    return bool((changes < 0.35).mean() >= 0.4)
