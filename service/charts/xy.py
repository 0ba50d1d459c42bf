"""A plain chart of y against x, for the calculators and the curve analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

import numpy as np
from django.utils.safestring import SafeString

from service.charts.figure import draw
from service.charts.parts import Axis, Line, Panel, Point, floats
from service.charts.style import DASHES, DEFAULT_STYLE, INK, PALETTE, SHAPES, ChartStyle


@dataclass(frozen=True)
class Series:
    """None or NaN leaves a gap."""

    label: str
    x: Sequence[float | None]
    y: Sequence[float | None]
    kind: Literal["line", "dashed", "points"] = "line"


@dataclass(frozen=True)
class Mark:
    label: str
    x: float
    y: float


def xy_chart(
    series: Sequence[Series],
    *,
    title: str,
    x_label: str,
    y_label: str,
    marks: Sequence[Mark] = (),
    from_zero: bool = True,
    is_demo: bool = False,
    style: ChartStyle = DEFAULT_STYLE,
) -> SafeString:
    """Values are drawn as given, so the labels carry their units."""
    panel = Panel(Axis(str(y_label), from_zero=from_zero), weight=3.1)
    dashes, shapes = cycle(DASHES[1:]), cycle(SHAPES)
    solid_lines = sum(one.kind == "line" for one in series)
    for one, colour in zip(series, cycle(PALETTE)):
        x, y, name = floats(one.x), floats(one.y), str(one.label)
        if one.kind == "points":
            shape = next(shapes)
            known = np.column_stack([x, y])[~np.isnan(x + y)].tolist()
            panel.points += [Point(colour, at, up, shape=shape, legend=name) for at, up in known]
        elif one.kind == "dashed":
            panel.add(Line(colour, x, y, dash=next(dashes), legend=name, readout=name))
        else:
            # Solid lines differ only in colour, so several are also named where they end.
            label = name if solid_lines > 1 else ""
            panel.add(Line(colour, x, y, width=2.2, label=label, legend=name, readout=name))
    panel.points += [
        Point(INK, mark.x, mark.y, label=str(mark.label), guides=True)
        for mark in marks
        if not np.isnan(floats([mark.x, mark.y])).any()
    ]
    x_axis = Axis(str(x_label), from_zero=from_zero)
    start = marks[0].x if marks else None
    return draw([panel], x_axis, title=str(title), style=style, is_demo=is_demo, start_x=start)
