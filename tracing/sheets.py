"""A page made ready to interpret: its picture, marks, plots and lines, by the cheapest way."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from tracing.candidates import lines as shapes
from tracing.candidates.chart import free_texts
from tracing.candidates.contours import figures_in
from tracing.candidates.plots import Plot, find_plots
from tracing.extract import pictures
from tracing.extract.following import lines_in, steep_lines_in
from tracing.extract.joining import join, without_copies
from tracing.extract.layers import hidden_objects
from tracing.extract.marks import Marks, Stroke, Text, gap_between, holds, union
from tracing.extract.pdf_paths import Drawing, to_pixels
from tracing.extract.pdf_text import read_text
from tracing.outlines import has_outlined_chart
from tracing.results import Box

# The longer side of a PDF page's picture: about 150 dots an inch on A4.
PAGE_PIXELS = 1800
_OUTLINE_ZOOM = 1.5

Recogniser = Callable[[np.ndarray], list[Text]]


@dataclass
class Sheet:
    picture: Image.Image
    source: str
    marks: Marks = field(default_factory=Marks)
    plots: list[Plot] = field(default_factory=list)
    lines: list[Stroke] = field(default_factory=list)
    needs_ocr: bool = False
    # A picture's steep lines, followed where a head plot has figures that could be contours'.
    steep: list[Stroke] = field(default_factory=list)


@dataclass
class Means:
    """What a file's pages are read with."""

    most_paths: int
    recognise: Recogniser | None
    has_layers: bool = False
    # The units that its charts have stated so far.
    units: Counter[str] = field(default_factory=Counter)


def from_picture(picture: Image.Image, means: Means) -> Sheet:
    sheet = Sheet(pictures.straightened(picture), "picture")
    whole = (0, 0, *sheet.picture.size)
    _read_region(sheet, whole, means)
    if turn := _turn_of(sheet.marks.phrases):
        sheet = Sheet(sheet.picture.rotate(turn, expand=True), "picture")
        _read_region(sheet, (0, 0, *sheet.picture.size), means)
    return sheet


def rendered(page: pdfium.PdfPage, pixels: float = PAGE_PIXELS) -> Image.Image:
    return page.render(pixels / max(page.get_size())).to_pil().convert("RGB")


def from_pdf(page: pdfium.PdfPage, picture: Image.Image, means: Means) -> Sheet:
    recognise = means.recognise
    sheet, drawing = _stated(page, picture, means)
    if turn := _turn_of(sheet.marks.phrases):
        page.set_rotation((page.get_rotation() - turn) % 360)
        sheet, drawing = _stated(page, rendered(page), means)
    marks = sheet.marks
    sheet.plots = find_plots(marks, means.units)
    if has_outlined_chart(marks, [plot.box for plot in sheet.plots]):
        sheet.source, sheet.needs_ocr = "outlined", recognise is None
        if recognise:
            with drawing.only_lettering():
                lettering = rendered(page, PAGE_PIXELS * _OUTLINE_ZOOM)
            whole = (0, 0, *sheet.picture.size)
            _add_text(marks, _text_in(lettering, whole, recognise, _OUTLINE_ZOOM))
            sheet.plots = find_plots(marks, means.units)
    sheet.lines = _drawn_lines(sheet)
    if region := _pictured_region(sheet):
        is_scan = _area(region) > 0.6 * picture.width * picture.height
        if is_scan and len(marks.phrases) < 8:
            return from_picture(rendered(page, 1.2 * PAGE_PIXELS), means)
        _read_region(sheet, region, means)
    return sheet


def _stated(page: pdfium.PdfPage, picture: Image.Image, means: Means) -> tuple[Sheet, Drawing]:
    matrix = to_pixels(page, *picture.size)
    drawing = Drawing(means.most_paths, hidden_objects(page, means.has_layers))
    marks = drawing.read(page, matrix, picture.size)
    marks.phrases = read_text(page, matrix, drawing, np.asarray(picture.convert("L")))
    marks.colours = np.asarray(picture)
    return Sheet(picture, "vector", marks), drawing


def _turn_of(phrases: list[Text]) -> int:
    """Degrees anticlockwise, for a chart laid on its side: most of the figures then are."""
    quarters = [
        round(word.angle / (math.pi / 2)) % 4
        for phrase in phrases
        for word in phrase.words
        if len(word.text) > 1 and word.text.isdigit()
    ]
    counts = np.bincount(np.array(quarters, int), minlength=4)
    return 90 * int(counts.argmax()) if counts.max() > max(5, 0.7 * len(quarters)) else 0


def _drawn_lines(sheet: Sheet) -> list[Stroke]:
    outlined = [word.box for word in sheet.marks.words if word.score is not None]
    near = [
        stroke
        for stroke in sheet.marks.strokes
        if any(max(gap_between(stroke.box, plot.box)) < 150 for plot in sheet.plots)
        and not (stroke.length < 90 and any(_holds_all(box, stroke.box) for box in outlined))
    ]
    return join(near, sheet.marks.phrases)


def _holds_all(box: Box, inner: Box) -> bool:
    return holds(box, *inner[:2], 3) and holds(box, *inner[2:], 3)


def _pictured_region(sheet: Sheet) -> Box | None:
    """Around the pictures that have axes in them, and over which no curve is drawn."""
    colours = np.asarray(sheet.picture)
    boxes = []
    for box in _merged(sheet.marks.pictures):
        drawn_over = any(
            shapes.width_of(line) > 120 and holds(box, *line.points[len(line.points) // 2])
            for line in sheet.lines
        )
        if min(box[2] - box[0], box[3] - box[1]) > 200 and not drawn_over:
            left, top, right, bottom = map(int, box)
            part = colours[top:bottom, left:right]
            if pictures.looks_like_a_chart(Image.fromarray(part)):
                boxes.append(box)
    return _grown(union(boxes), 10, sheet.picture.size) if boxes else None


def _merged(boxes: list[Box]) -> list[Box]:
    """A scan is often stored in strips."""
    merged: list[Box] = []
    for box in sorted(boxes[:2000], key=lambda box: box[1]):
        touching = [other for other in merged if max(gap_between(box, other)) < 2]
        merged = [other for other in merged if other not in touching] + [union([box, *touching])]
    return merged


def _read_region(sheet: Sheet, region: Box, means: Means) -> None:
    recognise = means.recognise
    sheet.source, sheet.needs_ocr = "picture", recognise is None
    if recognise is None:
        return
    marks, colours = sheet.marks, np.asarray(sheet.picture)
    marks.colours = colours
    _add_text(marks, _text_in(sheet.picture, region, recognise))
    level, upright = pictures.rules_in(colours, marks.words)
    marks.level_rules = np.vstack([marks.level_rules, level])
    marks.upright_rules = np.vstack([marks.upright_rules, upright])
    sheet.plots = find_plots(marks, means.units)
    boxes: list[Box] = []
    for plot in sorted(sheet.plots, key=lambda plot: -_area(plot.frame)):
        middle = (plot.box[0] + plot.box[2]) / 2, (plot.box[1] + plot.box[3]) / 2
        if not holds(region, *middle):
            continue
        if not any(holds(box, *middle) for box in boxes):
            boxes.append(plot.frame)
            sheet.lines += lines_in(colours, plot.frame, marks.words)
        if plot.quantity == "head" and len(figures_in(plot, free_texts(sheet.plots, marks))) > 2:
            sheet.steep += steep_lines_in(colours, plot.box, marks.words)
    sheet.lines = without_copies(sheet.lines)


def _text_in(
    picture: Image.Image, region: Box, recognise: Recogniser, zoom: float = 1
) -> list[Text]:
    left, top, right, bottom = (round(side * zoom) for side in region)
    found = recognise(np.asarray(picture)[top:bottom, left:right])
    return [phrase.moved(left, top, 1 / zoom) for phrase in found]


def _add_text(marks: Marks, phrases: list[Text]) -> None:
    """Where the file states the text, that is kept."""
    stated = marks.words
    marks.phrases += [
        phrase
        for phrase in phrases
        if not any(max(gap_between(phrase.box, word.box)) == 0 for word in stated)
    ]


def _grown(box: Box, margin: float, size: tuple[int, int]) -> Box:
    left, top, right, bottom = box
    return (
        max(left - margin, 0),
        max(top - margin, 0),
        min(right + margin, size[0]),
        min(bottom + margin, size[1]),
    )


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
