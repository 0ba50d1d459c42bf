"""How far a text is from being a line's label: beside it, on a leader, or in a legend."""

from itertools import combinations

import numpy as np

from hydraulics.arrays import Floats
from tracing.extract.marks import Colour, Stroke, Text, resampled

# In pixels: a leader ends on its line.
_TOUCHING = 4
# Of 255, between an ink's strongest and weakest colour.
_COLOURFUL = 40


class Pointing:
    """`pointers` are short strokes, among which may be a legend's samples and leader lines."""

    def __init__(self, lines: list[Stroke], pointers: list[Stroke], colours: np.ndarray) -> None:
        self.lines, self.pointers, self.colours = lines, pointers, colours
        self._dense = [resampled(line.points, 3) for line in lines]
        self._ends = np.array([each.points[[0, -1]] for each in pointers]).reshape(-1, 2, 2)
        self._known: dict[Text, dict[Stroke, float]] = {}
        self._has_pens = any(not same_pen(*pair) for pair in combinations(lines[:20], 2))

    def distance(self, text: Text, line: Stroke) -> float:
        """In heights of the text."""
        if text not in self._known:
            self._known[text] = dict(zip(self.lines, self._distances(text), strict=True))
        return self._known[text][line]

    def _distances(self, text: Text) -> list[float]:
        direct = [distance_to(text, points) for points in self._dense]
        along, below = text.offsets(self._ends)
        beyond = np.hypot(np.maximum(np.abs(along) - text.length / 2, 0), below) / text.height
        for index in np.flatnonzero((beyond.min(1) <= 1.8) & (beyond.max(1) >= 1.5)):
            pointer, tip = self.pointers[index], self._ends[index, beyond[index].argmax()]
            touching = [np.hypot(*(points - tip).T).min() < _TOUCHING for points in self._dense]
            is_before = np.abs(below[index]).max() < 0.5 * text.height and along[index].max() < 0
            if is_before and not any(touching):
                if pointer.length < 9 * text.height and self._has_pens:
                    unlike = [_unlikeness(pointer, line) for line in self.lines]
                    if min(unlike) < 2:
                        return [3 * each for each in unlike]
            elif sum(touching) == 1 and min(direct) > 1.2 and _is_straight(pointer):
                return [min(d, 0.5) if hit else d for hit, d in zip(touching, direct, strict=True)]
        if self._has_pens and min(direct) > 2.5 and (ink := _swatch(text, self.colours)):
            return [1 + 2 * _hues_apart(ink, line.colour) for line in self.lines]
        return direct


def _swatch(text: Text, colours: np.ndarray) -> Colour | None:
    """The colour of a legend's dot, bar or sample before a text."""
    left, half = text.box[0], 0.5 * text.height
    rows = slice(max(int(text.y - half), 0), int(text.y + half) + 1)
    patch = colours[rows, max(int(left - 8 * half), 0) : max(int(left), 0)].reshape(-1, 3)
    inked = patch[np.ptp(patch, axis=1) > _COLOURFUL]
    if not text.is_level or not 3 * half < len(inked) < 0.8 * len(patch):
        return None
    inked = inked[np.ptp(inked, axis=1) >= np.median(np.ptp(inked, axis=1))]
    red, green, blue = np.median(inked, axis=0).astype(int).tolist()
    return red, green, blue


def _is_straight(line: Stroke) -> bool:
    return bool(np.hypot(*(line.points[-1] - line.points[0])) > 0.99 * line.length)


def same_pen(one: Stroke, other: Stroke) -> bool:
    return _unlikeness(one, other) < 1


def _unlikeness(one: Stroke, other: Stroke) -> float:
    """Under 1 for lines that look to be drawn with one pen."""
    if one.traced or other.traced:
        return _hues_apart(one.colour, other.colour)
    shade = max(abs(a - b) for a, b in zip(one.colour, other.colour, strict=True))
    return shade / 12 + 4 * (one.dashed != other.dashed)


def _hues_apart(one: Colour, other: Colour) -> float:
    """A thin line in a picture is its ink thinned with white, so only the ink's hue is compared."""
    ours, theirs = 256.0 - np.array(one), 256.0 - np.array(other)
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
