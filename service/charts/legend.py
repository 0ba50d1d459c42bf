"""The key below a chart."""

from collections.abc import Iterator, Sequence

from service.charts import svg
from service.charts.parts import Area, Band, Line, Panel, Point
from service.charts.plot import AREA_OPACITY, LABEL_SIZE, stroke
from service.charts.style import INK

Entry = Line | Point | Area | Band
_ROW = 18
_SAMPLE = 26


def legend(
    panels: Sequence[Panel], band: Band | None, left: float, right: float
) -> tuple[str, float]:
    """Its markup from y = 0 down, in as many rows as it needs, and its height."""
    entries = {entry.legend: entry for entry in _entries(panels, band) if entry.legend}
    parts, x, y = [], left, _ROW / 2
    for words, entry in entries.items():
        words = svg.shortened(words, LABEL_SIZE, right - left - _SAMPLE - 6)
        width = _SAMPLE + 6 + svg.text_width(words, LABEL_SIZE)
        if x > left and x + width > right:
            x, y = left, y + _ROW
        parts += [_sample(entry, x, y), svg.text(words, x + _SAMPLE + 6, y + 4)]
        x += width + 16
    markup = svg.element("g", "".join(parts), font_size=LABEL_SIZE, fill=INK)
    return markup, y + _ROW / 2 if entries else 0


def _entries(panels: Sequence[Panel], band: Band | None) -> Iterator[Entry]:
    for panel in panels:
        yield from sorted(panel.lines, key=lambda line: -line.width)
        yield from panel.points
        yield from panel.areas
    if band:
        yield band


def _sample(entry: Entry, x: float, y: float) -> str:
    middle = x + _SAMPLE / 2
    if isinstance(entry, Point):
        return svg.marker(entry.shape, middle, y, entry.colour)
    if isinstance(entry, Line):
        shape = svg.marker(entry.shape, middle, y, entry.colour) if entry.shape else ""
        return stroke(entry, f"M{x:.1f} {y:.1f}h{_SAMPLE}") + shape
    data = f"M{x:.1f} {y - 5:.1f}h{_SAMPLE}v10h-{_SAMPLE}z"
    return svg.element("path", d=data, fill=entry.colour, fill_opacity=AREA_OPACITY)
