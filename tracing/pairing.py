"""Decide which text belongs to which line, and how sure that is."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hydraulics.arrays import Floats
from tracing.marks import Stroke, Text, resampled

# In heights of the text: farther from a line than this, a text is not its label.
REACH = 6.0
# The next best way to pair them must cost this many times more.
_CLEAR = 1.7


class Pair(NamedTuple):
    text: Text
    distance: float
    is_clear: bool


def pair_up(
    lines: list[Stroke], texts: list[Text], pointers: list[Stroke], reach: float = REACH
) -> dict[Stroke, Pair]:
    """The pairing with the least squared distance in all, which keeps stacked labels in order.

    `pointers` are the other strokes, among which may be a legend's samples and leader lines.
    """
    if not lines or not texts:
        return {}
    dense = [resampled(line.points, 2) for line in lines]
    distances = np.array([_distances(text, lines, dense, pointers) for text in texts]).T
    costs = np.minimum(distances, reach) ** 2
    best = _assigned(costs)
    pairs = {}
    for row, column in best.items():
        if distances[row, column] >= reach:
            continue
        barred = costs.copy()
        barred[row, [text.text == texts[column].text for text in texts]] = reach**2
        second = _assigned(barred)
        moved = [r for r in best.keys() | second.keys() if r == row or best.get(r) != second.get(r)]
        before = sum(costs[r, best[r]] for r in moved if r in best)
        after = sum(barred[r, second[r]] for r in moved if r in second)
        is_clear = bool(after > _CLEAR * before + 0.05 or after > before + 6)
        pairs[lines[row]] = Pair(texts[column], float(distances[row, column]), is_clear)
    return pairs


def _assigned(costs: Floats) -> dict[int, int]:
    rows, columns = linear_sum_assignment(costs)
    return dict(zip(rows.tolist(), columns.tolist(), strict=True))


def _distances(
    text: Text, lines: list[Stroke], dense: list[Floats], pointers: list[Stroke]
) -> list[float]:
    direct = [distance_to(text, points) for points in dense]
    for pointer in pointers:
        along, below = text.offsets(pointer.points[[0, -1]])
        beyond = np.hypot(np.maximum(np.abs(along) - text.length / 2, 0), below) / text.height
        if beyond.min() > 1.8 or beyond.max() < 1.5:
            continue
        tip = pointer.points[[0, -1]][beyond.argmax()]
        touching = [np.hypot(*(points - tip).T).min() < 3 for points in dense]
        if np.abs(below).max() < 0.5 * text.height and along.max() < 0 and not any(touching):
            if pointer.length < 9 * text.height and _all_differ(lines):
                unlike = [_unlikeness(pointer, line) for line in lines]
                if min(unlike) < 2:
                    return unlike
        elif sum(touching) == 1 and min(direct) > 1.2 and _is_straight(pointer):
            return [min(d, 0.5) if hit else d for hit, d in zip(touching, direct, strict=True)]
    return direct


def _is_straight(line: Stroke) -> bool:
    return bool(np.hypot(*(line.points[-1] - line.points[0])) > 0.995 * line.length)


def _all_differ(lines: list[Stroke]) -> bool:
    return all(_unlikeness(one, other) > 0.7 for one, other in combinations(lines, 2))


def same_pen(one: Stroke, other: Stroke) -> bool:
    return _unlikeness(one, other) < 1


def _unlikeness(one: Stroke, other: Stroke) -> float:
    """Under 1 for lines that look to be drawn with one pen."""
    if not (one.traced or other.traced):
        shade = max(abs(a - b) for a, b in zip(one.colour, other.colour, strict=True))
        return shade / 12 + 4 * (one.dashed != other.dashed)
    # A thin line in a picture is its ink thinned with white, so only the ink's hue is compared.
    ours, theirs = 256.0 - np.array(one.colour), 256.0 - np.array(other.colour)
    cosine = ours @ theirs / (np.linalg.norm(ours) * np.linalg.norm(theirs))
    return float(np.degrees(np.arccos(min(cosine, 1)))) / 7


def distance_to(text: Text, points: Floats) -> float:
    """From a line to the text's own midline, and a little to its middle, in its heights."""
    along, below = text.offsets(points)
    half = max(text.length - text.height, 0) / 2
    to_midline = np.hypot(np.maximum(np.abs(along) - half, 0), below)
    is_past_an_end = to_midline.argmin() in (0, len(along) - 1)
    to_middle = max(np.hypot(along, below).min() - half * is_past_an_end, 0)
    # A label that starts where a line ends is that line's, though another may pass closer.
    nearest = min(to_midline.min(), 0.6 * to_midline[[0, -1]].min())
    return float(nearest + 0.25 * to_middle) / text.height
