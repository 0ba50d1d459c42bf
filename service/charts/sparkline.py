"""A chart without numbers, for a table's row."""

from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString

from service.charts import svg
from service.charts.figure import document
from service.charts.geometry import Box, clipped
from service.charts.parts import Axis, Band, Line, Panel, Point
from service.charts.plot import AREA_OPACITY, stroke
from service.charts.style import FAINT, ChartStyle


def sparkline(
    lines: Sequence[Line], point: Point, band: Band | None, *, title: str, style: ChartStyle
) -> SafeString:
    width, height = style.width or 120, style.height or 56
    box = Box(2, 2, width - 2, height - 2)
    reach = 1.12 * Panel(Axis(""), lines=list(lines), points=[point]).extent().max(axis=0)
    origin = np.array([box.left, box.bottom])
    scale = np.array([box.right - box.left, box.top - box.bottom]) / reach
    parts = []
    if band:
        start, end = origin[0] + scale[0] * np.array([band.start, band.end])
        data = f"M{start:.1f} {box.top}H{end:.1f}V{box.bottom}H{start:.1f}z"
        parts.append(svg.element("path", d=data, fill=band.colour, fill_opacity=AREA_OPACITY))
    axes = f"M{box.left} {box.top}V{box.bottom}H{box.right}"
    parts.append(svg.element("path", d=axes, fill="none", stroke=FAINT))
    for line in lines:
        runs = clipped(origin + scale * np.column_stack([line.x, line.y]), box)
        parts.append(stroke(line, svg.path_data(runs)))
    x, y = origin + scale * [point.x, point.y]
    parts.append(svg.marker(point.shape, x, y, point.colour))
    return document(
        "".join(parts), (width, height), title=title, style=style, css_class="chart-thumbnail"
    )
