"""A PDF page's visible lines, in the pixels of its picture."""

import ctypes
import math
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from pypdfium2 import PdfMatrix as Matrix

from tracing.extract.layers import address, taken_away
from tracing.extract.marks import Colour, Marks, Stroke, merged_rules, resampled, within
from tracing.results import Box, Point

_LETTER = 40
_THICKEST = 9
_BEZIER = [
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    for t in np.linspace(0, 1, 13)[1:].tolist()
]


class TooManyPaths(Exception):
    pass


def to_pixels(page: pdfium.PdfPage, width: int, height: int) -> Matrix:
    """From the page's own space, whatever its crop and rotation."""
    x, y = ctypes.c_double(), ctypes.c_double()
    corners = []
    for across, down in ((0, 0), (width, 0), (0, height)):
        raw.FPDF_DeviceToPage(page, 0, 0, width, height, 0, across, down, x, y)
        corners.append(np.array([x.value, y.value]))
    origin, right, below = corners
    linear = np.linalg.inv([(right - origin) / width, (below - origin) / height])
    return Matrix(*linear.ravel().tolist(), *(-origin @ linear).tolist())


@dataclass
class Drawing:
    """Walks a page's objects in the order in which they are painted."""

    most: int
    # The addresses of objects in layers that are switched off.
    hidden: set[int] = field(default_factory=set)
    marks: Marks = field(default_factory=Marks)
    # By address, each text object's place in that order, and its clip.
    texts: dict[int, tuple[int, Box]] = field(default_factory=dict)
    # Opaque rectangles, which hide what came before them.
    covers: list[tuple[int, Box]] = field(default_factory=list)
    _strokes: list[tuple[int, Stroke]] = field(default_factory=list)
    _level: list[tuple[float, float, float]] = field(default_factory=list)
    _upright: list[tuple[float, float, float]] = field(default_factory=list)
    _not_lettering: list[Any] = field(default_factory=list)
    _count: int = 0
    _opened: int = 0
    # The line being drawn, which the next piece may carry on, and its pen and clip.
    _open: list[Point] = field(default_factory=list)
    _pen: tuple[float, Colour, bool, Box] = (0, (0, 0, 0), False, (0, 0, 0, 0))

    def read(self, page: pdfium.PdfPage, matrix: Matrix, size: tuple[int, int]) -> Marks:
        count = raw.FPDFPage_CountObjects(page)
        self._walk((raw.FPDFPage_GetObject(page, i) for i in range(count)), matrix, (0, 0, *size))
        self._lift_pen()
        self.marks.level_rules = merged_rules(self._level, 7)
        self.marks.upright_rules = merged_rules(self._upright, 7)
        large = [(order, box) for order, box in self.covers if box[2] - box[0] > 150]
        self.marks.strokes = [
            stroke for order, stroke in self._strokes if not is_covered(stroke.box, order, large)
        ]
        return self.marks

    def only_lettering(self) -> AbstractContextManager[None]:
        """Hide grids, curves and real text, so that OCR sees outlined text on blank paper."""
        return taken_away(self._not_lettering)

    def _spend(self, count: int) -> None:
        self._count += count
        if self._count > self.most:
            raise TooManyPaths

    def _walk(self, objects: Iterator[Any], outer: Matrix, outer_clip: Box) -> None:
        own = raw.FS_MATRIX()
        for item in objects:
            self._spend(1)
            if self.hidden and address(item) in self.hidden:
                continue
            kind = raw.FPDFPageObj_GetType(item)
            clip = _clipped(item, outer, outer_clip)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self._not_lettering.append(item)
                if raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                    self.texts[address(item)] = self._count, clip
                continue
            if clip[0] >= clip[2] or clip[1] >= clip[3] or not raw.FPDFPageObj_GetMatrix(item, own):
                continue
            matrix = Matrix.from_raw(own).multiply(outer)
            if kind == raw.FPDF_PAGEOBJ_FORM:
                inner = range(raw.FPDFFormObj_CountObjects(item))
                covers = len(self.covers)
                self._walk(iter([raw.FPDFFormObj_GetObject(item, i) for i in inner]), matrix, clip)
                if raw.FPDFPageObj_HasTransparency(item):
                    del self.covers[covers:]
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self.marks.pictures.append(_shared(matrix.on_rect(0, 0, 1, 1), clip))
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix, clip)

    def _path(self, item: Any, matrix: Matrix, clip: Box) -> None:
        filled, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
        raw.FPDFPath_GetDrawMode(item, filled, stroked)
        self._spend(raw.FPDFPath_CountSegments(item))
        lines = _lines(item, matrix)
        if not filled.value and all(math.dist(*_corners(line)) > 1.3 * _LETTER for line in lines):
            self._not_lettering.append(item)
        if filled.value:
            self._lift_pen()
            colour, alpha = _colour(raw.FPDFPageObj_GetFillColor, item)
            opaque = alpha == 255 and len(lines) == 1 and not raw.FPDFPageObj_HasTransparency(item)
            for line in lines:
                self._shape(line, colour, clip, opaque)
        if stroked.value:
            colour, alpha = _colour(raw.FPDFPageObj_GetStrokeColor, item)
            raw.FPDFPageObj_GetStrokeWidth(item, width)
            scale = math.sqrt(abs(matrix.a * matrix.d - matrix.b * matrix.c))
            dashed = raw.FPDFPageObj_GetDashCount(item) > 0
            for line in lines if alpha else ():
                pen = width.value * scale, colour, dashed, clip
                if pen == self._pen and _carries_on(self._open, line):
                    self._open += line[1:]
                else:
                    self._lift_pen()
                    self._open, self._pen, self._opened = list(line), pen, self._count

    def _lift_pen(self) -> None:
        """Spreadsheets draw a curve in tiny pieces, whose level ones would pass for grid."""
        if self._open:
            self._line(self._open, *self._pen, self._opened)
            self._open = []

    def _line(
        self, line: list[Point], width: float, colour: Colour, dashed: bool, clip: Box, order: int
    ) -> None:
        box = _bounds(line)
        if not _meets(box, clip):
            return
        square = _is_square(line)
        if square:
            for start, end in pairwise(line):
                self._rule(_bounds([start, end]), clip)
            # A short level piece may be part of a curve, or a legend's sample.
            if box[3] - box[1] > 0.5 or not 6 < box[2] - box[0] < 90:
                return
        elif max(box[2] - box[0], box[3] - box[1]) < _LETTER and len(line) > 2:
            self.marks.specks.append(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2))
        if min(colour) > 245:
            return
        points = np.array(line)
        if _shared(box, clip) != box:
            points = resampled(points, 2)
            points = points[within(clip, points, 0.5)]
        if len(points) > 1:
            self._strokes.append((order, Stroke(points, width, colour, dashed)))

    def _rule(self, box: Box, clip: Box) -> None:
        if _meets(box, clip):
            left, top, right, bottom = _shared(box, clip)
            if box[2] - box[0] > box[3] - box[1]:
                self._level.append(((box[1] + box[3]) / 2, left, right))
            elif box[3] > box[1]:
                self._upright.append(((box[0] + box[2]) / 2, top, bottom))

    def _shape(self, line: list[Point], colour: Colour, clip: Box, opaque: bool) -> None:
        """A filled shape is a rule, a cover, a letter, or a line drawn as a ribbon."""
        box = _bounds(line)
        if not _meets(box, clip):
            return
        across, down = box[2] - box[0], box[3] - box[1]
        if len(line) <= 6 and _is_square(line):
            if min(across, down) < 5:
                self._rule(box, clip)
            elif opaque:
                self.covers.append((self._count, _shared(box, clip)))
        elif max(across, down) < _LETTER:
            self.marks.specks.append(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2))
        elif min(across, down) < 4:
            self._rule(box, clip)
        elif ribbon := _ribbon(line):
            self._line(*ribbon, colour, False, clip, self._count)


def _carries_on(line: list[Point], piece: list[Point]) -> bool:
    """Whether a short piece starts where the line ends, and heads much the same way."""
    if not line or math.dist(line[-1], piece[0]) > 0.05:
        return False
    before, after = np.subtract(line[-1], line[-2]), np.subtract(piece[1], piece[0])
    lengths = math.hypot(*before), math.hypot(*after)
    return max(lengths) < _LETTER and float(before @ after) >= 0.5 * lengths[0] * lengths[1]


def is_covered(box: Box, order: int, covers: list[tuple[int, Box]]) -> bool:
    return any(later > order and _shared(box, cover) == box for later, cover in covers)


def _ribbon(outline: list[Point]) -> tuple[list[Point], float] | None:
    """The middle line and width of a thin shape that runs from left to right."""
    ring = np.array([*outline, outline[0]])
    x, y = ring.T
    around = np.hypot(np.diff(x), np.diff(y)).sum()
    width = abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / around
    if width > _THICKEST or np.abs(np.diff(x)).sum() > 2.2 * np.ptp(x):
        return None
    ring = np.roll(ring[:-1], -x[:-1].argmin(), axis=0)
    turn = ring[:, 0].argmax()
    sides = ring[: turn + 1], np.vstack([ring[:1], ring[: turn - 1 : -1]])
    across = np.linspace(x.min() + width / 2, x.max() - width / 2, int(np.ptp(x) / 4) + 3)
    one, other = (np.interp(across, np.maximum.accumulate(s[:, 0]), s[:, 1]) for s in sides)
    return list(zip(across.tolist(), ((one + other) / 2).tolist(), strict=True)), float(width)


def _lines(item: Any, matrix: Matrix) -> list[list[Point]]:
    """A path's subpaths, with its Béziers flattened."""
    lines: list[list[Point]] = []
    controls: list[Point] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        point = matrix.on_point(x.value, y.value)
        if not abs(point[0]) + abs(point[1]) < 1e7:
            return []
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not lines:
            lines.append([point])
        elif kind == raw.FPDF_SEGMENT_LINETO:
            lines[-1].append(point)
        elif len(controls) < 2:
            controls.append(point)
        else:
            (x0, y0), (x1, y1), (x2, y2), (x3, y3) = lines[-1][-1], *controls, point
            lines[-1] += [
                (a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3)
                for a, b, c, d in _BEZIER
            ]
            controls = []
    return [line for line in lines if len(line) > 1]


def _clipped(item: Any, matrix: Matrix, clip: Box) -> Box:
    """The bounds of what an object's clipping paths let through."""
    paths = raw.FPDFPageObj_GetClipPath(item)
    x, y = ctypes.c_float(), ctypes.c_float()
    for path in range(raw.FPDFClipPath_CountPaths(paths) if paths else 0):
        count = raw.FPDFClipPath_CountPathSegments(paths, path)
        if 2 < count < 40:
            corners = []
            for index in range(count):
                raw.FPDFPathSegment_GetPoint(
                    raw.FPDFClipPath_GetPathSegment(paths, path, index), x, y
                )
                corners.append((x.value, y.value))
            clip = _shared(matrix.on_rect(*_bounds(corners)), clip)
    return clip


def _colour(getter: Any, item: Any) -> tuple[Colour, int]:
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not getter(item, red, green, blue, alpha):
        return (0, 0, 0), 254
    return (red.value, green.value, blue.value), alpha.value


def _is_square(line: list[Point]) -> bool:
    """Made only of level and upright pieces, as no finely drawn curve is."""
    left, top, right, bottom = _bounds(line)
    return min(right - left, bottom - top) < 0.002 * max(right - left, bottom - top) + 0.02 or all(
        min(steps := (abs(x1 - x0), abs(y1 - y0))) <= 0.002 * max(steps) and not 0 < max(steps) < 1
        for (x0, y0), (x1, y1) in pairwise(line)
    )


def _bounds(line: list[Point]) -> Box:
    across, down = zip(*line, strict=True)
    return min(across), min(down), max(across), max(down)


def _corners(line: list[Point]) -> tuple[Point, Point]:
    box = _bounds(line)
    return box[:2], box[2:]


def _shared(one: Box, other: Box) -> Box:
    return (
        max(one[0], other[0]),
        max(one[1], other[1]),
        min(one[2], other[2]),
        min(one[3], other[3]),
    )


def _meets(box: Box, clip: Box) -> bool:
    left, top, right, bottom = _shared(box, clip)
    return left <= right + 1 and top <= bottom + 1
