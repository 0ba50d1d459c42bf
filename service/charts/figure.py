"""Lay out a stack of panels on one x axis, as a whole SVG document."""

from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from service.charts import svg
from service.charts.legend import legend
from service.charts.parts import Axis, Band, Panel
from service.charts.plot import LABEL_SIZE, Plot
from service.charts.readout import readout_json
from service.charts.scales import Scale, fit_scale
from service.charts.style import INK, MUTED, ChartStyle

_HEADING, _TICKS, _FOOT = 27, 17, 22
_HEADING_SIZE = 12
_LEAST_PANEL = 45


def draw(
    panels: Sequence[Panel],
    x_axis: Axis,
    *,
    title: str,
    style: ChartStyle,
    band: Band | None = None,
    is_demo: bool = False,
    start_x: float | None = None,
) -> SafeString:
    width = style.full_width
    drawn = [panel for panel in panels if len(panel.extent())]
    key, key_height = legend(drawn, band, 8, width - 6)
    fixed = len(panels) * _HEADING + len(drawn) * _TICKS + _FOOT + key_height + 4
    unit = 88.0 if style.narrow else 104.0
    if style.height:
        unit = max(_LEAST_PANEL, (style.height - fixed) / (sum(p.weight for p in drawn) or 1))

    parts, scales, top = [], [], 0.0
    for panel in panels:
        top += _HEADING
        is_drawn = panel in drawn
        note = panel.note or ("" if is_drawn else _("no data"))
        parts.append(_heading(panel.axis, note, top - 10, width))
        if is_drawn:
            bottom = top + panel.weight * unit
            spacing = 28 if bottom - top > 150 else 19
            scales.append(fit_scale(panel.axis, panel.extent()[:, 1], bottom, top, spacing))
            top = bottom + _TICKS
    plots = _plots(drawn, scales, x_axis, style)
    parts += [plot.draw(band) for plot in plots]
    if plots:
        middle = (plots[0].x.start + plots[0].x.end) / 2
        caption = svg.shortened(x_axis.caption, _HEADING_SIZE, width - 70)
        parts.append(svg.text(caption, middle, top + 14, text_anchor="middle", font_weight=600))
    parts.append(svg.element("g", key, transform=f"translate(0 {top + _FOOT:.1f})"))
    if is_demo:
        words = _("Demonstration data")
        parts.append(_demo_mark(words, width))
        title = f"{title} ({words})"
    values = readout_json(plots, start_x) if style.interactive else None
    return document(
        "".join(parts),
        (width, top + _FOOT + key_height + 4),
        title=title,
        style=style,
        values=values,
        # An image's children are hidden from screen readers, and links must not be.
        role="group" if any(area.link for panel in panels for area in panel.areas) else "img",
    )


def _plots(panels: list[Panel], scales: list[Scale], x_axis: Axis, style: ChartStyle) -> list[Plot]:
    if not panels:
        return []
    numbers = [words for scale in scales for words in scale.ticks.values()]
    left = 10 + max((svg.text_width(words, LABEL_SIZE) for words in numbers), default=0)
    left, right = max(left, 28), style.full_width - 16
    data = np.concatenate([panel.extent()[:, 0] for panel in panels])
    start = 0 if x_axis.from_zero else data.min()
    data = np.append(data, _label_ends(panels[0], start, right - left))
    x = fit_scale(x_axis, data, left, right, 40 if style.narrow else 48)
    return [Plot(panel, x, y) for panel, y in zip(panels, scales, strict=True)]


def _label_ends(panel: Panel, start: float, pixels: float) -> list[float]:
    """How far the x axis must go for each line's label to fit after its tip."""
    return [
        start + (np.nanmax(line.x) - start) / (1.05 * (1 - min(0.2, width / pixels)))
        for line in panel.lines
        if line.label and line.in_range and not line.label_first
        for width in [svg.text_width(line.label, LABEL_SIZE) + 9]
    ]


def _heading(axis: Axis, note: str, y: float, width: float) -> str:
    content = svg.escaped(svg.shortened(axis.caption, _HEADING_SIZE, width - 20))
    if note:
        content += svg.element("tspan", svg.escaped(f" — {note}"), font_weight=400, fill=MUTED)
    return svg.element("text", content, x=4, y=y, font_weight=600)


def _demo_mark(words: str, chart_width: float) -> str:
    width = svg.text_width(words, 10) + 14
    left = chart_width - 16 - width
    chip = svg.element("rect", x=left, y=4, width=width, height=16, rx=8, fill="#efe9fa")
    return chip + svg.text(
        words, left + width / 2, 15.5, text_anchor="middle", font_size=10, fill="#553399"
    )


def document(
    content: str,
    size: tuple[float, float],
    *,
    title: str,
    style: ChartStyle,
    values: str | None = None,
    role: str = "img",
    css_class: str = "chart-svg",
) -> SafeString:
    width, height = round(size[0]), round(size[1])
    paper = svg.element("rect", width=width, height=height, fill="#fff", rx=4)
    return SafeString(
        svg.element(
            "svg",
            svg.element("title", svg.escaped(title)) + paper + content,
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {width} {height}",
            width=width,
            height=height,
            class_=css_class,
            role=role,
            aria_label=title,
            font_family=None if style.font_family == "inherit" else style.font_family,
            font_size=_HEADING_SIZE,
            fill=INK,
            tabindex=0 if values else None,
            data_chart=values,
        )
    )
