"""A page's picture with what was read drawn over it."""

import io

from PIL import Image, ImageDraw, ImageFont

from tracing.results import Box, Curve, Page, Panel, units_of

SURE, DOUBTFUL, AXES = (0, 150, 60), (230, 60, 0), (0, 90, 230)


def draw_overlay(page: Page) -> bytes:
    """A PNG: sure curves in green, doubtful ones in orange, and the calibration in blue."""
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
    for table in page.tables:
        pen.frame(table.box, DOUBTFUL if table.doubts else SURE)
    output = io.BytesIO()
    picture.save(output, "PNG", compress_level=3)
    return output.getvalue()


class _Pen:
    def __init__(self, picture: Image.Image) -> None:
        self.draw = ImageDraw.Draw(picture)
        self.width = max(2, round(max(picture.size) / 800))
        self.font = ImageFont.load_default(7 * self.width + 2)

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
        # The built-in font has only ASCII.
        name = curve.label.text.encode("ascii", "ignore").decode().strip()[:40]
        if curve.quantity != "head":
            name = f"{curve.level:g} %" if is_contour else f"{curve.quantity} {name}"
        self._write(*curve.points[len(curve.points) * 3 // 5], name, colour, "lm")

    def _write(
        self, x: float, y: float, text: str, colour: tuple[int, int, int], anchor: str
    ) -> None:
        line = " ".join(text.split())
        self.draw.text((x, y), line, colour, self.font, anchor, stroke_width=2, stroke_fill="white")
