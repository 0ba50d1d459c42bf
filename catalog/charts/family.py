"""A family's published curves."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.charts.pump_panels import PumpPanels, diameter_label, speed_label, thinned
from catalog.curves import published_curves
from catalog.diameters import without_estimates
from catalog.records import FamilyRecord, Points
from catalog.schema import PumpCurve
from service.charts.figure import draw
from service.charts.parts import Line, Panel, Point
from service.charts.style import (
    DEFAULT_STYLE,
    HALF_PAGE,
    INK,
    MUTED,
    PALETTE,
    SHAPES,
    ChartStyle,
    responsive,
)

_MOST_DOTS = 150
_MOST_CHARTS = 24
_DENSE = 30
_SAME_LINE = 0.015


def family_chart(
    curves: Sequence[PumpCurve],
    *,
    title: str,
    record: FamilyRecord | None = None,
    chosen: PumpCurve | None = None,
    is_demo: bool = False,
    style: ChartStyle = DEFAULT_STYLE,
) -> SafeString:
    """Curves of one speed. Given their `record`, the points as published are drawn too.

    `chosen` is a curve that the maker does not publish, drawn dashed among them.
    """
    panels = PumpPanels(style)
    panels.efficiency.axis = replace(panels.efficiency.axis, from_zero=False)
    panels.efficiency.weight = panels.power.weight = 1.4
    panels.npsh.axis = replace(panels.npsh.axis, name=_("NPSH required"), symbol="NPSHr")
    several_stagings = len({curve.stages for curve in curves}) > 1
    curves = thinned(sorted(curves, key=lambda c: (-c.stages, -(c.diameter_mm or 0))))
    record = record and without_estimates(record)
    if not several_stagings:
        panels.add_iso_efficiency(curves)
    for index, curve in enumerate(curves):
        name = diameter_label(
            curve.diameter_mm, curve.stages if several_stagings or not curve.diameter_mm else 1
        )
        colour, shape = PALETTE[index % len(PALETTE)], SHAPES[index % len(SHAPES)]
        look = Line(colour, width=1.9, shape=shape, label=name, legend=name, readout=name)
        panels.add_curve(curve, look)
        if record:
            _add_published_points(panels, record, curve, colour)
        _add_best_point(panels, curve, look)
    for panel in (panels.efficiency, panels.npsh):
        _merge_repeats(panel)
        # These lines run close together, so a label anywhere but at a tip could name another.
        panel.lines = [replace(line, tip_only=True) for line in panel.lines]
    if chosen:
        size = diameter_label(chosen.diameter_mm, 1 if chosen.diameter_mm else chosen.stages)
        name = f"{size}, {speed_label(chosen.speed_rpm)}"
        legend = _("{curve} (calculated)").format(curve=name)
        panels.add_curve(chosen, Line(INK, width=2.4, dash="7 3", legend=legend, readout=name))
    is_demo = is_demo or bool(record and record.is_demo)
    return draw(panels.stack, style.flow_axis(), title=title, style=style, is_demo=is_demo)


def curve_groups(record: FamilyRecord) -> dict[str, list[PumpCurve]]:
    """The curves that share a chart, by caption: a speed's, or a stage count's that has a range."""
    curves = published_curves(record)
    has_range = len({(curve.speed_rpm, curve.stages) for curve in curves}) < len(curves)
    groups = defaultdict(list)
    for curve in curves:
        groups[-curve.speed_rpm, curve.stages if has_range else 0].append(curve)
    return {_caption(groups[key]): groups[key] for key in sorted(groups)}


def family_charts(record: FamilyRecord) -> list[tuple[str, SafeString]]:
    """For a maintainer, a caption and a chart of each group, with the points as stored.

    Past the first groups, a chart is only on the page of each of its impellers.
    """
    name = f"{record.manufacturer} {record.name}"
    options = {"record": record, "style": ChartStyle(width=HALF_PAGE, power_unit="kW")}
    return [
        (caption, responsive(family_chart, curves, title=f"{name}, {caption}", **options))  # type: ignore[arg-type]
        for caption, curves in islice(curve_groups(record).items(), _MOST_CHARTS)
    ]


def _caption(curves: list[PumpCurve]) -> str:
    speed, stages = speed_label(curves[0].speed_rpm), curves[0].stages
    if stages == 1 or any(curve.stages != stages for curve in curves):
        return speed
    return f"{speed}, " + ngettext("{count} stage", "{count} stages", stages).format(count=stages)


def _add_best_point(panels: PumpPanels, curve: PumpCurve, look: Line) -> None:
    for panel, value in (
        (panels.head, curve.bep_head_m),
        (panels.efficiency, curve.bep_efficiency_pct),
    ):
        if curve.bep_flow_m3h and value:
            panel.points.append(Point(look.colour, curve.bep_flow_m3h, value, look.shape))


def _add_published_points(
    panels: PumpPanels, record: FamilyRecord, curve: PumpCurve, colour: str
) -> None:
    key = (curve.speed_rpm, curve.stages, round(curve.diameter_mm or 0, 3))
    for impeller in record.impellers:
        if (impeller.speed_rpm, impeller.stages, round(impeller.diameter_mm or 0, 3)) == key:
            _add_dots(panels.head, impeller.head_m, colour)
            _add_dots(panels.efficiency, impeller.efficiency_pct, colour)
            _add_dots(panels.power, impeller.power_kw, colour)
            _add_dots(panels.npsh, impeller.npshr_m, colour)
    for shared in record.family_curves:
        if (shared.speed_rpm, shared.stages) == key[:2]:
            panel = panels.npsh if shared.efficiency_pct is None else panels.head
            _add_dots(panel, shared.points, MUTED)


def _add_dots(panel: Panel, points: Points, colour: str) -> None:
    drawn = {(point.x, point.y) for point in panel.points}
    shape = "speck" if len(points) > _DENSE else "dot"
    legend = _("Points as published")
    for flow, value in points[:: len(points) // _MOST_DOTS + 1]:
        if (flow, value) not in drawn:
            panel.points.append(Point(colour, flow, value, shape, legend=legend))


def _merge_repeats(panel: Panel) -> None:
    """Where every impeller lies on the same line, show it as one, in no impeller's colour."""
    if len(panel.lines) < 2:
        return
    longest = max(panel.lines, key=lambda line: np.ptp(line.x))
    gaps = [
        np.abs(line.y - np.interp(line.x, longest.x, longest.y, left=np.nan, right=np.nan))
        for line in panel.lines
    ]
    if not (np.concatenate(gaps) > _SAME_LINE * np.nanmax(longest.y)).any():
        panel.lines = [replace(line, colour=MUTED, label="", legend="") for line in panel.lines]
        panel.points = [point for point in panel.points if point.shape in ("dot", "speck")]
