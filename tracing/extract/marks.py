"""What is printed on a page, whether a PDF states it or a picture shows it, in pixels."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hydraulics.arrays import Floats
from tracing.results import Box

Colour = tuple[int, int, int]

_NUMBER = re.compile(r"([1-9]\d{0,2}(?:([.,' ])\d{3})(?:\2\d{3})*|\d{0,6}[.,]?\d{1,6})\s?%?")
_TICKED = re.compile(r"[-.,'·\[|EF=]{0,2}(\d[\d.,]*?%?)[-.,'\]|]?")


def number_in(text: str, thousands: bool = True) -> float | None:
    """The number that is all of `text`. Few catalogues print three decimals: `1.500` is 1500."""
    found = _NUMBER.fullmatch(text.strip())
    if not found:
        return None
    digits, mark = found[1], found[2]
    if mark and (thousands or mark in "' " or digits.count(mark) > 1):
        return float(digits.replace(mark, ""))
    return float(digits.replace(",", "."))


@dataclass(eq=False)
class Text:
    """A word, or a phrase of words on one line."""

    text: str
    x: float
    y: float
    # Along the writing, and across it: about the height of a digit.
    length: float
    height: float
    # Radians, clockwise on the page.
    angle: float = 0.0
    # OCR's confidence; None for a PDF's own text.
    score: float | None = None
    words: list["Text"] = field(default_factory=list)

    @cached_property
    def box(self) -> Box:
        cos, sin = abs(math.cos(self.angle)), abs(math.sin(self.angle))
        across = (self.length * cos + self.height * sin) / 2
        down = (self.length * sin + self.height * cos) / 2
        return self.x - across, self.y - down, self.x + across, self.y + down

    @property
    def is_level(self) -> bool:
        return abs(self.angle) < 0.1

    @property
    def is_upright(self) -> bool:
        """Written up or down the page."""
        return abs(math.cos(self.angle)) < 0.15

    @property
    def figure(self) -> str:
        """The text as a number is written: OCR reads a tick beside one as a dash, a dot or an E."""
        if self.score is None:
            return self.text
        if found := _TICKED.fullmatch(self.text):
            return found[1]
        return "0" if self.text in ("o", "O") else self.text.lstrip("-").rstrip(".")

    def moved(self, right: float, down: float, scale: float) -> "Text":
        """Shifted, then scaled."""
        place = (self.x + right) * scale, (self.y + down) * scale
        size = self.length * scale, self.height * scale
        words = [word.moved(right, down, scale) for word in self.words]
        return Text(self.text, *place, *size, self.angle, self.score, words)

    def part(self, start: int, end: int) -> "Text":
        """Some of its letters, placed as if all were equally wide."""
        each = self.length / len(self.text)
        along = each * (start + end - len(self.text)) / 2
        x, y = self.x + along * math.cos(self.angle), self.y + along * math.sin(self.angle)
        size = each * (end - start), self.height
        return Text(self.text[start:end], x, y, *size, self.angle, self.score, [])

    def offsets(self, points: Floats) -> tuple[Floats, Floats]:
        """How far points lie from its middle, along the writing and below it."""
        x, y = points[..., 0] - self.x, points[..., 1] - self.y
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return x * cos + y * sin, y * cos - x * sin


def phrase_of(words: list[Text]) -> Text:
    first = words[0]
    along, below = first.offsets(np.array([(word.x, word.y) for word in words]))
    halves = np.array([word.length / 2 for word in words])
    start, end = float((along - halves).min()), float((along + halves).max())
    middle, drop = (start + end) / 2, float(np.median(below))
    cos, sin = math.cos(first.angle), math.sin(first.angle)
    scores = [word.score for word in words if word.score is not None]
    return Text(
        " ".join(word.text for word in words),
        first.x + middle * cos - drop * sin,
        first.y + middle * sin + drop * cos,
        end - start,
        max(word.height for word in words),
        first.angle,
        min(scores, default=None),
        words,
    )


@dataclass(eq=False)
class Stroke:
    """A line that is neither grid nor text, or a piece of one."""

    points: Floats
    width: float
    colour: Colour
    dashed: bool = False
    # Followed in a picture, not stated by a PDF.
    traced: bool = False
    # The share of it that was not seen, and whether it turns as if it went off along another line.
    bridged: float = 0.0
    kinked: bool = False

    @cached_property
    def box(self) -> Box:
        (left, top), (right, bottom) = self.points.min(0).tolist(), self.points.max(0).tolist()
        return left, top, right, bottom

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.points, axis=0).T).sum())


@dataclass
class Marks:
    phrases: list[Text] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    # Grids, frames and ticks. Rows of y, left and right; and of x, top and bottom.
    level_rules: Floats = field(default_factory=lambda: np.empty((0, 3)))
    upright_rules: Floats = field(default_factory=lambda: np.empty((0, 3)))
    # The page's picture, as rows of RGB pixels.
    colours: np.ndarray = field(default_factory=lambda: np.full((1, 1, 3), 255, np.uint8))
    # Where a PDF has pictures.
    pictures: list[Box] = field(default_factory=list)
    # The middles of shapes of the size of a letter.
    specks: list[tuple[float, float]] = field(default_factory=list)

    @property
    def words(self) -> list[Text]:
        return [word for phrase in self.phrases for word in phrase.words]


def gap_between(one: Box, other: Box) -> tuple[float, float]:
    """Across and down; zero where they overlap."""
    return (
        max(one[0] - other[2], other[0] - one[2], 0),
        max(one[1] - other[3], other[1] - one[3], 0),
    )


def holds(box: Box, x: float, y: float, margin: float = 0) -> bool:
    return box[0] - margin <= x <= box[2] + margin and box[1] - margin <= y <= box[3] + margin


def within(box: Box, points: Floats, margin: float = 0) -> np.ndarray:
    low, high = np.array(box[:2]) - margin, np.array(box[2:]) + margin
    return ((points >= low) & (points <= high)).all(axis=-1)


def union(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def resampled(points: Floats, step: float) -> Floats:
    """Points at even steps along a line, both ends included."""
    run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    even = np.linspace(0, run[-1], max(2, min(int(run[-1] / step) + 1, 5000)))
    return np.column_stack([np.interp(even, run, points[:, 0]), np.interp(even, run, points[:, 1])])


def merged_rules(
    pieces: list[tuple[float, float, float]], gap: float, thick: float = 0.6
) -> Floats:
    """Join the dashes and pieces that lie on one line."""
    lines: list[list[tuple[float, float, float]]] = []
    for piece in sorted(pieces):
        if lines and piece[0] - lines[-1][0][0] < thick:
            lines[-1].append(piece)
        else:
            lines.append([piece])
    rules: list[list[tuple[float, float, float]]] = []
    for line in lines:
        reach = -math.inf
        for place, start, end in sorted(line, key=lambda piece: piece[1]):
            if start > reach + gap:
                rules.append([])
            rules[-1].append((place, start, end))
            reach = max(reach, end)
    return np.array([_one_rule(parts) for parts in rules]).reshape(-1, 3)


def _one_rule(parts: list[tuple[float, float, float]]) -> tuple[float, float, float]:
    lengths = [end - start + 1e-6 for _, start, end in parts]
    place = sum(part[0] * length for part, length in zip(parts, lengths, strict=True))
    return place / sum(lengths), parts[0][1], max(end for _, _, end in parts)
