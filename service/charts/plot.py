"""Draw one panel: its grid, shapes and labels."""

from collections.abc import Iterable, Iterator

import numpy as np

from hydraulics.arrays import Floats
from service.charts import svg
from service.charts.geometry import Box, Room, beside, clipped, evenly_along, visible_part
from service.charts.parts import Area, Band, Line, Panel, Point
from service.charts.scales import Scale
from service.charts.style import FAINT, FINE_GRID, GRID, MUTED

LABEL_SIZE = 11
BAND_OPACITY = 0.09
AREA_OPACITY = 0.17
_TILE_SIZE, _SMALL_TILE_SIZE = 11, 8.5
_STRAY_INK = 6
_MARKER_RADII = {"dot": 0, "speck": 0, "target": 9}


def stroke(line: Line, data: str) -> str:
    return svg.element(
        "path",
        d=data,
        fill="none",
        stroke=line.colour,
        stroke_width=line.width,
        stroke_dasharray=line.dash,
        stroke_linejoin="round",
    )


def _tint(colour: str) -> str:
    channels = (round(255 - AREA_OPACITY * (255 - part)) for part in bytes.fromhex(colour[1:]))
    return f"#{bytes(channels).hex()}"


class Plot:
    def __init__(self, panel: Panel, x: Scale, y: Scale) -> None:
        self.panel, self.x, self.y = panel, x, y
        self.box = Box(x.start, y.end, x.end, y.start)
        self.room = Room(self.box)

    def draw(self, band: Band | None) -> str:
        lines = [(line, clipped(self._pixels(line), self.box)) for line in self.panel.lines]
        lines = [(line, runs) for line, runs in lines if runs]
        shapes = [
            self._grid(),
            self._band(band) if band else "",
            *map(self._area, self.panel.areas),
            *(self._guides(point) for point in self.panel.points if point.guides),
            *(self._line(line, runs) for line, runs in lines),
        ]
        markers = [self._marker(point) for point in self.panel.points]
        # Labels claim their room in order of importance.
        by_weight = sorted(lines, key=lambda drawn: -drawn[0].width)
        labels = [
            *(self._point_label(point) for point in self.panel.points if point.label),
            *(self._line_label(line, runs) for line, runs in by_weight if line.label),
            *self._area_labels(),
        ]
        words = svg.element(
            "g", "".join(labels), font_size=LABEL_SIZE, text_anchor="middle", pointer_events="none"
        )
        return "".join([*shapes, words, *markers])

    def _pixels(self, shape: Line | Area) -> Floats:
        return np.column_stack([self.x(shape.x), self.y(shape.y)])

    def _spot(self, point: Point) -> tuple[float, float]:
        return float(self.x(point.x)), float(self.y(point.y))

    def _grid(self) -> str:
        left, top, right, bottom = self.box
        parts = []
        for across, up, colour in (
            (self.x.fine_ticks, self.y.fine_ticks, FINE_GRID),
            (list(self.x.ticks), list(self.y.ticks), GRID),
        ):
            data = [f"M{x:.1f} {top:.1f}V{bottom:.1f}" for x in self.x.place(across)]
            data += [f"M{left:.1f} {y:.1f}H{right:.1f}" for y in self.y.place(up)]
            parts.append(svg.element("path", d="".join(data), stroke=colour, fill="none"))
        frame = f"M{left:.1f} {top:.1f}V{bottom:.1f}H{right:.1f}V{top:.1f}z"
        parts.append(svg.element("path", d=frame, stroke=FAINT, fill="none", stroke_width=0.8))
        for values, anchor, spots in (
            (self.x.ticks, "middle", [(x, bottom + 14) for x in self.x.place(list(self.x.ticks))]),
            (self.y.ticks, "end", [(left - 6, y + 4) for y in self.y.place(list(self.y.ticks))]),
        ):
            numbers = "".join(map(svg.text, values.values(), *zip(*spots, strict=True)))
            parts.append(
                svg.element("g", numbers, fill=MUTED, font_size=LABEL_SIZE, text_anchor=anchor)
            )
        return "".join(parts)

    def _band(self, band: Band) -> str:
        start, end = np.clip(self.x([band.start, band.end]), self.box.left, self.box.right)
        return svg.element(
            "rect",
            x=start,
            y=self.box.top,
            width=end - start,
            height=self.box.bottom - self.box.top,
            fill=band.colour,
            fill_opacity=BAND_OPACITY,
        )

    def _area(self, area: Area) -> str:
        shape = svg.element(
            "path",
            svg.element("title", svg.escaped(area.tooltip)) if area.tooltip else "",
            d=svg.path_data([self._pixels(area)]) + "z",
            fill=_tint(area.colour) if area.tile else area.colour,
            fill_opacity=0.8 if area.tile else AREA_OPACITY,
            stroke=area.colour if area.tile else None,
            stroke_linejoin="round",
            class_="chart-tile" if area.tile else None,
        )
        if area.link:
            return svg.element("a", shape, href=area.link, aria_label=area.tooltip)
        return shape

    def _guides(self, point: Point) -> str:
        x, y = self._spot(point)
        return svg.element(
            "path",
            d=f"M{self.box.left:.1f} {y:.1f}H{x:.1f}V{self.box.bottom:.1f}",
            fill="none",
            stroke=point.colour,
            stroke_width=0.8,
            stroke_dasharray="2 2",
        )

    def _line(self, line: Line, runs: list[Floats]) -> str:
        for run in runs:
            self.room.add_line(run, line.width**2)
        return stroke(line, svg.path_data(runs))

    def _marker(self, point: Point) -> str:
        x, y = self._spot(point)
        if radius := _MARKER_RADII.get(point.shape, 4):
            self.room.take(Box(x - radius, y - radius, x + radius, y + radius))
        return svg.marker(point.shape, x, y, point.colour)

    def _point_label(self, point: Point) -> str:
        words, size = self._fitted(point.label, bold=True)
        x, y = self._spot(point)
        choices = (
            box for gap in (9, 14, 22) for box in beside(x, y, *size, gap, "ne nw se sw e w n s")
        )
        return self._label(words, choices, point.colour, bold=True)

    def _line_label(self, line: Line, runs: list[Floats]) -> str:
        bold = line.width > 2.2
        words, size = self._fitted(line.label, bold)
        run = runs[0] if line.label_first else runs[-1][::-1]
        return self._label(words, self._places(line, run, size), line.colour, bold)

    def _area_labels(self) -> Iterator[str]:
        outlines = [self._pixels(area) for area in self.panel.areas]
        for index, area in enumerate(self.panel.areas):
            if area.label:
                yield self._area_label(area, visible_part(outlines[index], outlines[index + 1 :]))

    def _area_label(self, area: Area, visible: Floats) -> str:
        """On two lines if the name has two words and is wider than what shows of its tile."""
        font = _TILE_SIZE if self.box.right - self.box.left > 400 else _SMALL_TILE_SIZE
        rows = [svg.shortened(area.label, font, 120)]
        if svg.text_width(area.label, font) > 0.9 * np.ptp(visible[:, 0]):
            rows = [svg.shortened(row, font, 90) for row in area.label.split(maxsplit=1)]
        width = max((svg.text_width(row, font) for row in rows), default=0)
        size = (0.92 * width, font * len(rows))
        x, y = visible.mean(axis=0)
        choices = (
            box for shift in (0, 5, 11) for box in beside(x, y, *size, shift - size[1] / 2, "n s")
        )
        box = self.room.claim(choices)
        if box is None:
            return ""
        x = (box.left + box.right) / 2
        return "".join(
            svg.text(row, x, box.top + font * line - 1.5, font_size=font)
            for line, row in enumerate(rows, 1)
        )

    def _places(self, line: Line, run: Floats, size: tuple[float, float]) -> Iterator[Box]:
        """Places for a line's label: off its tip, then working inwards.

        A thin line is one of many alike. Its label goes off an end or on it, where it can name no
        other, and is left out rather than cover another line.
        """
        (x, y), is_thin = run[0], line.width <= 1
        if line.label_first:
            tips = beside(x, y, *size, 3, "n ne nw")
        else:
            shifts = ((4, 0), (4, -3), (4, 3), (8, 0))
            tips = [beside(x, y + down, *size, gap, "e")[0] for gap, down in shifts]
        if is_thin and not line.tip_only:
            tips += beside(run[-1, 0], run[-1, 1], *size, 4, "s" if line.label_first else "w")
        is_strict = is_thin or line.tip_only
        yield from (box for box in tips if not is_strict or self.room.ink_under(box) < _STRAY_INK)
        if line.tip_only:
            return
        own_ink = 0.65 * size[0] * line.width**2
        for x, y in evenly_along(run, 22)[1:14].tolist():
            if not is_thin:
                yield from beside(x, y, *size, 3, "n ne nw s")
            elif self.room.ink_under(box := beside(x, y, *size, 0, "c")[0]) <= own_ink:
                yield box

    def _fitted(self, label: str, bold: bool) -> tuple[str, tuple[float, float]]:
        words = svg.shortened(label, LABEL_SIZE, 0.75 * (self.box.right - self.box.left))
        return words, (svg.text_width(words, LABEL_SIZE) * (1.08 if bold else 1) + 1, LABEL_SIZE)

    def _label(self, words: str, choices: Iterable[Box], colour: str, bold: bool) -> str:
        box = self.room.claim(choices)
        if box is None:
            return ""
        backing = ""
        if self.room.ink_under(box):
            size = {"width": box.right - box.left, "height": box.bottom - box.top}
            backing = svg.element(
                "rect", x=box.left, y=box.top, rx=2, fill="#fff", fill_opacity=0.85, **size
            )
        centre = (box.left + box.right) / 2
        weight = 600 if bold else None
        return backing + svg.text(words, centre, box.bottom - 1.5, fill=colour, font_weight=weight)
