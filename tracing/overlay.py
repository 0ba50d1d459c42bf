"""A page's picture with what was read drawn over it."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from tracing.results import Box, Curve, Page, Panel, Point, units_of

SURE, DOUBTFUL, AXES, UNUSED = (0, 150, 60), (230, 60, 0), (0, 90, 230), (140, 60, 200)
# The built-in font has only ASCII.
_IN_ASCII = str.maketrans(dict.fromkeys("Øø⌀∅Φφϕ", "D") | {"°": " deg", "−": "-", "”": '"'})


def draw_overlay(page: Page) -> bytes:
    """A PNG: sure curves in green, doubtful ones in orange, axes in blue, the rest in violet."""
    if not page.picture:
        raise ValueError(f"Page {page.number} has no picture")
    picture = Image.open(io.BytesIO(page.picture)).convert("RGB")
    picture = Image.blend(picture, Image.new("RGB", picture.size, "white"), 0.45)
    pen = _Pen(picture)
    for chart in page.charts:
        for panel in chart.panels:
            pen.axes(panel)
            for curve in panel.curves:
                pen.curve(curve)
    for each in page.unused:
        pen.draw.line(each.points, UNUSED, 1)
    for curve, place in zip(page.curves, label_places(page, pen.font_size), strict=True):
        pen.label(curve, place)
    for table in page.tables:
        pen.frame(table.box, DOUBTFUL if table.doubts else SURE)
    output = io.BytesIO()
    picture.save(output, "PNG", compress_level=3)
    return output.getvalue()


def label_places(page: Page, size: float) -> list[Point]:
    """For each of the page's curves, a point of it where its label is clear of the others'."""
    taken = np.empty((0, 3))
    places = []
    for curve in page.curves:
        points = np.array(curve.points or [(0, 0)], float)
        half = 0.32 * size * (len(curve.label.text[:30]) or 5)
        across = np.abs(points[:, :1] - taken[:, 0]) / (half + taken[:, 2])
        clear = np.maximum(across, np.abs(points[:, 1:] - taken[:, 1]) / (1.2 * size))
        wanted = np.abs(np.linspace(0, 1, len(points)) - 0.6)
        x, y = points[(wanted - 10 * clear.min(1, initial=1)).argmin()].tolist()
        taken = np.vstack([taken, (x, y, half)])
        places.append((x, y))
    return places


class _Pen:
    def __init__(self, picture: Image.Image) -> None:
        self.draw = ImageDraw.Draw(picture)
        self.width = max(2, round(max(picture.size) / 800))
        self.font_size = 7 * self.width + 2
        self.font = ImageFont.load_default(self.font_size)

    def frame(self, box: Box, colour: tuple[int, int, int]) -> None:
        self.draw.rectangle(box, outline=colour)

    def axes(self, panel: Panel) -> None:
        self.frame(panel.box, AXES)
        left, _, _, bottom = panel.box
        for axis in (panel.x, panel.y):
            for pixel in axis.pixels:
                x, y = (pixel, bottom) if axis is panel.x else (left, pixel)
                printed = round(float(axis.value(pixel)) / units_of(axis.quantity)[axis.unit], 3)
                self.draw.circle((x, y), 2 * self.width, fill=AXES)
                anchor = "lt" if axis is panel.x else "lb"
                self._write(x + 6, y, f"{printed:g} {axis.unit}", AXES, anchor)

    def curve(self, curve: Curve) -> None:
        if not curve.points:
            return
        colour = DOUBTFUL if curve.doubts else SURE
        is_contour = curve.level is not None
        self.draw.line(curve.points, colour, 1 if is_contour else self.width, joint="curve")

    def label(self, curve: Curve, place: Point) -> None:
        name = curve.label.text.translate(_IN_ASCII).encode("ascii", "ignore").decode()[:30]
        name = f"{curve.level:g} %" if curve.level is not None else name or curve.quantity
        if curve.points:
            self._write(*place, name, DOUBTFUL if curve.doubts else SURE, "mm")

    def _write(
        self, x: float, y: float, text: str, colour: tuple[int, int, int], anchor: str
    ) -> None:
        line = " ".join(text.split())
        self.draw.text((x, y), line, colour, self.font, anchor, stroke_width=2, stroke_fill="white")
